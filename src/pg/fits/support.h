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

/* Warns, once in a statement, of impossible rows; and the second also of fits that did not
 * converge. */
extern void warn_about_rows(const FitSummary *summary);
extern void warn_about_fit(const FitSummary *summary);

/* When the library is loaded. */
extern void fit_warnings_install(void);

#endif
