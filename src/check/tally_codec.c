/*
 * The text and binary forms of a tally. Anyone can write these, so what is read must be a tally
 * that some rows could have produced, at least as far as the final functions rely on it.
 */
#include "check/tally.h"

#include <string.h>

#define TYPE_NAME "pool_tally"

/* Shares are rounded one by one, so their total may stray from the count of cases. */
#define SHARE_SLACK 1e-9

static bool
sum_is_possible(Sum sum, Term term, double n)
{
	if (isfinite(sum.value) ? sum.value + sum.rest != sum.value : sum.rest != 0)
		return false;
	if (n == 0)
		return sum.value == 0;
	if (term == TERM_ANY)
		return true;
	if (term == TERM_NON_NEGATIVE)
		return !(sum.value < 0);
	return sum.value >= 0 && sum.value <= n * (1 + SHARE_SLACK);
}

/* A sentence on what is wrong with the sums, or NULL. */
static const char *
fault_in_sums(const Tally *tally)
{
	const TallyLayout *layout = tally_layout(tally->kind);
	double n = (double) tally->n;

	for (int column = 0; column < layout->width; column++)
	{
		Sum total = {0};

		for (int at = column; at < tally_sum_count(tally); at += layout->width)
		{
			if (!sum_is_possible(tally->sums[at], layout->terms[column], n))
				return format_text("Sum %d cannot come from %.0f cases.", at + 1, n);
			sum_merge(&total, tally->sums[at]);
		}
		if (layout->terms[column] == TERM_PART && fabs(total.value - n) > n * SHARE_SLACK)
			return format_text("The bins hold %s cases, not %.0f.", number_text(total.value), n);
	}
	return layout->fault != NULL ? layout->fault(tally) : NULL;
}

void
tally_to_text(ByteBuffer *out, const Tally *tally)
{
	const double *keys = tally_keys(tally);

	buffer_format(out, "{\"version\":%d,\"kind\":\"%s\",\"n\":%lld,\"keys\":[", tally->version,
				  tally_layout(tally->kind)->name, (long long) tally->n);
	for (int i = 0; keys != NULL && i < tally->cells; i++)
	{
		buffer_add(out, i > 0 ? "," : "");
		json_put_number(out, keys[i]);
	}
	buffer_add(out, "],\"sums\":[");
	for (int i = 0; i < tally_sum_count(tally); i++)
	{
		buffer_add(out, i > 0 ? "," : "");
		json_put_number(out, tally->sums[i].value);
		buffer_add_char(out, ',');
		json_put_number(out, tally->sums[i].rest);
		check_interrupts_at(i);
	}
	buffer_add(out, "]}");
}

static _Noreturn void
fail_text(const char *detail)
{
	fail_with(FAIL_INVALID_TEXT, detail, NULL, "invalid input syntax for type " TYPE_NAME);
}

static const Json *
member(const Json *object, const char *key, JsonKind kind)
{
	const Json *found = json_member(object, key);

	if (found == NULL || found->kind != kind)
		fail_text(
			format_text("Expected an object in which \"%s\" is %s.", key, json_kind_name(kind)));
	return found;
}

static double *
numbers_member(const Json *object, const char *key, int *count)
{
	const Json *array = member(object, key, JSON_ARRAY);
	double *numbers = allocate(array->count * sizeof(double));

	for (int i = 0; i < array->count; i++)
	{
		if (!json_get_number(&array->items[i], &numbers[i]))
			fail_text(format_text("Item %d of \"%s\" is not a number.", i + 1, key));
	}
	*count = array->count;
	return numbers;
}

static TallyKind
kind_by_name(const char *name)
{
	for (TallyKind kind = 0; kind < TALLY_KINDS; kind++)
	{
		if (strcmp(name, tally_layout(kind)->name) == 0)
			return kind;
	}
	fail_text(format_text("There is no kind \"%s\".", name));
}

/* A tally of no cases with the cells that the text describes. */
static Tally *
create_from_json(const Json *json, int n_numbers)
{
	TallyKind kind = kind_by_name(member(json, "kind", JSON_STRING)->string);
	const TallyLayout *layout = tally_layout(kind);
	int cells = n_numbers / (2 * layout->width);
	int n_keys;
	const double *keys = numbers_member(json, "keys", &n_keys);

	if (n_numbers != cells * 2 * layout->width || n_keys != (layout->keyed ? cells : 0))
		fail_text(format_text("A state of %s cannot have %d keys with %d numbers in its sums.",
							  layout->name, n_keys, n_numbers));
	return tally_create(NULL, kind, cells, keys);
}

Tally *
tally_from_text(const char *text)
{
	const Json *json = json_parse(text, TYPE_NAME);
	double version = member(json, "version", JSON_NUMBER)->number;
	double n;
	int n_numbers;
	const double *numbers;
	const char *fault;
	Tally *tally;

	if (version != TALLY_FORMAT_VERSION)
		fail_text(format_text("Format version %s is not known.", number_text(version)));
	n = member(json, "n", JSON_NUMBER)->number;
	if (!(n >= 0 && n <= (double) MAX_TALLY_CASES) || n != floor(n))
		fail_text(format_text("%s is not a count of cases.", number_text(n)));

	numbers = numbers_member(json, "sums", &n_numbers);
	tally = create_from_json(json, n_numbers);
	tally->n = (int64_t) n;
	memcpy(tally->sums, numbers, n_numbers * sizeof(double));
	fault = fault_in_sums(tally);
	if (fault != NULL)
		fail_text(fault);
	return tally;
}

void
sum_to_wire(ByteBuffer *out, Sum sum)
{
	wire_put_double(out, sum.value);
	wire_put_double(out, sum.rest);
}

Sum
sum_from_wire(Wire *in)
{
	double value = wire_get_double(in);

	return (Sum){value, wire_get_double(in)};
}

void
tally_to_wire(ByteBuffer *out, const Tally *tally)
{
	const double *keys = tally_keys(tally);

	wire_put_byte(out, tally->version);
	wire_put_byte(out, tally->kind);
	wire_put_int64(out, tally->n);
	wire_put_uint32(out, tally->cells);
	for (int i = 0; keys != NULL && i < tally->cells; i++)
		wire_put_double(out, keys[i]);
	for (int i = 0; i < tally_sum_count(tally); i++)
		sum_to_wire(out, tally->sums[i]);
}

/* A tally of no cases with the cells that come next. */
static Tally *
create_from_wire(Wire *in, TallyKind kind)
{
	const TallyLayout *layout = tally_layout(kind);
	int cells = wire_get_count(in, layout->width * sizeof(Sum));
	double *keys = NULL;

	if (layout->keyed)
	{
		keys = allocate(cells * sizeof(double));
		for (int i = 0; i < cells; i++)
			keys[i] = wire_get_double(in);
	}
	return tally_create(NULL, kind, cells, keys);
}

Tally *
tally_from_wire(Wire *in)
{
	int version = wire_get_byte(in);
	int kind = wire_get_byte(in);
	int64_t n = wire_get_int64(in);
	const char *fault;
	Tally *tally;

	if (version != TALLY_FORMAT_VERSION)
		wire_fail(in, format_text("Format version %d is not known.", version));
	if (kind >= TALLY_KINDS)
		wire_fail(in, format_text("There is no kind %d.", kind));
	if (n < 0 || n > MAX_TALLY_CASES)
		wire_fail(in, format_text("%lld is not a count of cases.", (long long) n));

	tally = create_from_wire(in, kind);
	tally->n = n;
	for (int i = 0; i < tally_sum_count(tally); i++)
		tally->sums[i] = sum_from_wire(in);
	fault = fault_in_sums(tally);
	if (fault != NULL)
		wire_fail(in, fault);
	return tally;
}
