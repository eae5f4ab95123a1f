/* The JSON form of a forecast: an object with `family` and the constructor's arguments by name. */
#include <string.h>

#include "forecast/codec/codec.h"
#include "forecast/family.h"

#define INVALID "invalid JSON for type dist"

static double
read_number(const Json *value, const char *what)
{
	double number;

	if (json_get_number(value, &number))
		return number;
	return json_expect(value, JSON_NUMBER, what, INVALID)->number;
}

static DistArg
read_list(const Json *array, const Argument *declared, int depth)
{
	DistArg list;

	require_room(declared, json_expect(array, JSON_ARRAY, declared->name, INVALID)->count);
	list = declared->kind == ARG_DISTS ? DISTS_ARG(allocate(array->count * sizeof(Dist *)), 0)
									   : NUMBERS_ARG(allocate(array->count * sizeof(double)), 0);
	for (int i = 0; i < array->count; i++)
	{
		const Json *item = &array->items[i];

		if (declared->kind == ARG_DISTS)
			list.dists[list.count++] =
				item->kind == JSON_NULL ? NULL : inner_dist_from_json(item, depth);
		else if (item->kind != JSON_NULL)
			list.numbers[list.count++] =
				require(declared->name, read_number(item, declared->name), DOMAIN_EXTENDED);
		else if (declared->kind == ARG_NUMBERS)
		{
			list.numbers[list.count++] = NAN;
			list.has_nulls = true;
		}
	}
	return list;
}

static DistArg
read_argument(const Json *value, const Argument *declared, int depth)
{
	switch (declared->kind)
	{
		case ARG_NUMBER:
			return NUMBER_ARG(read_number(value, declared->name));
		case ARG_NUMBERS:
		case ARG_DRAWS:
		case ARG_DISTS:
			return read_list(value, declared, depth + 1);
		case ARG_DIST:
			return DIST_ARG(inner_dist_from_json(value, depth + 1));
		case ARG_NAME:
			return NAME_ARG(json_expect(value, JSON_STRING, declared->name, INVALID)->string);
		case ARG_CHOICE:
			return CHOICE_ARG(
				choice_by_name(declared->choices,
							   json_expect(value, JSON_STRING, declared->name, INVALID)->string));
		case ARG_FLAG:
			break;
	}
	return FLAG_ARG(json_expect(value, JSON_BOOLEAN, declared->name, INVALID)->boolean);
}

/* A misspelt optional argument would otherwise take its default in silence. */
static void
refuse_unknown_keys(const Json *object, const Family *family)
{
	for (int i = 0; i < object->count; i++)
	{
		const char *key = object->items[i].key;
		bool known = strcmp(key, "family") == 0;

		for (int j = 0; j < family->n_arguments; j++)
			known = known || strcmp(key, family->arguments[j].name) == 0;
		if (!known)
			fail_with(FAIL_INVALID_TEXT, format_text("The key \"%s\" is unknown.", key),
					  format_text("The keys are those of %s.", family_signature(family)), INVALID);
	}
}

Dist *
inner_dist_from_json(const Json *json, int depth)
{
	const Json *name = json_member(json, "family");
	DistArg args[MAX_ARGUMENTS] = {0};
	FamilyId id;
	const Family *family;

	require_nesting(depth);
	check_interrupts();
	if (json->kind == JSON_STRING)
		return inner_dist_from_text(json->string, depth);
	if (name == NULL)
		fail_with(FAIL_INVALID_TEXT, "Expected an object with the key \"family\".",
				  "An example is {\"family\": \"normal\", \"mean\": 0, \"stddev\": 1}.", INVALID);
	id = family_by_name(json_expect(name, JSON_STRING, "family", INVALID)->string);
	family = families[id];
	refuse_unknown_keys(json, family);

	for (int i = 0; i < family->n_arguments; i++)
	{
		const Json *value = json_member(json, family->arguments[i].name);

		if (value != NULL && value->kind != JSON_NULL)
			args[i] = read_argument(value, &family->arguments[i], depth);
	}
	return dist_make_present(id, args);
}

Dist *
dist_from_json(const Json *json)
{
	return inner_dist_from_json(json, 0);
}

static void
put_value(ByteBuffer *out, const DistArg *arg, const Argument *declared)
{
	ArgumentKind kind = declared->kind;

	if (kind == ARG_NUMBER)
		json_put_number(out, arg->number);
	else if (kind == ARG_DIST)
		dist_to_json(out, arg->dist);
	else if (kind == ARG_NAME || kind == ARG_CHOICE)
		json_put_string(out, kind == ARG_NAME ? arg->name : declared->choices->words[arg->choice]);
	else
	{
		for (int i = 0; i < arg->count; i++)
		{
			check_interrupts_at(i);
			buffer_add_char(out, i == 0 ? '[' : ',');
			if (kind == ARG_DISTS)
				dist_to_json(out, arg->dists[i]);
			else
				json_put_number(out, arg->numbers[i]);
		}
		buffer_add_char(out, ']');
	}
}

void
dist_to_json(ByteBuffer *out, const Dist *dist)
{
	const Family *family = families[dist->family];
	DistArg args[MAX_ARGUMENTS];

	check_interrupts();
	dist_arguments(dist, args);
	buffer_format(out, "{\"family\":\"%s\"", family->name);
	for (int i = 0; i < family->n_arguments && args[i].given; i++)
	{
		buffer_format(out, ",\"%s\":", family->arguments[i].name);
		put_value(out, &args[i], &family->arguments[i]);
	}
	buffer_add_char(out, '}');
}
