/*
 * The trigger on _pool_job. The extension's owner restores jobs by inserting them, so a row proves
 * nothing about its owner's wishes unless the role that inserts it could act as that owner.
 */
#include "pg/jobs/job.h"

#include "access/htup_details.h"
#include "commands/trigger.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/rel.h"

static TriggerData *
require_insert_of_job(FunctionCallInfo fcinfo)
{
	TriggerData *trigger = (TriggerData *) fcinfo->context;
	Store store = store_open_to_read(fcinfo);

	if (!CALLED_AS_TRIGGER(fcinfo) || !TRIGGER_FIRED_BY_INSERT(trigger->tg_event) ||
		!TRIGGER_FIRED_FOR_ROW(trigger->tg_event) ||
		RelationGetRelid(trigger->tg_relation) != RelationGetRelid(store.jobs))
		ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
				errmsg("this function can only be called for a row that is inserted into "
					   "_pool_job"));
	store_close(&store);
	return trigger;
}

SQL_FUNCTION(pool_admit_job)
{
	TriggerData *trigger = require_insert_of_job(fcinfo);
	TupleDesc columns = RelationGetDescr(trigger->tg_relation);
	Datum values[JOB_COLUMNS];
	bool nulls[JOB_COLUMNS];

	/* A NULL goes on to fail its constraint. */
	heap_deform_tuple(trigger->tg_trigtuple, columns, values, nulls);
	if (nulls[JOB_NAME] || nulls[JOB_OWNER] || superuser() ||
		has_right(RIGHT_RUN, DatumGetObjectId(values[JOB_OWNER]), NIL))
		return PointerGetDatum(trigger->tg_trigtuple);

	ereport(WARNING, errcode(ERRCODE_WARNING),
			errmsg("job \"%s\" belongs to another role, and waits for its consent",
				   TextDatumGetCString(values[JOB_NAME])),
			errdetail("Its models can be read, but its refits fail."),
			errhint("Its owner, or a superuser, can name its source again with pool_alter."));
	values[JOB_SOURCE_NAME] = CStringGetTextDatum(UNCONFIRMED_SOURCE);
	nulls[JOB_SOURCE_NAME] = false;
	return PointerGetDatum(heap_form_tuple(columns, values, nulls));
}
