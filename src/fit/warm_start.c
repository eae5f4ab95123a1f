/*
 * Better starts: a sample's maximum for many rows, and the last frame's for a window. Neither may
 * change the answer, so each is taken only with no component absent and no sign of a second
 * maximum.
 */
#include "fit/stages.h"

/* The sample has about this many blocks. */
#define SAMPLE_BLOCKS 128
#define LEAST_THINNING 4

/* A window climbs through all the stages again once this part of its rows has come or gone. */
#define MOST_TURNOVER 0.125

/* A climb from the last frame's answer that is longer than this may have met another maximum. */
#define MOST_STEPS_FROM_LAST 3

/*
 * A few rows can raise a second maximum on a flat ridge, but not where the whole climb curved down
 * by this much, in units of the heaviest row: standard errors of 0.2 or less.
 */
#define LEAST_CURVATURE_OF_A_FRAME 25

/* Another start can change the result only where there are several maxima, or the climb is cut
 * short. */
static bool
start_may_vary(const Fit *fit)
{
	const FitOptions *options = &fit->rows->options;

	return fit->likelihood->complete && options->tolerance <= DEFAULT_TOLERANCE &&
		   options->max_iterations >= DEFAULT_MAX_ITERATIONS;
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
	return optimum->converged &&
		   optimum->at.value <= height + SAME_HEIGHT * stage.problem.total_weight;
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
	Optimum *sample[STAGES] = {NULL};
	Optimum *optimum;
	bool has_weight;

	if (thinning < LEAST_THINNING || !start_may_vary(fit) || fit->last == SHAPES_FREE ||
		fit->layouts[fit->last]->n == 0)
		return NULL;
	likelihood->thinning = thinning;
	has_weight = likelihood_weight(likelihood) * thinning > 0.1 * likelihood->total_weight;
	if (has_weight)
		climb_stages(fit, sample);
	likelihood->thinning = 1;
	if (!has_weight || fit->ambiguous || !sample[fit->last]->isolated)
		return NULL;

	optimum = climb(fit, fit->last, sample[fit->last]->x);
	if (!optimum->isolated || optimum->curvature == 0)
		return NULL;
	if (fit->last != SHAPES_HELD && sample[SHAPES_HELD] != NULL &&
		!linear_pool_is_below(fit, sample[SHAPES_HELD]->x, optimum->at.value))
		return NULL;
	return optimum;
}

/* NULL forgets the start. */
static void
remember(const Fit *fit, Start *start, Freedom freedom, const Optimum *optimum)
{
	release(start->x);
	*start = (Start){fit->layouts[freedom]->n, NULL};
	if (optimum != NULL && optimum->isolated)
		start->x = allocate_copy_in(fit->rows->arena, optimum->x, start->n * sizeof(double));
}

/* NULL unless the climb ends at an isolated maximum. */
static Optimum *
climb_again(const Fit *fit, Freedom freedom, const Start *start)
{
	Optimum *optimum;

	if (start->x == NULL || start->n != fit->layouts[freedom]->n)
		return NULL;
	optimum = climb(fit, freedom, start->x);
	return optimum->isolated ? optimum : NULL;
}

static bool
is_steep(const Optimum *optimum)
{
	return optimum->curvature >= LEAST_CURVATURE_OF_A_FRAME;
}

/* Each zero weight of a harmonic pool is a peak of its own. */
static Optimum *
fit_from_last_answer(const Fit *fit, const FrameLog *frame_log)
{
	Optimum *optimum;

	if (fit->last != SHAPES_COMMON || fit->rows->options.link == LINK_HARMONIC ||
		(double) frame_log->turnover > MOST_TURNOVER * (double) fit->rows->n_used)
		return NULL;
	optimum = climb_again(fit, SHAPES_COMMON, &frame_log->answer);
	return optimum != NULL && is_steep(optimum) && optimum->iterations <= MOST_STEPS_FROM_LAST
			   ? optimum
			   : NULL;
}

/* The linear pool's objective is concave, so any start leads to its one maximum. */
static Optimum *
fit_frame(Fit *fit, FrameLog *frame_log)
{
	Optimum *optima[STAGES] = {NULL};

	optima[fit->last] = fit_from_last_answer(fit, frame_log);
	if (optima[fit->last] == NULL)
	{
		if (fit->first == SHAPES_HELD)
			optima[SHAPES_HELD] = climb_again(fit, SHAPES_HELD, &frame_log->linear);
		climb_stages(fit, optima);
		if (fit->first == SHAPES_HELD)
			remember(fit, &frame_log->linear, SHAPES_HELD, optima[SHAPES_HELD]);
		frame_log->turnover = 0;
	}
	remember(fit, &frame_log->answer, fit->last,
			 !fit->bent && is_steep(optima[fit->last]) ? optima[fit->last] : NULL);
	return optima[fit->last];
}

Optimum *
find_optimum(Fit *fit)
{
	FrameLog *frame_log = fit->rows->frame_log;
	Optimum *optima[STAGES] = {NULL};
	Optimum *optimum;

	if (start_may_vary(fit) && frame_log != NULL)
		return fit_frame(fit, frame_log);
	if (frame_log != NULL)
		remember(fit, &frame_log->answer, fit->last, NULL);
	optimum = fit_from_sample(fit);
	if (optimum != NULL)
		return optimum;
	climb_stages(fit, optima);
	return optima[fit->last];
}
