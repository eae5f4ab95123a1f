/*
 * What a method provides so that its weights and shapes can be fitted. The rest is shared: options,
 * names and absent components, stages, standard errors, windows, parallel plans, passes and jobs.
 */
#ifndef POOL_FIT_WEIGHT_FIT_H
#define POOL_FIT_WEIGHT_FIT_H

#include "fit/fit.h"
#include "fit/likelihood/batch.h"

/* What all the cases of a comparison have in common, and a method may need. */
typedef enum CaseTrait
{
	CASES_SMOOTH = 1,        /* no point mass and no jump */
	CASES_NEVER_CERTAIN = 2, /* no component rules out a side of the outcome */
	CASES_SEVERAL = 4,       /* some case has more than one component */
	CASES_LIKELY = 8,        /* some case has a likelihood, without which there is nothing to fit */
	CASES_CLASSES = 16,      /* every component lists its classes, and gives the outcome a chance */
} CaseTrait;

/* Options for pool_compare to try. Lists are short on purpose: each entry is a chance for luck. */
typedef struct CandidateOptions
{
	const char *json;
	unsigned needs; /* a sum of CaseTraits */
} CandidateOptions;

#define SKILL_WEIGHTS "{\"weights\": \"skill\"}"
#define EQUAL_WEIGHTS "{\"weights\": \"equal\"}"

/* Decides the weights of a record of some dozens of cases, and fades on one of thousands. */
#define SHRUNKEN_WEIGHTS "{\"shrinkage\": 50}"

#define MAX_CANDIDATES 6

typedef struct WeightFit
{
	const char *option; /* the key that it takes beside the common ones, or NULL */
	Link link;          /* the default. Unless the link normalizes, the weights' sum is a shape */

	/* The other shapes, which start at 1. The option "spread" gives each component the first. */
	int n_shapes;
	Parameter shapes[2];
	Variable
		shape_range; /* by default from 1e-12 to 1e12; a shape that gets so far has no maximum */
	bool extends_linear;  /* shapes of 1 give the linear pool, so the fit starts from that */
	bool scores_unshaped; /* and its rows can be scored with no shapes at all */

	/* Optional: the size of a shape, if that is not about 1. */
	double (*shape_unit)(const Rows *rows);

	/*
	 * Sets a row's form, cells and offset from row->count unlabelled forecasts. False if the row is
	 * impossible. fit/rows/reduce.h has the usual steps.
	 */
	bool (*reduce)(Link link, const Dist *const *present, double y, Reduced *row);
	const RowForm *row_forms[MAX_ROW_FORMS];
	bool averages_tails; /* its score has weighted means of both tails, beside that of densities */
	bool reads_beyond_y; /* its score depends on more of a forecast than the split at y */

	/* Optional: works out what all rows share at one point, in batch->shared. */
	void (*begin_point)(Batch *batch);
	size_t shared_bytes;

	CandidateOptions candidates[MAX_CANDIDATES];
} WeightFit;

#endif
