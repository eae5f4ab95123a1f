/* The warnings of the fits, each at most once in a query however many groups or frames it has. */
#include "pg/fits/support.h"

#include "access/xact.h"
#include "tcop/pquery.h"

/* Lives as long as the portal in which the first fit ran. A cursor's outlasts its statement. */
typedef struct Warned
{
	MemoryContextCallback forget;
	TimestampTz statement;
	bool unconverged;
	bool impossible;
} Warned;

static Warned *current;

static void
forget(void *warned)
{
	if (current == warned)
		current = NULL;
}

static Warned *
warned_in_this_query(FunctionCallInfo fcinfo)
{
	MemoryContext owner =
		ActivePortal != NULL ? ActivePortal->portalContext : fcinfo->flinfo->fn_mcxt;

	if (current != NULL && current->statement == GetCurrentStatementStartTimestamp())
		return current;
	current = MemoryContextAlloc(owner, sizeof(Warned));
	*current = (Warned){.forget = {.func = forget, .arg = current},
						.statement = GetCurrentStatementStartTimestamp()};
	MemoryContextRegisterResetCallback(owner, &current->forget);
	return current;
}

void
warn_about_fit(FunctionCallInfo fcinfo, const FitSummary *summary)
{
	Warned *warned;

	if (summary->converged && summary->n_impossible == 0)
		return;
	warned = warned_in_this_query(fcinfo);
	if (summary->n_impossible > 0 && !warned->impossible)
	{
		warned->impossible = true;
		ereport(
			WARNING, errmsg("a fit left out rows whose outcome is impossible"),
			errdetail(
				"In %lld of its %lld rows, every component gave the outcome zero likelihood, it lay at the very end of every support, or a density was infinite.",
				(long long) summary->n_impossible,
				(long long) (summary->n + summary->n_impossible)),
			errhint(
				"pool_summary counts them as n_impossible. For outcomes that are counts or rounded, use dist_rounded."));
	}
	if (!summary->converged && !warned->unconverged)
	{
		warned->unconverged = true;
		ereport(
			WARNING, errmsg("a fit did not converge"),
			errdetail("Its likelihood has no maximum, or max_iterations was too low to reach it."),
			errhint(
				"pool_summary shows which models have converged. Use more rows, or fit fewer parameters."));
	}
}
