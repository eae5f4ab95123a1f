/*
 * A fit climbs in stages, each from the top of the one before: the linear pool,
 * then common shapes, then a spread for each component. So no pool ends below one that it contains.
 * The stages define the answer; warm starts only reach it sooner.
 */
#ifndef POOL_FIT_STAGES_H
#define POOL_FIT_STAGES_H

#include "fit/layout.h"

#define STAGES (SHAPES_FREE + 1)

/* For each case: two climbs that end closer than this have found the same maximum. */
#define SAME_HEIGHT 1e-9

typedef struct Fit
{
	const Rows *rows;
	int count;
	const char **names;
	Likelihood *likelihood;
	Freedom first;
	Freedom last;
	Layout *layouts[STAGES]; /* from the first to the last */
	bool ambiguous;          /* two climbs have ended at different heights */
	bool bent;               /* the climb for common shapes was not concave throughout */
} Fit;

typedef struct Stage
{
	Layout *layout;
	Likelihood *likelihood;
	double shrinkage;
	Problem problem;
} Stage;

extern void open_stage(const Fit *fit, Freedom freedom, Stage *stage);
extern Optimum *climb(const Fit *fit, Freedom freedom, const double *start);

/* Fills in each stage's optimum. That of the linear pool may be there already; otherwise it is
 * NULL. */
extern void climb_stages(Fit *fit, Optimum **optima);

/* The last stage's, by a shortcut where there is a safe one. */
extern Optimum *find_optimum(Fit *fit);

#endif
