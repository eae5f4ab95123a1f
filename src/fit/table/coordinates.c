/*
 * A share's coordinate is, but for a constant and a factor, its ratio to a base. The base of the
 * top tier is the total in an average row, and that of any other tier is its leader. A leader
 * itself has the base of the tier above.
 */
#include "fit/table/coordinates.h"

#include <math.h>
#include <string.h>

#include "fit/newton/cholesky.h"

#define NO_BASE (-1)

Coordinates
coordinates_create(const Chart *chart, const double *presence)
{
	size_t bytes = chart->problem->n * sizeof(double);

	return (Coordinates){chart,           presence,        NULL,
						 allocate(bytes), allocate(bytes), allocate(3 * bytes)};
}

/* A tier's number. */
static int
base_of(const Chart *chart, int i)
{
	if (chart->problem->variables[i].kind != VARIABLE_SHARE)
		return NO_BASE;
	return chart->axes[i].tier - chart->axes[i].leads;
}

static double
base_value(const Coordinates *coordinates, int base, const double *x)
{
	const Chart *chart = coordinates->chart;

	return base > 0 ? x[chart->leaders[base]] : dot(coordinates->presence, x, chart->problem->n);
}

/* The derivative of a base's logarithm by variable i. */
static double
base_slope(const Coordinates *coordinates, int base, double value, int i)
{
	return (base > 0 ? i == coordinates->chart->leaders[base] : coordinates->presence[i]) / value;
}

void
coordinates_place(Coordinates *coordinates, const double *x)
{
	const Chart *chart = coordinates->chart;
	const double *origin = chart->origin;

	coordinates->x = x;
	for (int i = 0; i < chart->problem->n; i++)
	{
		int base = base_of(chart, i);
		double unit = chart->axes[i].unit;

		if (base != NO_BASE)
		{
			double scale = base_value(coordinates, base, origin) / base_value(coordinates, base, x);

			coordinates->position[i] = (scale * x[i] - origin[i]) / unit;
			coordinates->slopes[i] = scale / unit;
		}
		else if (chart->problem->variables[i].kind == VARIABLE_POSITIVE)
		{
			coordinates->position[i] = log(x[i] / origin[i]);
			coordinates->slopes[i] = 1 / x[i];
		}
		else
			coordinates->position[i] = coordinates->slopes[i] = 0;
	}
}

/* Turns derivatives by the coordinates into ones by the variables. */
static void
pull_back(const Coordinates *coordinates, double *vector, size_t stride)
{
	const Chart *chart = coordinates->chart;
	const double *x = coordinates->x;
	int n = chart->problem->n;
	double *by_base = coordinates->work; /* by the logarithm of each */
	double top = base_value(coordinates, 0, x);

	memset(by_base, 0, chart->n_tiers * sizeof(double));
	for (int i = 0; i < n; i++)
	{
		vector[i * stride] *= coordinates->slopes[i];
		if (base_of(chart, i) != NO_BASE)
			by_base[base_of(chart, i)] -= vector[i * stride] * x[i];
	}
	for (int i = 0; i < n; i++)
		if (base_of(chart, i) != NO_BASE)
			vector[i * stride] += by_base[0] * base_slope(coordinates, 0, top, i);
	for (int base = 1; base < chart->n_tiers; base++)
		vector[chart->leaders[base] * stride] += by_base[base] / x[chart->leaders[base]];
}

/* A ratio with gradient g, to a base whose logarithm has gradient d, has the Hessian -gd' - dg'. */
static void
add_bends_of_ratios(const Coordinates *coordinates, const double *gradient, int base,
					Evaluation *at)
{
	int n = coordinates->chart->problem->n;
	double *g = coordinates->work + n;
	double *d = g + n;
	double value = base_value(coordinates, base, coordinates->x);

	check_interrupts();
	for (int i = 0; i < n; i++)
	{
		g[i] = base_of(coordinates->chart, i) == base ? gradient[i] : 0;
		d[i] = base_slope(coordinates, base, value, i);
	}
	pull_back(coordinates, g, 1);
	for (int i = 0; i < n; i++)
	{
		at->gradient[i] += g[i];
		for (int j = 0; j <= i; j++)
			at->hessian[i * n + j] -= g[i] * d[j] + d[i] * g[j];
	}
}

void
coordinates_add_derivatives(const Coordinates *coordinates, const double *gradient, double *hessian,
							Evaluation *at)
{
	const Chart *chart = coordinates->chart;
	int n = chart->problem->n;
	bool has_shares = false;

	for (int i = 0; i < n; i++)
		pull_back(coordinates, &hessian[i * n], 1);
	for (int i = 0; i < n; i++)
		pull_back(coordinates, &hessian[i], n);

	for (int i = 0; i < n; i++)
	{
		double slope = gradient[i] * coordinates->slopes[i];

		for (int j = 0; j <= i; j++)
			at->hessian[i * n + j] += hessian[i * n + j];
		has_shares |= base_of(chart, i) != NO_BASE;
		if (base_of(chart, i) != NO_BASE)
			continue;
		at->gradient[i] += slope;
		at->hessian[i * n + i] -= slope * coordinates->slopes[i];
	}
	for (int base = 0; has_shares && base < chart->n_tiers; base++)
		add_bends_of_ratios(coordinates, gradient, base, at);
}

void
lift_tiers(const Problem *problem, const Evaluation *at, double least, double *x)
{
	Chart chart = chart_create(problem);
	double above = 1;
	double total = 0;

	chart_centre(&chart, x, at, 0);
	for (int tier = 1; tier < chart.n_tiers; tier++)
	{
		double factor = fmax(1, least * above / x[chart.leaders[tier]]);

		for (int i = 0; i < problem->n; i++)
			if (chart.axes[i].tier >= tier)
				x[i] *= factor;
		above = x[chart.leaders[tier]];
	}

	for (int i = 0; i < problem->n; i++)
		total += base_of(&chart, i) != NO_BASE ? x[i] : 0;
	for (int i = 0; chart.n_tiers > 1 && i < problem->n; i++)
		x[i] /= base_of(&chart, i) != NO_BASE ? total : 1;
	chart_release(&chart);
}
