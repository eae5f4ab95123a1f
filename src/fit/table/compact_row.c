#include "fit/table/compact_row.h"

#include "forecast/forecast.h"

/* The size of a compact forecast, with room to spare. */
#define SMALL_FORECAST_BYTES 96

/* Whether ratios of such numbers are safe in a plain double. */
static bool
is_tame(Wide number)
{
	return wide_is_zero(number) || fabs(wide_log(number)) < 300;
}

static Dist *
make_list(FamilyId family, double *places, int n_places, double *probs, int n_probs)
{
	return dist_make(family, (DistArg[MAX_ARGUMENTS]){NUMBERS_ARG(places, n_places),
													  NUMBERS_ARG(probs, n_probs)});
}

/* For the outcome 0. NULL where the numbers are too extreme. */
static Dist *
small_forecast(const Split *split)
{
	double below = wide_value(split->below);
	double mass = wide_value(split->mass);
	double above = wide_value(split->above);
	double density = mass > 0 ? 0 : wide_value(split->density);

	if (!is_tame(split->below) || !is_tame(split->mass) || !is_tame(split->above) ||
		(mass == 0 && !is_tame(split->density)))
		return NULL;
	if (density == 0)
		return make_list(FAMILY_CATEGORICAL, (double[]){-1, 0, 1}, 3,
						 (double[]){below, mass, above}, 3);
	if (above == 0)
		return make_list(FAMILY_HISTOGRAM, (double[]){-1 / density, 0}, 2, (double[]){1}, 1);
	return make_list(FAMILY_HISTOGRAM, (double[]){-1, 0, above / density}, 3,
					 (double[]){below, above}, 2);
}

static const Dist *
compact_component(const Dist *dist, double y)
{
	const char *name = dist_label(dist);
	Forecast forecast;
	Split split;
	const Dist *small;

	forecast_open(&forecast, dist);
	forecast_split(&forecast, y, WANT_TAILS | WANT_DENSITY, &split);
	small = small_forecast(&split);
	if (small == NULL || name == NULL)
		return small;
	return dist_make(FAMILY_NAMED, (DistArg[MAX_ARGUMENTS]){NAME_ARG(name), DIST_ARG(small)});
}

static bool
is_large(const SourceRow *row)
{
	int64_t excess = 0;

	for (int i = 0; i < row->count; i++)
		if (row->components[i] != NULL)
			excess +=
				(int64_t) dist_size(dist_unlabelled(row->components[i])) - SMALL_FORECAST_BYTES;
	return excess > 0;
}

SourceRow
compact_row(const SourceRow *row, const Method *method)
{
	const Dist **components;

	if (method->fit->reads_beyond_y || !is_large(row))
		return *row;

	components = allocate_zeros(row->count * sizeof(Dist *));
	for (int i = 0; i < row->count; i++)
	{
		if (row->components[i] == NULL)
			continue;
		components[i] = compact_component(row->components[i], row->y);
		if (components[i] == NULL)
			return *row;
	}
	return (SourceRow){components, row->count, 0, row->case_weight};
}
