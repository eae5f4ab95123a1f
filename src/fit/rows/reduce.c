#include "fit/rows/reduce.h"

#include "base/sort.h"
#include "forecast/integral/crps.h"
#include "score/quantile_scores.h"
#include "math/vector/simd.h"
#include "math/special.h"
#include "forecast/family.h"

/* Where the largest of a row's numbers is within this factor of 1, they are not scaled. */
#define UNSCALED_RANGE 1e30

/* With one normal this near, nothing needs scaling, and the others' terms may underflow. */
#define NEAR_Z 11.0
#define UNSCALED_STDDEV 1e25

/* The SLP's derivatives hold the fourth power of z / c. */
#define LARGEST_Z 1e50

static double
scale_by_largest(const Wide *numbers, int count, double *scaled)
{
	Wide largest = WIDE_ZERO;

	for (int i = 0; i < count; i++)
		if (wide_log(numbers[i]) > wide_log(largest))
			largest = numbers[i];
	if (wide_is_zero(largest) || largest.factor == INFINITY)
		return wide_is_zero(largest) ? 0 : INFINITY;
	for (int i = 0; i < count; i++)
		scaled[i] = wide_ratio(numbers[i], largest);
	return wide_log(largest);
}

double
scale_numbers(const Wide *numbers, int count, double *scaled)
{
	double largest = 0;

	for (int i = 0; i < count; i++)
	{
		scaled[i] = wide_value(numbers[i]);
		largest = scaled[i] > largest ? scaled[i] : largest;
	}
	if (largest >= 1 / UNSCALED_RANGE && largest <= UNSCALED_RANGE)
		return 0;
	return scale_by_largest(numbers, count, scaled);
}

bool
standardize_normals(const Dist *const *present, int count, double y, double *z, double *log_stddevs)
{
	for (int i = 0; i < count; i++)
	{
		if (present[i]->family != FAMILY_NORMAL)
			return false;
		log_stddevs[i] = present[i]->fields[1];
		z[i] = (y - present[i]->fields[0]) / present[i]->fields[1];
		if (!(fabs(z[i]) < LARGEST_Z))
			return false;
	}
	vectors->log(log_stddevs, log_stddevs, count);
	return true;
}

bool
reduce_near_normals(const RowForm *form, const Dist *const *present, double y, Reduced *row)
{
	double *rates = row->cells[2];
	Readings at;
	int count = row->count;
	bool near = false;

	for (int i = 0; i < count; i++)
	{
		double z;

		if (present[i]->family != FAMILY_NORMAL)
			return false;
		rates[i] = 1 / present[i]->fields[1];
		z = row->cells[1][i] = (y - present[i]->fields[0]) * rates[i];
		if (!(fabs(z) < LARGEST_Z && rates[i] < UNSCALED_STDDEV && rates[i] > 1 / UNSCALED_STDDEV))
			return false;
		near |= fabs(z) < NEAR_Z;
	}
	if (!near)
		return false;

	for (int first = 0; first < count; first += MAX_READINGS)
	{
		int size = count - first < MAX_READINGS ? count - first : MAX_READINGS;

		vectors->normal(&at, row->cells[1] + first, size, 0, 1);
		for (int i = 0; i < size; i++)
		{
			row->cells[0][first + i] = at.density[i] * rates[first + i];
			row->cells[1][first + i] = at.below[i] <= at.above[i] ? at.below[i] : -at.above[i];
		}
	}
	row->form = form;
	row->row[1] = 0;
	return true;
}

const Dist *
without_labels(const Dist *forecast)
{
	const Dist *bare = dist_unlabelled(forecast);
	const Family *family = families[bare->family];
	DistArg args[MAX_ARGUMENTS] = {0};
	bool changed = false;

	if (bare->depth == 0)
		return bare;
	dist_arguments(bare, args);
	for (int i = 0; i < family->n_arguments; i++)
	{
		ArgumentKind kind = family->arguments[i].kind;
		const Dist **inner = kind == ARG_DISTS ? args[i].dists : &args[i].dist;
		int count = kind == ARG_DISTS ? args[i].count : kind == ARG_DIST;

		for (int j = 0; j < count; j++)
		{
			const Dist *labelled = inner[j];

			inner[j] = without_labels(labelled);
			changed |= inner[j] != labelled;
		}
		if (kind == ARG_NUMBERS)
			args[i].numbers = allocate_copy(args[i].numbers, args[i].count * sizeof(double));
	}
	return changed ? dist_make_present(bare->family, args) : bare;
}

/* Whether every CDF is 0, or every one is 1. */
static bool
is_at_an_end(const Split *splits, int count)
{
	bool any_below = false;
	bool any_above = false;

	for (int i = 0; i < count; i++)
	{
		any_below |= !wide_is_zero(splits[i].below);
		any_above |= !wide_is_zero(splits[i].above);
	}
	return !any_below || !any_above;
}

/* An infinite density would leave nothing to maximise, so it too makes a row impossible. */
static bool
reduce_splits(Link link, RowSplits *splits, FinishRow finish, Reduced *row)
{
	bool possible = false;

	for (int i = 0; i < row->count; i++)
		splits->has_mass |= !wide_is_zero(splits->of[i].mass);
	for (int i = 0; i < row->count; i++)
	{
		splits->work[i] = splits->has_mass ? splits->of[i].mass : splits->of[i].density;
		possible |= !wide_is_zero(splits->work[i]);
	}
	row->form = &linear_rows;
	row->row[1] = scale_numbers(splits->work, row->count, row->cells[0]);
	if (!possible || (link == LINK_LINEAR && isinf(row->row[1])))
		return false;
	return finish == NULL || ((splits->has_mass || !is_at_an_end(splits->of, row->count)) &&
							  finish(link, splits, row));
}

bool
reduce_by_splits(Link link, const Dist *const *present, double y, FinishRow finish, Reduced *row)
{
	Split *room = allocate(row->count * (sizeof(Split) + sizeof(Wide)));
	RowSplits splits = {y, room, (Wide *) (room + row->count)};
	bool possible;

	for (int i = 0; i < row->count; i++)
	{
		Forecast forecast;

		check_interrupts();
		forecast_open(&forecast, present[i]);
		forecast_split(&forecast, y, finish != NULL ? WANT_DENSITY | WANT_TAILS : WANT_DENSITY,
					   &room[i]);
	}
	possible = reduce_splits(link, &splits, finish, row);
	release(room);
	return possible;
}

bool
reduce_linearly(Link link, const Dist *const *present, double y, Reduced *row)
{
	return reduce_near_normals(&linear_rows, present, y, row) ||
		   reduce_by_splits(link, present, y, NULL, row);
}

const RowForm score_rows = {1, 2};

void
reduce_to_scores(const FitOptions *options, const Dist *const *present, double y, Reduced *row)
{
	row->form = &score_rows;
	for (int i = 0; i < row->count; i++)
	{
		Forecast forecast;
		double score = 0;

		check_interrupts();
		if (weighs_by_record(options))
		{
			forecast_open(&forecast, present[i]);
			score = options->record_in_wis
						? score_wis(&forecast, y, level_set_default(&forecast, 1))
						: forecast_crps(&forecast, y);
		}
		row->cells[0][i] = row->cells[1][i] = score < DBL_MAX ? fmax(score, 0) : DBL_MAX;
	}
	row->row[1] = median_of(row->cells[1], row->count);
	if (row->cells[1][row->count / 2] == DBL_MAX)
		row->row[1] = DBL_MAX;
}
