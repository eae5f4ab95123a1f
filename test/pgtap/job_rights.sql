-- What one role can and cannot do with another's job.
BEGIN;
SET client_min_messages = error;
SELECT no_plan();

CREATE ROLE alice;
CREATE ROLE bob;
CREATE ROLE reporting;
CREATE ROLE viewer IN ROLE reporting;
GRANT CREATE ON SCHEMA public TO alice, bob;

SET ROLE alice;
\ir ../lib/job_cases.sql
SELECT pool_register('private', 'cases');
SELECT is(pool_refit('private'), 'ok', 'any role can run a job');
SELECT is(owner, 'alice', 'which belongs to the role that was set') FROM pool_jobs;

SET ROLE bob;
SELECT throws_ok('SELECT ' || call, '42501', NULL, 'a stranger: ' || call) FROM unnest(ARRAY[
	$$pool_current('private')$$,
	$$pool_refit('private')$$,
	$$pool_alter('private', method => 'tlp')$$,
	$$pool_unregister('private')$$,
	$$pool_prune('private', now())$$,
	$$pool_grant('private', 'bob')$$,
	$$pool_revoke('private', 'bob')$$,
	$$pool_schedule('private', '* * * * *')$$,
	$$pool_unschedule('private')$$,
	$$pool_register('borrowed', 'cases')$$,
	$$* FROM _pool_job$$,
	$$* FROM _pool_fit$$,
	$$* FROM _pool_readable_fit$$]) AS call;
SELECT is_empty('SELECT FROM ' || view, 'a stranger sees nothing in ' || view)
FROM unnest('{pool_jobs,pool_history,pool_weight_history}'::text[]) AS view;

CREATE FUNCTION tell(text) RETURNS boolean LANGUAGE plpgsql COST 0.0001 AS $$BEGIN RAISE 'saw %', $1; END$$;
SELECT lives_ok(format('SELECT FROM %s WHERE tell(name)', view), 'nor through a cheap condition on ' || view)
FROM unnest('{pool_jobs,pool_history,pool_weight_history}'::text[]) AS view;

-- Grants
SET ROLE alice;
SELECT pool_grant('private', 'reporting'), pool_grant('private', 'reporting');
CREATE VIEW revealing AS SELECT components, ('secret ' || y)::float8 AS y FROM cases;
SELECT pool_alter('private', 'revealing'), pool_refit('private');
SELECT alike(last_error, '%secret%', 'the owner sees an error that quotes the source') FROM pool_jobs;

CREATE FUNCTION has_model() RETURNS boolean LANGUAGE plpgsql AS $$BEGIN RETURN pool_current('private') IS NOT NULL; END$$;
SET ROLE viewer;
SELECT ok(has_model(), 'a member of a granted role reads the model');
SELECT results_eq($$SELECT (SELECT count(*) FROM pool_jobs), (SELECT count(*) FROM pool_history),
	(SELECT count(*) FROM pool_weight_history)$$, 'VALUES (1::bigint, 2::bigint, 4::bigint)', 'and the views');
SELECT results_eq($$SELECT last_error LIKE '%secret%', error LIKE '%secret%' FROM pool_jobs, pool_history WHERE status = 'failed'$$,
	'VALUES (false, false)', 'but not the text of errors');
SELECT throws_ok('SELECT ' || call, '42501', NULL, 'a reader: ' || call) FROM unnest(ARRAY[
	$$pool_refit('private')$$, $$pool_grant('private', 'bob')$$, $$pool_prune('private', now())$$,
	$$pool_unregister('private')$$]) AS call;
SET ROLE bob;
SELECT throws_ok('SELECT has_model()', '42501', NULL, 'a cached model does not pass to the next role');
SET ROLE alice;
SELECT pool_revoke('private', 'reporting'), pool_alter('private', 'cases');
SET ROLE viewer;
SELECT throws_ok('SELECT has_model()', '42501', NULL, 'one revoke undoes two grants');

-- The source is read with the owner's rights
SET ROLE alice;
CREATE TABLE shared AS SELECT * FROM station_cases;
ALTER TABLE shared ENABLE ROW LEVEL SECURITY;
CREATE POLICY one_station ON shared USING (group_key = 's1');
GRANT SELECT ON shared TO bob;
SET ROLE bob;
SELECT pool_register('partial', 'shared'), pool_refit('partial');
RESET ROLE;
SELECT is(pool_refit('partial'), 'ok', 'a superuser can refit a job of another role');
SELECT results_eq($$SELECT group_key = 's1', count(*) FROM pool_history WHERE name = 'partial' GROUP BY 1$$,
	'VALUES (true, 2::bigint)', 'and row security holds for both');
REVOKE SELECT ON shared FROM bob;
SELECT is(pool_refit('partial'), 'failed', 'as does a revoked privilege');
SELECT alike(last_error, 'permission denied%', 'which pool_jobs shows') FROM pool_jobs WHERE name = 'partial';

SET ROLE alice;
CREATE TABLE ran_as (who name);
CREATE FUNCTION note_user() RETURNS boolean LANGUAGE sql AS $$
	INSERT INTO ran_as VALUES (current_user);
	SELECT set_config('work_mem', '77kB', false) IS NOT NULL $$;
CREATE VIEW noting AS SELECT * FROM cases WHERE (SELECT note_user());
SELECT pool_alter('private', 'noting');
RESET ROLE;
SELECT pool_refit('private') \gset
SELECT results_eq('SELECT who::text COLLATE "default" FROM ran_as', ARRAY['alice'], 'code in a source runs as the job''s owner');
SELECT is(current_user, session_user, 'the caller is itself again afterwards');
SELECT isnt(current_setting('work_mem'), '77kB', 'with its own settings');

CREATE OR REPLACE FUNCTION note_user() RETURNS boolean LANGUAGE sql AS $$SELECT set_config('role', 'none', false) IS NOT NULL$$;
SET ROLE alice;
SELECT is(pool_refit('private'), 'failed', 'code in a source cannot go back to the session''s role');
SELECT is(current_user, 'alice', 'and the caller is itself after a failure too');

-- Look-alikes
CREATE TEMPORARY TABLE _pool_job (name text);
CREATE TEMPORARY TABLE cases (components dist[], y float8);
SELECT pool_alter('private', 'public.cases');
SELECT is(pool_refit('private'), 'ok', 'temporary tables stand in for neither the source nor the jobs');
DROP TABLE pg_temp._pool_job, pg_temp.cases;

DROP VIEW cases CASCADE;
SET ROLE bob;
CREATE VIEW cases AS SELECT ARRAY[dist_normal(0, 1)] AS components, 0 AS y WHERE tell('bob''s code');
GRANT SELECT ON cases TO alice;
SET ROLE alice;
SELECT pool_refit('private') \gset
SELECT alike(last_error, '%has a new owner, "bob"%', 'a stranger''s view under the name of a dropped source is not read')
FROM pool_jobs WHERE name = 'private';

-- Roles come and go
RESET ROLE;
ALTER ROLE bob RENAME TO robert;
SELECT is(owner, 'robert', 'a job follows a renamed role') FROM pool_jobs WHERE name = 'partial';
SELECT pool_grant('private', 'robert');
DROP OWNED BY robert;
DROP ROLE robert;
CREATE ROLE robert;
SET ROLE robert;
SELECT is_empty('SELECT FROM pool_jobs', 'a new role of the same name has neither its jobs nor its grants');
RESET ROLE;
SELECT throws_ok($$SELECT pool_refit('partial')$$, '42501', NULL, 'nobody refits a job without an owner');
SELECT pool_refit('private') \gset
SELECT results_eq($$SELECT owner::oid = 0, cardinality(readers) FROM _pool_job ORDER BY name$$,
	'VALUES (true, 0), (false, 0)', 'any refit clears the dropped role''s OID');
SELECT lives_ok($$SELECT pool_unregister('partial')$$, 'a superuser can remove the job');

SELECT is_empty($$SELECT proname FROM pg_proc WHERE prosecdef AND probin LIKE '%pool'$$, 'no function is SECURITY DEFINER');

SELECT * FROM finish();
ROLLBACK;
