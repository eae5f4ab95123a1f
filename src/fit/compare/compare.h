/* Which pool to use: a backtest of each candidate on consecutive blocks of cases. */
#ifndef POOL_FIT_COMPARE_COMPARE_H
#define POOL_FIT_COMPARE_COMPARE_H

#include "fit/compare/cases.h"
#include "fit/compare/ranking.h"

typedef struct Comparison
{
	int count; /* zero if no case could be forecast from earlier ones */
	Standing *standings;
	int64_t n_impossible; /* cases that were left out since no pool could be scored on them */
} Comparison;

/* Checks for interrupts, and runs `work` in an arena of its own, which is then freed. */
typedef void (*InScratch)(void (*work)(void *), void *argument);

/* The option `folds`. NULL gives the default; any other key is an error. */
extern int compare_folds(const Json *options);

/* The cases do not change. */
extern Comparison compare_pools(const Cases *cases, int folds, InScratch in_scratch);

#endif
