/*
 * A forecast's CDF made ready to be read at many points, in plain doubles and vector instructions.
 * It is the main way to a pool's quantiles, CRPS and moments. Whatever it cannot do to full
 * accuracy it declines, and that is left to the scalar code, which works from forecast_split.
 */
#ifndef POOL_FORECAST_CURVE_CURVE_H
#define POOL_FORECAST_CURVE_CURVE_H

#include <string.h>

#include "forecast/curve/breaks.h"
#include "forecast/forecast.h"
#include "math/vector/simd.h"

/* The most room that a curve is given, which bounds its memory. */
#define MOST_POINTS 1000000

/* The tail that lies beyond either end of a body. */
#define BEYOND_BODY 2e-4

/* What the making and the use of one curve share. */
typedef struct Builder
{
	Scratch scratch;
	int64_t room;      /* for so many more points in lists */
	double least_tail; /* the absolute error that a tail may have */
	bool cuts_tails;   /* some part has made use of that, where others keep all that doubles hold */
	bool exact_points; /* the curve will be read at its atoms themselves, not only between them */
} Builder;

/* The CDF of a list of atoms. Entry i of the tails is for the stretch that i atoms come before. */
typedef struct Steps
{
	int count;
	Break *atoms;
	double *below;
	double *above;
} Steps;

typedef struct Curve
{
	const Forecast *forecast;

	/*
	 * Up to MAX_READINGS finite points, fastest in ascending order. Each reading depends on its own
	 * point alone. Those outside the support may be anything, as may the density unless wanted.
	 */
	void (*read)(const struct Curve *curve, const double *x, int count, bool want_density,
				 Readings *out);

	/* Optional: adds the breaks between two points, in place of `breaks` and the children's. */
	bool (*add_breaks)(const struct Curve *curve, Builder *builder, double from, double to,
					   Breaks *list);
	Breaks breaks; /* its kinks, and with a positive mass its atoms, but for the support's ends */

	double body[2]; /* roughly where it lies: 3.5 standard deviations either way, for a normal */
	double grain;   /* between breaks, it is as smooth as a normal this wide; 0 if not known */
	double offset;  /* on its way in to an atom, a point is rounded as a number this large is */
	bool has_ramp;  /* a tail of some part falls to zero in a straight line */
	struct Curve *children;
	int n_children;
	const Steps *steps; /* if it is a list of atoms */
	const void *state;  /* the family's own */
} Curve;

/* Whatever returns a bool declines with false. */
extern bool curve_open(Curve *curve, const Forecast *forecast, Builder *builder);

/* Right outside the support too. */
extern void curve_read(const Curve *curve, const double *x, int count, bool want_density,
					   Readings *out);

/* In any order, with repeats, and perhaps with some beyond the two points. */
extern bool curve_add_breaks(const Curve *curve, Builder *builder, double from, double to,
							 Breaks *list);

#define LEAST_CLEARANCE 1e-200

/* How far from an atom at x a point is safely on one side of it. */
static inline double
curve_clearance(const Curve *curve, double x)
{
	return 0x1p-49 * (fabs(x) + curve->offset) + LEAST_CLEARANCE;
}

/* For a curve with no density: its steps between two points. NULL for more than `most`. */
extern const Steps *curve_steps(const Curve *curve, Builder *builder, double from, double to,
								int most);

/* NULL unless this is a pool whose components are all rounded to one unit. */
extern const Forecast *lift_rounding(const Forecast *pool, Scratch *scratch);

/* Pieces for the families. */

static inline void
clear_readings(Readings *at, int count)
{
	size_t bytes = (count + 7) / 8 * 8 * sizeof(double);

	memset(at->below, 0, bytes);
	memset(at->above, 0, bytes);
	memset(at->density, 0, bytes);
}

static inline void
swap_tails(Readings *at, int i)
{
	double below = at->below[i];

	at->below[i] = at->above[i];
	at->above[i] = below;
}

static inline bool
take_room(Builder *builder, double points)
{
	if (!(points <= (double) builder->room))
		return false;
	builder->room -= (int64_t) points;
	return true;
}

static inline void *
take_memory(Builder *builder, size_t bytes)
{
	return scratch_take(&builder->scratch, bytes);
}

/* Sets the body from a centre and a scale that is like a standard deviation. */
static inline bool
curve_about(Curve *curve, double centre, double scale)
{
	curve->body[0] = centre - 3.5 * scale;
	curve->body[1] = centre + 3.5 * scale;
	return scale > 1e-100;
}

/* Opens the children, and takes in their bodies, grains, offsets and ramps. */
extern bool curve_open_children(Curve *curve, Builder *builder);

/* Adds a forecast's atoms, with `share` of their masses, if it can list them and has no density. */
extern bool add_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list);

/* From a list of atoms, which it takes over. */
extern void steps_curve(Curve *curve, Builder *builder, Breaks *atoms);

/* A curve's own `breaks`: kinks at these places. */
extern bool curve_set_kinks(Curve *curve, Builder *builder, const double *x, int count);

/* With room for `count` strokes, of which stroke i starts at knots[i]. The rest is left to fill.
 */
extern Polyline *make_polyline(Builder *builder, const double *knots, int count);

/* Reads a CDF whose normal score is this line. */
extern void read_normal_scores(const Polyline *line, const double *x, int count, bool want_density,
							   Readings *out);

static inline void
set_stroke(Polyline *line, int i, double from, double at, double slope)
{
	line->strokes[i] = (Stroke){line->strokes[i].start, from, at, slope};
}

/*
 * For a pool that takes powers of tails, which are not smooth where a support ends. A part's end is
 * as bad as the pool's own, if the other parts are faint there.
 */
static inline void
sharpen_grain(Curve *curve, double factor)
{
	bool has_end = isfinite(curve->forecast->lower) || isfinite(curve->forecast->upper);

	curve->grain = has_end || curve->has_ramp ? 0 : curve->grain / factor;
}

#endif
