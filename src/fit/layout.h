/*
 * How a pool's parameters follow from the optimiser's variables: first the share of each group of
 * components, if weights are fitted, and then the shapes that are free.
 */
#ifndef POOL_FIT_LAYOUT_H
#define POOL_FIT_LAYOUT_H

#include "fit/likelihood/likelihood.h"

/* More shrinkage than this, for each case, gives equal weights to rounding. */
#define MOST_SHRINKAGE 1e15

/* How far the shapes may leave the linear pool's. Each stage of a fit frees more. */
typedef enum Freedom
{
	SHAPES_HELD,
	SHAPES_COMMON, /* the options', but with one spread for all components */
	SHAPES_FREE,   /* the options' */
} Freedom;

extern Freedom last_stage(const FitOptions *options);

typedef struct Layout
{
	const FitOptions *options;
	const char *const *names; /* in byte order, or NULL */
	int n_shares;
	int n; /* of all variables */
	Variable *variables;
	int *group_of;
	int *group_sizes;
	double shape_unit;      /* a shape is its variable times this */
	double shape_shrinkage; /* in the units of the objective; zero until its user sets it */
	Point point;
	Objective sums; /* by the point's parameters */
} Layout;

/*
 * Both `options` and `names` must outlive it. `appearances` may be NULL; otherwise a group that
 * never appears is held at weight zero, unless there is shrinkage.
 */
extern Layout *layout_create(const FitOptions *options, int count, const char *const *names,
							 const double *appearances, Freedom freedom);
extern void layout_release(Layout *layout);

/* The components of a model of these rows. The names, if any, point into the rows. */
extern int components_of(const Rows *rows, const char ***names);

/* New variables, for equal weights and shapes of 1. */
extern double *layout_neutral(const Layout *layout);

/* The variable behind one of the point's parameters, or -1 if that is fixed. */
static inline int
layout_variable(const Layout *layout, int parameter)
{
	int shape = parameter - layout->point.n_components;

	if (shape < 0)
		return layout->n_shares > 0 ? layout->group_of[parameter] : -1;
	if (layout->n == layout->n_shares)
		return -1;
	return layout->n == layout->n_shares + 1 ? layout->n_shares : layout->n_shares + shape;
}

/*
 * A component of weight zero counts only in rows that have no other. Without such rows a climb
 * leaves its spread anywhere, and this moves it to the weighted geometric mean of the others.
 */
extern void layout_settle_idle_spreads(Layout *layout, const Objective *at, double *x);

/* Sets layout->point. */
extern void layout_place(Layout *layout, const double *x);

/* Adds the rows' summed log score, less likelihood->constant, and its derivatives by x. */
extern void layout_add_rows(Layout *layout, Likelihood *likelihood, const double *x, Objective *at);

/* Adds and returns `shrinkage` times the mean of ln(k w), less the shapes' penalty. `at` may be
 * NULL. */
extern double layout_add_shrinkage(const Layout *layout, double shrinkage, const double *x,
								   Objective *at);

/*
 * The coefficients at x, and the summary's number of parameters. `information` may be NULL; its
 * case weights had been multiplied by `unit`.
 */
extern Model *layout_model(Layout *layout, const double *x, const Information *information,
						   double unit);

#endif
