/* Who may do what with a job. The caller is the current user, so SET ROLE counts. */
#ifndef POOL_PG_JOBS_RIGHTS_H
#define POOL_PG_JOBS_RIGHTS_H

#include "pg/glue.h"

#include "nodes/pg_list.h"

/* Each includes those before it. */
typedef enum Right
{
	RIGHT_READ,   /* its models: for readers too */
	RIGHT_MANAGE, /* its grants, history and existence: for the extension's owner too */
	RIGHT_RUN,    /* what it reads, and when: only for those who could act as its owner */
} Right;

extern bool has_right(Right right, Oid owner, const List *readers);
extern void require_right(Right right, const char *job_name, Oid owner, const List *readers);

extern bool role_exists(Oid role);

/* What sandbox_leave restores. An error restores it too. */
typedef struct Sandbox
{
	Oid user;
	int security_context;
	int settings_level;
} Sandbox;

/*
 * A source may run any code, so it is read as REFRESH MATERIALIZED VIEW reads: as the owner, with
 * no way back to the session's role and no lasting change of settings. The caller has RIGHT_RUN,
 * so this never adds to its rights.
 */
extern Sandbox sandbox_enter(Oid owner);
extern void sandbox_leave(const Sandbox *sandbox);

#endif
