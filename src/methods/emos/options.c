/* The options of emos_fit. */
#include "methods/emos/emos.h"

#include "fit/option_values.h"

static const char *const bound_keys[] = {
	[BOUND_CENSORED] = "censored", [BOUND_TRUNCATED] = "truncated"};

static void
read_bound(const Json *json, Bound bound, EmosOptions *options)
{
	const Json *value = option(json, bound_keys[bound]);

	if (value == NULL)
		return;
	if (options->bound != BOUND_NONE)
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  "Censor where outcomes can equal the bound, as rain does; otherwise truncate.",
				  "options \"censored\" and \"truncated\" cannot be used together");
	options->bound = bound;
	options->lower = option_number(bound_keys[bound], value, DOMAIN_FINITE,
								   "Give the lower bound as a number, such as 0.");
}

EmosOptions
emos_options_parse(const Json *json)
{
	static const char *const keys[] = {"family",         "censored",  "truncated", "score",
									   "max_iterations", "tolerance", NULL};
	static const char *const scores[] = {"log", "crps", NULL};
	EmosOptions options = {0};

	options_check_keys(json, "emos_fit", keys);
	options.family = (ErrorFamily) option_choice(json, "family", error_family_names);
	read_bound(json, BOUND_CENSORED, &options);
	read_bound(json, BOUND_TRUNCATED, &options);
	options.by_crps = option_choice(json, "score", scores) == 1;
	options.max_iterations = option_max_iterations(json);
	options.tolerance = option_tolerance(json);

	if (options.by_crps && (options.family == ERRORS_STUDENT_T || options.bound == BOUND_TRUNCATED))
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  "The CRPS is for the normal and the logistic, censored or not. Fit others by the "
				  "log score.",
				  "the score \"crps\" cannot fit a %s forecast",
				  options.bound == BOUND_TRUNCATED ? "truncated" : "student_t");
	return options;
}

char *
emos_options_text(const EmosOptions *options)
{
	ByteBuffer json = {0};

	buffer_format(&json, "{\"family\": \"%s\", \"score\": \"%s\", \"max_iterations\": %d",
				  error_family_names[options->family], options->by_crps ? "crps" : "log",
				  options->max_iterations);
	buffer_add(&json, ", \"tolerance\": ");
	json_put_number(&json, options->tolerance);
	if (options->bound != BOUND_NONE)
	{
		buffer_format(&json, ", \"%s\": ", bound_keys[options->bound]);
		json_put_number(&json, options->lower);
	}
	buffer_add_char(&json, '}');
	return json.data;
}
