/* Mean scores, calibration and sharpness of a set of forecasts, in one row. */
#ifndef POOL_CHECK_EVALUATION_H
#define POOL_CHECK_EVALUATION_H

#include "check/pit.h"
#include "check/tally.h"

typedef enum Dispersion
{
	DISPERSION_NEUTRAL,
	DISPERSION_OVER,  /* too wide: var(PIT) is below 1/12 */
	DISPERSION_UNDER, /* too narrow */
} Dispersion;

/* The log score, the CRPS and the RMV may be infinite, or NaN where they are undefined. */
typedef struct Evaluation
{
	int64_t n;
	double log_score;
	double crps;
	double pit_mean;
	double pit_variance;
	Dispersion dispersion;
	double rmv;
	double coverage_50;
	double coverage_90;
} Evaluation;

typedef struct CaseScores
{
	double log_score;
	double crps;
} CaseScores;

extern CaseScores evaluation_add(Tally *tally, const Forecast *forecast, double y);

/* The same, but leaves rmv undefined, which can cost more than all else. */
extern CaseScores evaluation_add_scores(Tally *tally, const Forecast *forecast, double y);

/* The tally must have cases. */
extern Evaluation evaluation_result(const Tally *tally);

extern const char *dispersion_name(Dispersion dispersion);

#endif
