/* From the candidates' scores to a recommendation. */
#ifndef POOL_FIT_COMPARE_RANKING_H
#define POOL_FIT_COMPARE_RANKING_H

#include "check/evaluation.h"
#include "model/model.h"

typedef struct Standing
{
	const Method *method;
	const char *options; /* JSON */
	int n_parameters;    /* fitted ones */
	Evaluation evaluation;
	double *cluster_scores; /* the summed log score at each time of issue */

	/* Set by rank_standings. */
	double std_error; /* NaN where there is none */
	bool recommended;
} Standing;

/*
 * Sorts from the best log score down, and recommends one. At least one must have a finite score;
 * the others come last, and are never recommended.
 */
extern void rank_standings(Standing *standings, int count, const int64_t *cluster_sizes,
						   int64_t n_clusters);

#endif
