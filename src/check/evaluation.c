#include "check/evaluation.h"

#include "forecast/integral/crps.h"

/*
 * Unbounded terms are scaled by this before they are added, so that a sum of finite terms is finite
 * however many there are. A power of two changes no digit of a term above 1e-291.
 */
#define HEADROOM 0x1p-54

enum
{
	LOG_SCORE,
	CRPS,
	VARIANCE,
	PIT,
	PIT_SQUARE, /* (PIT - 1/2)^2 */
	INSIDE_50,
	INSIDE_90,
	WIDTH,
};

const TallyLayout evaluation_layout = {
	.name = "pool_evaluate",
	.fixed_cells = 1,
	.width = WIDTH,
	.terms = {[LOG_SCORE] = TERM_ANY,
			  [CRPS] = TERM_NON_NEGATIVE,
			  [VARIANCE] = TERM_NON_NEGATIVE,
			  [PIT] = TERM_SHARE,
			  [PIT_SQUARE] = TERM_SHARE,
			  [INSIDE_50] = TERM_SHARE,
			  [INSIDE_90] = TERM_SHARE},
};

static void
add_case(Tally *tally, double log_score, double crps, long double variance, Pit pit)
{
	double middle = (pit.from + pit.to) / 2;
	double width = pit.to - pit.from;
	Sum *sums = tally_count_case(tally);

	sum_add(&sums[LOG_SCORE], log_score * HEADROOM);
	sum_add(&sums[CRPS], crps * HEADROOM);
	sum_add(&sums[VARIANCE], (double) (variance * HEADROOM));
	sum_add(&sums[PIT], middle);
	sum_add(&sums[PIT_SQUARE], (middle - 0.5) * (middle - 0.5) + width * width / 12);
	sum_add(&sums[INSIDE_50], pit_share_between(pit, 0.25, 0.75));
	sum_add(&sums[INSIDE_90], pit_share_between(pit, 0.05, 0.95));
}

CaseScores
evaluation_add(Tally *tally, const Forecast *forecast, double y)
{
	Moments moments;
	double crps = forecast_crps_and_moments(forecast, y, &moments);
	CaseScores scores = {wide_log(forecast_likelihood(forecast, y)), crps};

	add_case(tally, scores.log_score, scores.crps, moments.variance, pit_of(forecast, y));
	return scores;
}

CaseScores
evaluation_add_scores(Tally *tally, const Forecast *forecast, double y)
{
	CaseScores scores = {wide_log(forecast_likelihood(forecast, y)), forecast_crps(forecast, y)};

	add_case(tally, scores.log_score, scores.crps, NAN, pit_of(forecast, y));
	return scores;
}

static double
unbounded_mean(const Tally *tally, int at)
{
	return tally->sums[at].value / ((double) tally->n * HEADROOM);
}

/* For a uniform PIT, the standard error of its variance is 1/sqrt(180 n). */
static Dispersion
dispersion_of(double pit_variance, int64_t n)
{
	double excess = pit_variance - 1.0 / 12;

	if (fabs(excess) <= 2 / sqrt(180 * (double) n))
		return DISPERSION_NEUTRAL;
	return excess < 0 ? DISPERSION_OVER : DISPERSION_UNDER;
}

Evaluation
evaluation_result(const Tally *tally)
{
	double mean = tally_mean_share(tally, PIT);

	/* Cancels to an absolute 1e-16 when the PITs are all alike and far from 1/2. */
	double variance = fmax(tally_mean_share(tally, PIT_SQUARE) - (mean - 0.5) * (mean - 0.5), 0);

	return (Evaluation){
		.n = tally->n,
		.log_score = unbounded_mean(tally, LOG_SCORE),
		.crps = unbounded_mean(tally, CRPS),
		.pit_mean = mean,
		.pit_variance = variance,
		.dispersion = dispersion_of(variance, tally->n),
		.rmv = sqrt(unbounded_mean(tally, VARIANCE)),
		.coverage_50 = tally_mean_share(tally, INSIDE_50),
		.coverage_90 = tally_mean_share(tally, INSIDE_90),
	};
}

const char *
dispersion_name(Dispersion dispersion)
{
	static const char *const names[] = {
		[DISPERSION_NEUTRAL] = "neutral",
		[DISPERSION_OVER] = "overdispersed",
		[DISPERSION_UNDER] = "underdispersed",
	};

	return names[dispersion];
}
