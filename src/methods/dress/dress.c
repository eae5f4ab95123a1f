#include "methods/dress/dress.h"

#include <math.h>

#include "math/special.h"
#include "model/codec.h"

Dress *
dress_fit_create(Arena *arena)
{
	return allocate_copy_in(arena, &(Dress){0}, sizeof(Dress));
}

void
dress_fit_merge(Dress *dress, const Dress *other)
{
	regression_merge(&dress->regression, &other->regression);
	dress->n_skipped += other->n_skipped;
}

void
dress_fit_to_wire(ByteBuffer *out, const Dress *dress)
{
	buffer_add_bytes(out, dress, sizeof(Dress));
}

/* Only the counts are checked here: regression_line refuses sums that are out of range. */
Dress *
dress_fit_from_wire(Wire *in)
{
	Dress *dress = allocate_copy(wire_get_bytes(in, sizeof(Dress)), sizeof(Dress));
	double n = dress->regression.weight;

	if (!(n >= 0 && n <= MAX_ROW_COUNT) || dress->n_skipped < 0 || dress->n_skipped > MAX_ROW_COUNT)
		wire_fail(in, "A count is out of range.");
	return dress;
}

Model *
dress_model(const Dress *dress)
{
	double n = dress->regression.weight;
	Model *model;
	Line line;
	double sigma;

	if (n == 0)
		return NULL;
	line = regression_line(&dress->regression);
	sigma = line.exact ? line.least_sigma : line.residual;

	model = model_create(&dress_method, 0, NULL);
	model_add(model, PARAMETER_INTERCEPT, NO_COMPONENT, line.intercept, line.intercept_error);
	model_add(model, PARAMETER_SLOPE, NO_COMPONENT, line.slope, line.slope_error);
	model_add(model, PARAMETER_SIGMA, NO_COMPONENT, sigma, line.exact ? NAN : sigma / sqrt(2 * n));
	model->summary = (FitSummary){
		.n = (int64_t) n,
		.n_skipped = dress->n_skipped,
		.total_weight = n,
		.log_score = normal_log_density(line.residual / sigma) - log(sigma),
		.n_parameters = model->n_coefficients,
		.converged = !line.exact,
	};
	return model;
}

Dist *
dress_predict(const Model *model, int member, double x)
{
	double mean = model_estimate(model, PARAMETER_INTERCEPT, member, NAN) +
				  model_estimate(model, PARAMETER_SLOPE, member, NAN) * x;

	if (!isfinite(mean))
		fail(FAIL_OUT_OF_RANGE,
			 "the mean of the forecast for %s is out of range for double precision",
			 number_text(x));
	return dist_make_normal(mean, model_estimate(model, PARAMETER_SIGMA, member, NAN));
}

const Method dress_method = {
	.name = "dress",
	.parameters = {[PARAMETER_INTERCEPT] = {SCOPE_SHARED, DOMAIN_FINITE},
				   [PARAMETER_SLOPE] = {SCOPE_SHARED, DOMAIN_FINITE},
				   [PARAMETER_SIGMA] = {SCOPE_SHARED, DOMAIN_POSITIVE}},
	.predictor = "dress_predict(model, x)",
};
