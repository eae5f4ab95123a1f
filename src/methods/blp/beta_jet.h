/* The beta distribution's probabilities, with their derivatives by its ends and its shapes. */
#ifndef POOL_METHODS_BLP_BETA_JET_H
#define POOL_METHODS_BLP_BETA_JET_H

#include "fit/likelihood/by_row.h"

#define KEPT_TERMS 64

/* A function of the two shapes alone: its value, two slopes and three bends. */
typedef struct ShapeJet
{
	double at[6];
} ShapeJet;

/* What all rows share at one point. Arrays of two are by Tail. */
typedef struct BetaShapes
{
	Jet shapes[2];
	Jet log_beta;
	int n_terms[2];
	ShapeJet terms[2][KEPT_TERMS]; /* of the continued fraction, as far as any row has needed */
} BetaShapes;

extern void beta_shapes_set(BetaShapes *beta, const double *shapes);

/* At u, given ln u and ln(1 - u). */
extern Jet beta_log_density(const BetaShapes *beta, Jet log_below, Jet log_above);

/* The probability of an interval, from the logarithms of its three parts of [0, 1]. */
extern RowScore beta_log_mass(BetaShapes *beta, Jet below, Jet mass, Jet above);

#endif
