/* The JSON form of a forecast: an object with `family` and the constructor's arguments by name. */
#include <string.h>

#include "forecast/codec/codec.h"
#include "forecast/family.h"

static Dist *read_dist(const Json *json, int depth);

static _Noreturn void
fail_json(const char *detail, const char *hint)
{
	fail_with(FAIL_INVALID_TEXT, detail, hint, "invalid JSON for type dist");
}

static const Json *
expect_kind(const Json *value, JsonKind kind, const char *what)
{
	if (value->kind != kind)
		fail_json(format_text("Expected %s for \"%s\", but found %s.", json_kind_name(kind), what,
							  json_kind_name(value->kind)),
				  NULL);
	return value;
}

static double
read_number(const Json *value, const char *what)
{
	double number;

	return json_get_number(value, &number) ? number : expect_kind(value, JSON_NUMBER, what)->number;
}

static DistArg
read_list(const Json *array, const Argument *declared, int depth)
{
	DistArg list;

	require_room(declared, expect_kind(array, JSON_ARRAY, declared->name)->count);
	list = declared->kind == ARG_DISTS ? DISTS_ARG(allocate(array->count * sizeof(Dist *)), 0)
									   : NUMBERS_ARG(allocate(array->count * sizeof(double)), 0);
	for (int i = 0; i < array->count; i++)
	{
		const Json *item = &array->items[i];

		if (declared->kind == ARG_DISTS)
			list.dists[list.count++] = item->kind == JSON_NULL ? NULL : read_dist(item, depth);
		else if (declared->kind == ARG_NUMBERS || item->kind != JSON_NULL)
			list.numbers[list.count++] = read_number(item, declared->name);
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
			return DIST_ARG(read_dist(value, depth + 1));
		case ARG_NAME:
			return NAME_ARG(expect_kind(value, JSON_STRING, declared->name)->string);
		case ARG_LINK:
			return LINK_ARG(link_by_name(expect_kind(value, JSON_STRING, declared->name)->string));
		case ARG_FLAG:
			break;
	}
	return FLAG_ARG(expect_kind(value, JSON_BOOLEAN, declared->name)->boolean);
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
			fail_json(format_text("The key \"%s\" is unknown.", key),
					  format_text("The keys are those of %s.", family_signature(family)));
	}
}

static Dist *
read_dist(const Json *json, int depth)
{
	const Json *name = json_member(json, "family");
	DistArg args[MAX_ARGUMENTS] = {0};
	FamilyId id;
	const Family *family;

	require_nesting(depth);
	check_interrupts();
	if (name == NULL)
		fail_json("Expected an object with the key \"family\".",
				  "An example is {\"family\": \"normal\", \"mean\": 0, \"stddev\": 1}.");
	id = family_by_name(expect_kind(name, JSON_STRING, "family")->string);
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
	return read_dist(json, 0);
}

static void
put_value(ByteBuffer *out, const DistArg *arg, ArgumentKind kind)
{
	if (kind == ARG_NUMBER)
		json_put_number(out, arg->number);
	else if (kind == ARG_DIST)
		dist_to_json(out, arg->dist);
	else if (kind == ARG_NAME || kind == ARG_LINK)
		json_put_string(out, kind == ARG_NAME ? arg->name : link_names[arg->link]);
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
		put_value(out, &args[i], family->arguments[i].kind);
	}
	buffer_add_char(out, '}');
}
