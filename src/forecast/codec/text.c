/* The text form of a forecast: its constructor's call, with arrays in square brackets. */
#include "base/scan.h"
#include "forecast/codec/codec.h"
#include "forecast/family.h"

static Dist *parse_dist(Scanner *in, int depth);

/* Returns the list, with room for one more item. It doubles at each power of two. */
static void *
extend_list(void *items, int count, size_t item_bytes, const Argument *declared)
{
	check_interrupts_at(count);
	require_room(declared, count + 1);
	if (count > 0 && (count & (count - 1)) == 0)
		return reallocate(items, 2 * item_bytes * count);
	return items;
}

static DistArg
parse_list(Scanner *in, const Argument *declared, int depth)
{
	DistArg list = declared->kind == ARG_DISTS ? DISTS_ARG(allocate(sizeof(Dist *)), 0)
											   : NUMBERS_ARG(allocate(sizeof(double)), 0);

	scan_expect(in, '[');
	if (scan_accept(in, ']'))
		return list;
	do
	{
		if (declared->kind == ARG_DISTS)
		{
			list.dists = extend_list(list.dists, list.count, sizeof(Dist *), declared);
			list.dists[list.count++] = scan_accept_word(in, "null") ? NULL : parse_dist(in, depth);
		}
		else
		{
			bool is_null = scan_accept_word(in, "null");

			if (is_null && declared->kind == ARG_DRAWS)
				continue;
			list.numbers = extend_list(list.numbers, list.count, sizeof(double), declared);
			list.numbers[list.count++] =
				is_null ? NAN : require(declared->name, scan_number(in), DOMAIN_EXTENDED);
			list.has_nulls |= is_null;
		}
	} while (scan_accept(in, ','));
	scan_expect(in, ']');
	return list;
}

static DistArg
parse_argument(Scanner *in, const Argument *declared, int depth)
{
	if (declared->optional && scan_accept_word(in, "null"))
		return NO_ARG;

	switch (declared->kind)
	{
		case ARG_NUMBER:
			return NUMBER_ARG(scan_number(in));
		case ARG_NUMBERS:
		case ARG_DRAWS:
		case ARG_DISTS:
			return parse_list(in, declared, depth + 1);
		case ARG_DIST:
			return DIST_ARG(parse_dist(in, depth + 1));
		case ARG_NAME:
			return NAME_ARG(scan_string(in));
		case ARG_CHOICE:
			return CHOICE_ARG(choice_by_name(
				declared->choices, scan_peek(in) == '"' ? scan_string(in) : scan_word(in)));
		case ARG_FLAG:
			break;
	}
	if (scan_accept_word(in, "true"))
		return FLAG_ARG(true);
	if (!scan_accept_word(in, "false"))
		scan_fail(in, "true or false");
	return FLAG_ARG(false);
}

static const char *
describe_family(const void *family)
{
	if (family == NULL)
		return "Write a constructor's call, such as normal(0, 1).";
	return format_text("The form is %s.", family_signature(family));
}

static Dist *
parse_dist(Scanner *in, int depth)
{
	const void *outer = in->subject;
	const char *name = scan_word(in);
	DistArg args[MAX_ARGUMENTS] = {0};
	FamilyId id;
	const Family *family;

	require_nesting(depth);
	check_interrupts();
	if (*name == '\0')
		scan_fail(in, "the name of a family");
	id = family_by_name(name);
	in->subject = family = families[id];

	for (int i = 0; i < family->n_arguments; i++)
	{
		if (i > 0 && family->arguments[i].optional && scan_peek(in) == ')')
			break;
		scan_expect(in, i == 0 ? '(' : ',');
		args[i] = parse_argument(in, &family->arguments[i], depth);
	}
	scan_expect(in, ')');
	in->subject = outer;
	return dist_make_present(id, args);
}

Dist *
inner_dist_from_text(const char *text, int depth)
{
	Scanner in = {.start = text, .at = text, .what = "type dist", .hint = describe_family};
	Dist *dist;

	if (scan_peek(&in) == '{')
		return inner_dist_from_json(json_parse(text, in.what), depth);
	dist = parse_dist(&in, depth);
	scan_expect_end(&in);
	return dist;
}

Dist *
dist_from_text(const char *text)
{
	return inner_dist_from_text(text, 0);
}

static void
put_argument(ByteBuffer *out, const DistArg *arg, const Argument *declared)
{
	ArgumentKind kind = declared->kind;

	switch (kind)
	{
		case ARG_NUMBER:
			buffer_add_number(out, arg->number);
			break;
		case ARG_NUMBERS:
		case ARG_DRAWS:
		case ARG_DISTS:
			for (int i = 0; i < arg->count; i++)
			{
				check_interrupts_at(i);
				buffer_add_char(out, i == 0 ? '[' : ',');
				if (kind == ARG_DISTS)
					dist_to_text(out, arg->dists[i]);
				else
					buffer_add_number(out, arg->numbers[i]);
			}
			buffer_add_char(out, ']');
			break;
		case ARG_DIST:
			dist_to_text(out, arg->dist);
			break;
		case ARG_NAME:
			json_put_string(out, arg->name);
			break;
		case ARG_CHOICE:
			buffer_add(out, declared->choices->words[arg->choice]);
			break;
		case ARG_FLAG:
			break;
	}
}

void
dist_to_text(ByteBuffer *out, const Dist *dist)
{
	const Family *family = families[dist->family];
	DistArg args[MAX_ARGUMENTS];

	check_interrupts();
	dist_arguments(dist, args);
	buffer_add(out, family->name);
	for (int i = 0; i < family->n_arguments && args[i].given; i++)
	{
		buffer_add_char(out, i == 0 ? '(' : ',');
		put_argument(out, &args[i], &family->arguments[i]);
	}
	buffer_add_char(out, ')');
}
