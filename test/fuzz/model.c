/* The forms of a model, whose text is its JSON, and the options of the fits. */
#include <string.h>

#include "methods/bma/bma.h"
#include "methods/dress/dress.h"
#include "methods/emos/emos.h"
#include "methods/series/fit.h"
#include "methods/series/predict.h"
#include "fit/fit.h"
#include "model/codec.h"
#include "fuzz.h"
#include "plot/plot.h"

static bool
same_bytes(const StoredModel *a, const StoredModel *b)
{
	return model_size(a) == model_size(b) && memcmp(a, b, model_size(a)) == 0;
}

static void
check_round_trips(const StoredModel *stored)
{
	ByteBuffer json = {0};
	ByteBuffer binary = {0};
	Wire in;

	forbid_errors(true);
	model_to_text(&json, stored);
	model_to_wire(&binary, stored);
	in = wire_over(&binary);
	EXPECT(same_bytes(stored, model_from_json(json_parse(json.data, "pool_model"))));
	EXPECT(same_bytes(stored, model_from_wire(&in)));
	forbid_errors(false);
}

static Dist *
predict(const Model *model)
{
	double members[MAX_COMPONENTS];
	SeriesForecaster forecaster;

	if (is_pool(model->method))
		return model_predict(model,
							 sample_components(model->method, 1, model->n_components, model->names),
							 model->n_components);
	if (model->method == &dress_method)
		return dress_predict(model, NO_COMPONENT, 2);
	for (int i = 0; i < model->n_components; i++)
		members[i] = i == 1 && model->method == &bma_method ? NAN : sample_member(1, i);
	if (model->method == &bma_method)
		return bma_predict(model, members, model->n_components);
	if (model->method == &emos_method)
	{
		Predictors predictors = {{members, members}};

		for (int i = 0; i < 2; i++)
			model_find_all(model, equation_forms[i].slope, &predictors.counts[i]);
		return emos_predict(model, &predictors);
	}
	forecaster = series_forecaster(model);
	for (int row = 0; row < 4; row++)
		series_observe(&forecaster, row == 2 ? NAN : sample_outcome(row));
	return series_forecast(&forecaster);
}

/* The forecast is only read at a point: the dist targets go deeper, and this one stays quick. */
static void
use_stored(const StoredModel *stored)
{
	const Model *model = model_unpack(stored);
	ByteBuffer svg = {0};
	const Dist *dist;
	Forecast forecast;

	check_round_trips(stored);
	EXPECT(!isnan(model_aic(model)) || !isfinite(model->summary.log_score));
	if (model->n_components > 0 || model->method == &emos_method)
		plot_weights(&svg, model, "");
	dist = predict(model);
	if (dist == NULL)
		return;
	forecast_open(&forecast, dist);
	EXPECT(forecast_cdf(&forecast, 1) >= 0);
	EXPECT(!isnan(wide_log(forecast_likelihood(&forecast, 1))));
}

void
use_model(const Model *model)
{
	if (model != NULL)
		use_stored(model_pack(model));
}

static Model *
fitted(const SampleFit *fit)
{
	double series[SAMPLE_ROWS];
	Dress dress = {0};
	SeriesOptions options;

	if (is_pool(fit->method))
		return fit_rows(sample_rows(fit));
	if (fit->method == &bma_method)
		return bma_fit(sample_bma_cases(fit));
	if (fit->method == &emos_method)
		return emos_fit(sample_emos_cases(fit));
	for (int row = 0; row < SAMPLE_ROWS; row++)
	{
		series[row] = sample_outcome(row);
		regression_add(&dress.regression, sample_member(row, 0), series[row], 1);
	}
	if (fit->method == &dress_method)
		return dress_model(&dress);
	options = series_options_parse(json_parse(fit->options, "options"), fit->method);
	return series_fit(series, SAMPLE_ROWS, &options);
}

static void
run_json(Wire *in)
{
	use_stored(model_from_json(json_parse(in->at, "pool_model")));
}

static bool
seed_json(int n, ByteBuffer *out)
{
	if (sample_fit(n) != NULL)
		model_to_text(out, model_pack(fitted(sample_fit(n))));
	return sample_fit(n) != NULL;
}

static void
run_binary(Wire *in)
{
	use_stored(model_from_wire(in));
}

static bool
seed_binary(int n, ByteBuffer *out)
{
	if (sample_fit(n) != NULL)
		model_to_wire(out, model_pack(fitted(sample_fit(n))));
	return sample_fit(n) != NULL;
}

/* The first byte picks the method, and whether the components have names. */
static void
run_options(Wire *in)
{
	int choice = wire_get_byte(in);
	SampleFit fit = {methods[choice % n_methods], in->at, choice / n_methods % 2};

	if (fit.method->fit != NULL)
	{
		FitOptions options = options_parse(json_parse(fit.options, "options"), fit.method);
		FitOptions copy;

		forbid_errors(true);
		copy = options_parse(json_parse(options_text(&options), "options"), fit.method);
		options_require_same(&options, &copy);
		forbid_errors(false);
	}
	use_model(fitted(&fit));
}

static bool
seed_options(int n, ByteBuffer *out)
{
	const SampleFit *fit = sample_fit(n);

	if (fit == NULL)
		return false;
	wire_put_byte(out, method_id(fit->method) + n_methods * fit->named);
	buffer_add(out, fit->options);
	return true;
}

const Target model_targets[] = {
	{"model_json", run_json, seed_json},
	{"model_binary", run_binary, seed_binary},
	{"options", run_options, seed_options},
	{NULL},
};
