#!/usr/bin/env bash
# The real pg_cron fires a refit, as the role that scheduled it.

# shellcheck source=test/lib/jobs.sh
. "$(dirname "$0")/../lib/jobs.sh"

cluster_start cron "shared_preload_libraries = 'pg_cron'" "cron.database_name = 'forecasting'" \
	"cron.host = '$(cluster_folder cron)'" 'cron.use_background_workers = on'
make_roles

make_database elsewhere
as alice -c "SELECT pool_register('daily', 'cases')" >/dev/null
like "$(as alice -c "SELECT pool_schedule('daily', '* * * * *')" 2>&1)" 'HINT:.*cron.schedule_in_database' \
	'in another database than that of pg_cron, the hint shows the way'

make_database forecasting
sql -c 'CREATE EXTENSION pg_cron'
job="\$\$it's daily\$\$"
as alice -c "SELECT pool_register($job, 'cases'), pool_refit($job)" -c 'DELETE FROM forecasts WHERE i > 200' >/dev/null
like "$(as alice -c "SELECT pool_schedule($job, '* * * * *')" 2>&1)" 'GRANT USAGE ON SCHEMA cron TO alice' \
	'a role that may not use pg_cron is told what it needs'
sql -c 'GRANT USAGE ON SCHEMA cron TO alice, bob'

as alice -c "SELECT pool_schedule($job, '0 0 1 1 *')" -c "SELECT pool_schedule($job, '@reboot')" >/dev/null
like "$(as alice -c "SELECT pool_schedule($job, 'often')" 2>&1)" 'invalid schedule' 'a bad schedule is an error'
is "$(sql -c 'SELECT username, schedule FROM cron.job')" 'alice|@reboot' "the last good one stands, as the caller's"
is "$(as alice -c 'SELECT schedule FROM pool_jobs')" '@reboot' 'and shows in pool_jobs'
is "$(as bob -c "SELECT _pool_shown_schedule($job)")" '' 'but not to a stranger'

# pg_cron fires an @reboot entry as soon as it starts, where any other would take up to a minute.
cluster_ctl cron restart
wait_until "SELECT count(*) > 0 FROM cron.job_run_details WHERE status = 'succeeded'" 90
is "$(as alice -c "SELECT (pool_summary(pool_current($job))).n")" 200 'pg_cron fires a refit, whose model becomes current'

as alice -c "SELECT pool_unschedule($job)" >/dev/null
is "$(as postgres -c 'SELECT schedule IS NULL, (SELECT count(*) FROM cron.job) FROM pool_jobs')" 't|0' \
	'pool_unschedule removes the entry'

as postgres -c "SELECT pool_schedule($job, '0 0 1 1 *')" >/dev/null
is "$(as alice -c 'SELECT schedule FROM pool_jobs')" '0 0 1 1 *' "the owner sees a superuser's schedule"
like "$(as alice -c "SELECT pool_unschedule($job)" 2>&1)" 'Role "postgres" made it' 'and is told that it cannot remove it'
sql -c 'SELECT cron.unschedule(jobid) FROM cron.job' >/dev/null
is "$(as alice -c 'SELECT schedule FROM pool_jobs')" '' 'pool_jobs follows what is done in pg_cron itself'

long="SELECT repeat('x', 100) || i AS name FROM generate_series(1, 2) AS i"
as alice -c "SELECT pool_register(name, 'cases'), pool_schedule(name, '0 0 1 1 *') FROM ($long) AS t" >/dev/null
is "$(as alice -c 'SELECT count(schedule) FROM pool_jobs')" 2 'long names that differ at the end have an entry each'
as alice -c "SELECT pool_unregister(name) FROM ($long) AS t" >/dev/null
is "$(sql -c 'SELECT count(*) FROM cron.job')" 0 'pool_unregister removes the entry too'

entries() {
	sql -c "SELECT string_agg(username, ' ' ORDER BY username) FROM cron.job"
}

sql -c 'CREATE ROLE team ROLE alice, bob; GRANT USAGE ON SCHEMA cron TO team; GRANT SELECT ON cases TO team'
as alice -c 'SET ROLE team' -c "SELECT pool_register('shared', 'cases')" >/dev/null
like "$(as alice -c 'SET ROLE team' -c "SELECT pool_schedule('shared', '0 0 1 1 *')" 2>&1)" 'cannot log in.*HINT:.*member' \
	'a role that cannot log in cannot schedule'

as bob -c "SELECT pool_schedule('shared', '0 0 1 1 *')" >/dev/null
sql -c 'ALTER ROLE bob RENAME TO robert'
is "$(as alice -c 'SELECT count(schedule) FROM pool_jobs')" 0 "a renamed role's entry is no schedule"
like "$(sql -U robert -c "SELECT ext.pool_schedule('shared', '0 0 2 2 *')" 2>&1)" 'role "bob", which no longer exists.*cron.unschedule' \
	'the role is warned of it when it schedules again'
is "$(entries)" 'bob robert' 'and cannot remove it'
sql -c 'DROP OWNED BY robert; DROP ROLE robert' -c "SELECT ext.pool_unschedule('shared')" >/dev/null
is "$(entries)" '' 'a superuser removes the entries of renamed and dropped roles'

as alice -c "SELECT pool_schedule('shared', '0 0 1 1 *')" >/dev/null
sql -c 'ALTER SCHEMA ext RENAME TO moved'
is "$(as alice -c 'SELECT count(schedule) FROM moved.pool_jobs')" 0 'an entry that names a former schema is no schedule'
as alice -c "SELECT moved.pool_unregister('shared')" >/dev/null
is "$(entries)" '' 'and goes with its job'

finish
