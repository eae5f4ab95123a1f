/* The options of the methods that weigh components. */
#ifndef POOL_FIT_OPTIONS_H
#define POOL_FIT_OPTIONS_H

#include "fit/option_values.h"
#include "model/method.h"

typedef enum Weighting
{
	WEIGHTS_FITTED,
	WEIGHTS_EQUAL,
	WEIGHTS_SKILL,
	WEIGHTS_HEDGED,
	WEIGHTS_FIXED,
} Weighting;

/* What a prediction does with a name that the model lacks. */
typedef enum Unseen
{
	UNSEEN_UNSAID, /* ignores it, as below; but a fit with fixed weights refuses it */
	UNSEEN_IGNORE,
	UNSEEN_TYPICAL,
} Unseen;

/* An option that gives a number for each component, by position or by name. */
typedef struct ComponentValues
{
	int count;          /* zero if the option was not given */
	const char **names; /* in byte order, or NULL */
	double *values;
} ComponentValues;

typedef struct FitOptions
{
	const Method *method;
	Weighting weighting;
	ComponentValues weights; /* if fixed; as given, not divided by their sum */
	ComponentValues groups;  /* equal numbers stand for equal labels */
	bool one_group;
	bool free_sum; /* fixed weights are only shares, where the link lets their sum vary */
	bool record_in_wis;
	Unseen unseen;
	double shrinkage;
	double shape_shrinkage;
	bool symmetric;
	bool spread_per_component;
	Link link;
	int max_iterations;
	double tolerance;
} FitOptions;

static inline bool
weighs_by_record(const FitOptions *options)
{
	return options->weighting == WEIGHTS_SKILL || options->weighting == WEIGHTS_HEDGED;
}

/* Whether the pool is the plain linear one. */
extern bool has_no_shapes(const FitOptions *options);

/*
 * Whether the fit lists every row in a track record, with or without a likelihood. A linear pool
 * with given weights then needs none either. It asks for that by having the option "unseen".
 */
static inline bool
keeps_record(const FitOptions *options)
{
	return weighs_by_record(options) ||
		   (options->unseen != UNSEEN_UNSAID && options->weighting != WEIGHTS_FITTED &&
			has_no_shapes(options));
}

/* NULL or JSON's null gives the defaults. A key that the method does not take is an error. */
extern FitOptions options_parse(const Json *json, const Method *method);

/* JSON that parses to the same options. Equal options give equal text. */
extern char *options_text(const FitOptions *options);

/* The rows of one fit must agree on its options. */
extern void options_require_same(const FitOptions *a, const FitOptions *b);

extern FitOptions options_copy(Arena *arena, const FitOptions *options);
extern void options_release_copy(FitOptions *options);

/* An error unless the options suit `count` components; `names` is NULL if they have none. */
extern void options_check_components(const FitOptions *options, int count,
									 const char *const *names);

/* The entry for a component that has passed that check, or NULL if it has none. */
extern const double *option_value_for(const ComponentValues *values, int position,
									  const char *name);

/*
 * Numbers the components' groups from 0, in order of first member, and returns how many there are.
 * A component without a label is a group of its own. Checks the components as above.
 */
extern int options_groups(const FitOptions *options, int count, const char *const *names,
						  int *group_of);

#endif
