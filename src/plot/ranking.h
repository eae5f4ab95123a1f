/* The labels of a report, judged and put in order. */
#ifndef POOL_PLOT_RANKING_H
#define POOL_PLOT_RANKING_H

#include "check/corp.h"
#include "check/evaluation.h"
#include "check/verdict.h"
#include "plot/report.h"

typedef struct Entrant
{
	const char *label; /* in UTF-8 */
	const LabelTallies *tallies;
	Evaluation evaluation;
	Verdict verdict;

	/* Of its events, if the verdict has any. */
	BrierParts brier;
	const ReliabilityBin *diagram;
	int diagram_rows;

	double loss;       /* the score that ranks it, turned so that lower is better */
	int rank;          /* from 1; shared by those that tie */
	bool close_behind; /* the one before it has the same outcomes, and may lead by chance */
} Entrant;

typedef struct Ranking
{
	Entrant *entrants; /* best first */
	int count;
	bool by_crps; /* rather than by the log score */
	int64_t fewest_cases;
	int64_t most_cases;
	bool same_outcomes; /* for all the labels */

	/* Whether any label is shown in this way. */
	bool has_pits;
	bool has_ranks;
	bool has_events;
} Ranking;

extern Ranking ranking_of(const Report *report, const char *(*to_utf8)(const char *label));

#endif
