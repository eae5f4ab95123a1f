/* The verdict on forecasts of an event, from how often it followed each probability. */
#ifndef POOL_CHECK_EVENT_VERDICT_H
#define POOL_CHECK_EVENT_VERDICT_H

#include "check/event.h"
#include "check/finding.h"
#include "math/sum.h"

#define VERDICT_ODDS_BINS 50

typedef struct OddsBin
{
	Sum cases;
	Sum expected; /* the sum of the probabilities */
	Sum events;
} OddsBin;

/* Part of a stored tally. Every term lies between 0 and 1. */
typedef struct EventSums
{
	Sum squared_error; /* where the probability is neither 0 nor 1 */
	OddsBin bins[VERDICT_ODDS_BINS];
} EventSums;

/* Some of the cases, with their mean probability and how often the event happened. */
typedef struct Frequency
{
	int64_t n;
	double forecast;
	double observed;
} Frequency;

typedef struct EventVerdict
{
	Finding finding;
	Frequency overall;
	Frequency evidence; /* the neighbouring probabilities that show the finding best */
	int64_t ruled_out;  /* outcomes that had been given the probability 0 */
	bool with_certain;  /* whether the cases include probabilities of 0 and 1 */
	double brier;
} EventVerdict;

extern void event_sums_add(EventSums *sums, EventCase event);
extern double event_sums_cases(const EventSums *sums, bool with_certain);

/* There must be such cases. The levels of all tests are multiplied by `allowance`. */
extern EventVerdict event_verdict_of(const EventSums *sums, bool with_certain, double allowance);

#endif
