/* What the files of the transformed family share. The child's scale is u, and its own x = g(u). */
#ifndef POOL_FORECAST_WRAPPERS_TRANSFORMED_H
#define POOL_FORECAST_WRAPPERS_TRANSFORMED_H

#include "forecast/family.h"

/* The values are stored. */
typedef enum Transform
{
	TRANSFORM_LOG,
	TRANSFORM_LOG1P,
	TRANSFORM_SQRT,
	TRANSFORM_EXP,
	TRANSFORM_EXPM1,
	TRANSFORM_SQUARE,
} Transform;

#define TRANSFORM_COUNT 6

/* An increasing function g. */
typedef struct Map
{
	double (*outward)(double u); /* g, for u from `start` */
	double (*inward)(double x);  /* its inverse h, for x from `floor` */
	double start;                /* lower values of u are moved here */
	double floor;                /* g(start) */

	/* h'(x) is factor * (x - floor)^power, or for a logarithm exp(x), which has no power. */
	double factor;
	double power;
} Map;

extern const Map maps[TRANSFORM_COUNT];

#define MAP(forecast) (&maps[(forecast)->choice])

static inline bool
is_logarithm(const Forecast *forecast)
{
	return MAP(forecast)->power == 0;
}

static inline bool
is_exponential(const Forecast *forecast)
{
	return MAP(forecast)->power == -1;
}

/* Both keep a NaN. */
static inline double
map_outward(const Map *map, double u)
{
	return u <= map->start ? map->floor : map->outward(u);
}

static inline double
map_inward(const Map *map, double x)
{
	return x <= map->floor ? map->start : map->inward(x);
}

/* transformed_tails.c */

/* The r for which a tail falls like exp(-r |x|): infinite if it is faster, and 0 if slower. */
extern double exponential_rate(const Forecast *forecast, Tail tail);

/* The index of a transformed forecast's upper tail. Its lower tail never falls like a power. */
extern double transformed_tail_index(const Forecast *forecast);

/*
 * A logarithm or a root has ordinary points x for which u is too large or too small for a double.
 * These give the split there, and the quantile for which the child has given u. Elsewhere they
 * return false.
 */
extern bool split_beyond_doubles(const Forecast *forecast, double x, Split *split);
extern bool quantile_beyond_doubles(const Forecast *forecast, Level level, double u, double *x);

/* transformed_curve.c */

extern bool transformed_curve(Curve *curve, Builder *builder);
extern bool transformed_atoms(const Forecast *forecast, Builder *builder, double share,
							  Breaks *list);

#endif
