#include "check/pit_histogram.h"

#include "check/band.h"
#include "check/bins.h"

const TallyLayout pit_histogram_layout = {
	.name = "pit_histogram",
	.cells = "bins",
	.width = 1,
	.terms = {TERM_PART},
};

const TallyLayout rank_histogram_layout = {
	.name = "rank_histogram",
	.cells = "bins",
	.width = 1,
	.terms = {TERM_PART},
};

void
pit_add_to_bins(Sum *counts, int bins, Pit pit, double weight)
{
	int first = bin_of(pit.from, bins);
	int last = bin_of(pit.to, bins);

	if (first == last)
	{
		sum_add(&counts[pit.from == pit.to ? bin_of_probability(pit.from, bins) : first], weight);
		return;
	}
	for (int i = first; i <= last; i++)
		sum_add(&counts[i],
				weight * pit_share_between(pit, bin_edge(i, bins), bin_edge(i + 1, bins)));
}

void
pit_histogram_add(Tally *tally, Pit pit)
{
	pit_add_to_bins(tally_count_case(tally), tally->cells, pit, 1);
}

PitBin *
pit_histogram_rows(const Tally *tally)
{
	return pit_bin_rows(tally->sums, tally->cells, tally->n);
}

PitBin *
pit_bin_rows(const Sum *counts, int bins, int64_t cases)
{
	double n = (double) cases;
	Band band = binomial_band(cases, 1.0 / bins);
	PitBin *rows = allocate(bins * sizeof(PitBin));

	for (int i = 0; i < bins; i++)
	{
		rows[i] = (PitBin){
			.bin = i + 1,
			.lower = bin_edge(i, bins),
			.upper = bin_edge(i + 1, bins),
			.count = counts[i].value,
			.density = counts[i].value * bins / n,
			.band_lower = band.lower * bins / n,
			.band_upper = band.upper * bins / n,
		};
	}
	return rows;
}
