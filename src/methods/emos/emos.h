/*
 * EMOS, or distributional regression: the location of a forecast is linear in some predictors, and
 * the logarithm of its scale in others.
 */
#ifndef POOL_METHODS_EMOS_EMOS_H
#define POOL_METHODS_EMOS_EMOS_H

#include "base/json.h"
#include "base/queue.h"
#include "base/wire.h"
#include "model/method.h"

#define MAX_PREDICTORS 100 /* of both kinds together */

/* Arrays of two are by these. */
typedef enum Equation
{
	EQUATION_LOCATION,
	EQUATION_SCALE,
} Equation;

typedef struct EquationForm
{
	const char *name; /* of its argument */
	Parameter intercept;
	Parameter slope;
} EquationForm;

extern const EquationForm equation_forms[2];

typedef enum Bound
{
	BOUND_NONE,
	BOUND_CENSORED,
	BOUND_TRUNCATED,
} Bound;

typedef struct EmosOptions
{
	ErrorFamily family;
	Bound bound;
	double lower; /* zero if there is no bound */
	bool by_crps;
	int max_iterations;
	double tolerance;
} EmosOptions;

/* `json` may be NULL. */
extern EmosOptions emos_options_parse(const Json *json);
extern char *emos_options_text(const EmosOptions *options);

/* One row's, none of them NULL. */
typedef struct Predictors
{
	const double *values[2];
	int counts[2];
} Predictors;

typedef struct EmosCase
{
	double weight;
	double y;
	double predictors[]; /* of the location, then of the scale */
} EmosCase;

typedef struct EmosCases
{
	EmosOptions options;
	int counts[2]; /* of predictors */
	Queue queue;   /* of EmosCase */
	int64_t n_skipped;
} EmosCases;

extern EmosCases *emos_cases_create(Arena *arena, const EmosOptions *options, size_t memory_limit);

/* Options may change only while there are no cases. */
extern void emos_cases_use_options(EmosCases *cases, const EmosOptions *options);

/* Checks the numbers. The weight must be positive. */
extern void emos_cases_add(EmosCases *cases, const Predictors *predictors, double y, double weight);

extern void emos_cases_merge(EmosCases *cases, const EmosCases *other);
extern void emos_cases_to_wire(ByteBuffer *out, const EmosCases *cases);
extern EmosCases *emos_cases_from_wire(Wire *in, Arena *arena, size_t memory_limit);

/* NULL without cases. */
extern Model *emos_fit(const EmosCases *cases);

extern Dist *emos_predict(const Model *model, const Predictors *predictors);

#endif
