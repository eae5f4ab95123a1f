/* Reading, checking and writing the options of a fit. */
#include "fit/options.h"

#include <stdlib.h>
#include <string.h>

#include "fit/weight_fit.h"

static const char *const spreads[] = {"common", "per_component", NULL};
static const char *const weightings[] = {"fitted", "equal", "skill", "hedged"};
static const char *const record_scores[] = {"crps", "wis", NULL};
static const char *const unseen_words[] = {"ignore", "typical", NULL};

bool
has_no_shapes(const FitOptions *options)
{
	return options->link == LINK_LINEAR && options->method->fit->n_shapes == 0;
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
		fail_option(key, list, "Members have no names: give an array with an entry for each.");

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
	const Json *items;
	double total = 0;

	for (int i = 0;
		 value->kind == JSON_STRING && i < (is_pool(method) ? WEIGHTS_FIXED : WEIGHTS_SKILL); i++)
		if (strcmp(value->string, weightings[i]) == 0)
		{
			options->weighting = (Weighting) i;
			return;
		}
	if (!is_list(value))
		fail_option(
			"weights", value,
			is_pool(method)
				? "The valid values are \"fitted\", \"equal\", \"skill\", \"hedged\", an array of numbers, and an object from names to numbers."
				: "The valid values are \"fitted\", \"equal\", and an array of numbers.");

	options->weighting = WEIGHTS_FIXED;
	items = list_items("weights", value, method, &options->weights);
	for (int i = 0; i < value->count; i++)
	{
		options->weights.values[i] =
			option_number("weights", &items[i], DOMAIN_NON_NEGATIVE,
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
parse_groups(const Json *value, FitOptions *options)
{
	ComponentValues *groups = &options->groups;
	const Json *items;

	options->one_group = value->kind == JSON_STRING && strcmp(value->string, "all") == 0;
	if (options->one_group)
		return;
	if (!is_list(value))
		fail_option("groups", value,
					"Give \"all\", an array of labels, or an object from names to labels.");
	items = list_items("groups", value, options->method, groups);
	for (int i = 0; i < value->count; i++)
	{
		int first = 0;

		if (is_list(&items[i]) || items[i].kind == JSON_BOOLEAN)
			fail_option("groups", &items[i], "Each label must be a string, a number or null.");
		check_interrupts();
		while (first < i && !same_label(&items[first], &items[i]))
			first++;
		groups->values[i] = first;
	}
}

static void
check_keys(const Json *json, const Method *method)
{
	bool pool = is_pool(method);
	const char *keys[] = {"weights",
						  pool ? "score" : NULL,
						  pool ? "unseen" : NULL,
						  "groups",
						  "shrinkage",
						  pool ? "shape_shrinkage" : NULL,
						  method->fit->option,
						  "max_iterations",
						  "tolerance",
						  NULL};
	int count = 0;

	for (int i = 0; i < COUNT_OF(keys); i++)
		if (keys[i] != NULL)
			keys[count++] = keys[i];
	keys[count] = NULL;
	if (json != NULL)
		options_check_keys(json, format_text("%s_fit", method->name), keys);
}

static double
shrinkage_of(const Json *json, const char *key)
{
	return option(json, key) == NULL
			   ? 0
			   : option_number(key, option(json, key), DOMAIN_NON_NEGATIVE,
							   "Give a number of cases that is not negative.");
}

static void
parse_record(const Json *json, FitOptions *options)
{
	options->record_in_wis = option_choice(json, "score", record_scores) == 1;
	if (option(json, "score") != NULL && !weighs_by_record(options))
		fail_with(FAIL_INVALID_PARAMETER, "Other weights would ignore it.",
				  "Add \"weights\": \"skill\" or \"hedged\", or leave it out.",
				  "option \"score\" is only for skill and hedged weights");
	if (option(json, "unseen") != NULL)
		options->unseen = UNSEEN_IGNORE + option_choice(json, "unseen", unseen_words);
	else if (weighs_by_record(options))
		options->unseen = UNSEEN_TYPICAL;
}

FitOptions
options_parse(const Json *json, const Method *method)
{
	FitOptions options = {.method = method, .link = method->fit->link};

	check_keys(json, method);
	if (option(json, "weights") != NULL)
		parse_weights(option(json, "weights"), method, &options);
	if (option(json, "groups") != NULL)
		parse_groups(option(json, "groups"), &options);
	parse_record(json, &options);
	options.shrinkage = shrinkage_of(json, "shrinkage");
	options.shape_shrinkage = shrinkage_of(json, "shape_shrinkage");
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
	if (options->shape_shrinkage > 0)
	{
		buffer_add(&out, ",\"shape_shrinkage\":");
		json_put_number(&out, options->shape_shrinkage);
	}
	if (options->weighting != WEIGHTS_FITTED && options->weighting != WEIGHTS_FIXED)
		buffer_format(&out, ",\"weights\":\"%s\"", weightings[options->weighting]);
	if (options->record_in_wis)
		buffer_add(&out, ",\"score\":\"wis\"");
	if (options->unseen != UNSEEN_UNSAID)
		buffer_format(&out, ",\"unseen\":\"%s\"", unseen_words[options->unseen - UNSEEN_IGNORE]);
	if (options->one_group)
		buffer_add(&out, ",\"groups\":\"all\"");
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
	options_require_same_text(options_text(a), options_text(b));
}
