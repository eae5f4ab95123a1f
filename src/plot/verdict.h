/* A judgement of calibration in plain words, which claims only what chance does not explain. */
#ifndef POOL_PLOT_VERDICT_H
#define POOL_PLOT_VERDICT_H

#include "check/evaluation.h"
#include "check/pit_histogram.h"

/* A share of the outcomes, beside what calibration makes of it. */
typedef struct Share
{
	double observed;
	double nominal;
	double least; /* chance keeps it within these 99 times in 100 */
	double most;
	int decimals; /* of a percentage, to tell these apart */
} Share;

typedef struct Verdict
{
	Share inside_50;
	Share inside_90;
	Share below_median;
	bool faulty;
	const char *finding;  /* "too wide" */
	const char *evidence; /* "the 90% intervals cover 97% of outcomes" */
} Verdict;

/* `bins` are the DEFAULT_PIT_BINS of the same cases. */
extern Verdict verdict_of(const Evaluation *evaluation, const PitBin *bins);

#endif
