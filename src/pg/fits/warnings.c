/*
 * The warnings of the fits, each at most once in a statement however many groups or frames it has.
 * That about convergence waits until the outermost query has run, so that it can give the count.
 */
#include "pg/fits/support.h"

#include "access/parallel.h"
#include "executor/executor.h"
#include "tcop/pquery.h"
#include "utils/guc.h"

#include "pg/warning.h"

typedef struct FitCounts
{
	int64 n_fits;
	int64 n_unconverged;
	int64 rows_of_first; /* of the unconverged */
} FitCounts;

static ExecutorRun_hook_type next_run_hook;
static ExecutorFinish_hook_type next_finish_hook;

/* A query that was running when the library was loaded is not among these. */
static int n_running;
static int outermost_message_level;
static FitCounts counts;

static void
count_fit(FitCounts *seen, const FitSummary *summary)
{
	seen->n_fits++;
	if (!summary->converged && seen->n_unconverged++ == 0)
		seen->rows_of_first = summary->n;
}

static void
warn_about_convergence(FitCounts seen, bool is_fetch)
{
	const char *scope = "";

	if (seen.n_unconverged == 0 || !warning_is_due(WARN_UNCONVERGED))
		return;
	if (IsParallelWorker())
		scope = " Each parallel worker counts its own fits.";
	else if (is_fetch)
		scope = " The count is of one fetch from a cursor.";
	ereport(
		WARNING,
		seen.n_fits == 1 ? errmsg("a fit did not converge")
						 : errmsg("%lld of %lld fits did not converge",
								  (long long) seen.n_unconverged, (long long) seen.n_fits),
		seen.n_fits == 1
			? errdetail("Its likelihood has no maximum, or max_iterations was too low to reach it.")
			: errdetail(
				  "The first had n = %lld. Its likelihood has no maximum, or max_iterations was too low to reach it. Groups and frames count even if the query does not return them.%s",
				  (long long) seen.rows_of_first, scope),
		errhint(
			"Find such models with WHERE NOT (pool_summary(model)).converged. Use more rows, fewer parameters, or for a pool the option shape_shrinkage."));
}

/* This also forgets the fits of a query that ended in an error. */
static void
enter_query(void)
{
	if (n_running++ > 0)
		return;
	counts = (FitCounts){0};
	outermost_message_level = client_min_messages;
}

static void
run_query(EXECUTOR_RUN_PARAMETERS)
{
	enter_query();
	PG_TRY();
	{
		(next_run_hook != NULL ? next_run_hook : standard_ExecutorRun)(EXECUTOR_RUN_ARGUMENTS);
	}
	PG_FINALLY();
	{
		n_running--;
	}
	PG_END_TRY();
	if (n_running == 0)
		warn_about_convergence(counts, count > 0 && ActivePortal != NULL &&
										   ActivePortal->queryDesc == query);
}

/* AFTER triggers run here, and so does a data-modifying WITH that nothing reads. */
static void
finish_query(QueryDesc *query)
{
	enter_query();
	PG_TRY();
	{
		(next_finish_hook != NULL ? next_finish_hook : standard_ExecutorFinish)(query);
	}
	PG_FINALLY();
	{
		n_running--;
	}
	PG_END_TRY();
	if (n_running == 0)
		warn_about_convergence(counts, false);
}

void
fit_warnings_install(void)
{
	next_run_hook = ExecutorRun_hook;
	ExecutorRun_hook = run_query;
	next_finish_hook = ExecutorFinish_hook;
	ExecutorFinish_hook = finish_query;
}

void
warn_about_rows(const FitSummary *summary)
{
	if (summary->n_impossible > 0 && warning_is_due(WARN_IMPOSSIBLE_ROWS))
		ereport(
			WARNING, errmsg("a fit left out rows whose outcome is impossible"),
			errdetail(
				"In %lld of its %lld rows, every component gave the outcome zero likelihood, it lay at the very end of every support, or a density was infinite.",
				(long long) summary->n_impossible,
				(long long) (summary->n + summary->n_impossible)),
			errhint(
				"pool_summary counts them as n_impossible. For outcomes that are counts or rounded, use dist_rounded. For draws, use tlp_fit with \"weights\": \"skill\"."));
}

/* Whether a function has turned warnings off for itself, which will be undone by the query's end.
 */
static bool
is_silenced(void)
{
	return client_min_messages > WARNING && outermost_message_level <= WARNING;
}

void
warn_about_fit(const FitSummary *summary)
{
	FitCounts alone = {0};

	warn_about_rows(summary);
	if (n_running == 0)
	{
		count_fit(&alone, summary);
		warn_about_convergence(alone, false);
	}
	else if (!is_silenced())
		count_fit(&counts, summary);
}
