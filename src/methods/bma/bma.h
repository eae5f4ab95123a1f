/*
 * Bayesian model averaging of an ensemble: the mixture of N(a + b x, sigma^2) over its members x.
 * A member that is NaN is absent.
 */
#ifndef POOL_METHODS_BMA_BMA_H
#define POOL_METHODS_BMA_BMA_H

#include "base/wire.h"
#include "base/queue.h"
#include "fit/fit.h"

typedef struct BmaCase
{
	double y;
	double weight;
	double members[];
} BmaCase;

/* The cases are kept as they came, since every new case changes a and b, and so all residuals. */
typedef struct BmaCases
{
	FitOptions options;
	int n_members;
	Queue queue; /* of BmaCase */
	int64_t n_skipped;
} BmaCases;

extern BmaCases *bma_cases_create(Arena *arena, const FitOptions *options, size_t memory_limit);

/* Options may change only while there are no cases. */
extern void bma_cases_use_options(BmaCases *cases, const FitOptions *options);

/* Whether a case with these members and this weight takes part in a fit. */
extern bool bma_uses(const double *members, int count, double weight);

/* For a case that does. */
extern void bma_cases_add(BmaCases *cases, const double *members, int count, double y,
						  double weight);

/* Different options are an error, if both have cases. */
extern void bma_cases_merge(BmaCases *cases, const BmaCases *other);

extern void bma_cases_to_wire(ByteBuffer *out, const BmaCases *cases);
extern BmaCases *bma_cases_from_wire(Wire *in, Arena *arena, size_t memory_limit);

/* As rows_add, with y less each member's corrected forecast, or NaN where it is absent. */
extern void bma_add_residuals(Rows *rows, const double *residuals, int count, double case_weight);

/* Their root mean square, or 1 if all are zero. */
extern double bma_typical_residual(const Rows *rows);

/* NULL without cases. */
extern Model *bma_fit(const BmaCases *cases);

/* NULL if no member is present. */
extern Dist *bma_predict(const Model *model, const double *members, int count);

#endif
