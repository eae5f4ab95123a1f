/*
 * A survey finds the components and draws a sample, whose fit is the start. Each further pass sums
 * the derivatives at one point, and the maximum of the surrogate anchored there is the next.
 */
#include "fit/table/fit_table.h"

#include <float.h>

#include "fit/table/start.h"
#include "fit/table/surrogate.h"

#define MOST_STEPS 40

/* The size of a sampled row of one normal forecast, so no sample has more rows than this allows. */
#define LEAST_DRAW_BYTES 88

/* For each case: after a step that promises more than this, the sample is drawn again. */
#define LONG_STEP_GAIN 1e-2

#define FIRST_DAMPING 0.01

/* For each case. Sums over many batches can still resolve a hundredth of it. */
#define LEAST_TOLERANCE 1e-12

typedef struct TableFit
{
	const TableSource *source;
	PassPlan plan;
	FitSummary counts;
	Layout *layout;
	Rows *sample_rows;
	Likelihood *sample;
	Surrogate *surrogate;
	double cases; /* the total weight, times the unit */
	double constant;
	int steps;
	double last_length;
} TableFit;

static void
plan_sample(TableFit *fit, bool wanted, double n_rows, double total_weight)
{
	size_t budget = wanted ? fit->source->sample_budget : 0;
	double most_rows = (double) budget / LEAST_DRAW_BYTES;

	fit->plan.sample_budget = budget;
	fit->plan.sample_threshold =
		most_rows >= 1 && n_rows > most_rows ? total_weight / most_rows : 0;
}

static Pass *
run_pass(const TableFit *fit)
{
	Pass *pass = pass_create(fit->source->arena, &fit->plan);

	fit->source->run(fit->source->context, pass);
	return pass;
}

static Rows *
rows_of_sample(const Pass *pass, double unit)
{
	FitOptions options = pass->plan.options;
	Rows *rows;

	options.shrinkage = fmin(options.shrinkage * unit, DBL_MAX);
	options.shape_shrinkage = fmin(options.shape_shrinkage * unit, DBL_MAX);
	rows = rows_create(NULL, &options, SIZE_MAX);
	sample_to_rows(&pass->sample, unit, rows);
	return rows;
}

static void
replace_sample(TableFit *fit, Rows *rows)
{
	const Iterate *iterate = &fit->plan.iterate;

	if (fit->sample != NULL)
	{
		likelihood_release(fit->sample);
		rows_release(fit->sample_rows);
	}
	rows_require_length(rows, iterate->names != NULL ? BY_NAME : iterate->count);
	fit->sample_rows = rows;
	fit->sample = likelihood_create(rows, iterate->count, iterate->names, false);
}

/* Makes a pass at x, and moves the anchor there if the objective is at least `demand`. */
static bool
try_point(TableFit *fit, double *x, double demand, bool draw)
{
	const Objective *whole;
	Pass *pass;
	bool taken;

	fit->plan.iterate.x = x;
	plan_sample(fit, draw && fit->layout->n > 0, (double) fit->counts.n, fit->counts.total_weight);
	pass = run_pass(fit);
	if (pass->counts.n != fit->counts.n)
		fail_with(FAIL_DATA,
				  format_text("It had %lld usable rows, and then %lld.", (long long) fit->counts.n,
							  (long long) pass->counts.n),
				  "Copy a source that calls volatile functions into a table.",
				  "the source changed between two passes");

	whole = &pass->sums.at;
	fit->constant = pass->sums.constant;
	fit->source->report(
		fit->source->context,
		format_text("log score %.10g", (whole->value + fit->constant) / fit->cases));

	taken = isfinite(whole->value) &&
			whole->value + layout_add_shrinkage(fit->layout, fit->surrogate->shrinkage, x, NULL) >=
				demand;
	if (taken)
		surrogate_set_anchor(fit->surrogate, x, whole);
	if (pass->sample.count > 0)
		replace_sample(fit, rows_of_sample(pass, fit->plan.iterate.unit));
	if (taken || demand > -INFINITY)
		surrogate_set_sample(fit->surrogate, fit->sample);
	pass_release(pass);
	return taken;
}

/*
 * A step leaves an error of its length squared, times a factor that the step before has shown. So
 * a short one needs no pass to confirm it.
 */
static bool
is_last_step(const TableFit *fit, const Optimum *next)
{
	double tolerance = fmax(fit->plan.options.tolerance, LEAST_TOLERANCE);
	double gain = fabs(next->at.value - fit->surrogate->height) / fit->cases;
	double length = surrogate_step_length(fit->surrogate, next->x);
	double factor = fit->last_length > 0 ? length / (fit->last_length * fit->last_length) : 1;

	return gain <= 0.01 * tolerance || (gain <= 1e-3 * sqrt(tolerance) &&
										fmax(1, factor) * length * length <= 0.1 * sqrt(tolerance));
}

/* Levenberg and Marquardt's rule: the worse the surrogate foretold a step, the shorter the next. */
static double
take_step(TableFit *fit, const Optimum *next, double damping)
{
	double height = fit->surrogate->height;
	double gain = next->at.value - height;
	double slack = LEAST_TOLERANCE * (fabs(height) + fit->cases) + fmax(0, -2 * gain);

	fit->last_length = surrogate_step_length(fit->surrogate, next->x);
	if (!try_point(fit, next->x, height - slack, damping > 0 || gain > LONG_STEP_GAIN * fit->cases))
		return fmax(FIRST_DAMPING, 10 * damping);
	if (fit->surrogate->height - height < 0.25 * gain - slack)
		return fmax(FIRST_DAMPING, 2 * damping);
	return damping > 1e-3 * FIRST_DAMPING ? damping / 5 : 0;
}

static Optimum *
climb(TableFit *fit)
{
	Surrogate *surrogate = fit->surrogate;

	for (double damping = 0;; fit->steps++)
	{
		Optimum *top = surrogate_climb(surrogate, 0);
		Optimum *next = surrogate_next_iterate(surrogate, top);

		if (is_last_step(fit, next))
			return top;
		if (fit->steps == MOST_STEPS || fit->steps == fit->plan.options.max_iterations)
			return surrogate_stand_at(surrogate, surrogate->anchor);
		if (damping > 0)
		{
			optimum_release(top);
			optimum_release(next);
			top = surrogate_climb(surrogate, damping);
			next = surrogate_next_iterate(surrogate, top);
		}
		damping = take_step(fit, next, damping);
		optimum_release(top);
		optimum_release(next);
	}
}

static Model *
summarised(Model *model, const FitSummary *counts)
{
	model->summary.n = counts->n;
	model->summary.n_skipped = counts->n_skipped;
	model->summary.n_impossible = counts->n_impossible;
	model->summary.total_weight = counts->total_weight;
	return model;
}

static Model *
model_at(TableFit *fit, const Optimum *top)
{
	Model *model = layout_model(fit->layout, top->x, information_at(&fit->surrogate->problem, top),
								fit->plan.iterate.unit);
	double shrinkage = layout_add_shrinkage(fit->layout, fit->surrogate->shrinkage, top->x, NULL);

	model->summary.log_score = (top->at.value - shrinkage + fit->constant) / fit->cases;
	model->summary.iterations = fit->steps;
	model->summary.converged = top->converged;
	return model;
}

static void
open_problem(TableFit *fit, const Pass *survey)
{
	const FitOptions *options = &fit->plan.options;
	double total_weight = fit->counts.total_weight;
	double *appearances;

	fit->plan.iterate = iterate_of_survey(survey, &appearances);
	fit->layout = layout_create(options, fit->plan.iterate.count, fit->plan.iterate.names,
								appearances, last_stage(options));
	fit->plan.iterate.n = fit->layout->n;
	fit->cases = total_weight * fit->plan.iterate.unit;
	fit->layout->shape_shrinkage =
		fit->cases * fmin(options->shape_shrinkage / total_weight, MOST_SHRINKAGE);
	fit->surrogate =
		surrogate_create(fit->layout, fit->cases,
						 fit->cases * fmin(options->shrinkage / total_weight, MOST_SHRINKAGE),
						 fit->plan.iterate.rarity);
	replace_sample(fit, rows_of_sample(survey, fit->plan.iterate.unit));
}

static Model *
fit_by_passes(TableFit *fit)
{
	double *neutral = layout_neutral(fit->layout);
	Model *model;

	if (try_point(fit, start_from_sample(&fit->surrogate->problem, fit->layout, fit->sample_rows),
				  -INFINITY, true) ||
		try_point(fit, neutral, -INFINITY, true))
	{
		Optimum *top = climb(fit);

		layout_settle_idle_spreads(fit->layout, &top->at, top->x);
		return model_at(fit, top);
	}

	model = layout_model(fit->layout, neutral, NULL, 1);
	model->summary.log_score = -INFINITY;
	return model;
}

static const Pass *
survey_source(TableFit *fit, bool draw)
{
	const TableSource *source = fit->source;
	const Pass *survey;

	plan_sample(fit, draw, source->n_rows, source->total_weight);
	survey = run_pass(fit);
	fit->counts = survey->counts;
	source->report(source->context, format_text("usable rows %lld, sampled %d",
												(long long) fit->counts.n, survey->sample.count));
	return survey;
}

static Model *
fit_likelihood(TableFit *fit)
{
	const Pass *survey = survey_source(fit, true);

	if (fit->counts.n == 0)
		return NULL;
	if (survey->sample.count == fit->counts.n && survey->sample.threshold == 0)
		return summarised(fit_rows(rows_of_sample(survey, 1)), &fit->counts);
	open_problem(fit, survey);
	return summarised(fit_by_passes(fit), &fit->counts);
}

static Model *
fit_again(const void *source, const FitOptions *options)
{
	TableFit fit = {.source = source, .plan = {*options}};

	return fit_likelihood(&fit);
}

Model *
fit_table(const TableSource *source, const FitOptions *options, FitSummary *counts)
{
	TableFit fit = {.source = source, .plan = {*options}};
	Model *model;

	if (keeps_record(options))
	{
		const Pass *survey = survey_source(&fit, false);

		model = fit_by_record(options, &survey->record, &fit.counts, fit_again, source);
	}
	else
		model = fit_likelihood(&fit);
	*counts = fit.counts;
	counts->converged = true;
	return model;
}
