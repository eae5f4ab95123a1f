#include "check/reliability.h"

#include "check/band.h"
#include "check/bins.h"

enum
{
	CASES,
	EXPECTED,
	EVENTS,
	WIDTH,
};

const TallyLayout reliability_layout = {
	.name = "reliability_diagram",
	.cells = "bins",
	.width = WIDTH,
	.terms = {[CASES] = TERM_PART, [EXPECTED] = TERM_SHARE, [EVENTS] = TERM_SHARE},
};

/* The division can round to just outside the block, as for three forecasts of 0.1. */
double
block_forecast(const EventGroup *block)
{
	return fmin(fmax(block->expected.value / (double) block->n, block->lower), block->upper);
}

ReliabilityBin
reliability_bin(const EventGroup *block, double tail)
{
	ReliabilityBin row = {block->lower, block->upper, block->n, NAN, NAN, NAN, NAN};
	double n = (double) block->n;
	Band band;

	if (block->n == 0)
		return row;
	row.forecast = block_forecast(block);
	row.observed = fmin((double) block->events / n, 1);
	band = binomial_range(block->n, row.forecast, tail);
	row.band_lower = band.lower / n;
	row.band_upper = band.upper / n;
	return row;
}

void
reliability_add(Tally *tally, double p, bool outcome)
{
	reliability_add_to_bin(tally, bin_of_probability(p, tally->cells), p, outcome);
}

void
reliability_add_to_bin(Tally *tally, int bin, double p, bool outcome)
{
	Sum *sums = tally_count_case(tally) + bin * WIDTH;

	sum_add(&sums[CASES], 1);
	sum_add(&sums[EXPECTED], p);
	sum_add(&sums[EVENTS], outcome);
}

EventGroup
reliability_group(const Tally *tally, int bin)
{
	const Sum *sums = &tally->sums[bin * WIDTH];

	return (EventGroup){
		.lower = bin_edge(bin, tally->cells),
		.upper = bin_edge(bin + 1, tally->cells),
		.n = (int64_t) sums[CASES].value,
		.events = (int64_t) sums[EVENTS].value,
		.expected = sums[EXPECTED],
	};
}

ReliabilityBin *
reliability_rows(const Tally *tally)
{
	int bins = tally->cells;
	ReliabilityBin *rows = allocate(bins * sizeof(ReliabilityBin));

	for (int i = 0; i < bins; i++)
	{
		EventGroup block = reliability_group(tally, i);

		rows[i] = reliability_bin(&block, BAND_TAIL);
		check_interrupts();
	}
	return rows;
}
