#include "check/pit_histogram.h"

#include "check/band.h"
#include "check/bins.h"

const TallyLayout pit_histogram_layout = {
	.name = "pit_histogram",
	.cells = "bins",
	.width = 1,
	.terms = {TERM_PART},
};

void
pit_histogram_add(Tally *tally, Pit pit)
{
	int bins = tally->cells;
	int first = bin_of(pit.from, bins);
	int last = bin_of(pit.to, bins);
	Sum *counts = tally_count_case(tally);

	if (first == last)
	{
		sum_add(&counts[first], 1);
		return;
	}
	for (int i = first; i <= last; i++)
		sum_add(&counts[i], pit_share_between(pit, bin_edge(i, bins), bin_edge(i + 1, bins)));
}

PitBin *
pit_histogram_rows(const Tally *tally)
{
	int bins = tally->cells;
	double n = (double) tally->n;
	Band band = binomial_band(tally->n, 1.0 / bins);
	PitBin *rows = allocate(bins * sizeof(PitBin));

	for (int i = 0; i < bins; i++)
	{
		rows[i] = (PitBin){
			.bin = i + 1,
			.lower = bin_edge(i, bins),
			.upper = bin_edge(i + 1, bins),
			.count = tally->sums[i].value,
			.density = tally->sums[i].value * bins / n,
			.band_lower = band.lower * bins / n,
			.band_upper = band.upper * bins / n,
		};
	}
	return rows;
}
