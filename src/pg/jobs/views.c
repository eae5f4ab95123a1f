/* What the views ask about each row. Called directly, these tell no more than the views do. */
#include "pg/jobs/schedule.h"

#include "utils/builtins.h"
#include "utils/snapmgr.h"

SQL_FUNCTION(pool_may_read)
{
	PG_RETURN_BOOL(has_right(RIGHT_READ, PG_GETARG_OID(0), roles_from_datum(PG_GETARG_DATUM(1))));
}

/* An error may quote the source's values, and a reader was granted only the models. */
SQL_FUNCTION(pool_shown_error)
{
	if (has_right(RIGHT_MANAGE, PG_GETARG_OID(0), NIL))
		PG_RETURN_DATUM(PG_GETARG_DATUM(1));
	PG_RETURN_TEXT_P(cstring_to_text("the reason is shown to the job's owner"));
}

SQL_FUNCTION(pool_shown_schedule)
{
	Store store = store_open_to_read(fcinfo);
	const Job *job = job_find(&store, text_to_cstring(PG_GETARG_TEXT_PP(0)), GetActiveSnapshot());
	const char *schedule = NULL;

	if (job != NULL && has_right(RIGHT_READ, job->owner, job->readers))
		schedule = schedule_of(&store, job);
	store_close(&store);
	if (schedule == NULL)
		PG_RETURN_NULL();
	PG_RETURN_TEXT_P(cstring_to_text(schedule));
}
