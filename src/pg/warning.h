/* Warnings that come once in a statement, however many rows or calls give cause for them. */
#ifndef POOL_PG_WARNING_H
#define POOL_PG_WARNING_H

#include "pg/glue.h"

typedef enum Warning
{
	WARN_UNCONVERGED,
	WARN_IMPOSSIBLE_ROWS,
	WARN_CASES_LEFT_OUT,
	WARN_NO_CASE_SCORED,
	WARN_UNCONVERGED_CANDIDATE,
	WARN_NEAR_NAME,
	WARN_NO_KNOWN_NAME,
	WARN_LEVELS_LOST,
	WARN_BRIER_OF_CLASSES,
	WARN_INPUT = 48, /* and onwards: the core's InputWarning */
} Warning;

/* True the first time that it is asked about this kind in the statement. */
extern bool warning_is_due(Warning kind);

#endif
