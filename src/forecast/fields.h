/*
 * The fields of a stored forecast, one for each argument, each a multiple of eight bytes. A number
 * is a double, and a forecast is a Dist. The others start with a Counted.
 */
#ifndef POOL_FORECAST_FIELDS_H
#define POOL_FORECAST_FIELDS_H

#include "forecast/family.h"

typedef struct Counted
{
	uint32_t count;  /* of numbers, of forecasts or of a name's bytes; or a choice */
	uint32_t unused; /* zero */
	double items[];
} Counted;

/* A name keeps its terminator, and is padded with zeros. */
static inline size_t
name_bytes(size_t length)
{
	return (length + 8) & ~(size_t) 7;
}

/* What follows a forecast that is inside another. */
static inline const Dist *
dist_after(const Dist *inner)
{
	return (const Dist *) ((const char *) inner + inner->length_word);
}

/* Where the field after this one starts. */
static inline const void *
field_after(const void *field, ArgumentKind kind)
{
	const Counted *counted = field;
	const Dist *inner;

	switch (kind)
	{
		case ARG_NUMBER:
			return (const double *) field + 1;
		case ARG_NUMBERS:
		case ARG_DRAWS:
			return counted->items + counted->count;
		case ARG_DIST:
			return dist_after(field);
		case ARG_DISTS:
			inner = (const Dist *) counted->items;
			for (uint32_t i = 0; i < counted->count; i++)
				inner = dist_after(inner);
			return inner;
		case ARG_NAME:
			return (const char *) counted->items + name_bytes(counted->count);
		case ARG_CHOICE:
			return counted->items;
		case ARG_FLAG:
			break;
	}
	return field;
}

#endif
