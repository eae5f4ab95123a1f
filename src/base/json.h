/*
 * JSON, for options and for the text and jsonb forms of values. A jsonb arrives as its text, which
 * keeps every digit.
 */
#ifndef POOL_BASE_JSON_H
#define POOL_BASE_JSON_H

#include "base/buffer.h"

typedef enum JsonKind
{
	JSON_NULL,
	JSON_BOOLEAN,
	JSON_NUMBER,
	JSON_STRING,
	JSON_ARRAY,
	JSON_OBJECT,
} JsonKind;

typedef struct Json
{
	JsonKind kind;
	int count;       /* of an array's or an object's items */
	const char *key; /* if this is an item of an object */
	union
	{
		bool boolean;
		double number;
		const char *string;
		struct Json *items;
	};
} Json;

/* `what` names the type or argument in errors. */
extern const Json *json_parse(const char *text, const char *what);

/* NULL if the object has no such key; the last, as in jsonb, if it has several. */
extern const Json *json_member(const Json *object, const char *key);

/* "a number", "an array" and so on, for messages. */
extern const char *json_kind_name(JsonKind kind);

/* The value, which must be of this kind. `what` names it, and `message` is the error's. */
extern const Json *json_expect(const Json *value, JsonKind kind, const char *what,
							   const char *message);

/* Reads a number, or the string "Infinity", "-Infinity" or "NaN". False for anything else. */
extern bool json_get_number(const Json *value, double *number);

extern void json_put_string(ByteBuffer *out, const char *text);
extern void json_put_number(ByteBuffer *out, double value);

#endif
