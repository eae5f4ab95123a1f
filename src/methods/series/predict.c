#include "methods/series/predict.h"

#include <math.h>

SeriesForecaster
series_forecaster(const Model *model)
{
	double sigma = model_estimate(model, PARAMETER_SIGMA, NO_COMPONENT, 0);
	bool garch = model->method == &garch_method;
	Recursion recursion = {
		.theta = model_estimate(model, PARAMETER_THETA, NO_COMPONENT, 0),
		.root_omega = garch ? sqrt(model_estimate(model, PARAMETER_OMEGA, NO_COMPONENT, 0)) : sigma,
		.root_alpha = sqrt(model_estimate(model, PARAMETER_ALPHA, NO_COMPONENT, 0)),
		.root_beta = sqrt(model_estimate(model, PARAMETER_BETA, NO_COMPONENT, 0)),
		.df = model_estimate(model, PARAMETER_DF, NO_COMPONENT, INFINITY),
		.first_stddev = garch ? sqrt(model->settings[SETTING_INITIAL_VARIANCE]) : sigma,
	};

	return (SeriesForecaster){recursion, 0, recursion.first_stddev};
}

bool
same_recursion(const SeriesForecaster *a, const SeriesForecaster *b)
{
	const Recursion *p = &a->recursion;
	const Recursion *q = &b->recursion;

	return p->theta == q->theta && p->root_omega == q->root_omega &&
		   p->root_alpha == q->root_alpha && p->root_beta == q->root_beta && p->df == q->df &&
		   p->first_stddev == q->first_stddev;
}

Dist *
series_forecast(const SeriesForecaster *forecaster)
{
	double df = forecaster->recursion.df;

	if (!isfinite(forecaster->mean) || !isfinite(forecaster->stddev))
		fail_with(FAIL_OUT_OF_RANGE, NULL,
				  "Look for a huge value in the series, or a long run of NULLs under a model whose "
				  "alpha and beta sum to more than 1.",
				  "the forecast of the series is out of range for double precision");
	if (df == INFINITY)
		return dist_make_normal(forecaster->mean, forecaster->stddev);
	return dist_make(FAMILY_STUDENT_T,
					 (DistArg[MAX_ARGUMENTS]){NUMBER_ARG(forecaster->mean),
											  NUMBER_ARG(forecaster->stddev * sqrt((df - 2) / df)),
											  NUMBER_ARG(df)});
}

void
series_observe(SeriesForecaster *forecaster, double r)
{
	const Recursion *recursion = &forecaster->recursion;
	double innovation = isnan(r) ? 0 : r - forecaster->mean;
	double shock = isnan(r) ? forecaster->stddev : innovation;

	forecaster->mean = recursion->theta * innovation;
	forecaster->stddev = hypot(hypot(recursion->root_omega, recursion->root_alpha * shock),
							   recursion->root_beta * forecaster->stddev);
}
