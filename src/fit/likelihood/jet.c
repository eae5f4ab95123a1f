#include "fit/likelihood/jet.h"

#include "math/rmath.h"
#include "math/special.h"

Jet
jet_add(Jet a, double factor, Jet b)
{
	a.value += factor * b.value;
	for (int i = 0; i < JET_VARIABLES; i++)
		a.slope[i] += factor * b.slope[i];
	for (int i = 0; i < JET_VARIABLES; i++)
		for (int j = 0; j < JET_VARIABLES; j++)
			a.bend[i][j] += factor * b.bend[i][j];
	return a;
}

Jet
jet_scale(Jet a, double factor)
{
	return jet_apply(a, factor * a.value, factor, 0);
}

Jet
jet_multiply(Jet a, Jet b)
{
	Jet product;

	product.value = a.value * b.value;
	for (int i = 0; i < JET_VARIABLES; i++)
		product.slope[i] = a.value * b.slope[i] + b.value * a.slope[i];
	for (int i = 0; i < JET_VARIABLES; i++)
		for (int j = 0; j < JET_VARIABLES; j++)
			product.bend[i][j] = a.value * b.bend[i][j] + b.value * a.bend[i][j] +
								 a.slope[i] * b.slope[j] + b.slope[i] * a.slope[j];
	return product;
}

Jet
jet_apply(Jet a, double value, double slope, double bend)
{
	Jet result;

	result.value = value;
	for (int i = 0; i < JET_VARIABLES; i++)
		result.slope[i] = slope * a.slope[i];
	for (int i = 0; i < JET_VARIABLES; i++)
		for (int j = 0; j < JET_VARIABLES; j++)
			result.bend[i][j] = slope * a.bend[i][j] + bend * a.slope[i] * a.slope[j];
	return result;
}

Jet
jet_exp(Jet a)
{
	double value = exp(a.value);

	return jet_apply(a, value, value, value);
}

Jet
jet_log(Jet a)
{
	return jet_apply(jet_scale(a, 1 / a.value), log(a.value), 1, -1);
}

Jet
jet_log_sum(Jet a, Jet b)
{
	Jet gap;
	double ratio;

	if (a.value < b.value)
		return jet_log_sum(b, a);
	if (b.value == -INFINITY)
		return a;
	gap = jet_add(b, -1, a);
	ratio = exp(gap.value);
	return jet_add(
		a, 1, jet_apply(gap, log1p(ratio), ratio / (1 + ratio), ratio / (1 + ratio) / (1 + ratio)));
}

Jet
jet_log_difference(Jet a, Jet b)
{
	Jet gap;
	double rest;
	double ratio;

	if (b.value == -INFINITY)
		return a;
	gap = jet_add(b, -1, a);
	rest = -expm1(gap.value);
	ratio = exp(gap.value) / rest;
	return jet_add(a, 1, jet_apply(gap, log(rest), -ratio, -ratio / rest));
}

/* Beyond this the normal's hazard, taken from logarithms, has too few digits for its derivative. */
#define ASYMPTOTIC_Z 100.0

Jet
jet_log_normal_cdf(Jet z)
{
	double value = rmath_normal_tail(z.value, TAIL_LOWER, SCALE_LOG);
	double hazard = exp(normal_log_density(z.value) - value);
	double excess = hazard + z.value;

	if (z.value < -ASYMPTOTIC_Z)
	{
		double t = -z.value;

		excess = 1 / (t + 2 / (t + 3 / (t + 4 / t)));
		hazard = t + excess;
	}
	return jet_apply(z, value, hazard, -hazard * excess);
}
