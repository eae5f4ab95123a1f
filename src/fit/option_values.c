/* Reading one option of any method. */
#include "fit/option_values.h"

#include <string.h>

#define MOST_ITERATIONS 1000000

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

const Json *
option(const Json *json, const char *key)
{
	const Json *value = json != NULL && json->kind == JSON_OBJECT ? json_member(json, key) : NULL;

	return value != NULL && value->kind != JSON_NULL ? value : NULL;
}

void
fail_option(const char *key, const Json *value, const char *hint)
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
options_check_keys(const Json *json, const char *function, const char *const *keys)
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
					  "unknown option \"%s\" for %s", json->items[i].key, function);
}

bool
option_flag(const Json *json, const char *key, bool otherwise)
{
	const Json *value = option(json, key);

	if (value == NULL)
		return otherwise;
	if (value->kind != JSON_BOOLEAN)
		fail_option(key, value, "The valid values are true and false, without quotes.");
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
		fail_option(key, value, format_text("The valid values are %s.", quoted_list(choices)));
	return place;
}

double
option_number(const char *key, const Json *value, Domain domain, const char *hint)
{
	if (value->kind != JSON_NUMBER || !in_domain(value->number, domain))
		fail_option(key, value, hint);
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
		fail_option("max_iterations", value,
					format_text("Give a whole number from 1 to %d.", MOST_ITERATIONS));
	return (int) value->number;
}

double
option_tolerance(const Json *json)
{
	const Json *value = option(json, "tolerance");

	return value == NULL
			   ? DEFAULT_TOLERANCE
			   : option_number("tolerance", value, DOMAIN_POSITIVE, "Give a positive number.");
}

void
options_require_same_text(char *one, char *other)
{
	if (strcmp(one, other) != 0)
		fail_with(FAIL_INVALID_PARAMETER, format_text("One row has %s and another %s.", one, other),
				  "Pass a constant, or add the options to GROUP BY.",
				  "options must be the same in every row of a fit");
	release(one);
	release(other);
}
