/*
 * The course of a fit. It climbs in stages, each from the top of the one before: the linear pool,
 * then common shapes, then a spread for each component. So no pool ends below one that it contains.
 */
#include "fit/fit.h"

#include <float.h>

#include "fit/layout.h"

/* Many rows are first fitted on a sample of about this many blocks. */
#define SAMPLE_BLOCKS 128
#define LEAST_THINNING 4

/* More shrinkage than this, for each case, gives equal weights to rounding. */
#define MOST_SHRINKAGE 1e15

/* For each case: two climbs that end closer than this have found the same maximum. */
#define SAME_HEIGHT 1e-9

typedef struct Fit
{
	const Rows *rows;
	int count;
	const char **names;
	Likelihood *likelihood;
	Layout *layouts[SHAPES_FREE + 1]; /* NULL for stages that the method lacks */
	Freedom first;
	Freedom last;
	bool ambiguous; /* two climbs have ended at different heights */
} Fit;

typedef struct Stage
{
	Layout *layout;
	Likelihood *likelihood;
	double shrinkage;
	Problem problem;
} Stage;

static void
evaluate(void *context, const double *x, Evaluation *at)
{
	Stage *stage = context;

	layout_add_rows(stage->layout, stage->likelihood, x, at);
	layout_add_shrinkage(stage->layout, stage->shrinkage, x, at);
}

/* The options' limits are for the last stage; the others only find its start. */
static void
open_stage(const Fit *fit, Freedom freedom, Stage *stage)
{
	const FitOptions *options = &fit->rows->options;
	Layout *layout = fit->layouts[freedom];
	double cases = likelihood_cases(fit->likelihood);
	double shrinkage = options->shrinkage * fit->likelihood->unit / fit->likelihood->total_weight;
	bool last = freedom == fit->last;

	*stage = (Stage){layout, fit->likelihood, cases * fmin(shrinkage, MOST_SHRINKAGE)};
	stage->problem =
		(Problem){.n = layout->n,
				  .variables = layout->variables,
				  .evaluate = evaluate,
				  .context = stage,
				  .cases = cases,
				  .max_iterations = last ? options->max_iterations : DEFAULT_MAX_ITERATIONS,
				  .tolerance = last ? options->tolerance : DEFAULT_TOLERANCE};
}

static Optimum *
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

/* Another start can change the result only where there are several maxima, or the climb is cut
 * short. */
static bool
start_may_vary(const Fit *fit)
{
	const FitOptions *options = &fit->rows->options;

	return fit->likelihood->complete && options->tolerance <= DEFAULT_TOLERANCE &&
		   options->max_iterations >= DEFAULT_MAX_ITERATIONS;
}

/* With no component absent this stage is concave, so a window starts it from its last answer. */
static Optimum *
fit_linear(const Fit *fit)
{
	History *history = fit->rows->history;
	int n = fit->layouts[SHAPES_HELD]->n;
	Optimum *optimum = NULL;

	if (history == NULL || !start_may_vary(fit) || n == 0)
		return climb_on(fit, SHAPES_HELD, NULL);
	if (history->n_shares == n)
		optimum = climb(fit, SHAPES_HELD, history->shares);
	if (optimum != NULL && !optimum->isolated)
	{
		optimum_release(optimum);
		optimum = NULL;
	}
	if (optimum == NULL)
		optimum = climb_on(fit, SHAPES_HELD, NULL);

	release(history->shares);
	history->shares = NULL;
	history->n_shares = 0;
	if (optimum->isolated)
	{
		history->shares = allocate_copy_in(fit->rows->arena, optimum->x, n * sizeof(double));
		history->n_shares = n;
	}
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

	if (linear == NULL || !fit->layouts[SHAPES_COMMON]->point.weights_vary ||
		(fit->likelihood->complete && !best->bent && !sampled))
		return best;
	other = climb_on(fit, SHAPES_COMMON, NULL);
	lead = (other->at.value - best->at.value) / likelihood_cases(fit->likelihood);
	fit->ambiguous |= !(fabs(lead) <= SAME_HEIGHT);
	optimum_release(lead > SAME_HEIGHT ? best : other);
	return lead > SAME_HEIGHT ? other : best;
}

/* Fills in the optimum of each stage that the method has. */
static void
fit_stages(Fit *fit, Optimum **optima)
{
	optima[SHAPES_HELD] = fit->first == SHAPES_HELD ? fit_linear(fit) : NULL;
	if (fit->last >= SHAPES_COMMON)
		optima[SHAPES_COMMON] = fit_shapes(fit, optima[SHAPES_HELD]);
	if (fit->last == SHAPES_FREE)
		optima[SHAPES_FREE] = climb_on(fit, SHAPES_FREE, optima[SHAPES_COMMON]);
}

/* A concave function lies below its tangent, so one pass often shows that the height is out of
 * reach. */
static bool
linear_pool_is_below(const Fit *fit, const double *start, double height)
{
	Stage stage;
	Optimum *optimum;
	double steepest = 0;

	open_stage(fit, SHAPES_HELD, &stage);
	stage.problem.max_iterations = 0;
	optimum = maximise(&stage.problem, start);
	for (int i = 0; i < stage.problem.n; i++)
		steepest = fmax(steepest, optimum->at.gradient[i]);
	if (isfinite(optimum->at.value) && optimum->at.value + steepest <= height)
		return true;
	optimum = climb(fit, SHAPES_HELD, start);
	return optimum->converged && optimum->at.value <= height + SAME_HEIGHT * stage.problem.cases;
}

/*
 * Most passes over many rows can be made over a sample instead. Which rows it has depends on their
 * order, so this gives NULL unless both the sample and the whole show one clear maximum.
 */
static Optimum *
fit_from_sample(Fit *fit)
{
	Likelihood *likelihood = fit->likelihood;
	int thinning = likelihood->n_views / SAMPLE_BLOCKS;
	Optimum *sample[SHAPES_FREE + 1];
	Optimum *optimum;
	bool has_weight;

	if (thinning < LEAST_THINNING || !start_may_vary(fit) || fit->last == SHAPES_FREE ||
		fit->layouts[fit->last]->n == 0)
		return NULL;
	likelihood->thinning = thinning;
	has_weight = likelihood_cases(likelihood) * thinning > 0.1 * likelihood->total_weight;
	if (has_weight)
		fit_stages(fit, sample);
	likelihood->thinning = 1;
	if (!has_weight || fit->ambiguous || !sample[fit->last]->isolated)
		return NULL;

	optimum = climb(fit, fit->last, sample[fit->last]->x);
	if (!optimum->isolated || optimum->bent)
		return NULL;
	if (fit->last != SHAPES_HELD && sample[SHAPES_HELD] != NULL &&
		!linear_pool_is_below(fit, sample[SHAPES_HELD]->x, optimum->at.value))
		return NULL;
	return optimum;
}

static void
plan_stages(Fit *fit)
{
	const Rows *rows = fit->rows;
	bool is_linear = rows->method == METHOD_TLP ||
					 (rows->method == METHOD_GLP && rows->options.link == LINK_LINEAR);
	bool extends_linear = rows->method == METHOD_SLP || rows->method == METHOD_BLP;
	double spread = rows->method == METHOD_BMA ? rows_typical_residual(rows) : 1;

	fit->first = is_linear || (extends_linear && rows->options.weighting == WEIGHTS_FITTED)
					 ? SHAPES_HELD
					 : SHAPES_COMMON;
	fit->last = is_linear                            ? SHAPES_HELD
				: rows->options.spread_per_component ? SHAPES_FREE
													 : SHAPES_COMMON;
	for (Freedom freedom = fit->first; freedom <= fit->last; freedom++)
	{
		fit->layouts[freedom] = layout_create(rows->method, &rows->options, fit->count, fit->names,
											  fit->likelihood->appearances, freedom);
		fit->layouts[freedom]->shape_unit *= spread;
	}
}

static Model *
finish(const Fit *fit, const Optimum *optimum)
{
	const Likelihood *likelihood = fit->likelihood;
	FitSummary summary = rows_summary(fit->rows);
	Stage stage;
	Model *model;
	double score;

	open_stage(fit, fit->last, &stage);
	model = layout_model(stage.layout, optimum->x, information_at(&stage.problem, optimum),
						 likelihood->unit);
	score =
		optimum->at.value - layout_add_shrinkage(stage.layout, stage.shrinkage, optimum->x, NULL);

	summary.total_weight = likelihood->total_weight / likelihood->unit;
	if (isinf(summary.total_weight))
		fail_with(FAIL_OUT_OF_RANGE, NULL, "Divide them all by a constant.",
				  "the sum of the case weights is too large for a double");
	summary.log_score = (score + likelihood->constant) / likelihood->total_weight;
	summary.n_parameters = model->summary.n_parameters;
	summary.iterations = optimum->iterations;
	summary.converged = optimum->converged;
	model->summary = summary;
	return model;
}

Model *
fit_rows(const Rows *rows)
{
	Fit fit = {.rows = rows};
	Optimum *optima[SHAPES_FREE + 1];
	Model *model;

	if (rows->n_used == 0)
		return NULL;
	fit.count = components_of(rows, &fit.names);
	fit.likelihood = likelihood_create(rows, fit.count, fit.names, true);
	plan_stages(&fit);

	optima[fit.last] = fit_from_sample(&fit);
	if (optima[fit.last] == NULL)
		fit_stages(&fit, optima);
	model = finish(&fit, optima[fit.last]);

	for (Freedom freedom = fit.first; freedom <= fit.last; freedom++)
		layout_release(fit.layouts[freedom]);
	likelihood_release(fit.likelihood);
	return model;
}
