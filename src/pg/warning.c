#include "pg/warning.h"

#include "access/xact.h"
#include "tcop/pquery.h"
#include "utils/guc.h"
#include "utils/memutils.h"

/*
 * Lives as long as the portal in which it began, since the statements of one message share their
 * start time. A cursor's portal outlasts its statement.
 */
typedef struct Warned
{
	MemoryContextCallback forget;
	TimestampTz statement;
	uint64 kinds[2]; /* those that the client sees, and those hidden from it */
} Warned;

static Warned *current;

static void
forget(void *warned)
{
	if (current == warned)
		current = NULL;
}

bool
warning_is_due(Warning kind)
{
	uint64 bit = UINT64CONST(1) << kind;
	bool is_hidden = client_min_messages > WARNING;

	if (current == NULL || current->statement != GetCurrentStatementStartTimestamp())
	{
		/* There is no portal in a parallel worker, nor while a query is planned. */
		MemoryContext owner =
			ActivePortal != NULL ? ActivePortal->portalContext : TopTransactionContext;

		current = MemoryContextAlloc(owner, sizeof(Warned));
		*current = (Warned){.forget = {.func = forget, .arg = current},
							.statement = GetCurrentStatementStartTimestamp()};
		MemoryContextRegisterResetCallback(owner, &current->forget);
	}
	if (current->kinds[is_hidden] & bit)
		return false;
	current->kinds[is_hidden] |= bit;
	return true;
}
