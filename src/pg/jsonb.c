/*
 * Between jsonb and the text that the core reads and writes. The server's own conversions cannot be
 * cancelled, and take seconds for a forecast of millions of draws.
 */
#include "pg/glue.h"

#include "utils/fmgrprotos.h"
#include "utils/jsonb.h"

#include "base/scan.h"

static void
put_scalar(ByteBuffer *out, const JsonbValue *value)
{
	char *text;

	if (value->type == jbvString)
	{
		text = pnstrdup(value->val.string.val, value->val.string.len);
		json_put_string(out, text);
		pfree(text);
	}
	else if (value->type == jbvNumeric)
	{
		text =
			DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(value->val.numeric)));
		buffer_add(out, text);
		pfree(text);
	}
	else
		buffer_add(out, value->type == jbvNull ? "null" : value->val.boolean ? "true" : "false");
}

const Json *
json_from_datum(Datum datum, const char *what)
{
	Jsonb *jsonb = DatumGetJsonbP(datum);
	JsonbIterator *iterator = JsonbIteratorInit(&jsonb->root);
	JsonbIteratorToken token;
	JsonbValue value;
	ByteBuffer text = {0};
	const char *separator = "";

	while ((token = JsonbIteratorNext(&iterator, &value, false)) != WJB_DONE)
	{
		bool begins = token == WJB_BEGIN_ARRAY || token == WJB_BEGIN_OBJECT;
		bool ends = token == WJB_END_ARRAY || token == WJB_END_OBJECT;

		check_interrupts();

		/* A lone scalar is stored as an array of one. */
		if (JB_ROOT_IS_SCALAR(jsonb) && token != WJB_ELEM)
			continue;
		if (!ends)
			buffer_add(&text, separator);
		if (begins)
			buffer_add_char(&text, token == WJB_BEGIN_ARRAY ? '[' : '{');
		else if (ends)
			buffer_add_char(&text, token == WJB_END_ARRAY ? ']' : '}');
		else
			put_scalar(&text, &value);
		separator = begins ? "" : token == WJB_KEY ? ":" : ",";
	}
	return json_parse(text.data, what);
}

static Numeric
scan_numeric(Scanner *in)
{
	size_t length = strspn(in->at, "0123456789+-.e");
	char *digits = pnstrdup(in->at, length);
	Datum number = DirectFunctionCall3(numeric_in, CStringGetDatum(digits),
									   ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));

	in->at += length;
	pfree(digits);
	return DatumGetNumeric(number);
}

static JsonbValue
scan_scalar(Scanner *in)
{
	if (scan_peek(in) == '"')
	{
		char *string = scan_string(in);

		return (JsonbValue){jbvString, .val.string = {.len = (int) strlen(string), .val = string}};
	}
	if (scan_accept_word(in, "null"))
		return (JsonbValue){jbvNull};
	if (scan_accept_word(in, "true"))
		return (JsonbValue){jbvBool, .val.boolean = true};
	if (scan_accept_word(in, "false"))
		return (JsonbValue){jbvBool, .val.boolean = false};
	return (JsonbValue){jbvNumeric, .val.numeric = scan_numeric(in)};
}

/* The text is the core's own, so its grammar needs no check. */
Datum
jsonb_datum(const ByteBuffer *json)
{
	Scanner in = {.start = json->data, .at = json->data, .what = "type jsonb"};
	JsonbParseState *state = NULL;
	JsonbValue *whole = NULL;

	for (bool follows_key = false; scan_peek(&in) != '\0'; scan_accept(&in, ','))
	{
		bool is_key = false;

		check_interrupts();
		if (scan_accept(&in, '{'))
			pushJsonbValue(&state, WJB_BEGIN_OBJECT, NULL);
		else if (scan_accept(&in, '['))
			pushJsonbValue(&state, WJB_BEGIN_ARRAY, NULL);
		else if (scan_accept(&in, '}'))
			whole = pushJsonbValue(&state, WJB_END_OBJECT, NULL);
		else if (scan_accept(&in, ']'))
			whole = pushJsonbValue(&state, WJB_END_ARRAY, NULL);
		else
		{
			JsonbValue value = scan_scalar(&in);

			is_key = scan_accept(&in, ':');
			pushJsonbValue(&state, is_key ? WJB_KEY : follows_key ? WJB_VALUE : WJB_ELEM, &value);
		}
		follows_key = is_key;
	}
	return JsonbPGetDatum(JsonbValueToJsonb(whole));
}
