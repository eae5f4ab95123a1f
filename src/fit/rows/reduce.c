#include "fit/rows/reduce.h"

#include "math/simd.h"
#include "math/special.h"
#include "forecast/family.h"

/* Where the largest of a row's numbers is within this factor of 1, they are not scaled. */
#define UNSCALED_RANGE 1e30

/* With one normal this near, its density and tails need no scaling, and the others' may underflow.
 */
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

/* Returns the logarithm of the scale, which is zero if all are zero, and infinite if one is. */
static double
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

/* The fast paths take rows in which all components are normal, and return false for any other. */
static bool
reduce_standard_normals(RowKind kind, const Dist *const *present, double y, Reduced *row)
{
	double *z = row->cells[kind == ROW_NORMAL ? 0 : 1];
	double *logs = row->cells[kind == ROW_NORMAL ? 1 : 2];

	for (int i = 0; i < row->count; i++)
	{
		if (present[i]->family != FAMILY_NORMAL)
			return false;
		logs[i] = present[i]->fields[1];
		z[i] = (y - present[i]->fields[0]) / logs[i];
		if (!(fabs(z[i]) < LARGEST_Z))
			return false;
	}
	vector_log(logs, logs, row->count);

	/* On the probit scale a normal's position is z, which rises at the rate 1 / stddev. */
	for (int i = 0; i < row->count; i++)
	{
		row->cells[0][i] = kind == ROW_NORMAL ? fabs(z[i]) : 0;
		logs[i] = kind == ROW_NORMAL ? logs[i] : -logs[i];
	}
	row->kind = kind;
	return true;
}

static bool
reduce_near_normals(RowKind kind, const Dist *const *present, double y, Reduced *row)
{
	double *densities = row->cells[0];
	double *tails = row->cells[1];
	double *factors = row->cells[2]; /* 1 / stddev, with the sign of the stored tail */
	int count = row->count;
	bool near = false;

	for (int i = 0; i < count; i++)
	{
		double inverse;
		double z;

		if (present[i]->family != FAMILY_NORMAL)
			return false;
		inverse = 1 / present[i]->fields[1];
		z = (y - present[i]->fields[0]) * inverse;
		if (!(fabs(z) < LARGEST_Z && inverse < UNSCALED_STDDEV && inverse > 1 / UNSCALED_STDDEV))
			return false;
		near |= fabs(z) < NEAR_Z;
		densities[i] = -0.5 * z * z;
		tails[i] = fabs(z) * M_SQRT1_2;
		factors[i] = copysign(inverse, -z);
	}
	if (!near)
		return false;

	vector_exp(densities, densities, count);
	if (kind == ROW_BETA)
		vector_erfc(tails, tails, count);
	for (int i = 0; i < count; i++)
	{
		densities[i] *= fabs(factors[i]);
		tails[i] *= copysign(0.5, factors[i]);
	}
	row->kind = kind;
	row->row[1] = -LOG_ROOT_TWO_PI;
	return true;
}

static void
require_smooth(const Forecast *forecast)
{
	if (forecast->traits & (TRAIT_ATOMS | TRAIT_JUMPS))
		fail_with(
			FAIL_UNSUPPORTED,
			format_text("A component of the family %s has %s, so the likelihood is not "
						"continuous in c.",
						forecast->family->name,
						forecast->traits & TRAIT_ATOMS ? "point masses" : "a density that jumps"),
			"Use blp_fit, which takes any forecast.",
			"slp_fit needs components with continuous densities");
}

/* A row is impossible if it is so at c = 1, where the fit starts. */
static bool
reduce_spread(const Dist *const *present, double y, Reduced *row)
{
	bool possible = false;

	row->kind = ROW_SPREAD;
	row->row[1] = y;
	for (int i = 0; i < row->count; i++)
	{
		Forecast forecast;

		check_interrupts();
		forecast_open(&forecast, present[i]);
		require_smooth(&forecast);
		row->cells[0][i] = 0;
		row->cells[1][i] = forecast_quantile(&forecast, level_of(0.5));
		if (!isfinite(row->cells[1][i]))
			fail(FAIL_OUT_OF_RANGE, "the median of a component is too large for a double");
		possible = possible || !wide_is_zero(forecast_likelihood(&forecast, y));
	}
	return possible;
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

static double
scale_tails(const Split *splits, int count, Tail tail, Wide *work, double *scaled)
{
	for (int i = 0; i < count; i++)
		work[i] = tail == TAIL_LOWER ? splits[i].below : splits[i].above;
	return scale_numbers(work, count, scaled);
}

/* The likelihoods and their offset are in place. */
static void
reduce_beta(const Split *splits, bool has_mass, Wide *work, Reduced *row)
{
	double *below = row->cells[1];
	double *above = row->cells[2];
	double below_offset = scale_tails(splits, row->count, TAIL_LOWER, work, below);
	double above_offset = scale_tails(splits, row->count, TAIL_UPPER, work, above);

	if (has_mass)
	{
		row->kind = ROW_BETA_MASS;
		row->row[2] = above_offset - row->row[1];
		row->row[1] = below_offset - row->row[1];
	}
	else if (below_offset < 0 || above_offset < 0)
	{
		row->kind = ROW_BETA_FAR;
		row->row[2] = below_offset - above_offset;
		if (above_offset < 0)
			memcpy(below, above, row->count * sizeof(double));
	}
	else
	{
		row->kind = ROW_BETA;
		for (int i = 0; i < row->count; i++)
			below[i] = below[i] <= above[i] ? below[i] : -above[i];
	}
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
reduce_splits(Method method, Link link, const Split *splits, double y, Wide *work, Reduced *row)
{
	bool has_mass = false;
	bool possible = false;

	for (int i = 0; i < row->count; i++)
		has_mass |= !wide_is_zero(splits[i].mass);
	for (int i = 0; i < row->count; i++)
	{
		work[i] = has_mass ? splits[i].mass : splits[i].density;
		possible |= !wide_is_zero(work[i]);
	}
	row->kind = ROW_LINEAR;
	row->row[1] = scale_numbers(work, row->count, row->cells[0]);
	if (!possible || (method != METHOD_TLP && !has_mass && is_at_an_end(splits, row->count)))
		return false;
	if (link != LINK_LINEAR)
		return reduce_linked(link, splits, has_mass, y, row);
	if (isinf(row->row[1]))
		return false;
	if (method == METHOD_BLP)
		reduce_beta(splits, has_mass, work, row);
	return true;
}

static bool
reduce_any(Method method, Link link, const Dist *const *present, double y, Reduced *row)
{
	unsigned want = method == METHOD_TLP ? WANT_DENSITY : WANT_DENSITY | WANT_TAILS;
	Split *splits = allocate(row->count * (sizeof(Split) + sizeof(Wide)));
	bool possible;

	for (int i = 0; i < row->count; i++)
	{
		Forecast forecast;

		check_interrupts();
		forecast_open(&forecast, present[i]);
		forecast_split(&forecast, y, want, &splits[i]);
	}
	possible = reduce_splits(method, link, splits, y, (Wide *) (splits + row->count), row);
	release(splits);
	return possible;
}

bool
reduce_row(Method method, Link link, const Dist *const *present, double y, Reduced *row)
{
	if (method == METHOD_SLP)
		return reduce_standard_normals(ROW_NORMAL, present, y, row) ||
			   reduce_spread(present, y, row);
	if (link == LINK_PROBIT && reduce_standard_normals(ROW_LINK_DENSITY, present, y, row))
		return true;
	if (link == LINK_LINEAR &&
		reduce_near_normals(method == METHOD_BLP ? ROW_BETA : ROW_LINEAR, present, y, row))
		return true;
	return reduce_any(method, link, present, y, row);
}
