/* Reading, checking and writing the options of a fit. */
#include "fit/options.h"

#include <stdlib.h>
#include <string.h>

#include "fit/weight_fit.h"

#define MOST_ITERATIONS 1000000

static const char *const spreads[] = {"common", "per_component", NULL};

static int
place_among(const char *word, const char *const *words)
{
	for (int i = 0; words[i] != NULL; i++)
		if (strcmp(word, words[i]) == 0)
			return i;
	return -1;
}

static const char *
quoted_list(const char *const *words)
{
	ByteBuffer list = {0};

	for (int i = 0; words[i] != NULL; i++)
		buffer_format(&list, "%s\"%s\"",
					  i == 0                 ? ""
					  : words[i + 1] != NULL ? ", "
											 : " and ",
					  words[i]);
	return list.data;
}

/* NULL if the option is missing or null. */
static const Json *
option(const Json *json, const char *key)
{
	const Json *value = json != NULL && json->kind == JSON_OBJECT ? json_member(json, key) : NULL;

	return value != NULL && value->kind != JSON_NULL ? value : NULL;
}

static _Noreturn void
fail_value(const char *key, const Json *value, const char *hint)
{
	const char *shown = json_kind_name(value->kind);

	if (value->kind == JSON_STRING)
		shown = format_text("\"%s\"", value->string);
	else if (value->kind == JSON_NUMBER)
		shown = number_text(value->number);
	fail_with(FAIL_INVALID_PARAMETER, NULL, hint, "invalid value for option \"%s\": %s", key,
			  shown);
}

void
options_check_keys(const Json *json, const Method *method, const char *const *keys)
{
	if (json == NULL || json->kind == JSON_NULL)
		return;
	if (json->kind != JSON_OBJECT)
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  format_text("Its keys may be %s.", quoted_list(keys)),
				  "options must be a JSON object, not %s", json_kind_name(json->kind));
	for (int i = 0; i < json->count; i++)
		if (place_among(json->items[i].key, keys) < 0)
			fail_with(FAIL_INVALID_PARAMETER, NULL,
					  format_text("The valid options are %s.", quoted_list(keys)),
					  "unknown option \"%s\" for %s_fit", json->items[i].key, method->name);
}

bool
option_flag(const Json *json, const char *key, bool otherwise)
{
	const Json *value = option(json, key);

	if (value == NULL)
		return otherwise;
	if (value->kind != JSON_BOOLEAN)
		fail_value(key, value, "The valid values are true and false, without quotes.");
	return value->boolean;
}

int
option_choice(const Json *json, const char *key, const char *const *choices)
{
	const Json *value = option(json, key);
	int place;

	if (value == NULL)
		return 0;
	place = value->kind == JSON_STRING ? place_among(value->string, choices) : -1;
	if (place < 0)
		fail_value(key, value, format_text("The valid values are %s.", quoted_list(choices)));
	return place;
}

static double
number_in(const char *key, const Json *value, Domain domain, const char *hint)
{
	if (value->kind != JSON_NUMBER || !in_domain(value->number, domain))
		fail_value(key, value, hint);
	return value->number + 0.0;
}

int
option_max_iterations(const Json *json)
{
	const Json *value = option(json, "max_iterations");

	if (value == NULL)
		return DEFAULT_MAX_ITERATIONS;
	if (value->kind != JSON_NUMBER || !(value->number >= 1 && value->number <= MOST_ITERATIONS) ||
		value->number != floor(value->number))
		fail_value("max_iterations", value,
				   format_text("Give a whole number from 1 to %d.", MOST_ITERATIONS));
	return (int) value->number;
}

double
option_tolerance(const Json *json)
{
	const Json *value = option(json, "tolerance");

	return value == NULL
			   ? DEFAULT_TOLERANCE
			   : number_in("tolerance", value, DOMAIN_POSITIVE, "Give a positive number.");
}

static int
compare_keys(const void *a, const void *b)
{
	return strcmp(((const Json *) a)->key, ((const Json *) b)->key);
}

/* Makes room for an array's or an object's values, and returns its items in their order. */
static const Json *
list_items(const char *key, const Json *list, const Method *method, ComponentValues *values)
{
	Json *items;

	require_at_most("components", list->count, MAX_COMPONENTS);
	if (list->count == 0)
		fail_with(FAIL_INVALID_PARAMETER, NULL, "Leave the option out for the default.",
				  "option \"%s\" is empty", key);
	values->count = list->count;
	values->values = allocate(list->count * sizeof(double));
	if (list->kind == JSON_ARRAY)
		return list->items;
	if (!is_pool(method))
		fail_value(key, list, "Members have no names: give an array with an entry for each.");

	items = allocate_copy(list->items, list->count * sizeof(Json));
	qsort(items, list->count, sizeof(Json), compare_keys);
	values->names = allocate(list->count * sizeof(char *));
	for (int i = 0; i < list->count; i++)
	{
		if (i > 0 && strcmp(items[i - 1].key, items[i].key) == 0)
			fail(FAIL_INVALID_PARAMETER, "option \"%s\" lists \"%s\" twice", key, items[i].key);
		values->names[i] = items[i].key;
	}
	return items;
}

static bool
is_list(const Json *value)
{
	return value->kind == JSON_ARRAY || value->kind == JSON_OBJECT;
}

static void
parse_weights(const Json *value, const Method *method, FitOptions *options)
{
	static const char *const words[] = {"fitted", "equal", NULL};
	const Json *items;
	double total = 0;

	if (!is_list(value))
	{
		int place = value->kind == JSON_STRING ? place_among(value->string, words) : -1;

		if (place < 0)
			fail_value(
				"weights", value,
				"The valid values are \"fitted\", \"equal\", an array of numbers, and an object from names to numbers.");
		options->weighting = (Weighting) place;
		return;
	}

	options->weighting = WEIGHTS_FIXED;
	items = list_items("weights", value, method, &options->weights);
	for (int i = 0; i < value->count; i++)
	{
		options->weights.values[i] =
			number_in("weights", &items[i], DOMAIN_NON_NEGATIVE,
					  "Each weight must be a number that is not negative.");
		total += options->weights.values[i];
	}
	require("the sum of the weights", total, DOMAIN_POSITIVE);
}

static bool
same_label(const Json *a, const Json *b)
{
	if (a->kind != b->kind || a->kind == JSON_NULL)
		return false;
	return a->kind == JSON_STRING ? strcmp(a->string, b->string) == 0 : a->number == b->number;
}

/* Each label becomes the position of the first that equals it. */
static void
parse_groups(const Json *value, const Method *method, ComponentValues *groups)
{
	const Json *items;

	if (!is_list(value))
		fail_value("groups", value, "Give an array of labels, or an object from names to labels.");
	items = list_items("groups", value, method, groups);
	for (int i = 0; i < value->count; i++)
	{
		int first = 0;

		if (is_list(&items[i]) || items[i].kind == JSON_BOOLEAN)
			fail_value("groups", &items[i], "Each label must be a string, a number or null.");
		check_interrupts();
		while (first < i && !same_label(&items[first], &items[i]))
			first++;
		groups->values[i] = first;
	}
}

FitOptions
options_parse(const Json *json, const Method *method)
{
	const char *keys[] = {"weights",        "groups",    "shrinkage", method->fit->option,
						  "max_iterations", "tolerance", NULL};
	FitOptions options = {.method = method, .link = method->fit->link};

	if (keys[3] == NULL)
		memmove(&keys[3], &keys[4], 3 * sizeof(char *));
	options_check_keys(json, method, keys);
	if (option(json, "weights") != NULL)
		parse_weights(option(json, "weights"), method, &options);
	if (option(json, "groups") != NULL)
		parse_groups(option(json, "groups"), method, &options.groups);
	if (option(json, "shrinkage") != NULL)
		options.shrinkage = number_in("shrinkage", option(json, "shrinkage"), DOMAIN_NON_NEGATIVE,
									  "Give a number of cases that is not negative.");
	options.symmetric = option_flag(json, "symmetric", false);
	options.spread_per_component = option_choice(json, "spread", spreads) == 1;
	if (option(json, "link") != NULL)
		options.link = (Link) option_choice(json, "link", link_names);
	options.max_iterations = option_max_iterations(json);
	options.tolerance = option_tolerance(json);
	return options;
}

static void
put_values(ByteBuffer *out, const char *key, const ComponentValues *values)
{
	if (values->count == 0)
		return;
	buffer_format(out, ",\"%s\":%c", key, values->names != NULL ? '{' : '[');
	for (int i = 0; i < values->count; i++)
	{
		if (i > 0)
			buffer_add_char(out, ',');
		if (values->names != NULL)
		{
			json_put_string(out, values->names[i]);
			buffer_add_char(out, ':');
		}
		json_put_number(out, values->values[i]);
	}
	buffer_add_char(out, values->names != NULL ? '}' : ']');
}

char *
options_text(const FitOptions *options)
{
	ByteBuffer out = {0};

	buffer_format(&out, "{\"max_iterations\":%d,\"tolerance\":", options->max_iterations);
	json_put_number(&out, options->tolerance);
	buffer_add(&out, ",\"shrinkage\":");
	json_put_number(&out, options->shrinkage);
	if (options->weighting == WEIGHTS_EQUAL)
		buffer_add(&out, ",\"weights\":\"equal\"");
	put_values(&out, "weights", &options->weights);
	put_values(&out, "groups", &options->groups);
	if (options->symmetric)
		buffer_add(&out, ",\"symmetric\":true");
	if (options->spread_per_component)
		buffer_add(&out, ",\"spread\":\"per_component\"");
	if (options->method->settings[SETTING_LINK])
		buffer_format(&out, ",\"link\":\"%s\"", link_names[options->link]);
	buffer_add_char(&out, '}');
	return out.data;
}

void
options_require_same(const FitOptions *a, const FitOptions *b)
{
	char *one = options_text(a);
	char *other = options_text(b);

	if (strcmp(one, other) != 0)
		fail_with(FAIL_INVALID_PARAMETER, format_text("One row has %s and another %s.", one, other),
				  "Pass a constant, or add the options to GROUP BY.",
				  "options must be the same in every row of a fit");
	release(one);
	release(other);
}
