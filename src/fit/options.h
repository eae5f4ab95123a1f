/* The options of the methods that weigh components. */
#ifndef POOL_FIT_OPTIONS_H
#define POOL_FIT_OPTIONS_H

#include "base/json.h"
#include "model/method.h"

#define DEFAULT_MAX_ITERATIONS 500
#define DEFAULT_TOLERANCE 1e-12

typedef enum Weighting
{
	WEIGHTS_FITTED,
	WEIGHTS_EQUAL,
	WEIGHTS_FIXED,
} Weighting;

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
	double shrinkage;
	bool symmetric;
	bool spread_per_component;
	Link link;
	int max_iterations;
	double tolerance;
} FitOptions;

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

/* Pieces for methods with options of their own. `keys` ends with NULL. */
extern void options_check_keys(const Json *json, const Method *method, const char *const *keys);
extern bool option_flag(const Json *json, const char *key, bool otherwise);

/* The place of the option's value among `choices`, which ends with NULL; 0 if it is not given. */
extern int option_choice(const Json *json, const char *key, const char *const *choices);
extern int option_max_iterations(const Json *json);
extern double option_tolerance(const Json *json);

#endif
