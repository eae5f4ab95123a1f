/*
 * A forecast opened for evaluation: a tree that points into the stored value, which must outlive
 * it, and that keeps what is worth computing once (medians, cumulative sums, normalizers).
 */
#ifndef POOL_FORECAST_FORECAST_H
#define POOL_FORECAST_FORECAST_H

#include "math/rmath.h"
#include "math/wide.h"
#include "forecast/dist.h"

/*
 * How a point x divides the probability. The three parts sum to 1, and each is computed directly,
 * so F(x) = below + mass and the other combinations are sums, which cannot cancel.
 */
typedef struct Split
{
	Wide below;   /* P(Y < x) */
	Wide mass;    /* P(Y = x) */
	Wide above;   /* P(Y > x) */
	Wide density; /* of the continuous part; where it jumps, the value to the right */
	double slope; /* the first and second derivatives of ln density; zero where that is zero */
	double curvature;
} Split;

/* Which members of a Split the caller will read. `mass` is always set. */
typedef enum Want
{
	WANT_TAILS = 1,
	WANT_DENSITY = 2,
	WANT_SLOPES = 4, /* with WANT_DENSITY, and only without TRAIT_ATOMS and TRAIT_JUMPS */
	WANT_STRICT = 8, /* x is a threshold, and not an outcome that may have been typed for an atom */
} Want;

/* Otherwise a point may be taken for an atom, but never from as far as this share of the period. */
#define NEAR_ATOM 0.002

/* A probability level p with its complement, so that either tail can be reached. */
typedef struct Level
{
	Wide below; /* p */
	Wide above; /* 1 - p */
} Level;

static inline Level
level_of(double p)
{
	return (Level){wide_of(p), wide_of(1 - p)};
}

typedef enum Trait
{
	TRAIT_ATOMS = 1,   /* has point masses */
	TRAIT_DENSITY = 2, /* has a continuous part */
	TRAIT_JUMPS = 4,   /* whose density jumps or is unbounded somewhere */
} Trait;

/* Infinite where the integral diverges, NaN where it is undefined. */
typedef struct Moments
{
	double mean;
	long double variance; /* which may be beyond a double where its root is not */
} Moments;

static inline long double
long_square(long double x)
{
	return x * x;
}

typedef struct Forecast
{
	const struct Family *family; /* never the named family: opening looks through a label */

	/* The stored arguments of each kind, in the constructor's order. */
	double param[3];
	const double *array[2];
	int length[2];
	union
	{
		int choice;
		Link link; /* a GLP's choice */
	};
	struct Forecast *children;
	int n_children;

	/* Set by the family's prepare; the defaults suit a smooth density on the whole line. */
	unsigned traits;
	double lower; /* the ends of the support */
	double upper;
	double tail_index[2]; /* by Tail: it falls like |x|^-index; infinite if faster than any power */

	/* Zero if none. A count shifted by a half, or pooled with a density, has only a period. */
	double lattice; /* for plots: all of the forecast is atoms at multiples of this */
	double period;  /* for integrals: any long run of its atoms is likely to repeat after this */

	double gain;    /* if above 1, the factor by which it magnifies the rounding of its children */
	void *prepared; /* the family's own */
} Forecast;

/* Allocates nothing for a family whose arguments are all numbers. */
extern void forecast_open(Forecast *forecast, const Dist *dist);

/* The same family and arguments round other children. Not for one that keeps anything prepared. */
extern void forecast_open_like(Forecast *forecast, const Forecast *like, Forecast *children);

/* x may be infinite; `want` is a sum of Wants. */
extern void forecast_split(const Forecast *forecast, double x, unsigned want, Split *split);

extern double forecast_cdf(const Forecast *forecast, double x);
extern double forecast_survival(const Forecast *forecast, double x);

/* The mass at x if there is one, else the density. */
extern Wide forecast_likelihood(const Forecast *forecast, double x);

/* F(y-) + v (F(y) - F(y-)) */
extern double forecast_pit(const Forecast *forecast, double y, double v);

/* The smallest x with F(x) >= level; levels 0 and 1 give the ends of the support. */
extern double forecast_quantile(const Forecast *forecast, Level level);
extern void forecast_quantiles(const Forecast *forecast, const double *levels, int count,
							   double *quantiles);

/* Leaves NaN where a family's way to many levels declines. At levels 0 and 1 it may be off. */
#define MAX_LEVELS 128
extern void forecast_try_quantiles(const Forecast *forecast, const Level *levels, int count,
								   double *quantiles);

extern Moments forecast_moments(const Forecast *forecast);

/*
 * Whether a tail falls no faster than |x|^-power. An index is made by arithmetic, so one that is
 * the power but for rounding counts.
 */
static inline bool
tail_is_as_heavy_as(const Forecast *forecast, Tail tail, double power)
{
	return forecast->tail_index[tail] <= power * (1 + 1e-14);
}

/* The smallest point above x with an atom, a kink or an end of the support; or infinity. */
extern double forecast_next_break(const Forecast *forecast, double x);

#endif
