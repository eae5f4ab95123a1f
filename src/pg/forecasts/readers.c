/* Reading a forecast: its probabilities, quantiles and moments, its log score and its CRPS. */
#include "pg/glue.h"

#include "utils/builtins.h"

#include "forecast/integral/crps.h"

SQL_FUNCTION(pool_dist_name)
{
	const char *name = dist_label(dist_from_datum(PG_GETARG_DATUM(0)));

	if (name == NULL)
		PG_RETURN_NULL();
	PG_RETURN_TEXT_P(cstring_to_text(name));
}

SQL_FUNCTION(pool_cdf)
{
	Forecast space;
	double x = number_argument(fcinfo, 1, "x", DOMAIN_EXTENDED);

	return number_result(fcinfo, forecast_cdf(forecast_argument(fcinfo, 0, &space), x));
}

SQL_FUNCTION(pool_survival)
{
	Forecast space;
	double x = number_argument(fcinfo, 1, "x", DOMAIN_EXTENDED);

	return number_result(fcinfo, forecast_survival(forecast_argument(fcinfo, 0, &space), x));
}

static Wide
likelihood_of_arguments(FunctionCallInfo fcinfo, const char *point_name)
{
	Forecast space;
	double x = number_argument(fcinfo, 1, point_name, DOMAIN_EXTENDED);

	return forecast_likelihood(forecast_argument(fcinfo, 0, &space), x);
}

SQL_FUNCTION(pool_pdf)
{
	return number_result(fcinfo, wide_value(likelihood_of_arguments(fcinfo, "x")));
}

SQL_FUNCTION(pool_log_score)
{
	return number_result(fcinfo, wide_log(likelihood_of_arguments(fcinfo, "y")));
}

SQL_FUNCTION(pool_pit)
{
	Forecast space;
	double y = number_argument(fcinfo, 1, "y", DOMAIN_EXTENDED);
	double v = number_argument(fcinfo, 2, "v", DOMAIN_PROBABILITY);

	return number_result(fcinfo, forecast_pit(forecast_argument(fcinfo, 0, &space), y, v));
}

static Datum
quantile_result(FunctionCallInfo fcinfo, double level)
{
	Forecast space;

	return number_result(fcinfo,
						 forecast_quantile(forecast_argument(fcinfo, 0, &space), level_of(level)));
}

SQL_FUNCTION(pool_quantile)
{
	return quantile_result(fcinfo, number_argument(fcinfo, 1, "level", DOMAIN_PROBABILITY));
}

SQL_FUNCTION(pool_dist_median)
{
	return quantile_result(fcinfo, 0.5);
}

SQL_FUNCTION(pool_quantiles)
{
	Forecast space;
	int count;
	double *levels = numbers_from_datum(PG_GETARG_DATUM(1), "levels", NULL_ITEMS_REFUSED, &count);
	double *quantiles = allocate(count * sizeof(double));

	require_at_most("levels", count, MAX_POINTS);
	admit_each("levels", levels, count, DOMAIN_PROBABILITY);
	forecast_quantiles(forecast_argument(fcinfo, 0, &space), levels, count, quantiles);
	return numbers_datum(quantiles, count);
}

static Moments
moments_of_argument(FunctionCallInfo fcinfo)
{
	Forecast space;

	return forecast_moments(forecast_argument(fcinfo, 0, &space));
}

SQL_FUNCTION(pool_dist_mean)
{
	return number_result(fcinfo, moments_of_argument(fcinfo).mean);
}

SQL_FUNCTION(pool_dist_variance)
{
	return number_result(fcinfo, (double) moments_of_argument(fcinfo).variance);
}

SQL_FUNCTION(pool_dist_stddev)
{
	return number_result(fcinfo, (double) sqrtl(moments_of_argument(fcinfo).variance));
}

SQL_FUNCTION(pool_crps)
{
	Forecast space;
	const Forecast *forecast;
	double y;
	double lower;
	double upper;

	if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
		PG_RETURN_NULL();
	y = number_argument(fcinfo, 1, "y", DOMAIN_EXTENDED);
	lower = PG_ARGISNULL(2) ? -INFINITY : number_argument(fcinfo, 2, "lower", DOMAIN_EXTENDED);
	upper = PG_ARGISNULL(3) ? INFINITY : number_argument(fcinfo, 3, "upper", DOMAIN_EXTENDED);
	if (lower > upper)
		fail_with(FAIL_INVALID_PARAMETER,
				  format_text("They are %s and %s.", number_text(lower), number_text(upper)), NULL,
				  "lower must not be above upper");

	forecast = forecast_argument(fcinfo, 0, &space);
	if (lower == -INFINITY && upper == INFINITY)
		return number_result(fcinfo, forecast_crps(forecast, y));
	return number_result(fcinfo, forecast_crps_between(forecast, y, lower, upper));
}
