/* The one judgement of calibration, for any kind of forecast. plot/verdict_text.h words it. */
#ifndef POOL_CHECK_VERDICT_H
#define POOL_CHECK_VERDICT_H

#include "check/event_verdict.h"
#include "check/pit_verdict.h"

/* The sums of a tally of this kind, in their stored order. */
typedef struct VerdictSums
{
	PitSums quantities;
	EventSums events;
} VerdictSums;

#define VERDICT_CELLS ((int) (sizeof(VerdictSums) / sizeof(Sum)))

/* Either part may have no cases, and is then all zeros. */
typedef struct Verdict
{
	int64_t n;
	PitVerdict quantities;
	EventVerdict events;
	bool by_events; /* which part has the say */
	Finding finding;
} Verdict;

extern void verdict_add(Tally *tally, const Forecast *forecast, double y);

/* The tally must have cases. */
extern Verdict verdict_of(const Tally *tally);

#endif
