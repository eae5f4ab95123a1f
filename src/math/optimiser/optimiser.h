/*
 * The optimiser that every fit shares: Newton's method with an active set and a line search.
 * docs/methods/fitting.md describes the steps.
 */
#ifndef POOL_MATH_OPTIMISER_OPTIMISER_H
#define POOL_MATH_OPTIMISER_OPTIMISER_H

#include "base/host.h"

typedef enum VariableKind
{
	VARIABLE_FIXED,    /* keeps its starting value */
	VARIABLE_SHARE,    /* non-negative; the shares of a problem sum to 1 */
	VARIABLE_BOUNDED,  /* of order 1, and free to end on a bound; either may be infinite */
	VARIABLE_POSITIVE, /* moves by factors; to reach a bound means that there is no maximum */
} VariableKind;

typedef struct Variable
{
	VariableKind kind;
	double lower; /* unused for a share, and positive for a positive variable */
	double upper;
} Variable;

/* An objective at one point. Derivatives are by the variables, never by their logarithms. */
typedef struct Objective
{
	double value;    /* anything but a finite number rules the point out */
	double rounding; /* the value's rounding error, where terms cancel; otherwise left at zero */
	double *gradient;
	double *hessian; /* n by n, by rows; only the lower triangle, [i * n + j] for j <= i, is read */

	/*
	 * Only for objectives that depend on the ratios within sets of shares, and so have no limit
	 * where a whole set is zero: for each share, the least that is the largest of one of its sets.
	 * The largest of a set then stays positive. Such an objective must not change when all shares
	 * are multiplied by one number.
	 */
	double *set_scale;
} Objective;

extern Objective objective_create(int n);
extern void objective_clear(Objective *at, int n);
extern void objective_release(Objective *at);

typedef struct Problem
{
	int n;
	const Variable *variables;

	/* `at` arrives with zeros, and with infinite set scales. It checks for interrupts itself. */
	void (*evaluate)(void *context, const double *x, Objective *at);
	void *context;

	double total_weight; /* of the cases over which the objective is a sum */
	int max_iterations;
	double tolerance; /* converged means that no more than this is left to gain for each case */
} Problem;

typedef struct Optimum
{
	double *x;
	Objective at;
	int iterations;
	bool converged;
	bool isolated; /* converged, and no point nearby is as high */

	/* The least on the way, by a share or a logarithm; zero if the objective was not always
	 * concave. */
	double curvature;
} Optimum;

/*
 * Climbs from `start`, which must be within the bounds, and never ends lower, beyond rounding. A
 * start that the objective rules out is returned as it is, unconverged.
 */
extern Optimum *maximise(const Problem *problem, const double *start);
extern void optimum_release(Optimum *optimum);

/* No positive share is smaller, so that the square of its reciprocal is far from overflow. */
#define LEAST_SHARE 1e-130

/* A smaller share is one that vanishes in the limit, and counts as being on the boundary. */
#define VANISHING_SHARE 1e-8

/* The observed information of the variables that are neither fixed nor on a bound. */
typedef struct Information Information;

extern Information *information_at(const Problem *problem, const Optimum *optimum);

/*
 * The standard error, by the delta method, of a function of the variables with this gradient. NaN
 * if the fit did not converge, or if the function cannot move or the data do not determine it.
 */
extern double function_std_error(const Information *information, const double *gradient);
extern double variable_std_error(const Information *information, int variable);

#endif
