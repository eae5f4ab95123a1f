/*
 * A number with its first and second derivatives by four variables: a row's two means, and the
 * logarithms of two shapes. A formula written in these yields its exact derivatives, and keeps
 * whatever care it takes against cancellation.
 */
#ifndef POOL_FIT_LIKELIHOOD_JET_H
#define POOL_FIT_LIKELIHOOD_JET_H

#include <math.h>

#define JET_VARIABLES 4
#define JET_SHAPE 2 /* the first shape's variable */

typedef struct Jet
{
	double value;
	double slope[JET_VARIABLES];
	double bend[JET_VARIABLES][JET_VARIABLES];
} Jet;

static inline Jet
jet_constant(double value)
{
	return (Jet){.value = value};
}

/* A function of one variable, from its value and derivatives. */
static inline Jet
jet_of(int variable, double value, double slope, double bend)
{
	Jet jet = {.value = value};

	jet.slope[variable] = slope;
	jet.bend[variable][variable] = bend;
	return jet;
}

/* A shape, whose variable is its logarithm. */
static inline Jet
jet_shape(int shape, double value)
{
	return jet_of(JET_SHAPE + shape, value, value, value);
}

/* The logarithm of a mean whose variable is its change in units of itself. */
static inline Jet
jet_log_mean(int mean, double logarithm)
{
	return jet_of(mean, logarithm, 1, -1);
}

static inline Jet
jet_shift(Jet a, double by)
{
	a.value += by;
	return a;
}

/* a + factor * b */
extern Jet jet_add(Jet a, double factor, Jet b);
extern Jet jet_scale(Jet a, double factor);
extern Jet jet_multiply(Jet a, Jet b);

/* f(a), given f and its derivatives at a's value. */
extern Jet jet_apply(Jet a, double value, double slope, double bend);

extern Jet jet_exp(Jet a);
extern Jet jet_log(Jet a);
extern Jet jet_log_normal_cdf(Jet z);

/* ln(exp(a) + exp(b)), and ln(exp(a) - exp(b)) for a > b. The smaller may be minus infinity. */
extern Jet jet_log_sum(Jet a, Jet b);
extern Jet jet_log_difference(Jet a, Jet b);

#endif
