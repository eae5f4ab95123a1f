#include "base/json.h"

#include <math.h>
#include <string.h>

#include "base/require.h"
#include "base/scan.h"

/* Beyond anything valid, so that callers' own limits speak first; they bound stack and memory. */
#define MAX_JSON_DEPTH 64
#define MAX_JSON_ITEMS (1 << 21)

static void parse_value(Scanner *in, Json *value, int depth);

/* After the opening bracket. */
static void
parse_items(Scanner *in, Json *value, int depth)
{
	char closing = value->kind == JSON_OBJECT ? '}' : ']';
	int capacity = 4;

	require_at_most("levels of nesting in JSON", depth + 1, MAX_JSON_DEPTH);
	if (scan_accept(in, closing))
		return;

	value->items = allocate(capacity * sizeof(Json));
	do
	{
		Json item = {0};

		check_interrupts();
		if (value->count == capacity)
		{
			require_at_most("items in a JSON array or object", capacity + 1, MAX_JSON_ITEMS);
			capacity *= 2;
			value->items = reallocate(value->items, capacity * sizeof(Json));
		}
		if (value->kind == JSON_OBJECT)
		{
			item.key = scan_string(in);
			scan_expect(in, ':');
		}
		parse_value(in, &item, depth + 1);
		value->items[value->count++] = item;
	} while (scan_accept(in, ','));
	scan_expect(in, closing);
}

static void
parse_value(Scanner *in, Json *value, int depth)
{
	char first = scan_peek(in);

	if (scan_accept(in, '{') || scan_accept(in, '['))
	{
		value->kind = first == '{' ? JSON_OBJECT : JSON_ARRAY;
		parse_items(in, value, depth);
	}
	else if (first == '"')
	{
		value->kind = JSON_STRING;
		value->string = scan_string(in);
	}
	else if (first == '-' || (first >= '0' && first <= '9'))
	{
		value->kind = JSON_NUMBER;
		value->number = scan_number(in);
	}
	else if (scan_accept_word(in, "true") || scan_accept_word(in, "false"))
	{
		value->kind = JSON_BOOLEAN;
		value->boolean = first == 't' || first == 'T';
	}
	else if (scan_accept_word(in, "null"))
		value->kind = JSON_NULL;
	else
		scan_fail(in, "a JSON value");
}

const Json *
json_parse(const char *text, const char *what)
{
	Scanner in = {.start = text, .at = text, .what = what};
	Json *value = allocate_zeros(sizeof(Json));

	parse_value(&in, value, 0);
	scan_expect_end(&in);
	return value;
}

const Json *
json_member(const Json *object, const char *key)
{
	if (object->kind != JSON_OBJECT)
		return NULL;
	for (int i = object->count - 1; i >= 0; i--)
	{
		if (strcmp(object->items[i].key, key) == 0)
			return &object->items[i];
	}
	return NULL;
}

const char *
json_kind_name(JsonKind kind)
{
	static const char *const names[] = {
		[JSON_NULL] = "null",       [JSON_BOOLEAN] = "a boolean", [JSON_NUMBER] = "a number",
		[JSON_STRING] = "a string", [JSON_ARRAY] = "an array",    [JSON_OBJECT] = "an object",
	};

	return names[kind];
}

const Json *
json_expect(const Json *value, JsonKind kind, const char *what, const char *message)
{
	if (value->kind != kind)
		fail_with(FAIL_INVALID_TEXT,
				  format_text("Expected %s for \"%s\", but found %s.", json_kind_name(kind), what,
							  json_kind_name(value->kind)),
				  NULL, "%s", message);
	return value;
}

bool
json_get_number(const Json *value, double *number)
{
	const char *word = value->kind == JSON_STRING ? value->string : "";

	if (value->kind == JSON_NUMBER)
		*number = value->number;
	else if (strcmp(word, "Infinity") == 0)
		*number = INFINITY;
	else if (strcmp(word, "-Infinity") == 0)
		*number = -INFINITY;
	else if (strcmp(word, "NaN") == 0)
		*number = NAN;
	else
		return false;
	return true;
}

void
json_put_string(ByteBuffer *out, const char *text)
{
	buffer_add_char(out, '"');
	for (int64_t i = 0; text[i] != '\0'; i++)
	{
		unsigned char c = text[i];

		check_interrupts_at(i);
		if (c == '"' || c == '\\')
			buffer_add_char(out, '\\');
		if (c < ' ')
			buffer_format(out, "\\u%04x", c);
		else
			buffer_add_char(out, text[i]);
	}
	buffer_add_char(out, '"');
}

void
json_put_number(ByteBuffer *out, double value)
{
	if (isfinite(value))
		buffer_add_number(out, value);
	else
		json_put_string(out, number_text(value));
}
