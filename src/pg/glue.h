/* The way from SQL values to the core's and back. Every file here includes this first. */
#ifndef POOL_PG_GLUE_H
#define POOL_PG_GLUE_H

#include "pg/compat.h"

#include "fmgr.h"
#include "utils/array.h"

#include "base/json.h"
#include "base/require.h"
#include "base/wire.h"
#include "forecast/family.h"

/* Everything else in the library is hidden, so the core's names cannot clash with the server's. */
#define EXPORTED __attribute__((visibility("default")))

/* Begins the definition of a function that the extension's script declares. */
#define SQL_FUNCTION(name)                                                                         \
	extern EXPORTED Datum name(PG_FUNCTION_ARGS);                                                  \
	extern EXPORTED const Pg_finfo_record *CppConcat(pg_finfo_, name)(void);                       \
	PG_FUNCTION_INFO_V1(name);                                                                     \
	Datum name(PG_FUNCTION_ARGS)

/* An arena of the core is a memory context. */
static inline Arena *
arena_of(MemoryContext context)
{
	return (Arena *) context;
}

/* The context of the calling aggregate's state; an error if the caller is not an aggregate. */
extern MemoryContext aggregate_context(FunctionCallInfo fcinfo);

/* Argument n, checked against its domain. `what` is its name in SQL. */
static inline double
number_argument(FunctionCallInfo fcinfo, int n, const char *what, Domain domain)
{
	return admit(what, PG_GETARG_FLOAT8(n), domain);
}

/* Whether argument n is NULL, or missing from this overload. */
static inline bool
argument_is_absent(FunctionCallInfo fcinfo, int n)
{
	return n >= PG_NARGS() || PG_ARGISNULL(n);
}

/* Whether any of the first `count` arguments after the state is NULL. */
static inline bool
row_has_null(FunctionCallInfo fcinfo, int count)
{
	for (int i = 1; i <= count; i++)
	{
		if (PG_ARGISNULL(i))
			return true;
	}
	return false;
}

/* The result of a state function for a row that it skips. */
static inline Datum
unchanged_state(FunctionCallInfo fcinfo)
{
	fcinfo->isnull = PG_ARGISNULL(0);
	return PG_GETARG_DATUM(0);
}

extern _Noreturn void fail_stored_dist(const Dist *dist);

/* The value itself, or a copy if it has a short header, is compressed or is out of line. */
static inline const Dist *
dist_from_datum(Datum datum)
{
	struct varlena *value = (struct varlena *) DatumGetPointer(datum);
	const Dist *dist = (const Dist *) (VARATT_IS_EXTENDED(value) ? pg_detoast_datum(value) : value);

	if (unlikely(dist->version < DIST_FIRST_VERSION || dist->version > DIST_LATEST_VERSION ||
				 families[dist->family] == NULL))
		fail_stored_dist(dist);
	return dist;
}

/* Takes over a Dist fresh from the core. */
static inline Datum
dist_datum(Dist *dist)
{
	size_t size = dist->length_word;

	SET_VARSIZE(dist, size);
	return PointerGetDatum(dist);
}

/* The same as a function's result, where NULL is SQL's NULL. */
extern Datum dist_result(FunctionCallInfo fcinfo, Dist *dist);

/*
 * Argument n, opened in `space`, or kept from an earlier call where that saves work. It uses the
 * function's fn_extra.
 */
extern const Forecast *forecast_argument(FunctionCallInfo fcinfo, int n, Forecast *space);

/* A number as a function's result, where NaN, the core's "undefined", is SQL's NULL. */
extern Datum number_result(FunctionCallInfo fcinfo, double value);

/*
 * Arrays may start at any index. One with two dimensions is accepted if it is a single row or
 * column, as array_agg makes them; a true matrix is an error.
 */
typedef enum NullItems
{
	NULL_ITEMS_REFUSED,
	NULL_ITEMS_SKIPPED,
	NULL_ITEMS_AS_NAN, /* a NaN in the array itself is then an error */
} NullItems;

/* The number of items in such an array. */
extern int count_items(const ArrayType *array, const char *what);

/* `present` is the array's ARR_NULLBITMAP. */
static inline bool
item_is_null(const bits8 *present, int i)
{
	return present != NULL && (present[i / 8] & (1 << i % 8)) == 0;
}

/* A new copy of the items of a float8[]. */
extern double *numbers_from_datum(Datum datum, const char *what, NullItems nulls, int *count);

/* The items themselves, unchecked, or NULL if one of them is NULL. */
extern const double *numbers_in_place(Datum datum, const char *what, int *count);

extern Datum numbers_datum(const double *values, int count);

/* The items of a dist[], at most MAX_COMPONENTS, in a new list with NULL for those absent. */
extern DistArg components_from_datum(Datum datum);

/* The same without allocation, for loops over rows. `components` has room for MAX_COMPONENTS. */
extern int read_components(Datum datum, const Dist **components);

static inline bool
has_component(const Dist *const *components, int count)
{
	for (int i = 0; i < count; i++)
	{
		if (components[i] != NULL)
			return true;
	}
	return false;
}

extern int choice_from_datum(Datum datum, const Choices *choices);

extern const Json *json_from_datum(Datum datum, const char *what);

/* `json` is an object or an array that the core wrote. */
extern Datum jsonb_datum(const ByteBuffer *json);

/* All that is left of a receive function's message, which then counts as read. */
extern Wire wire_from_message(Datum message, const char *what);

extern Wire wire_from_bytea(Datum bytes, const char *what);

/* A text or bytea with the buffer's contents. */
extern Datum varlena_datum(const ByteBuffer *buffer);

/* The internal state that a row or a state is added to, made by NAME_create if there is none. */
#define STATE_TO_UPDATE(name)                                                                      \
	(PG_ARGISNULL(0) ? name##_create(arena_of(aggregate_context(fcinfo)))                          \
					 : (void *) PG_GETARG_POINTER(0))

/*
 * Defines pool_NAME_combine, _serialize and _deserialize from the core's NAME_create, _merge,
 * _to_wire and _from_wire. A state that arrives is short-lived, so it is merged and never adopted.
 */
#define PARALLEL_STATE_FUNCTIONS(Type, name)                                                       \
	SQL_FUNCTION(pool_##name##_combine)                                                            \
	{                                                                                              \
		Type *state; /* NOLINT(bugprone-macro-parentheses) */                                      \
                                                                                                   \
		if (PG_ARGISNULL(1))                                                                       \
			return unchanged_state(fcinfo);                                                        \
		state = STATE_TO_UPDATE(name);                                                             \
		name##_merge(state, (const Type *) PG_GETARG_POINTER(1));                                  \
		PG_RETURN_POINTER(state);                                                                  \
	}                                                                                              \
                                                                                                   \
	SQL_FUNCTION(pool_##name##_serialize)                                                          \
	{                                                                                              \
		ByteBuffer out = {0};                                                                      \
                                                                                                   \
		name##_to_wire(&out, (const Type *) PG_GETARG_POINTER(0));                                 \
		return varlena_datum(&out);                                                                \
	}                                                                                              \
                                                                                                   \
	SQL_FUNCTION(pool_##name##_deserialize)                                                        \
	{                                                                                              \
		Wire in = wire_from_bytea(PG_GETARG_DATUM(0), "internal");                                 \
		void *state = name##_from_wire(&in);                                                       \
                                                                                                   \
		wire_expect_end(&in);                                                                      \
		PG_RETURN_POINTER(state);                                                                  \
	}

#endif
