/* Keeping the rows of a long table. long_forecast.c makes the forecast. */
#include "forecast/long_table.h"

#include <string.h>

#include "base/require.h"
#include "forecast/knots.h"

/* Small, since a query may keep a table for each of a million groups. */
#define FIRST_CAPACITY 8

typedef struct Layout
{
	const char *rows; /* what they are, for the error at the limit */
	const char *names[MAX_LONG_WIDTH];
	int width;
	Domain domains[MAX_LONG_WIDTH];
} Layout;

static const Layout layouts[LONG_KIND_COUNT] = {
	[LONG_SAMPLE] = {"draws", {"draw"}, 1, {DOMAIN_FINITE}},
	[LONG_QUANTILES] = {"levels", {"level", "quantile"}, 2, {DOMAIN_EXTENDED, DOMAIN_FINITE}},
	[LONG_CATEGORICAL] = {"points", {"point", "prob"}, 2, {DOMAIN_FINITE, DOMAIN_SHARE}},
	[LONG_HISTOGRAM] = {"bins",
						{"lower", "upper", "prob"},
						3,
						{DOMAIN_EXTENDED, DOMAIN_EXTENDED, DOMAIN_SHARE}},
	[LONG_CDF] = {"points of a CDF", {"point", "prob"}, 2, {DOMAIN_EXTENDED, DOMAIN_PROBABILITY}},
};

int
long_row_width(LongKind kind)
{
	return layouts[kind].width;
}

static size_t
row_bytes(LongKind kind, int count)
{
	return (size_t) count * layouts[kind].width * sizeof(double);
}

static LongTable *
create_table(Arena *arena, LongKind kind, bool rearrange)
{
	LongTable *table = allocate_in(arena, sizeof(LongTable));

	*table = (LongTable){.kind = kind, .rearrange = rearrange, .capacity = FIRST_CAPACITY};
	table->cells = allocate_in(arena, row_bytes(kind, FIRST_CAPACITY));
	return table;
}

static LongTable *
append_rows(LongTable *table, Arena *arena, LongKind kind, bool rearrange, const double *cells,
			int count)
{
	if (table == NULL)
		table = create_table(arena, kind, rearrange);
	if (table->kind != kind)
		fail(FAIL_DATA, "cannot combine rows of %s with rows of %s", layouts[table->kind].rows,
			 layouts[kind].rows);
	if (table->rearrange != rearrange)
		fail(FAIL_INVALID_PARAMETER, "rearrange must be the same in every row of a forecast");
	require_at_most(layouts[kind].rows, (int64_t) table->count + count, MAX_POINTS);

	if (table->count + count > table->capacity)
	{
		int capacity = table->capacity + (count > table->capacity ? count : table->capacity);

		table->cells = reallocate(table->cells, row_bytes(kind, capacity));
		table->capacity = capacity;
	}
	memcpy((char *) table->cells + row_bytes(kind, table->count), cells, row_bytes(kind, count));
	table->count += count;
	return table;
}

LongTable *
long_table_add(LongTable *table, Arena *arena, LongKind kind, bool rearrange, const double *row)
{
	const Layout *layout = &layouts[kind];
	double cells[MAX_LONG_WIDTH] = {0};

	for (int i = 0; i < layout->width; i++)
		cells[i] = admit(layout->names[i], row[i], layout->domains[i]);
	if (kind == LONG_QUANTILES)
		require_level(row[0]);
	return append_rows(table, arena, kind, rearrange, cells, 1);
}

LongTable *
long_table_merge(LongTable *table, Arena *arena, const LongTable *other)
{
	return append_rows(table, arena, other->kind, other->rearrange, other->cells, other->count);
}

void
long_table_to_wire(ByteBuffer *out, const LongTable *table)
{
	wire_put_byte(out, table->kind);
	wire_put_byte(out, table->rearrange);
	wire_put_uint32(out, table->count);
	for (int i = 0; i < table->count * layouts[table->kind].width; i++)
		wire_put_double(out, table->cells[i]);
}

LongTable *
long_table_from_wire(Wire *in)
{
	int kind = wire_get_byte(in);
	int rearrange = wire_get_byte(in);
	LongTable *table = NULL;
	int count;

	if (kind >= LONG_KIND_COUNT || rearrange > 1)
		wire_fail(in, "The kind of row is unknown.");
	count = wire_get_count(in, row_bytes(kind, 1));
	if (count == 0)
		wire_fail(in, "There are no rows.");
	for (int i = 0; i < count; i++)
	{
		double row[MAX_LONG_WIDTH] = {0};

		for (int j = 0; j < layouts[kind].width; j++)
			row[j] = wire_get_double(in);
		table = long_table_add(table, NULL, kind, rearrange, row);
	}
	wire_expect_end(in);
	return table;
}
