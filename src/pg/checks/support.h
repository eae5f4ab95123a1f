/* What the diagnostics' state functions share. */
#ifndef POOL_PG_CHECKS_SUPPORT_H
#define POOL_PG_CHECKS_SUPPORT_H

#include "pg/checks/rows.h"

#include "check/pit.h"
#include "check/reliability.h"

/* For a state function whose arguments are (state, d, y, ...). */
static inline double
outcome_argument(FunctionCallInfo fcinfo)
{
	return number_argument(fcinfo, 2, "y", DOMAIN_EXTENDED);
}

static inline Pit
pit_of_arguments(FunctionCallInfo fcinfo)
{
	Forecast space;

	return pit_of(forecast_argument(fcinfo, 1, &space), outcome_argument(fcinfo));
}

/* For one whose arguments are (state, p, outcome, ...). */
static inline double
probability_argument(FunctionCallInfo fcinfo)
{
	return number_argument(fcinfo, 1, "p", DOMAIN_PROBABILITY);
}

extern Datum reliability_datum(FunctionCallInfo fcinfo, const ReliabilityBin *bins, int count);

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
