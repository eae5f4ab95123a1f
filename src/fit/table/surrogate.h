/*
 * A cheap likeness of the whole source's log score: a sample's, plus the quadratic that makes the
 * two agree in value, gradient and Hessian at one point. The sample supplies the shape that
 * Newton's quadratic lacks, such as the cliff where a needed weight nears zero.
 */
#ifndef POOL_FIT_TABLE_SURROGATE_H
#define POOL_FIT_TABLE_SURROGATE_H

#include "fit/layout.h"
#include "fit/table/coordinates.h"

typedef struct Surrogate
{
	Layout *layout;
	Problem problem;  /* to maximise it, with shrinkage */
	double shrinkage; /* in cases */

	/* Holds a climb near the anchor, in units of the stiffness. Zero leaves it free. */
	double damping;

	double *anchor;
	Objective whole; /* the source's sums there */
	double height;   /* with shrinkage */

	/* The source less the sample is a quadratic in the coordinates of a scaling at the anchor. */
	Likelihood *sample;
	double rest;
	Scaling scaling;
	double *stiffness; /* of the whole source, along each coordinate */
	Coordinates coordinates;
	Objective work;
} Surrogate;

/* `cases` is the total weight of the rows, and `rarity` that of a Iterate. */
extern Surrogate *surrogate_create(Layout *layout, double cases, double shrinkage,
								   const double *rarity);

/* `whole` has the source's sums at x. The sample must be set again afterwards. */
extern void surrogate_set_anchor(Surrogate *surrogate, const double *x, const Objective *whole);
extern void surrogate_set_sample(Surrogate *surrogate, Likelihood *sample);

/* From the anchor. */
extern Optimum *surrogate_climb(Surrogate *surrogate, double damping);

/* The surrogate at x, as a climb that was cut short there. */
extern Optimum *surrogate_stand_at(const Surrogate *surrogate, const double *x);

/* The same at the point for the next pass: the top of a climb, but with no tier vanished. */
extern Optimum *surrogate_next_iterate(const Surrogate *surrogate, const Optimum *top);

/* The largest move: for a shape relative to its size, and for a share to the root of its size. */
extern double surrogate_step_length(const Surrogate *surrogate, const double *to);

#endif
