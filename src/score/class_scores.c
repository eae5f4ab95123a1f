#include "score/class_scores.h"

#include <float.h>

/*
 * The squared masses in a tail sum to less than its square, and the score is at least the square of
 * what the forecast denies to y. So tails of this share of that leave an error of 2e-10.
 */
#define NEGLIGIBLE_TAIL 1e-5

static _Noreturn void
fail_too_many_points(void)
{
	fail_with(FAIL_LIMIT, format_text("The limit is %d points.", MAX_POINTS),
			  "Use crps, or make the classes wider with dist_rounded.",
			  "the forecast has too many points for multiclass_brier_score");
}

/* Of the masses that are at most `most`, from one point to another. */
static double
sum_squared_masses(const Forecast *forecast, double from, double to, double most)
{
	long double sum = 0;
	double x = from;

	if (!isfinite(from) || !isfinite(to))
		fail_too_many_points();
	for (int count = 0; x <= to; count++)
	{
		Split split;
		double mass;

		if (count == MAX_POINTS)
			fail_too_many_points();
		check_interrupts_at(count);
		forecast_split(forecast, x, 0, &split);
		mass = wide_value(split.mass);
		sum += mass <= most ? mass * mass : 0;
		x = forecast_next_break(forecast, x);
	}
	return (double) sum;
}

double
score_multiclass_brier(const Forecast *forecast, double y)
{
	Split split;
	double hit;
	double miss;
	Level edge;
	double from = forecast->lower;
	double to = forecast->upper;

	if (forecast->traits & TRAIT_DENSITY)
		fail_with(FAIL_INVALID_PARAMETER, "This one has a density.",
				  "Give the classes with dist_categorical, or make them with dist_rounded.",
				  "multiclass_brier_score needs a forecast of separate points");
	forecast_split(forecast, y, WANT_TAILS, &split);
	hit = wide_value(split.mass);
	miss = wide_value(wide_add(split.below, split.above));
	if (miss == 0)
		return 0;

	/* A list of points is walked from end to end. */
	edge = level_of(fmax(NEGLIGIBLE_TAIL * miss, DBL_MIN));
	if (forecast->period > 0 || forecast->n_children > 0)
	{
		from = forecast_quantile(forecast, edge);
		to = forecast_quantile(forecast, (Level){edge.above, edge.below});
	}

	/* A mass near 1 is known by its size, and is left out, since taking it away would cancel. */
	if (hit > 0.75)
		return miss * miss + sum_squared_masses(forecast, from, to, 0.5);
	return miss * miss - hit * hit + sum_squared_masses(forecast, from, to, INFINITY);
}
