/* Which pool to use: each candidate is scored on cases that it was not fitted to. */
#ifndef POOL_FIT_COMPARE_COMPARE_H
#define POOL_FIT_COMPARE_COMPARE_H

#include "fit/compare/cases.h"
#include "fit/compare/ranking.h"

typedef struct CompareOptions
{
	int folds;
	bool by_crps;
	bool cross_validate;
} CompareOptions;

typedef struct Comparison
{
	int count; /* zero if no case could be forecast from earlier ones */
	Standing *standings;
	int64_t n_impossible; /* cases that were left out since no pool could be scored on them */
} Comparison;

/* Checks for interrupts, and runs `work` in an arena of its own, which is then freed. */
typedef void (*InScratch)(void (*work)(void *), void *argument);

/* NULL gives the defaults. */
extern CompareOptions compare_options(const Json *json);

/* Whether these options, which may be invalid, ask for a scheme that needs no times. */
extern bool asks_for_cross_validation(const Json *json);

/* The cases do not change. */
extern Comparison compare_pools(const Cases *cases, const CompareOptions *options,
								InScratch in_scratch);

#endif
