#include "forecast/pools/pool.h"

#include "forecast/curve/quantiles.h"
#include "forecast/pools/normal_mixture.h"

double
pool_next_break(const Forecast *forecast, double x)
{
	double next = INFINITY;

	check_interrupts();
	for (int i = 0; i < forecast->n_children; i++)
		next = fmin(next, forecast_next_break(&forecast->children[i], x));
	return next;
}

void
pooled_quantiles(const Forecast *forecast, const Level *levels, int count, double *x)
{
	Scratch scratch = {0};
	const Forecast *lifted = lift_rounding(forecast, &scratch);

	if (lifted != NULL)
		forecast_try_quantiles(lifted, levels, count, x);
	else if (forecast->family != &tlp_family ||
			 !normal_mixture_quantiles(forecast, levels, count, x))
		curve_quantiles(forecast, levels, count, x);
	scratch_release(&scratch);
}

double
pool_guess(const Forecast *forecast, Level level)
{
	int heaviest = 0;

	for (int i = 1; i < forecast->n_children; i++)
	{
		if (WEIGHTS(forecast)[i] > WEIGHTS(forecast)[heaviest])
			heaviest = i;
	}
	return forecast_quantile(&forecast->children[heaviest], level);
}

void
pool_add_density(Split *sum, Wide term, double slope, double curvature, unsigned want)
{
	Wide before = sum->density;

	sum->density = wide_add(before, term);
	if (want & WANT_SLOPES)
	{
		double share = wide_ratio(term, sum->density);
		double rest = wide_ratio(before, sum->density);
		double gap = slope - sum->slope;

		if (share == 0)
			return;
		sum->slope = rest * sum->slope + share * slope;
		sum->curvature = rest * sum->curvature + share * curvature + (share * gap) * (rest * gap);
	}
}
