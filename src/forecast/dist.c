/* Reading and comparing stored forecasts. */
#include "forecast/dist.h"

#include <string.h>

#include "base/sort.h"
#include "forecast/fields.h"

size_t
dist_size(const Dist *dist)
{
	const Family *family = families[dist->family];
	const void *field = dist->fields;

	if (FAMILY_IS_PARAMETRIC(dist->family))
		return sizeof(Dist) + family->n_arguments * sizeof(double);
	for (int i = 0; i < family->n_arguments; i++)
		field = field_after(field, family->arguments[i].kind);
	return (const char *) field - (const char *) dist;
}

static DistArg
read_field(const void *field, ArgumentKind kind)
{
	const Counted *counted = field;
	const Dist **dists;

	switch (kind)
	{
		case ARG_NUMBER:
			return NUMBER_ARG(*(const double *) field);
		case ARG_NUMBERS:
		case ARG_DRAWS:
			return NUMBERS_ARG((double *) counted->items, counted->count);
		case ARG_DIST:
			return DIST_ARG(field);
		case ARG_DISTS:
			dists = allocate(counted->count * sizeof(Dist *));
			for (uint32_t i = 0; i < counted->count; i++)
				dists[i] = i == 0 ? (const Dist *) counted->items : dist_after(dists[i - 1]);
			return DISTS_ARG(dists, counted->count);
		case ARG_NAME:
			return NAME_ARG((const char *) counted->items);
		case ARG_CHOICE:
			return CHOICE_ARG(counted->count);
		case ARG_FLAG:
			break;
	}
	return NO_ARG;
}

void
dist_arguments(const Dist *dist, DistArg *args)
{
	const Family *family = families[dist->family];
	const void *field = dist->fields;

	for (int i = 0; i < family->n_arguments; i++)
	{
		args[i] = read_field(field, family->arguments[i].kind);
		field = field_after(field, family->arguments[i].kind);
	}
}

const char *
dist_label(const Dist *dist)
{
	return dist->family == FAMILY_NAMED ? read_field(dist->fields, ARG_NAME).name : NULL;
}

const Dist *
dist_unlabelled(const Dist *dist)
{
	return dist->family == FAMILY_NAMED ? field_after(dist->fields, ARG_NAME) : dist;
}

/* Item by item, then the shorter list first. Allocates nothing, as an index demands. */
static int compare_lists(const Counted *a, const Counted *b, ArgumentKind item_kind);

static int
compare_fields(const void *a, const void *b, ArgumentKind kind)
{
	switch (kind)
	{
		case ARG_NUMBER:
			return compare_numbers(*(const double *) a, *(const double *) b);
		case ARG_NUMBERS:
		case ARG_DRAWS:
			return compare_lists(a, b, ARG_NUMBER);
		case ARG_DIST:
			return dist_compare(a, b);
		case ARG_DISTS:
			return compare_lists(a, b, ARG_DIST);
		case ARG_NAME:
			return strcmp(read_field(a, kind).name, read_field(b, kind).name);
		case ARG_CHOICE:
			return compare_numbers(read_field(a, kind).choice, read_field(b, kind).choice);
		case ARG_FLAG:
			break;
	}
	return 0;
}

static int
compare_lists(const Counted *a, const Counted *b, ArgumentKind item_kind)
{
	const void *a_item = a->items;
	const void *b_item = b->items;

	for (uint32_t i = 0; i < a->count && i < b->count; i++)
	{
		int order = compare_fields(a_item, b_item, item_kind);

		if (order != 0)
			return order;
		a_item = field_after(a_item, item_kind);
		b_item = field_after(b_item, item_kind);
	}
	return compare_numbers(a->count, b->count);
}

int
dist_compare(const Dist *a, const Dist *b)
{
	const Family *family = families[a->family];
	const void *a_field = a->fields;
	const void *b_field = b->fields;
	int order = compare_numbers(a->family, b->family);

	for (int i = 0; order == 0 && i < family->n_arguments; i++)
	{
		ArgumentKind kind = family->arguments[i].kind;

		order = compare_fields(a_field, b_field, kind);
		a_field = field_after(a_field, kind);
		b_field = field_after(b_field, kind);
	}
	return order;
}

size_t
components_size(const Dist *const *components, int count)
{
	size_t bytes = count * sizeof(double);

	for (int i = 0; i < count; i++)
		bytes += components[i] != NULL ? dist_size(components[i]) : 0;
	return bytes;
}

/* A double's room for each pointer, and then the forecasts, whose sizes are multiples of it. */
const Dist **
components_copy(void *room, const Dist *const *components, int count)
{
	const Dist **copy = room;
	char *next = (char *) room + count * sizeof(double);

	for (int i = 0; i < count; i++)
	{
		copy[i] =
			components[i] != NULL ? memcpy(next, components[i], dist_size(components[i])) : NULL;
		next += components[i] != NULL ? dist_size(components[i]) : 0;
	}
	return copy;
}
