/* EMOS as a model: what makes one valid, and its forecast. */
#include "methods/emos/emos.h"

#include <float.h>

/* So many scales out, a tail has the shape of its limit to 8 digits: if light, and for a t. */
#define FAR_IN_LIGHT_TAIL 1e4
#define FAR_IN_HEAVY_TAIL 1e8

const EquationForm equation_forms[2] = {
	{"location", PARAMETER_INTERCEPT, PARAMETER_SLOPE},
	{"scale", PARAMETER_SCALE_INTERCEPT, PARAMETER_SCALE_SLOPE},
};

static double
linear_part(const Model *model, const Predictors *predictors, Equation equation)
{
	const EquationForm *form = &equation_forms[equation];
	double sum = model_find(model, form->intercept, NO_COMPONENT)->estimate;
	int count;
	const Coefficient *slopes = model_find_all(model, form->slope, &count);

	if (predictors->counts[equation] != count)
		fail_with(FAIL_ARRAY_SHAPE, NULL, "Pass the predictors of the fit, in the same order.",
				  "%s has length %d, but the model was fitted to arrays of length %d", form->name,
				  predictors->counts[equation], count);
	for (int i = 0; i < count; i++)
		sum += slopes[i].estimate *
			   require(form->name, predictors->values[equation][i], DOMAIN_FINITE);
	if (!isfinite(sum))
		fail(FAIL_OUT_OF_RANGE, "the %s of the forecast is out of range for double precision",
			 form->name);
	return sum;
}

static Dist *
with_bound(const Model *model, Setting setting, FamilyId wrapper, Dist *dist)
{
	if (isnan(model->settings[setting]))
		return dist;
	return dist_make(
		wrapper, (DistArg[MAX_ARGUMENTS]){DIST_ARG(dist), NUMBER_ARG(model->settings[setting])});
}

/*
 * A fit to few rows can put the location any number of scales below a truncating bound, where
 * doubles no longer resolve what is kept. That has a limit: an exponential with the mean scale / z
 * for the normal, and the scale for the logistic, and for a t a Pareto whatever the scale. So this
 * moves to the nearest forecast with the same limit.
 */
static void
approach_bound(ErrorFamily family, double bound, double *location, double *scale)
{
	double gap = bound - *location;
	double z = gap / *scale;

	if (family == ERRORS_STUDENT_T)
		*scale = fmax(*scale, gap / FAR_IN_HEAVY_TAIL);
	else if (z > FAR_IN_LIGHT_TAIL)
	{
		if (family == ERRORS_NORMAL)
			*scale = fmax(*scale * (FAR_IN_LIGHT_TAIL / z), DBL_MIN);
		*location = bound - FAR_IN_LIGHT_TAIL * *scale;
	}
}

Dist *
emos_predict(const Model *model, const Predictors *predictors)
{
	static const FamilyId ids[ERROR_FAMILY_COUNT] = {FAMILY_NORMAL, FAMILY_LOGISTIC,
													 FAMILY_STUDENT_T};
	double location = linear_part(model, predictors, EQUATION_LOCATION);
	double log_scale = linear_part(model, predictors, EQUATION_SCALE);
	double scale = fmin(fmax(exp(log_scale), DBL_MIN), DBL_MAX);
	double df = model_estimate(model, PARAMETER_DF, NO_COMPONENT, INFINITY);
	ErrorFamily family = (ErrorFamily) model->settings[SETTING_FAMILY];
	Dist *dist;

	if (!isnan(model->settings[SETTING_TRUNCATED]))
		approach_bound(family == ERRORS_STUDENT_T && isinf(df) ? ERRORS_NORMAL : family,
					   model->settings[SETTING_TRUNCATED], &location, &scale);
	dist = dist_make(ids[family], (DistArg[MAX_ARGUMENTS]){NUMBER_ARG(location), NUMBER_ARG(scale),
														   NUMBER_ARG(df)});
	dist = with_bound(model, SETTING_CENSORED, FAMILY_CENSORED, dist);
	return with_bound(model, SETTING_TRUNCATED, FAMILY_TRUNCATED, dist);
}

static void
check_emos(const Model *model)
{
	const double *settings = model->settings;
	bool has_df = model_find(model, PARAMETER_DF, NO_COMPONENT) != NULL;

	if (isnan(settings[SETTING_FAMILY]))
		model_refuse(model, "It needs a family, and so version 2 of the format.");
	if (has_df != (settings[SETTING_FAMILY] == ERRORS_STUDENT_T))
		model_refuse(model,
					 "The family student_t needs the parameter \"df\", and no other has it.");
	if (!isnan(settings[SETTING_CENSORED]) && !isnan(settings[SETTING_TRUNCATED]))
		model_refuse(model, "It cannot be both censored and truncated.");
	require_at_most("predictors", model->n_coefficients - 2 - has_df, MAX_PREDICTORS);
}

const Method emos_method = {
	.name = "emos",
	.parameters = {[PARAMETER_INTERCEPT] = {SCOPE_SHARED, DOMAIN_FINITE},
				   [PARAMETER_SLOPE] = {SCOPE_LEADING, DOMAIN_FINITE},
				   [PARAMETER_DF] = {SCOPE_OPTIONAL, DOMAIN_POSITIVE_EXTENDED},
				   [PARAMETER_SCALE_INTERCEPT] = {SCOPE_SHARED, DOMAIN_FINITE},
				   [PARAMETER_SCALE_SLOPE] = {SCOPE_LEADING, DOMAIN_FINITE}},
	.settings = {[SETTING_FAMILY] = true, [SETTING_CENSORED] = true, [SETTING_TRUNCATED] = true},
	.check = check_emos,
	.predictor = "emos_predict(model, location, scale)",
};
