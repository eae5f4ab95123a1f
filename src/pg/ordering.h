/* The functions behind the btree and hash operator classes of a variable-length type. */
#ifndef POOL_PG_ORDERING_H
#define POOL_PG_ORDERING_H

#include "pg/glue.h"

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
