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
	int n;
	int events;
} Tie;

/* In order of probability. */
typedef struct Ties
{
	Tie *items;
	int count;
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
	Ties ties = {allocate(entries->count * sizeof(Tie))};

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

/* Frequencies are compared in integers, so rounding never decides what is pooled. */
static void
regression_add(IsotonicFit *fit, Tie tie)
{
	EventGroup block = {tie.p, tie.p, tie.n, tie.events, {tie.p * tie.n}};

	for (; fit->count > 0; fit->count--)
	{
		const EventGroup *last = &fit->blocks[fit->count - 1];

		if (last->events * block.n < block.events * last->n)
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
								  : (int) gsl_ran_binomial(generator, tie->p, tie->n);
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

ReliabilityBin *
corp_diagram(const Entries *entries, int *count)
{
	Ties ties = ties_of(entries);
	IsotonicFit fit = regress(ties);
	double tail = ties.count > 1 ? calibrated_tail(ties) : BAND_TAIL;
	ReliabilityBin *rows = allocate(fit.count * sizeof(ReliabilityBin));

	for (int i = 0; i < fit.count; i++)
	{
		rows[i] = reliability_bin(&fit.blocks[i], tail);
		check_interrupts();
	}
	*count = fit.count;
	return rows;
}

/* Each part is summed in a form that is exactly zero where it should be, not as a difference. */
BrierParts
corp_brier_parts(const Entries *entries)
{
	Ties ties = ties_of(entries);
	IsotonicFit fit = regress(ties);
	const EventGroup *block = fit.blocks;
	double n = entries->count;
	double events = 0;
	Sum brier = {0};
	Sum excess = {0};
	Sum spread = {0};

	for (int i = 0; i < fit.count; i++)
		events += (double) fit.blocks[i].events;
	for (int i = 0; i < ties.count; i++)
	{
		Tie tie = ties.items[i];
		double fitted;

		block += tie.p > block->upper;
		fitted = (double) block->events / (double) block->n;
		sum_add(&brier,
				tie.events * (1 - tie.p) * (1 - tie.p) + (tie.n - tie.events) * tie.p * tie.p);
		sum_add(&excess, (tie.p - fitted) * (tie.n * (tie.p + fitted) - 2 * tie.events));
		sum_add(&spread, tie.n * (fitted - events / n) * (fitted - events / n));
		check_interrupts_at(i);
	}
	return (BrierParts){entries->count, brier.value / n, fmax(excess.value / n, 0),
						spread.value / n, events * (n - events) / (n * n)};
}
