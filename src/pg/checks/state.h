/* The support functions of the diagnostics whose state is of type internal. */
#ifndef POOL_PG_CHECKS_STATE_H
#define POOL_PG_CHECKS_STATE_H

#include "pg/checks/support.h"

/* The state that a row or another state is added to, made by NAME_create if there is none yet. */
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
