/* The functions that every variable-length type needs: input and output, and operator classes. */
#ifndef POOL_PG_TYPE_SUPPORT_H
#define POOL_PG_TYPE_SUPPORT_H

#include "pg/glue.h"

/*
 * Defines SYMBOL_in, _out, _recv and _send from the core's NAME_from_text, _to_text, _from_wire
 * and _to_wire. `pack` makes a Datum of what these read, and `unpack` is its reverse.
 */
#define INPUT_OUTPUT_FUNCTIONS(sql_name, symbol, name, pack, unpack)                               \
	SQL_FUNCTION(symbol##_in)                                                                      \
	{                                                                                              \
		return pack(name##_from_text(PG_GETARG_CSTRING(0)));                                       \
	}                                                                                              \
	SQL_FUNCTION(symbol##_out)                                                                     \
	{                                                                                              \
		ByteBuffer out = {0};                                                                      \
		name##_to_text(&out, unpack(PG_GETARG_DATUM(0)));                                          \
		PG_RETURN_CSTRING(out.data);                                                               \
	}                                                                                              \
	SQL_FUNCTION(symbol##_recv)                                                                    \
	{                                                                                              \
		Wire in = wire_from_message(PG_GETARG_DATUM(0), sql_name);                                 \
		Datum value = pack(name##_from_wire(&in));                                                 \
		wire_expect_end(&in);                                                                      \
		return value;                                                                              \
	}                                                                                              \
	SQL_FUNCTION(symbol##_send)                                                                    \
	{                                                                                              \
		ByteBuffer out = {0};                                                                      \
		name##_to_wire(&out, unpack(PG_GETARG_DATUM(0)));                                          \
		return varlena_datum(&out);                                                                \
	}

/* Orders two detoasted values. It finds them equal only if their bytes are, or hashing breaks. */
typedef int (*Comparison)(Datum a, Datum b);

/* These free what they detoast, as an index demands. */
extern int compare_arguments(FunctionCallInfo fcinfo, Comparison compare);
extern Datum hash_argument(FunctionCallInfo fcinfo);

#define ORDERING_OPERATOR(name, compare, test)                                                     \
	SQL_FUNCTION(name)                                                                             \
	{                                                                                              \
		int order = compare_arguments(fcinfo, compare);                                            \
                                                                                                   \
		PG_RETURN_BOOL(test);                                                                      \
	}

/* Defines prefix_eq, _ne, _lt, _le, _gt, _ge, _cmp, and _hash, which takes an optional seed. */
#define ORDERING_FUNCTIONS(prefix, compare)                                                        \
	ORDERING_OPERATOR(prefix##_eq, compare, order == 0)                                            \
	ORDERING_OPERATOR(prefix##_ne, compare, order != 0)                                            \
	ORDERING_OPERATOR(prefix##_lt, compare, order < 0)                                             \
	ORDERING_OPERATOR(prefix##_le, compare, order <= 0)                                            \
	ORDERING_OPERATOR(prefix##_gt, compare, order > 0)                                             \
	ORDERING_OPERATOR(prefix##_ge, compare, order >= 0)                                            \
	SQL_FUNCTION(prefix##_cmp)                                                                     \
	{                                                                                              \
		PG_RETURN_INT32(compare_arguments(fcinfo, compare));                                       \
	}                                                                                              \
	SQL_FUNCTION(prefix##_hash)                                                                    \
	{                                                                                              \
		return hash_argument(fcinfo);                                                              \
	}

#endif
