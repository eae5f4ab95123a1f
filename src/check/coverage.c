#include "check/coverage.h"

const TallyLayout coverage_layout = {
	.name = "quantile_coverage",
	.cells = "levels",
	.keyed = true,
	.key_domain = DOMAIN_PROBABILITY,
	.width = 1,
	.terms = {TERM_SHARE},
};

void
coverage_add(Tally *tally, Pit pit)
{
	const double *levels = tally_keys(tally);
	Sum *sums = tally_count_case(tally);

	for (int i = 0; i < tally->cells; i++)
		sum_add(&sums[i], pit_share_between(pit, 0, levels[i]));
}

CoveragePoint *
coverage_rows(const Tally *tally)
{
	const double *levels = tally_keys(tally);
	CoveragePoint *rows = allocate(tally->cells * sizeof(CoveragePoint));

	for (int i = 0; i < tally->cells; i++)
		rows[i] = (CoveragePoint){.level = levels[i], .observed = tally_mean_share(tally, i)};
	return rows;
}
