#include "math/chebyshev.h"

#include <math.h>
#include <string.h>

/* Sums over the nodes count the first and last by half. */
static double
end_factor(int j, int n)
{
	return j == 0 || j == n ? 0.5 : 1;
}

static const Rule *
prepared(Rule *rule, int n)
{
	if (rule->count > 0)
		return rule;
	for (int j = 0; j <= n; j++)
	{
		double angle = M_PI * j / n;
		double factor = 2 * end_factor(j, n) / n;

		rule->nodes[j] = j == n ? 1 : sin(angle / 2) * sin(angle / 2);
		for (int k = 0; k <= n; k += 2)
			rule->weights[j] += factor * end_factor(k, n) * cos(k * angle) / (1 - k * k);
		for (int r = 0; r < LAST_TERMS; r++)
			rule->last_terms[r][j] = factor * cos((n - r) * angle);
	}
	rule->count = n + 1;
	return rule;
}

const Rule *
rule_with(int nodes)
{
	static Rule rules[5];

	return prepared(&rules[__builtin_ctz(nodes - 1) - 1], nodes - 1);
}

double
rule_integrate(const Rule *rule, const double *values, double *error)
{
	double sum = 0;
	double terms[LAST_TERMS] = {0};

	for (int j = 0; j < rule->count; j++)
	{
		sum += rule->weights[j] * values[j];
		for (int r = 0; r < LAST_TERMS; r++)
			terms[r] += rule->last_terms[r][j] * values[j];
	}
	*error = 0;
	for (int r = 0; r < LAST_TERMS; r++)
		*error = fabs(terms[r]) > *error ? fabs(terms[r]) : *error;
	return sum;
}

double
rule_slope_change(const Rule *rule, const double *values)
{
	int n = rule->count - 1;
	double change = 0;

	for (int j = 1; j <= n; j++)
		change += (j % 2 == 0 ? 2 : -2) * end_factor(j, n) / rule->nodes[j] *
				  (values[j] - values[0] + values[n - j] - values[n]);
	return change;
}

/* The barycentric formula. */
void
rule_resample(const Rule *rule, const double *points, double *values)
{
	double given[MAX_NODES];
	double weights[MAX_NODES];

	memcpy(given, values, rule->count * sizeof(double));
	for (int j = 0; j < rule->count; j++)
	{
		double product = 1;

		for (int k = 0; k < rule->count; k++)
			product *= k == j ? 1 : points[j] - points[k];
		weights[j] = 1 / product;
	}
	for (int i = 0; i < rule->count; i++)
	{
		double change = 0;
		double total = 0;

		if (rule->nodes[i] == points[i])
			continue;
		for (int j = 0; j < rule->count; j++)
		{
			double term = weights[j] / (rule->nodes[i] - points[j]);

			change += term * (given[j] - given[i]);
			total += term;
		}
		values[i] += change / total;
	}
}
