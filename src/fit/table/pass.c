#include "fit/table/pass.h"

#include <float.h>

#include "base/require.h"
#include "model/codec.h"
#include "fit/table/influence.h"
#include "fit/table/compact_row.h"

/* An SLP keeps its rows' forecasts, so a batch is bounded in bytes too. */
#define BATCH_ROWS (2 * BLOCK_ROWS)
#define BATCH_BYTES ((size_t) 256 << 10)

Pass *
pass_create(Arena *arena, const PassPlan *plan)
{
	Pass *pass = allocate_in(arena, sizeof(Pass));

	*pass = (Pass){
		.arena = arena,
		.plan = *plan,
		.pending = rows_create(arena, &plan->options, SIZE_MAX),
		.sample = {arena, plan->sample_budget, plan->sample_threshold},
	};
	pass->plan.options = pass->pending->options;
	pass->plan.iterate = iterate_copy(&plan->iterate);
	if (has_iterate(pass))
		pass->sums = iterate_sums_create(&pass->plan.iterate, &pass->plan.options);
	return pass;
}

/* All but the names, which are few. */
void
pass_release(Pass *pass)
{
	if (has_iterate(pass))
		iterate_sums_release(&pass->sums);
	sample_release(&pass->sample);
	rows_release(pass->pending);
	release(pass);
}

static void
add_count(int64_t *count, int64_t more)
{
	*count += more;
	require_at_most("rows", *count, MAX_ROW_COUNT);
}

static void
add_counts(FitSummary *counts, const FitSummary *more)
{
	add_count(&counts->n, more->n);
	add_count(&counts->n_skipped, more->n_skipped);
	add_count(&counts->n_impossible, more->n_impossible);
	counts->total_weight += more->total_weight;
	require_finite_weight(counts->total_weight);
}

/* Raises the errors of a fit in memory, where two parts disagree on names or on length. */
static void
require_length(Pass *pass, int length)
{
	if (length != 0)
		rows_require_length(pass->pending, length);
}

void
pass_settle(Pass *pass)
{
	FitSummary counts = rows_summary(pass->pending);

	require_length(pass, pass->components.length);
	require_length(pass, pass->record.gains.length);
	component_sums_add_rows(&pass->components, pass->arena, pass->pending);
	track_record_add_rows(&pass->record, pass->arena, pass->pending);
	if (has_iterate(pass) && counts.n > 0)
		iterate_sums_add(&pass->sums, &pass->plan.iterate, pass->pending);
	add_counts(&pass->counts, &counts);
	rows_clear(pass->pending);
}

static void
offer_to_sample(Pass *pass, const SourceRow *row, double chance)
{
	const PassPlan *plan = &pass->plan;
	double influence =
		has_iterate(pass) ? row_influence(row, &plan->iterate, pass->sums.layout) : 1;
	Draw draw = {.importance = fmin(row->case_weight * influence, DBL_MAX)};

	draw.priority = fmin(draw.importance / chance, DBL_MAX);
	if (!sample_wants(&pass->sample, draw.priority))
		return;
	draw.row = compact_row(row, plan->options.method);
	sample_add(&pass->sample, &draw);
}

void
pass_add(Pass *pass, const SourceRow *row, double chance)
{
	Rows *pending = pass->pending;
	int64_t used_before = pending->n_used;
	double weight = row->case_weight;

	/* Scaling must not change which rows are skipped. */
	if (has_iterate(pass) && weight > 0)
		weight = fmax(DBL_TRUE_MIN, fmin(weight * pass->plan.iterate.unit, DBL_MAX));
	rows_add(pending, row->components, row->count, row->y, weight);
	if (pending->n_used > used_before)
	{
		pass->counts.total_weight += row->case_weight;
		if (pass->sample.budget > 0)
			offer_to_sample(pass, row, chance);
	}
	if (pending->n_used >= BATCH_ROWS || pending->bytes >= BATCH_BYTES)
		pass_settle(pass);
}

void
pass_skip(Pass *pass)
{
	rows_skip(pass->pending);
}

void
pass_merge(Pass *pass, const Pass *other)
{
	const PassPlan *plan = &pass->plan;

	if (plan->options.method != other->plan.options.method ||
		plan->options.free_sum != other->plan.options.free_sum ||
		!iterate_equals(&plan->iterate, &other->plan.iterate))
		fail(FAIL_DATA, "cannot merge passes that were made with different parameters");
	options_require_same(&plan->options, &other->plan.options);
	require_length(pass, pass->components.length);
	require_length(pass, pass->record.gains.length);
	require_length(pass, other->components.length);
	require_length(pass, other->record.gains.length);

	add_counts(&pass->counts, &other->counts);
	component_sums_merge(&pass->components, pass->arena, &other->components);
	track_record_merge(&pass->record, pass->arena, &other->record);
	require_at_most("rows", pass->record.n, MAX_ROW_COUNT);
	if (has_iterate(pass))
		iterate_sums_merge(&pass->sums, &other->sums);
	sample_merge(&pass->sample, &other->sample);
}
