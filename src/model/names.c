/* The names of methods, parameters and settings. */
#include "model/method.h"

#include <string.h>

#include "base/buffer.h"

#define AS_ENTRY(id, name) [id] = &name##_method,
const Method *const methods[] = {FOR_EACH_METHOD(AS_ENTRY)};
const int n_methods = COUNT_OF(methods);

static const char *const parameter_names[PARAMETER_COUNT] = {
	[PARAMETER_WEIGHT] = "weight",
	[PARAMETER_C] = "c",
	[PARAMETER_INTERCEPT] = "intercept",
	[PARAMETER_SLOPE] = "slope",
	[PARAMETER_THETA] = "theta",
	[PARAMETER_OMEGA] = "omega",
	[PARAMETER_ALPHA] = "alpha",
	[PARAMETER_BETA] = "beta",
	[PARAMETER_SIGMA] = "sigma",
	[PARAMETER_DF] = "df",
	[PARAMETER_SCALE_INTERCEPT] = "scale_intercept",
	[PARAMETER_SCALE_SLOPE] = "scale_slope",
};

const char *const error_family_names[] = {"normal", "logistic", "student_t", NULL};

/* `names` may have gaps. */
static int
position_of(const char *what, const char *name, const char *const *names, int count)
{
	ByteBuffer known = {0};

	for (int i = 0; i < count; i++)
		if (names[i] != NULL && strcmp(name, names[i]) == 0)
			return i;
	for (int i = 0; i < count; i++)
		if (names[i] != NULL)
			buffer_format(&known, "%s%s", known.length > 0 ? ", " : "", names[i]);
	fail_with(FAIL_INVALID_PARAMETER, NULL, format_text("The %ss are %s.", what, known.data),
			  "unknown %s \"%s\"", what, name);
}

static int
link_place(const char *name)
{
	return link_by_name(name);
}

static int
family_place(const char *name)
{
	return position_of("family name", name, error_family_names, ERROR_FAMILY_COUNT);
}

const SettingForm setting_forms[SETTING_COUNT] = {
	[SETTING_LINK] = {"link", link_names, link_place, LINK_COUNT},
	[SETTING_INITIAL_VARIANCE] = {"initial_variance", .domain = DOMAIN_POSITIVE},
	[SETTING_UNSEEN_WEIGHT] = {"unseen_weight", .domain = DOMAIN_NON_NEGATIVE},
	[SETTING_FAMILY] = {"family", error_family_names, family_place, ERROR_FAMILY_COUNT},
	[SETTING_CENSORED] = {"censored", .domain = DOMAIN_FINITE},
	[SETTING_TRUNCATED] = {"truncated", .domain = DOMAIN_FINITE},
};

const Method *
method_among(const char *name, bool (*admits)(const Method *))
{
	const char *names[COUNT_OF(methods)];

	for (int id = 0; id < n_methods; id++)
		names[id] = admits == NULL || admits(methods[id]) ? methods[id]->name : NULL;
	return methods[position_of("method", name, names, n_methods)];
}

const Method *
method_by_name(const char *name)
{
	return method_among(name, NULL);
}

const Method *
pool_method_by_name(const char *name)
{
	return method_among(name, is_pool);
}

int
method_id(const Method *method)
{
	int id = 0;

	while (methods[id] != method)
		id++;
	return id;
}

const char *
parameter_name(Parameter parameter)
{
	return parameter_names[parameter];
}

Parameter
parameter_by_name(const char *name)
{
	return (Parameter) position_of("parameter", name, parameter_names, PARAMETER_COUNT);
}
