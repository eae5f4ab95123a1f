/* The binary form of a forecast: a version, then a family's id and its arguments in order. */
#include "forecast/codec/codec.h"
#include "forecast/family.h"

/* A new family does not change it, since the reader checks every id that it meets. */
#define WIRE_VERSION 1

static Dist *get_dist(Wire *in, int depth);

static DistArg
get_argument(Wire *in, const Argument *declared, int depth)
{
	DistArg arg = {.given = true};

	switch (declared->kind)
	{
		case ARG_NUMBER:
			return NUMBER_ARG(wire_get_double(in));
		case ARG_NUMBERS:
		case ARG_DRAWS:
			arg.count = wire_get_count(in, sizeof(double));
			require_room(declared, arg.count);
			arg.numbers = allocate(arg.count * sizeof(double));
			for (int i = 0; i < arg.count; i++)
				arg.numbers[i] = wire_get_double(in);
			return arg;
		case ARG_DIST:
			return DIST_ARG(get_dist(in, depth + 1));
		case ARG_DISTS:
			arg.count = wire_get_count(in, 1);
			require_room(declared, arg.count);
			arg.dists = allocate(arg.count * sizeof(Dist *));
			for (int i = 0; i < arg.count; i++)
				arg.dists[i] = get_dist(in, depth + 1);
			return arg;
		case ARG_NAME:
			return NAME_ARG(wire_get_text(in));
		case ARG_CHOICE:
			arg.choice = wire_get_byte(in);
			if (arg.choice >= declared->choices->count)
				wire_fail(in, format_text("No %s has the number %d.", declared->name, arg.choice));
			return arg;
		case ARG_FLAG:
			break;
	}
	return FLAG_ARG(false);
}

static Dist *
get_dist(Wire *in, int depth)
{
	uint8_t id = wire_get_byte(in);
	const Family *family = families[id];
	DistArg args[MAX_ARGUMENTS] = {0};

	require_nesting(depth);
	check_interrupts();
	if (family == NULL)
		wire_fail(in, format_text("No family has the number %d.", id));
	for (int i = 0; i < family->n_arguments; i++)
		args[i] = get_argument(in, &family->arguments[i], depth);
	return dist_make_present(id, args);
}

Dist *
dist_from_wire(Wire *in)
{
	uint8_t version = wire_get_byte(in);

	if (version != WIRE_VERSION)
		wire_fail(in, format_text("The format version is %d, but this release reads only %d.",
								  version, WIRE_VERSION));
	return get_dist(in, 0);
}

static void
put_dist(ByteBuffer *out, const Dist *dist)
{
	const Family *family = families[dist->family];
	DistArg args[MAX_ARGUMENTS];

	check_interrupts();
	dist_arguments(dist, args);
	wire_put_byte(out, dist->family);
	for (int i = 0; i < family->n_arguments; i++)
	{
		const DistArg *arg = &args[i];

		switch (family->arguments[i].kind)
		{
			case ARG_NUMBER:
				wire_put_double(out, arg->number);
				break;
			case ARG_NUMBERS:
			case ARG_DRAWS:
				wire_put_uint32(out, arg->count);
				for (int j = 0; j < arg->count; j++)
					wire_put_double(out, arg->numbers[j]);
				break;
			case ARG_DIST:
				put_dist(out, arg->dist);
				break;
			case ARG_DISTS:
				wire_put_uint32(out, arg->count);
				for (int j = 0; j < arg->count; j++)
					put_dist(out, arg->dists[j]);
				break;
			case ARG_NAME:
				wire_put_text(out, arg->name);
				break;
			case ARG_CHOICE:
				wire_put_byte(out, arg->choice);
				break;
			case ARG_FLAG:
				break;
		}
	}
}

void
dist_to_wire(ByteBuffer *out, const Dist *dist)
{
	wire_put_byte(out, WIRE_VERSION);
	put_dist(out, dist);
}
