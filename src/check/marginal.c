#include "check/marginal.h"

enum
{
	FORECAST,
	OBSERVED,
	WIDTH,
};

const TallyLayout marginal_layout = {
	.name = "marginal_calibration",
	.cells = "thresholds",
	.keyed = true,
	.key_domain = DOMAIN_EXTENDED,
	.width = WIDTH,
	.terms = {[FORECAST] = TERM_SHARE, [OBSERVED] = TERM_SHARE},
};

void
marginal_add(Tally *tally, const Forecast *forecast, double y)
{
	const double *thresholds = tally_keys(tally);
	Sum *sums = tally_count_case(tally);

	for (int i = 0; i < tally->cells; i++)
	{
		sum_add(&sums[i * WIDTH + FORECAST], forecast_cdf(forecast, thresholds[i]));
		sum_add(&sums[i * WIDTH + OBSERVED], y <= thresholds[i]);
		check_interrupts();
	}
}

MarginalPoint *
marginal_rows(const Tally *tally)
{
	const double *thresholds = tally_keys(tally);
	MarginalPoint *rows = allocate(tally->cells * sizeof(MarginalPoint));

	for (int i = 0; i < tally->cells; i++)
	{
		rows[i] = (MarginalPoint){
			.threshold = thresholds[i],
			.forecast = tally_mean_share(tally, i * WIDTH + FORECAST),
			.observed = tally_mean_share(tally, i * WIDTH + OBSERVED),
		};
	}
	return rows;
}
