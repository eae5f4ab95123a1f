#include "check/corp.h"

#include <gsl/gsl_randist.h>

#include "check/band.h"
#include "base/sort.h"

/* With this many blocks, the band's coverage is known to 0.7 points. */
#define SIMULATED_BLOCKS 1000

/* Where nearly every block is certain, the simulation says little of the few that are not. */
#define MAX_TAIL 0.125

/* The cases that share a probability. */
typedef struct Tie
{
	double p;
	int64_t n;
	int64_t events;
} Tie;

/* In order of probability. */
typedef struct Ties
{
	Tie *items;
	int count;
	int64_t cases;
} Ties;

/* The pool-adjacent-violators algorithm: a stack of blocks whose frequencies strictly rise. */
typedef struct IsotonicFit
{
	EventGroup *blocks;
	int count;
	int capacity;
} IsotonicFit;

static Ties
ties_of(const Entries *entries)
{
	Entry *sorted = entries_sorted(entries);
	Ties ties = {allocate(entries->count * sizeof(Tie)), .cases = entries->count};

	for (int i = 0; i < entries->count; i++)
	{
		if (i == 0 || sorted[i].key != sorted[i - 1].key)
			ties.items[ties.count++] = (Tie){sorted[i].key};
		ties.items[ties.count - 1].n++;
		ties.items[ties.count - 1].events += sorted[i].value != 0;
		check_interrupts_at(i);
	}
	release(sorted);
	return ties;
}

static Ties
ties_of_bins(const Tally *tally, int first, int last)
{
	Ties ties = {allocate(tally->cells * sizeof(Tie))};

	for (int i = first; i <= last; i++)
	{
		EventGroup bin = reliability_group(tally, i);

		if (bin.n == 0)
			continue;
		ties.items[ties.count++] = (Tie){fmin(bin.expected.value / (double) bin.n, 1), bin.n,
										 bin.events < bin.n ? bin.events : bin.n};
		ties.cases += bin.n;
	}
	return ties;
}

/* The products are exact up to 2^64, so rounding does not decide what is pooled. */
static void
regression_add(IsotonicFit *fit, Tie tie)
{
	EventGroup block = {tie.p, tie.p, tie.n, tie.events, {tie.p * (double) tie.n}};

	for (; fit->count > 0; fit->count--)
	{
		const EventGroup *last = &fit->blocks[fit->count - 1];

		if ((long double) last->events * block.n < (long double) block.events * last->n)
			break;
		block.lower = last->lower;
		block.n += last->n;
		block.events += last->events;
		sum_merge(&block.expected, last->expected);
	}
	if (fit->count == fit->capacity)
	{
		fit->capacity *= 2;
		fit->blocks = reallocate(fit->blocks, fit->capacity * sizeof(EventGroup));
	}
	fit->blocks[fit->count++] = block;
}

static IsotonicFit
regress(Ties ties)
{
	IsotonicFit fit = {allocate(16 * sizeof(EventGroup)), 0, 16};

	for (int i = 0; i < ties.count; i++)
	{
		regression_add(&fit, ties.items[i]);
		check_interrupts_at(i);
	}
	return fit;
}

static void
draw_outcomes(Ties ties, const gsl_rng *generator)
{
	for (int i = 0; i < ties.count; i++)
	{
		Tie *tie = &ties.items[i];

		tie->events = tie->n == 1 ? gsl_rng_uniform(generator) < tie->p
								  : (int) gsl_ran_binomial(generator, tie->p, (unsigned) tie->n);
		check_interrupts_at(i);
	}
}

/*
 * The regression chooses its blocks after seeing the outcomes, which keeps them so near the
 * diagonal that binomial 95% ranges would hold 99% of them. This finds the tail that leaves out 5%
 * of the blocks when the outcomes are drawn from the probabilities. The seed is fixed and the ties
 * are in order, so the same cases always give the same band. Overwrites the outcomes.
 */
static double
calibrated_tail(Ties ties)
{
	gsl_rng generator = {gsl_rng_taus2, allocate(gsl_rng_taus2->size)};
	double *tails = allocate(SIMULATED_BLOCKS * sizeof(double));
	int count = 0;
	bool pooled = false;

	gsl_rng_set(&generator, 1);
	while (count < SIMULATED_BLOCKS)
	{
		IsotonicFit fit;

		draw_outcomes(ties, &generator);
		fit = regress(ties);
		if (count + fit.count > SIMULATED_BLOCKS)
			tails = reallocate(tails, (count + fit.count) * sizeof(double));
		for (const EventGroup *block = fit.blocks; block < fit.blocks + fit.count; block++)
			tails[count++] = binomial_tail_at(block->events, block->n, block_forecast(block));
		pooled |= fit.count < ties.count;
		release(fit.blocks);
		check_interrupts();
	}
	if (!pooled)
		return BAND_TAIL;
	sort_numbers(tails, count);
	return fmin(fmax(tails[(int) (2 * BAND_TAIL * count)], BAND_TAIL), MAX_TAIL);
}

static ReliabilityBin *
diagram_of(Ties ties, int *count)
{
	IsotonicFit fit = regress(ties);
	double tail = ties.count > 1 && ties.cases <= INT32_MAX ? calibrated_tail(ties) : BAND_TAIL;
	ReliabilityBin *rows = allocate(fit.count * sizeof(ReliabilityBin));

	for (int i = 0; i < fit.count; i++)
	{
		rows[i] = reliability_bin(&fit.blocks[i], tail);
		check_interrupts();
	}
	*count = fit.count;
	return rows;
}

ReliabilityBin *
corp_diagram(const Entries *entries, int *count)
{
	return diagram_of(ties_of(entries), count);
}

ReliabilityBin *
corp_diagram_of_bins(const Tally *tally, int first, int last, int *count)
{
	return diagram_of(ties_of_bins(tally, first, last), count);
}

/* Each part is summed in a form that is exactly zero where it should be, not as a difference. */
static BrierParts
brier_parts_of(Ties ties)
{
	IsotonicFit fit = regress(ties);
	const EventGroup *block = fit.blocks;
	double n = (double) ties.cases;
	int64_t passed = 0;
	double events = 0;
	Sum brier = {0};
	Sum excess = {0};
	Sum spread = {0};

	for (int i = 0; i < fit.count; i++)
		events += (double) fit.blocks[i].events;
	for (int i = 0; i < ties.count; i++)
	{
		double p = ties.items[i].p;
		double cases = (double) ties.items[i].n;
		double hits = (double) ties.items[i].events;
		double fitted;

		if (passed == block->n)
		{
			block++;
			passed = 0;
		}
		passed += ties.items[i].n;
		fitted = (double) block->events / (double) block->n;
		sum_add(&brier, hits * (1 - p) * (1 - p) + (cases - hits) * p * p);
		sum_add(&excess, (p - fitted) * (cases * (p + fitted) - 2 * hits));
		sum_add(&spread, cases * (fitted - events / n) * (fitted - events / n));
		check_interrupts_at(i);
	}
	return (BrierParts){ties.cases, brier.value / n, fmax(excess.value / n, 0), spread.value / n,
						events * (n - events) / (n * n)};
}

BrierParts
corp_brier_parts(const Entries *entries)
{
	return brier_parts_of(ties_of(entries));
}

/* What the bins hide goes to miscalibration; or, if it is a gain, to discrimination. */
BrierParts
corp_brier_parts_of_bins(const Tally *tally, int first, int last, double brier)
{
	Ties ties = ties_of_bins(tally, first, last);
	BrierParts parts = ties.count > 0 ? brier_parts_of(ties) : (BrierParts){0};
	double miscalibration = parts.miscalibration + (brier - parts.brier);

	parts.brier = brier;
	parts.miscalibration = fmax(miscalibration, 0);
	parts.discrimination += fmax(-miscalibration, 0);
	return parts;
}
