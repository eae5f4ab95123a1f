/* The models of a series: MA(1), and GARCH(1,1). */
#include "model/method.h"

#define PREDICTOR "series_predict(model, r) OVER (ORDER BY t)"

static void
check_series(const Model *model)
{
	double theta = model_estimate(model, PARAMETER_THETA, NO_COMPONENT, 0);
	double df = model_estimate(model, PARAMETER_DF, NO_COMPONENT, INFINITY);

	if (fabs(theta) > 1)
		model_refuse(model,
					 format_text("With theta at %s, beyond 1 in size, the recursion explodes.",
								 number_text(theta)));
	if (df <= 2)
		model_refuse(model,
					 format_text("With df at %s, not above 2, the innovations have no variance.",
								 number_text(df)));
}

const Method ma_method = {
	.name = "ma",
	.parameters = {[PARAMETER_THETA] = {SCOPE_SHARED, DOMAIN_FINITE},
				   [PARAMETER_SIGMA] = {SCOPE_SHARED, DOMAIN_POSITIVE}},
	.check = check_series,
	.predictor = PREDICTOR,
};

const Method garch_method = {
	.name = "garch",
	.parameters = {[PARAMETER_THETA] = {SCOPE_OPTIONAL, DOMAIN_FINITE},
				   [PARAMETER_OMEGA] = {SCOPE_SHARED, DOMAIN_POSITIVE},
				   [PARAMETER_ALPHA] = {SCOPE_SHARED, DOMAIN_NON_NEGATIVE},
				   [PARAMETER_BETA] = {SCOPE_SHARED, DOMAIN_PROBABILITY},
				   [PARAMETER_DF] = {SCOPE_OPTIONAL, DOMAIN_POSITIVE_EXTENDED}},
	.settings = {[SETTING_INITIAL_VARIANCE] = true},
	.check = check_series,
	.predictor = PREDICTOR,
};
