/* The labels of a report, judged and put in order. */
#ifndef POOL_PLOT_RANKING_H
#define POOL_PLOT_RANKING_H

#include "plot/report.h"
#include "plot/verdict.h"

typedef struct Entrant
{
	const char *label; /* in UTF-8 */
	Evaluation evaluation;
	const PitBin *bins;
	Verdict verdict;
	double loss; /* the score that ranks it, turned so that lower is better */
	int rank;    /* from 1; shared by those that tie */
} Entrant;

typedef struct Ranking
{
	Entrant *entrants; /* best first */
	int count;
	bool by_crps; /* rather than by the log score */
	int64_t fewest_cases;
	int64_t most_cases;
} Ranking;

extern Ranking ranking_of(const Report *report, const char *(*to_utf8)(const char *label));

#endif
