/* Scores of one central interval, and of several classes. */
#include "pg/glue.h"

#include "score/class_scores.h"
#include "score/quantile_scores.h"

SQL_FUNCTION(pool_interval_score)
{
	Forecast space;
	double y = number_argument(fcinfo, 1, "y", DOMAIN_EXTENDED);
	double coverage = number_argument(fcinfo, 2, "coverage", DOMAIN_PROBABILITY);

	return number_result(fcinfo, score_interval(forecast_argument(fcinfo, 0, &space), y, coverage));
}

SQL_FUNCTION(pool_multiclass_brier_score)
{
	Forecast space;
	double y = number_argument(fcinfo, 1, "y", DOMAIN_EXTENDED);

	return number_result(fcinfo, score_multiclass_brier(forecast_argument(fcinfo, 0, &space), y));
}
