/*
 * A point's coordinates in one of the optimiser's scalings, and the chain rule back from them.
 *
 * A scaling fixes the shares only up to a factor, which no score depends on. Here they are scaled
 * so that their total in an average row stays as at the origin. The weight of a rare component then
 * moves no coordinate but its own, just as it changes no score in the rows that lack it.
 */
#ifndef POOL_FIT_TABLE_COORDINATES_H
#define POOL_FIT_TABLE_COORDINATES_H

#include "math/optimiser/scaling.h"

typedef struct Coordinates
{
	const Scaling *scaling;
	const double *presence; /* by variable: the part of the rows that have a share; else zero */
	const double *x;
	double *position;
	double *slopes; /* of each coordinate by its own variable */
	double *work;
} Coordinates;

extern Coordinates coordinates_create(const Scaling *scaling, const double *presence);

/* `x` must outlive the use of the coordinates. */
extern void coordinates_place(Coordinates *coordinates, const double *x);

/* Adds derivatives by the coordinates to `at`. `hessian` has both triangles, and is overwritten. */
extern void coordinates_add_derivatives(const Coordinates *coordinates, const double *gradient,
										double *hessian, Objective *at);

/* Scales up each tier that is under this part of the one above. `at` has the set scales at x. */
extern void lift_tiers(const Problem *problem, const Objective *at, double least, double *x);

#endif
