/*
 * What a family of forecasts provides. Its signature drives the SQL constructor, the stored form
 * and the three codecs, so a new family is one file that defines a Family, a row in family_list.h
 * and a CREATE FUNCTION.
 */
#ifndef POOL_FORECAST_FAMILY_H
#define POOL_FORECAST_FAMILY_H

#include "base/require.h"
#include "forecast/curve/curve.h"

struct Balance;

typedef enum ArgumentKind
{
	ARG_NUMBER,
	ARG_NUMBERS,
	ARG_DRAWS, /* numbers among which NULLs are skipped */
	ARG_DIST,
	ARG_DISTS,
	ARG_NAME,
	ARG_CHOICE, /* one of a list of words */
	ARG_FLAG,   /* steers the check, and is not stored */
} ArgumentKind;

/* The words of an SQL enum. A word is stored as its place in the list. */
typedef struct Choices
{
	const char *noun;
	int count;
	const char *const *words;
} Choices;

extern const Choices link_choices;

/* Ignores letter case. An unknown word is an error that lists the others. */
extern int choice_by_name(const Choices *choices, const char *name);

/* What NULL means among the numbers of an ARG_NUMBERS. */
typedef enum NullRule
{
	NULL_IS_ERROR,
	NULL_IF_ALL,      /* there is no forecast if all are NULL, and otherwise it is an error */
	NULL_DROPS_PAIR,  /* likewise if all are; otherwise it goes, with its item in the list before */
	NULL_IS_OPEN_END, /* the first and the last may be, and are then infinite */
} NullRule;

typedef struct Argument
{
	const char *name;
	ArgumentKind kind;
	Domain domain; /* of a number, or of each of the numbers */
	bool optional; /* may be NULL or left out; the family's check then fills it in */
	const Choices *choices;
	NullRule nulls;
} Argument;

typedef struct Family
{
	const char *name;
	int n_arguments;
	Argument arguments[MAX_ARGUMENTS];

	/*
	 * Optional. Runs once domains and limits have been checked. It checks what the arguments must
	 * satisfy together and makes them canonical in place, such that a second run changes nothing.
	 * Returns NULL, or a new Dist of another family to stand in (a point for zero spread).
	 */
	Dist *(*check)(DistArg *args);

	/*
	 * Optional. Sets traits, support and the rest; the children are open by then. Only this may
	 * allocate what `prepared` keeps, since an open forecast can outlive the call that uses it.
	 */
	void (*prepare)(Forecast *forecast);

	/* x is finite, and for a family without children within [lower, upper]. `split` is zeros. */
	void (*split)(const Forecast *forecast, double x, unsigned want, Split *split);

	/* Optional, with solve_quantile as the default. Both parts of the level are positive. */
	double (*quantile)(const Forecast *forecast, Level level);

	/* Optional closed forms, for finite y. They return false to leave a case to quadrature. */
	bool (*moments)(const Forecast *forecast, Moments *moments);
	bool (*crps)(const Forecast *forecast, double y, double *crps);

	/* Optional, if the ends of the support are the only breaks. x is in [lower, upper). */
	double (*next_break)(const Forecast *forecast, double x);

	/* Optional, for a mixture: adds `share` of it, part by part. See solve.h. */
	void (*weigh)(const Forecast *forecast, double x, double share, struct Balance *balance);

	/* Optional, and faster: up to MAX_LEVELS at once. Those left NaN go to `quantile`. */
	void (*quantiles)(const Forecast *forecast, const Level *levels, int count, double *x);

	/*
	 * The ways to many points, which may decline; see curve/curve.h. `curve` sets a curve's `read`
	 * and `body`, and its breaks. `atoms` adds a share of each of the forecast's atoms to a list,
	 * and is asked only where there is no density.
	 */
	bool (*curve)(Curve *curve, Builder *builder);
	bool (*atoms)(const Forecast *forecast, Builder *builder, double share, Breaks *list);
} Family;

#define AS_DECLARATION(id, NAME, name) extern const Family name##_family;
FOR_EACH_FAMILY(AS_DECLARATION)
#undef AS_DECLARATION

/* By id; NULL where there is none. */
extern const Family *const families[256];

/* Ignores letter case and a dist_ prefix. An unknown name is an error that lists the families. */
extern FamilyId family_by_name(const char *name);

/* The call's form, such as "normal(mean, stddev)", for hints. */
extern const char *family_signature(const Family *family);

/* The limits of dist_make, for readers that must stop before they have read too much. */
extern void require_room(const Argument *declared, int64_t count);
extern void require_nesting(int depth);

/* dist_make for the codecs, which have no NULL to return: an absent forecast is an error. */
extern Dist *dist_make_present(FamilyId id, DistArg *args);

#endif
