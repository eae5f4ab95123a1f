/* What the SQL functions that fit models share. */
#ifndef POOL_PG_FITS_SUPPORT_H
#define POOL_PG_FITS_SUPPORT_H

#include "pg/glue.h"

#include "model/method.h"

/* The setting pool.max_fit_memory, in kilobytes. */
extern int max_fit_memory;

/* The setting pool.report_progress. */
extern bool report_progress;

static inline size_t
fit_memory_limit(void)
{
	return (size_t) max_fit_memory * 1024;
}

/* Warns if the fit did not converge or left out impossible rows, once for each in a query. */
extern void warn_about_fit(FunctionCallInfo fcinfo, const FitSummary *summary);

#endif
