/*
 * A share's coordinate is, but for a constant and a factor, its ratio to a base. The base of the
 * top tier is the total in an average row, and that of any other tier is its leader. A leader
 * itself has the base of the tier above.
 */
#include "fit/table/coordinates.h"

#include <math.h>
#include <string.h>

#include "math/optimiser/cholesky.h"

#define NO_BASE (-1)

Coordinates
coordinates_create(const Scaling *scaling, const double *presence)
{
	size_t bytes = scaling->problem->n * sizeof(double);

	return (Coordinates){scaling,         presence,        NULL,
						 allocate(bytes), allocate(bytes), allocate(3 * bytes)};
}

/* A tier's number. */
static int
base_of(const Scaling *scaling, int i)
{
	if (scaling->problem->variables[i].kind != VARIABLE_SHARE)
		return NO_BASE;
	return scaling->axes[i].tier - scaling->axes[i].leads;
}

static double
base_value(const Coordinates *coordinates, int base, const double *x)
{
	const Scaling *scaling = coordinates->scaling;

	return base > 0 ? x[scaling->leaders[base]]
					: dot(coordinates->presence, x, scaling->problem->n);
}

/* The derivative of a base's logarithm by variable i. */
static double
base_slope(const Coordinates *coordinates, int base, double value, int i)
{
	return (base > 0 ? i == coordinates->scaling->leaders[base] : coordinates->presence[i]) / value;
}

void
coordinates_place(Coordinates *coordinates, const double *x)
{
	const Scaling *scaling = coordinates->scaling;
	const double *origin = scaling->origin;

	coordinates->x = x;
	for (int i = 0; i < scaling->problem->n; i++)
	{
		int base = base_of(scaling, i);
		double unit = scaling->axes[i].unit;

		if (base != NO_BASE)
		{
			double scale = base_value(coordinates, base, origin) / base_value(coordinates, base, x);

			coordinates->position[i] = (scale * x[i] - origin[i]) / unit;
			coordinates->slopes[i] = scale / unit;
		}
		else if (scaling->problem->variables[i].kind == VARIABLE_POSITIVE)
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
	const Scaling *scaling = coordinates->scaling;
	const double *x = coordinates->x;
	int n = scaling->problem->n;
	double *by_base = coordinates->work; /* by the logarithm of each */
	double top = base_value(coordinates, 0, x);

	memset(by_base, 0, scaling->n_tiers * sizeof(double));
	for (int i = 0; i < n; i++)
	{
		vector[i * stride] *= coordinates->slopes[i];
		if (base_of(scaling, i) != NO_BASE)
			by_base[base_of(scaling, i)] -= vector[i * stride] * x[i];
	}
	for (int i = 0; i < n; i++)
		if (base_of(scaling, i) != NO_BASE)
			vector[i * stride] += by_base[0] * base_slope(coordinates, 0, top, i);
	for (int base = 1; base < scaling->n_tiers; base++)
		vector[scaling->leaders[base] * stride] += by_base[base] / x[scaling->leaders[base]];
}

/* A ratio with gradient g, to a base whose logarithm has gradient d, has the Hessian -gd' - dg'. */
static void
add_bends_of_ratios(const Coordinates *coordinates, const double *gradient, int base, Objective *at)
{
	int n = coordinates->scaling->problem->n;
	double *g = coordinates->work + n;
	double *d = g + n;
	double value = base_value(coordinates, base, coordinates->x);

	check_interrupts();
	for (int i = 0; i < n; i++)
	{
		g[i] = base_of(coordinates->scaling, i) == base ? gradient[i] : 0;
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
							Objective *at)
{
	const Scaling *scaling = coordinates->scaling;
	int n = scaling->problem->n;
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
		has_shares |= base_of(scaling, i) != NO_BASE;
		if (base_of(scaling, i) != NO_BASE)
			continue;
		at->gradient[i] += slope;
		at->hessian[i * n + i] -= slope * coordinates->slopes[i];
	}
	for (int base = 0; has_shares && base < scaling->n_tiers; base++)
		add_bends_of_ratios(coordinates, gradient, base, at);
}

void
lift_tiers(const Problem *problem, const Objective *at, double least, double *x)
{
	Scaling scaling = scaling_create(problem);
	double above = 1;
	double total = 0;

	scaling_centre(&scaling, x, at, 0);
	for (int tier = 1; tier < scaling.n_tiers; tier++)
	{
		double factor = fmax(1, least * above / x[scaling.leaders[tier]]);

		for (int i = 0; i < problem->n; i++)
			if (scaling.axes[i].tier >= tier)
				x[i] *= factor;
		above = x[scaling.leaders[tier]];
	}

	for (int i = 0; i < problem->n; i++)
		total += base_of(&scaling, i) != NO_BASE ? x[i] : 0;
	for (int i = 0; scaling.n_tiers > 1 && i < problem->n; i++)
		x[i] /= base_of(&scaling, i) != NO_BASE ? total : 1;
	scaling_release(&scaling);
}
