/* Rows for the tests of the pool fits, and their log score by way of prediction alone. */
#ifndef POOL_TEST_FIT_CASES_H
#define POOL_TEST_FIT_CASES_H

#include "fit/layout.h"

typedef struct Panel
{
	int n;
	int k;
	const Dist **components; /* by row, then component */
	double *y;
	double *case_weights;
} Panel;

/* With every component absent, and case weights of 1. */
extern Panel panel_create(int n, int k);

static inline const Dist **
panel_row(const Panel *panel, int row)
{
	return &panel->components[row * panel->k];
}

/* Makes each component absent with this probability, but leaves one in every row. */
extern void panel_thin(Panel *panel, double probability);

/* Names the components "m0", "m1" and so on, and shuffles each row. */
extern void panel_name(Panel *panel);

extern void panel_add_row(const Panel *panel, int row, Rows *rows);
extern Rows *panel_rows(const Panel *panel, int from, int to, const Method *method,
						const char *options);
extern Model *panel_fit(const Panel *panel, const Method *method, const char *options);

/* The weighted mean of the log scores of the model's predictions. */
extern double panel_log_score(const Panel *panel, const Model *model);

extern const Dist *parsed_dist(const char *format, ...) PRINTF_LIKE(1, 2);

/* The largest difference of two models' estimates and scores; infinite if they differ in more. */
extern double model_gap(const Model *a, const Model *b);

/* The objective of a fit's last stage, without shrinkage. */
typedef struct Surface
{
	Layout *layout;
	Likelihood *likelihood;
	Objective at;
} Surface;

extern Surface surface_of(const Rows *rows);

/* Fills in surface->at. The shares need not sum to 1. */
extern double surface_value(Surface *surface, const double *x);

#endif
