#include "check/tally.h"

#include <string.h>

static const TallyLayout *const layouts[TALLY_KINDS] = {
	[TALLY_EVALUATION] = &evaluation_layout,   [TALLY_PIT_HISTOGRAM] = &pit_histogram_layout,
	[TALLY_MARGINAL] = &marginal_layout,       [TALLY_COVERAGE] = &coverage_layout,
	[TALLY_RELIABILITY] = &reliability_layout, [TALLY_RANK_HISTOGRAM] = &rank_histogram_layout,
	[TALLY_VERDICT] = &verdict_layout,
};

const TallyLayout *
tally_layout(TallyKind kind)
{
	return layouts[kind];
}

static size_t
bytes_for(const TallyLayout *layout, int cells)
{
	return sizeof(Tally) +
		   cells * (layout->width * sizeof(Sum) + (layout->keyed ? sizeof(double) : 0));
}

size_t
tally_bytes(const Tally *tally)
{
	return bytes_for(layouts[tally->kind], tally->cells);
}

int
tally_sum_count(const Tally *tally)
{
	return tally->cells * layouts[tally->kind]->width;
}

const double *
tally_keys(const Tally *tally)
{
	if (!layouts[tally->kind]->keyed)
		return NULL;
	return (const double *) &tally->sums[tally_sum_count(tally)];
}

static void
check_cells(const TallyLayout *layout, int cells, const double *keys)
{
	if (layout->cells == NULL)
	{
		if (cells != layout->fixed_cells)
			fail(FAIL_INVALID_PARAMETER, "a state of %s must have %d cell%s, not %d", layout->name,
				 layout->fixed_cells, layout->fixed_cells == 1 ? "" : "s", cells);
		return;
	}
	if (cells < 1 && layout->keyed)
		fail(FAIL_INVALID_PARAMETER, "%s must not be empty", layout->cells);
	if (cells < 1)
		fail(FAIL_INVALID_PARAMETER, "%s must be at least 1, not %d", layout->cells, cells);
	require_at_most(layout->cells, cells, MAX_TALLY_CELLS);
	if (layout->keyed)
		require_each(layout->cells, keys, cells, layout->key_domain);
}

Tally *
tally_create(Arena *arena, TallyKind kind, int cells, const double *keys)
{
	const TallyLayout *layout = layouts[kind];
	Tally *tally;

	check_cells(layout, cells, keys);
	tally = allocate_in(arena, bytes_for(layout, cells));
	memset(tally, 0, bytes_for(layout, cells));
	tally->version = TALLY_FORMAT_VERSION;
	tally->kind = kind;
	tally->cells = cells;
	if (layout->keyed)
		memcpy(&tally->sums[tally_sum_count(tally)], keys, cells * sizeof(double));
	return tally;
}

Tally *
tally_copy(Arena *arena, const Tally *tally)
{
	return allocate_copy_in(arena, tally, tally_bytes(tally));
}

void
tally_require_kind(const Tally *tally, TallyKind kind)
{
	if (tally->kind != kind)
		fail(FAIL_INVALID_PARAMETER, "expected a state of %s, not of %s", layouts[kind]->name,
			 layouts[tally->kind]->name);
}

static _Noreturn void
fail_varying_cells(const TallyLayout *layout, const char *detail)
{
	fail_with(FAIL_INVALID_PARAMETER, detail, "Pass a constant, or add the argument to GROUP BY.",
			  "%s must be the same in every row of %s", layout->cells, layout->name);
}

void
tally_require_cells(const Tally *tally, TallyKind kind, int cells, const double *keys)
{
	const TallyLayout *layout = layouts[kind];
	const double *own_keys;

	tally_require_kind(tally, kind);
	if (tally->cells != cells)
		fail_varying_cells(layout, format_text("One row has %d %s, and another has %d.",
											   tally->cells, layout->cells, cells));
	if (!layout->keyed)
		return;
	own_keys = tally_keys(tally);
	for (int i = 0; i < cells; i++)
	{
		if (own_keys[i] != keys[i])
			fail_varying_cells(layout,
							   format_text("Item %d is %s in one row, and %s in another.", i + 1,
										   number_text(own_keys[i]), number_text(keys[i])));
	}
}

static void
count_cases(Tally *tally, int64_t more)
{
	if (more > MAX_TALLY_CASES - tally->n)
		require_at_most("cases", tally->n + more, MAX_TALLY_CASES);
	tally->n += more;
}

Sum *
tally_count_case(Tally *tally)
{
	count_cases(tally, 1);
	return tally->sums;
}

void
tally_merge(Tally *tally, const Tally *other)
{
	int count = tally_sum_count(tally);

	tally_require_cells(tally, other->kind, other->cells, tally_keys(other));
	count_cases(tally, other->n);
	for (int i = 0; i < count; i++)
		sum_merge(&tally->sums[i], other->sums[i]);
}

double
tally_mean_share(const Tally *tally, int at)
{
	return fmin(tally->sums[at].value / (double) tally->n, 1);
}
