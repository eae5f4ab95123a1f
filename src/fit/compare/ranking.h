/* From the candidates' scores to a recommendation. */
#ifndef POOL_FIT_COMPARE_RANKING_H
#define POOL_FIT_COMPARE_RANKING_H

#include "check/evaluation.h"
#include "model/model.h"

/* Higher is better, so the CRPS is negated. */
typedef enum Merit
{
	MERIT_LOG,
	MERIT_CRPS,
} Merit;

#define MERIT_COUNT 2

/* Cases that count as one observation: those of one time of issue. */
typedef struct Clusters
{
	int64_t count;
	int64_t *sizes;
	bool has_newcomers; /* some have components that the earlier lack */
} Clusters;

typedef struct Standing
{
	const Method *method;
	const char *options; /* JSON */
	int n_parameters;    /* fitted ones */
	bool is_equal_pool;
	bool is_cautious; /* skill weights, which part from equal only as evidence grows */
	bool converges;   /* on all the cases */
	Evaluation evaluation;
	double *cluster_merits[MERIT_COUNT]; /* sums */

	/* Set by rank_standings. */
	double merit;
	double std_error; /* NaN where there is none */
	bool recommended;
} Standing;

/* Sorts from the best down, and recommends one. The first must be the equal-weight pool's. */
extern void rank_standings(Standing *standings, int count, Merit merit, const Clusters *clusters);

#endif
