#include "fit/stages.h"

#include <float.h>

/* The range of the logarithms of spreads that start apart. */
#define FAN 0.1

static void
evaluate(void *context, const double *x, Objective *at)
{
	Stage *stage = context;

	layout_add_rows(stage->layout, stage->likelihood, x, at);
	layout_add_shrinkage(stage->layout, stage->shrinkage, x, at);
}

/* The options' limits are for the last stage; the others only find its start. */
void
open_stage(const Fit *fit, Freedom freedom, Stage *stage)
{
	const FitOptions *options = &fit->rows->options;
	Layout *layout = fit->layouts[freedom];
	double cases = likelihood_weight(fit->likelihood);
	double per_case = fmin(fit->likelihood->unit / fit->likelihood->total_weight, DBL_MAX);
	bool last = freedom == fit->last;

	layout->shape_shrinkage = cases * fmin(options->shape_shrinkage * per_case, MOST_SHRINKAGE);
	*stage = (Stage){layout, fit->likelihood,
					 cases * fmin(options->shrinkage * per_case, MOST_SHRINKAGE)};
	stage->problem =
		(Problem){.n = layout->n,
				  .variables = layout->variables,
				  .evaluate = evaluate,
				  .context = stage,
				  .total_weight = cases,
				  .max_iterations = last ? options->max_iterations : DEFAULT_MAX_ITERATIONS,
				  .tolerance = last ? options->tolerance : DEFAULT_TOLERANCE};
}

Optimum *
climb(const Fit *fit, Freedom freedom, const double *start)
{
	Stage stage;

	open_stage(fit, freedom, &stage);
	return maximise(&stage.problem, start);
}

/* From where the stage before ended; or from equal weights, if `before` is NULL. */
static Optimum *
climb_on(const Fit *fit, Freedom freedom, const Optimum *before)
{
	const Layout *layout = fit->layouts[freedom];
	double *start = layout_neutral(layout);
	Optimum *optimum;

	for (int i = 0; before != NULL && i < layout->n; i++)
		if (i < layout->n_shares || freedom == SHAPES_FREE)
			start[i] = before->x[i < layout->n_shares ? i : layout->n_shares];
	optimum = climb(fit, freedom, start);
	release(start);
	return optimum;
}

/* Where there are signs of several maxima, a second climb starts from equal weights. */
static Optimum *
fit_shapes(Fit *fit, const Optimum *linear)
{
	Optimum *best = climb_on(fit, SHAPES_COMMON, linear);
	bool sampled = fit->likelihood->thinning > 1;
	Optimum *other;
	double lead;

	fit->bent = best->curvature == 0;
	if (linear == NULL || !fit->layouts[SHAPES_COMMON]->point.weights_vary ||
		(fit->likelihood->complete && !fit->bent && !sampled))
		return best;
	other = climb_on(fit, SHAPES_COMMON, NULL);
	lead = (other->at.value - best->at.value) / likelihood_weight(fit->likelihood);
	fit->ambiguous |= !(fabs(lead) <= SAME_HEIGHT);
	optimum_release(lead > SAME_HEIGHT ? best : other);
	return lead > SAME_HEIGHT ? other : best;
}

/* Keeps the second climb only if it found a higher maximum. It takes over `start`. */
static Optimum *
try_other_spreads(const Fit *fit, Optimum *best, double *start)
{
	Optimum *other = climb(fit, SHAPES_FREE, start);
	bool higher = other->converged && other->at.value - best->at.value >
										  SAME_HEIGHT * likelihood_weight(fit->likelihood);

	release(start);
	optimum_release(higher ? best : other);
	return higher ? other : best;
}

/*
 * A climb from the common spread cannot part identical components, and never learns the spread of
 * one without weight. So it may stop on a saddle or a shelf, and then others follow: from equal
 * weights with spreads that differ a little, and from the spreads that the model would report.
 */
static Optimum *
fit_spreads(const Fit *fit, const Optimum *common)
{
	Layout *layout = fit->layouts[SHAPES_FREE];
	int n_spreads = layout->n - layout->n_shares;
	Optimum *best = climb_on(fit, SHAPES_FREE, common);
	double *start;

	if (!best->converged || best->isolated || !common->converged)
		return best;
	start = layout_neutral(layout);
	for (int i = 0; i < n_spreads; i++)
		start[layout->n_shares + i] = common->x[layout->n_shares] * exp(FAN * i / n_spreads);
	best = try_other_spreads(fit, best, start);

	start = allocate_copy(best->x, layout->n * sizeof(double));
	layout_settle_idle_spreads(layout, &best->at, start);
	return try_other_spreads(fit, best, start);
}

void
climb_stages(Fit *fit, Optimum **optima)
{
	if (fit->first == SHAPES_HELD && optima[SHAPES_HELD] == NULL)
		optima[SHAPES_HELD] = climb_on(fit, SHAPES_HELD, NULL);
	if (fit->last >= SHAPES_COMMON)
		optima[SHAPES_COMMON] = fit_shapes(fit, optima[SHAPES_HELD]);
	if (fit->last == SHAPES_FREE)
		optima[SHAPES_FREE] = fit_spreads(fit, optima[SHAPES_COMMON]);
}
