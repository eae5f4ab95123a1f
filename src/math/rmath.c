#include "math/rmath.h"

#define MATHLIB_STANDALONE
#include <Rmath.h>

/* Rmath's own shares an object file with code that cannot be linked into a shared library. */
double
R_pow_di(double x, int n)
{
	return pow(x, n);
}

double
rmath_log_gamma_1p(double x)
{
	return lgamma1p(x);
}

double
rmath_log1pmx(double x)
{
	return log1pmx(x);
}

double
rmath_log_beta(double a, double b)
{
	return lbeta(a, b);
}

double
rmath_digamma(double x)
{
	return digamma(x);
}

double
rmath_trigamma(double x)
{
	return trigamma(x);
}

double
rmath_normal_tail(double z, Tail tail, Scale scale)
{
	return pnorm(z, 0, 1, tail == TAIL_LOWER, scale == SCALE_LOG);
}

double
rmath_normal_quantile(double p, Tail tail, Scale scale)
{
	return qnorm(p, 0, 1, tail == TAIL_LOWER, scale == SCALE_LOG);
}

double
rmath_beta_tail(double x, double a, double b, Tail tail, Scale scale)
{
	return pbeta(x, a, b, tail == TAIL_LOWER, scale == SCALE_LOG);
}

double
rmath_beta_log_density(double x, double a, double b)
{
	return dbeta(x, a, b, true);
}

double
rmath_gamma_tail(double x, double shape, Tail tail, Scale scale)
{
	return pgamma(x, shape, 1, tail == TAIL_LOWER, scale == SCALE_LOG);
}

double
rmath_binomial_tail(double k, double trials, double p, Tail tail, Scale scale)
{
	return pbinom(k, trials, p, tail == TAIL_LOWER, scale == SCALE_LOG);
}
