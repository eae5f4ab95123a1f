/* The point at which a pass sums the log score, and the sums. */
#ifndef POOL_FIT_TABLE_TRIAL_H
#define POOL_FIT_TABLE_TRIAL_H

#include "fit/layout.h"

typedef struct Trial
{
	int count;          /* of the model's components; zero where there is no trial */
	const char **names; /* in byte order, or NULL */
	double *rarity;     /* for each, the number of rows over the number that have it */
	int n;
	double *x;   /* the optimiser's variables */
	double unit; /* case weights are multiplied by this */
} Trial;

typedef struct TrialSums
{
	Layout *layout;
	Evaluation at;
	double constant; /* the part of the sum that no parameter changes */
} TrialSums;

/* The layout of a fit's last stage. `appearances` may be NULL. */
extern Layout *trial_layout(const Trial *trial, Method method, const FitOptions *options,
							const double *appearances);

extern Trial trial_copy(const Trial *trial);
extern bool trial_equals(const Trial *a, const Trial *b);

/* Zeros. An error unless the variables suit the method and the options, which must outlive them. */
extern TrialSums trial_sums_create(const Trial *trial, Method method, const FitOptions *options);
extern void trial_sums_release(TrialSums *sums);

/* The rows' case weights have been multiplied by the unit. */
extern void trial_sums_add(TrialSums *sums, const Trial *trial, const Rows *rows);
extern void trial_sums_merge(TrialSums *sums, const TrialSums *other);

#endif
