/* A forecast gathered from a long table: one row for each level, draw, point or bin. */
#ifndef POOL_FORECAST_LONG_TABLE_H
#define POOL_FORECAST_LONG_TABLE_H

#include "base/wire.h"
#include "forecast/dist.h"

/* The cells of a row are the aggregate's arguments, in their order. */
typedef enum LongKind
{
	LONG_SAMPLE,      /* draw */
	LONG_QUANTILES,   /* level, quantile */
	LONG_CATEGORICAL, /* point, prob */
	LONG_HISTOGRAM,   /* lower, upper, prob */
	LONG_CDF,         /* point, prob */
} LongKind;

#define LONG_KIND_COUNT 5
#define MAX_LONG_WIDTH 3

/* The rows as they came. There is always at least one. */
typedef struct LongTable
{
	LongKind kind;
	bool rearrange;
	int count;
	int capacity;
	double *cells;
} LongTable;

extern int long_row_width(LongKind kind);

/* These two return the table, which they create in the arena if it is NULL. */
extern LongTable *long_table_add(LongTable *table, Arena *arena, LongKind kind, bool rearrange,
								 const double *row);
extern LongTable *long_table_merge(LongTable *table, Arena *arena, const LongTable *other);

extern void long_table_to_wire(ByteBuffer *out, const LongTable *table);
extern LongTable *long_table_from_wire(Wire *in);

/* The same forecast for any order of the rows. */
extern Dist *long_table_forecast(const LongTable *table);

#endif
