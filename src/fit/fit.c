/* From rows to a model. */
#include "fit/fit.h"

#include "fit/stages.h"
#include "fit/track_record.h"

static void
plan_stages(Fit *fit)
{
	const Rows *rows = fit->rows;
	const WeightFit *method = rows_fit(rows);
	double unit = method->shape_unit != NULL ? method->shape_unit(rows) : 1;
	bool starts_linear = method->extends_linear && rows->options.weighting == WEIGHTS_FITTED;

	fit->last = last_stage(&rows->options);
	fit->first = starts_linear || fit->last == SHAPES_HELD ? SHAPES_HELD : SHAPES_COMMON;
	for (Freedom freedom = fit->first; freedom <= fit->last; freedom++)
	{
		fit->layouts[freedom] = layout_create(&rows->options, fit->count, fit->names,
											  fit->likelihood->appearances, freedom);
		fit->layouts[freedom]->shape_unit *= unit;
	}
}

void
require_finite_weight(double total)
{
	if (isinf(total))
		fail_with(FAIL_OUT_OF_RANGE, NULL, "Divide them all by a constant.",
				  "the sum of the case weights is too large for a double");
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
	require_finite_weight(summary.total_weight);
	summary.log_score = (score + likelihood->constant) / likelihood->total_weight;
	summary.n_parameters = model->summary.n_parameters;
	summary.iterations = optimum->iterations;
	summary.converged = optimum->converged;
	model->summary = summary;
	return model;
}

static Model *
fit_likelihood(const Rows *rows)
{
	Fit fit = {.rows = rows};
	Optimum *optimum;
	Model *model;

	if (rows->n_used == 0)
		return NULL;
	fit.count = components_of(rows, &fit.names);
	fit.likelihood = likelihood_create(rows, fit.count, fit.names, true);
	plan_stages(&fit);

	optimum = find_optimum(&fit);
	layout_settle_idle_spreads(fit.layouts[fit.last], &optimum->at, optimum->x);
	model = finish(&fit, optimum);

	for (Freedom freedom = fit.first; freedom <= fit.last; freedom++)
		layout_release(fit.layouts[freedom]);
	likelihood_release(fit.likelihood);
	return model;
}

/* A view of the rows under other options. Only the linear pool's weights start from a window's
 * last. */
static Model *
fit_view(const void *context, const FitOptions *options)
{
	const Rows *rows = context;
	Rows view = *rows;

	view.options = *options;
	if (options->weighting == WEIGHTS_FIXED)
		view.frame_log = NULL;
	else if (rows_form_of(rows, CHAIN_LINEAR) != NULL)
	{
		memset(view.chains, 0, sizeof view.chains);
		view.chains[0] = rows->chains[CHAIN_LINEAR];
		view.n_used = chain_length(&view.chains[0]);
	}
	return fit_likelihood(&view);
}

Model *
fit_rows(const Rows *rows)
{
	FitSummary counts = rows_summary(rows);
	TrackRecord record = {0};

	if (!keeps_record(&rows->options))
		return fit_likelihood(rows);
	track_record_add_rows(&record, NULL, rows);
	return fit_by_record(&rows->options, &record, &counts, fit_view, rows);
}
