/*
 * The warnings of the fits, each at most once in a statement however many groups or frames it has.
 * That about convergence waits until the outermost query has run, so that it can give the count.
 */
#include "pg/fits/support.h"

#include "executor/executor.h"

#include "pg/warning.h"

typedef struct FitCounts
{
	int64 n_fits;
	int64 n_unconverged;
	int64 rows_of_first; /* of the unconverged */
} FitCounts;

static ExecutorRun_hook_type next_run_hook;
static int n_running;
static FitCounts counts;

static void
warn_about_convergence(void)
{
	FitCounts seen = counts;

	counts = (FitCounts){0};
	if (seen.n_unconverged == 0 || !warning_is_due(WARN_UNCONVERGED))
		return;
	ereport(
		WARNING,
		seen.n_fits == 1 ? errmsg("a fit did not converge")
						 : errmsg("%lld of %lld fits did not converge",
								  (long long) seen.n_unconverged, (long long) seen.n_fits),
		seen.n_fits == 1
			? errdetail("Its likelihood has no maximum, or max_iterations was too low to reach it.")
			: errdetail(
				  "The first had n = %lld. Its likelihood has no maximum, or max_iterations was too low to reach it. Groups and frames count even if the query does not return them.",
				  (long long) seen.rows_of_first),
		errhint(
			"Find such models with WHERE NOT (pool_summary(model)).converged. Use more rows, fewer parameters, or for a pool the option shape_shrinkage."));
}

static void
run_query(EXECUTOR_RUN_PARAMETERS)
{
	if (n_running++ == 0)
		counts = (FitCounts){0};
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
		warn_about_convergence();
}

void
fit_warnings_install(void)
{
	next_run_hook = ExecutorRun_hook;
	ExecutorRun_hook = run_query;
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

void
warn_about_fit(const FitSummary *summary)
{
	warn_about_rows(summary);
	if (n_running == 0)
		counts = (FitCounts){0};
	counts.n_fits++;
	if (!summary->converged && counts.n_unconverged++ == 0)
		counts.rows_of_first = summary->n;
	if (n_running == 0)
		warn_about_convergence();
}
