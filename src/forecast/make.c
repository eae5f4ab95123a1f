/* The validator behind every way in, and the writing of a stored forecast. */
#include <string.h>

#include "forecast/fields.h"
#include "forecast/null_items.h"

/* Queries make and pool normals by the million, so they have shortcuts here. */
#define NORMAL_BYTES (sizeof(Dist) + 2 * sizeof(double))

/* Of the families that, unlike the normal, do not become a point by themselves. */
static void
refuse_zero_spread(const Argument *declared, double value)
{
	if (value == 0 && declared->domain == DOMAIN_POSITIVE &&
		(strcmp(declared->name, "scale") == 0 || strcmp(declared->name, "sdlog") == 0))
		fail_with(FAIL_INVALID_PARAMETER, "The value is 0.",
				  "Use dist_point for a forecast with no spread.", "%s must be positive",
				  declared->name);
}

static void
check_argument(const Family *family, const Argument *declared, DistArg *arg)
{
	if (!arg->given)
	{
		if (!declared->optional)
			fail(FAIL_NULL_VALUE, "%s needs a value for %s", family->name, declared->name);
	}
	else if (declared->kind == ARG_NUMBER)
	{
		refuse_zero_spread(declared, arg->number);
		arg->number = admit(declared->name, arg->number, declared->domain);
	}
	else if (declared->kind == ARG_NUMBERS || declared->kind == ARG_DRAWS)
	{
		require_room(declared, arg->count);
		admit_each(declared->name, arg->numbers, arg->count, declared->domain);
	}
	else if (declared->kind == ARG_DISTS)
		require_room(declared, arg->count);
}

void
require_room(const Argument *declared, int64_t count)
{
	/* A histogram has one edge more than it has bins. */
	int limit = declared->kind == ARG_DISTS ? MAX_COMPONENTS : MAX_POINTS;

	if (count > limit)
		require_at_most(declared->name, count, limit + (strcmp(declared->name, "edges") == 0));
}

void
require_nesting(int depth)
{
	if (depth > MAX_NESTING)
		fail_with(FAIL_LIMIT, format_text("The limit is %d levels.", MAX_NESTING), NULL,
				  "forecasts are nested too deeply");
}

static inline size_t
inner_size(const Dist *inner)
{
	return inner->family == FAMILY_NORMAL ? NORMAL_BYTES : dist_size(inner);
}

/* The analyzer cannot see that the arguments are of the kinds that their family declares. */
/* NOLINTBEGIN(clang-analyzer-core.NullDereference,clang-analyzer-core.NonNullParamChecker) */
static size_t
inner_bytes(const Dist *inner, Dist *head)
{
	if (head->depth <= inner->depth)
		head->depth = inner->depth + 1;
	if (head->version < inner->version)
		head->version = inner->version;
	return inner_size(inner);
}

static size_t
field_bytes(const DistArg *arg, ArgumentKind kind, Dist *head)
{
	size_t bytes = sizeof(Counted);

	switch (kind)
	{
		case ARG_NUMBER:
			return sizeof(double);
		case ARG_NUMBERS:
		case ARG_DRAWS:
			return bytes + arg->count * sizeof(double);
		case ARG_DIST:
			return inner_bytes(arg->dist, head);
		case ARG_DISTS:
			for (int i = 0; i < arg->count; i++)
				bytes += inner_bytes(arg->dists[i], head);
			return bytes;
		case ARG_NAME:
			return bytes + name_bytes(strlen(arg->name));
		case ARG_CHOICE:
			return bytes;
		case ARG_FLAG:
			break;
	}
	return 0;
}

/* NOLINTEND(clang-analyzer-core.NullDereference,clang-analyzer-core.NonNullParamChecker) */

/* Adding zero turns -0 into 0, so that equal values have equal bytes. */
static void *
write_numbers(double *at, const double *numbers, int count)
{
	for (int i = 0; i < count; i++)
		at[i] = numbers[i] + 0.0;
	return at + count;
}

static void *
write_count(Counted *at, size_t count)
{
	at->count = count;
	at->unused = 0;
	return at->items;
}

static inline void *
write_inner(Dist *at, const Dist *inner)
{
	size_t size = inner_size(inner);

	if (size == NORMAL_BYTES)
		memcpy(at, inner, NORMAL_BYTES);
	else
		memcpy(at, inner, size);
	at->length_word = size;
	return (char *) at + size;
}

/* Returns where the next field starts. */
static void *
write_field(void *at, const DistArg *arg, ArgumentKind kind)
{
	size_t length;

	switch (kind)
	{
		case ARG_NUMBER:
			return write_numbers(at, &arg->number, 1);
		case ARG_NUMBERS:
		case ARG_DRAWS:
			return write_numbers(write_count(at, arg->count), arg->numbers, arg->count);
		case ARG_DIST:
			return write_inner(at, arg->dist);
		case ARG_DISTS:
			at = write_count(at, arg->count);
			for (int i = 0; i < arg->count; i++)
				at = write_inner(at, arg->dists[i]);
			return at;
		case ARG_NAME:
			length = strlen(arg->name);
			at = memset(write_count(at, length), 0, name_bytes(length));
			return (char *) memcpy(at, arg->name, length) + name_bytes(length);
		case ARG_CHOICE:
			return write_count(at, arg->choice);
		case ARG_FLAG:
			break;
	}
	return at;
}

static inline Dist *
start_dist(const Dist *head, size_t size)
{
	Dist *dist;

	require_nesting(head->depth);
	if (size > MAX_VALUE_BYTES)
		fail(FAIL_LIMIT, "forecast would be larger than 1 GB");
	dist = allocate(size);
	*dist = (Dist){size, head->version, head->family, head->depth};
	return dist;
}

Dist *
dist_make(FamilyId id, DistArg *args)
{
	const Family *family = families[id];
	size_t size = sizeof(Dist);
	Dist head = {.version = family_version(id), .family = id};
	bool has_nulls = false;
	Dist *dist;
	void *at;

	for (int i = 0; i < family->n_arguments; i++)
		has_nulls |= args[i].has_nulls;
	if (has_nulls && !resolve_null_items(family, args))
		return NULL;
	for (int i = 0; i < family->n_arguments; i++)
		check_argument(family, &family->arguments[i], &args[i]);
	if (family->check != NULL && (dist = family->check(args)) != NULL)
		return dist;

	for (int i = 0; i < family->n_arguments; i++)
	{
		if (family->arguments[i].kind == ARG_DISTS && args[i].count == 0)
			return NULL;
		size += field_bytes(&args[i], family->arguments[i].kind, &head);
	}
	dist = start_dist(&head, size);
	at = dist->fields;
	for (int i = 0; i < family->n_arguments; i++)
		at = write_field(at, &args[i], family->arguments[i].kind);
	return dist;
}

Dist *
dist_make_like(const Dist *pool, const Dist *const *components)
{
	const Counted *normals = (const Counted *) pool->fields;
	int count = (int) normals->count;
	size_t head_bytes = sizeof(Dist) + sizeof(Counted);
	size_t rest_bytes = pool->length_word - head_bytes - count * NORMAL_BYTES;
	size_t size = head_bytes + rest_bytes;
	Dist head = {.version = pool->version, .family = pool->family};
	Dist *dist;
	void *at;

	for (int i = 0; i < count; i++)
		size += inner_bytes(components[i], &head);
	dist = start_dist(&head, size);
	at = write_count((Counted *) dist->fields, count);
	for (int i = 0; i < count; i++)
		at = write_inner(at, components[i]);
	memcpy(at, (const char *) normals->items + count * NORMAL_BYTES, rest_bytes);
	return dist;
}

Dist *
dist_make_present(FamilyId id, DistArg *args)
{
	Dist *dist = dist_make(id, args);

	if (dist == NULL)
		fail(FAIL_INVALID_PARAMETER, "%s needs at least one %s", families[id]->name,
			 families[id]->arguments[0].kind == ARG_DISTS ? "component" : "value that is not null");
	return dist;
}

Dist *
dist_make_point(double x)
{
	return dist_make(FAMILY_POINT, (DistArg[MAX_ARGUMENTS]){NUMBER_ARG(x)});
}

Dist *
dist_make_normal(double mean, double stddev)
{
	Dist *dist;

	if (!in_domain(mean, DOMAIN_FINITE) || !in_domain(stddev, DOMAIN_POSITIVE))
		return dist_make(FAMILY_NORMAL,
						 (DistArg[MAX_ARGUMENTS]){NUMBER_ARG(mean), NUMBER_ARG(stddev)});
	dist = allocate(NORMAL_BYTES);
	*dist = (Dist){NORMAL_BYTES, DIST_FIRST_VERSION, FAMILY_NORMAL};
	write_numbers(dist->fields, (double[]){mean, stddev}, 2);
	return dist;
}
