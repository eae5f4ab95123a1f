/* Probabilities on a list of points, stored in ascending order with no point twice. */
#include "base/sort.h"
#include "forecast/leaf.h"
#include "forecast/piece.h"

#define POINTS(forecast) ((forecast)->array[0])
#define PROBS(forecast) ((forecast)->array[1])
#define COUNT(forecast) ((forecast)->length[0])

/* A point that is listed twice gets the sum of its probabilities. */
static Dist *
categorical_check(DistArg *args)
{
	double *points = args[0].numbers;
	double *probs = args[1].numbers;
	int kept = 1;

	require_same_length("points", args[0].count, "probs", args[1].count);
	if (args[0].count == 0)
		fail(FAIL_INVALID_PARAMETER, "a categorical forecast needs at least one point");
	sort_pairs(points, probs, args[0].count);
	normalize_shares("probs", probs, args[1].count);
	for (int i = 1; i < args[0].count; i++)
	{
		if (points[i] == points[kept - 1])
			probs[kept - 1] += probs[i];
		else
		{
			points[kept] = points[i];
			probs[kept++] = probs[i];
		}
	}

	/* A shorter list is allowed less rounding in its sum. */
	if (kept < args[0].count)
		normalize_shares("probs", probs, kept);
	args[0].count = args[1].count = kept;
	return NULL;
}

static void
categorical_prepare(Forecast *forecast)
{
	Cumulative *sums = cumulative_create(PROBS(forecast), COUNT(forecast));

	forecast->prepared = sums;
	forecast->traits = TRAIT_ATOMS;
	forecast->lower = POINTS(forecast)[sums->first];
	forecast->upper = POINTS(forecast)[sums->last];
}

static void
categorical_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	const Cumulative *sums = forecast->prepared;
	int passed = count_at_most(POINTS(forecast), COUNT(forecast), x);
	bool at_point = POINTS(forecast)[passed - 1] == x;

	split->below = wide_of(sums->before[at_point ? passed - 1 : passed]);
	split->above = wide_of(sums->onward[passed]);
	if (at_point)
		split->mass = wide_of(PROBS(forecast)[passed - 1]);
}

static double
categorical_quantile(const Forecast *forecast, Level level)
{
	return POINTS(forecast)[cumulative_find(forecast->prepared, level)];
}

static bool
categorical_moments(const Forecast *forecast, Moments *moments)
{
	MomentSum sum = {0};

	for (int i = 0; i < COUNT(forecast); i++)
		moment_sum_add(&sum, PROBS(forecast)[i], (Moments){POINTS(forecast)[i], 0});
	*moments = moment_sum_result(&sum);
	return true;
}

static bool
categorical_crps(const Forecast *forecast, double y, double *crps)
{
	const Cumulative *sums = forecast->prepared;
	const double *points = POINTS(forecast);

	*crps = distance_to_support(forecast, y);
	for (int i = sums->first + 1; i <= sums->last; i++)
		*crps +=
			piece_crps((Piece){points[i - 1], points[i], sums->before[i], 0, sums->onward[i]}, y);
	return true;
}

static double
categorical_next_break(const Forecast *forecast, double x)
{
	int next = count_at_most(POINTS(forecast), COUNT(forecast), x);

	while (PROBS(forecast)[next] == 0)
		next++;
	return POINTS(forecast)[next];
}

static bool
categorical_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list)
{
	if (!take_room(builder, COUNT(forecast)))
		return false;
	for (int i = 0; i < COUNT(forecast); i++)
		if (PROBS(forecast)[i] > 0)
			*breaks_extend(list, &builder->scratch, 1) =
				(Break){POINTS(forecast)[i], share * PROBS(forecast)[i]};
	return true;
}

const Family categorical_family = {
	.name = "categorical",
	.n_arguments = 2,
	.arguments = {{"points", ARG_NUMBERS, DOMAIN_FINITE},
				  {"probs", ARG_NUMBERS, DOMAIN_SHARE, .nulls = NULL_IF_ALL}},
	.check = categorical_check,
	.prepare = categorical_prepare,
	.split = categorical_split,
	.quantile = categorical_quantile,
	.moments = categorical_moments,
	.crps = categorical_crps,
	.next_break = categorical_next_break,
	.atoms = categorical_atoms,
};
