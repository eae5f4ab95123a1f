/* How a comparison divides its cases: what is forecast together, and from what. */
#ifndef POOL_FIT_COMPARE_FOLDS_H
#define POOL_FIT_COMPARE_FOLDS_H

#include "fit/compare/cases.h"

/* Positions in the ordered cases. */
typedef struct Fold
{
	int64_t start;
	int64_t end;
} Fold;

typedef struct Folds
{
	bool cross_validate;
	bool is_timeless; /* the times could not divide the cases, so each stands alone */
	int64_t n_cases;
	const Case **ordered;
	int64_t count;
	Fold *folds; /* those that have cases to learn from */
} Folds;

/* `usable` is by position in `ordered`. Both may be rearranged. */
extern Folds folds_cut(const Case **ordered, bool *usable, int64_t n_cases, int wanted,
					   bool cross_validate);

/* Whether the fold is forecast from a fit that includes this case. */
static inline bool
fold_learns_from(const Folds *folds, const Fold *fold, int64_t position)
{
	if (folds->cross_validate)
		return position < fold->start || position >= fold->end;
	return position < fold->start &&
		   folds->ordered[position]->known <= folds->ordered[fold->start]->issued;
}

#endif
