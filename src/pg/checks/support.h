/* What the diagnostics' state functions share. */
#ifndef POOL_PG_CHECKS_SUPPORT_H
#define POOL_PG_CHECKS_SUPPORT_H

#include "pg/result_rows.h"

#include "check/pit.h"
#include "check/reliability.h"

/* For a state function whose arguments are (state, d, y, ...). */
static inline double
outcome_argument(FunctionCallInfo fcinfo)
{
	return number_argument(fcinfo, 2, "y", DOMAIN_EXTENDED);
}

static inline Pit
pit_of_arguments(FunctionCallInfo fcinfo)
{
	Forecast space;

	return pit_of(forecast_argument(fcinfo, 1, &space), outcome_argument(fcinfo));
}

/* For one whose arguments are (state, p, outcome, ...). */
static inline double
probability_argument(FunctionCallInfo fcinfo)
{
	return number_argument(fcinfo, 1, "p", DOMAIN_PROBABILITY);
}

extern Datum reliability_datum(FunctionCallInfo fcinfo, const ReliabilityBin *bins, int count);

#endif
