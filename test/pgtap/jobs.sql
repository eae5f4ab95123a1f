-- Registering, refitting, reading and pruning, by one role.
BEGIN;
SET client_min_messages = error;
SELECT no_plan();
\ir ../lib/job_cases.sql

-- Registration
SELECT pool_register('plain', 'cases');
SELECT results_eq(
	$$SELECT owner COLLATE "default", source, method, options, schedule, last_run, last_status, last_error FROM pool_jobs$$,
	$$VALUES (current_user::text COLLATE "default", 'cases', 'blp', '{}'::jsonb, NULL, NULL::timestamptz, NULL, NULL)$$,
	'a new job is listed with its defaults');
SELECT is(pool_current('plain'), NULL, 'and has no model');

CREATE TEMPORARY VIEW fleeting AS SELECT * FROM cases;
CREATE VIEW no_outcome AS SELECT components FROM cases;
CREATE VIEW numbers AS SELECT ARRAY[1.0] AS components, 1 AS y;
CREATE VIEW words AS SELECT components, y::text FROM cases;
CREATE SEQUENCE reads;
SELECT throws_ok('SELECT ' || call, state, NULL, call) FROM (VALUES
	($$pool_register('plain', 'cases')$$, '42710'),
	($$pool_register('', 'cases')$$, '22023'),
	($$pool_register(repeat('x', 201), 'cases')$$, '54000'),
	($$pool_register('x', 'cases', 'garch')$$, '22023'),
	($$pool_register('x', 'cases', 'blp', '{"shrink": 1}')$$, '22023'),
	($$pool_register('x', 'cases', 'tlp', '{"symmetric": true}')$$, '22023'),
	($$pool_register('x', 'fleeting')$$, '42809'),
	($$pool_register('x', 'reads')$$, '42809'),
	($$pool_register('x', 1::regclass)$$, '42P01'),
	($$pool_register('x', 'no_outcome')$$, '42703'),
	($$pool_register('x', 'numbers')$$, '42804'),
	($$pool_register('x', 'words')$$, '42804'),
	($$pool_alter('plain', options => '{"shrinkage": -1}')$$, '22023'),
	($$pool_refit('x')$$, '42704'),
	($$pool_current('x')$$, '42704'),
	($$pool_unregister('x')$$, '42704'),
	($$pool_current('plain', 's1')$$, '22023'),
	($$pool_grant('plain', 1::regrole)$$, '42704')) AS t(call, state);
SELECT throws_like($$SELECT pool_schedule('plain', '* * * * *')$$, 'pg_cron is not installed%',
	'scheduling needs pg_cron');
SELECT lives_ok($$SELECT pool_unschedule('plain')$$, 'unscheduling does not');

-- A refit is the aggregate's fit
SELECT is(pool_refit('plain'), 'ok', 'a refit succeeds');
SELECT is(pool_current('plain'), (SELECT blp_fit(components, y) FROM cases),
	'and its transaction finds the model that blp_fit gives');

CREATE VIEW weighted AS
SELECT components, CASE WHEN y < 2 THEN y::numeric END AS y, CASE WHEN y > 0 THEN 2 ELSE 1 END AS case_weight FROM cases;
SELECT pool_register('weighted', 'weighted', 'slp', '{"shrinkage": 5}'), pool_refit('weighted');
SELECT is(pool_current('weighted'), (SELECT slp_fit(components, y, case_weight, '{"shrinkage": 5}') FROM weighted),
	'with the method, options, case weights and skipped rows');

SELECT pool_register('stations', 'station_cases', 'tlp'), pool_refit('stations');
SELECT is_empty($$SELECT FROM station_cases GROUP BY group_key
	HAVING (abs((pool_weights(tlp_fit(components, y)))[1] - (pool_weights(pool_current('stations', group_key)))[1]) < 1e-9)
		IS NOT TRUE$$, 'each group has its own model');
SELECT is(pool_current('stations', 'elsewhere'), NULL, 'an unknown group has none');
SELECT results_eq(
	$$SELECT parameter, component, estimate, std_error FROM pool_weight_history WHERE name = 'plain' AND is_current$$,
	$$SELECT * FROM pool_coef(pool_current('plain'))$$, 'pool_weight_history has the coefficients');

-- History
CREATE TABLE first AS SELECT pool_current('plain') AS model, last_run AS at FROM pool_jobs WHERE name = 'plain';
DELETE FROM forecasts WHERE i > 270;
SELECT pool_refit('plain') \gset
SELECT results_eq($$SELECT n, is_current FROM pool_history WHERE name = 'plain' ORDER BY fitted_at$$,
	$$VALUES (300::bigint, false), (270, true)$$, 'a second refit becomes current');
SELECT results_eq(
	$$SELECT (pool_summary(pool_current('plain', as_of => t))).n
	  FROM first, (SELECT last_run FROM pool_jobs WHERE name = 'plain') AS j,
		unnest(ARRAY[at, last_run, at - interval '1 us', last_run - interval '1 us', 'infinity', '-infinity', at]) AS t$$,
	$$VALUES (300::bigint), (270), (NULL), (300), (270), (NULL), (300)$$,
	'as_of finds the model of its time, in any order of rows');

CREATE FUNCTION rows_used() RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
	model pool_model := pool_current('plain');
BEGIN
	RETURN (pool_summary(model)).n;
END $$;
CREATE FUNCTION rows_used_around_a_refit() RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
	seen bigint[] := ARRAY[rows_used()];
BEGIN
	DELETE FROM forecasts WHERE i > 240;
	PERFORM pool_refit('plain');
	seen := seen || rows_used();
	RAISE division_by_zero;
EXCEPTION WHEN division_by_zero THEN
	RETURN seen || rows_used();
END $$;
SELECT is(rows_used_around_a_refit(), '{270,240,270}', 'PL/pgSQL sees a refit, and its rollback');

-- Failures leave the current model
CREATE TABLE good AS SELECT pool_current('plain') AS model;
SELECT pool_alter('plain', options => '{"max_iterations": 1}');
SELECT is(pool_refit('plain'), 'unconverged', 'a fit that stops short');
SELECT pool_alter('plain', options => '{}');
UPDATE forecasts SET observed = 'NaN' WHERE i = 1;
SELECT is(pool_refit('plain'), 'failed', 'and one that raises an error');
SELECT results_eq(
	$$SELECT status, is_current, converged, error IS NULL FROM pool_history WHERE name = 'plain' ORDER BY fitted_at OFFSET 1$$,
	$$VALUES ('ok', true, true, true), ('unconverged', false, false, false), ('failed', false, NULL, false)$$,
	'are recorded');
SELECT is(pool_current('plain'), model, 'and leave the model') FROM good;
SELECT alike(last_error, '%NaN%', 'pool_jobs shows the error') FROM pool_jobs WHERE name = 'plain';

UPDATE forecasts SET spread = -1 WHERE i = 2;
SELECT is(pool_refit('stations'), 'failed', 'one group fails in the fit and one in the view');
SELECT results_eq(
	$$SELECT group_key COLLATE "default", status, is_current, substring(error FROM 'NaN|stddev') FROM pool_history
	  WHERE name = 'stations' AND fitted_at = (SELECT last_run FROM pool_jobs WHERE name = 'stations') ORDER BY 1$$,
	$$VALUES ('s0', 'ok', true, NULL), ('s1', 'failed', false, 'NaN'), ('s2', 'failed', false, 'stddev')$$,
	'each has its own error, and the third is refitted');
SELECT is(count(pool_current('stations', key)), 3::bigint, 'all three have a model') FROM unnest('{s0,s1,s2}'::text[]) AS key;
SELECT alike(last_error, 'no new model for 2 of 3 groups%', 'pool_jobs counts them') FROM pool_jobs WHERE name = 'stations';
DELETE FROM forecasts WHERE i <= 2;

-- Pruning
SELECT is(pool_prune('plain', at), 0::bigint, 'pruning spares what is not older') FROM first;
SELECT is(pool_prune('plain', 'infinity'), 3::bigint, 'and takes all the rest');
SELECT is(pool_current('plain'), model, 'but the current model, though failures came after it') FROM good;
SELECT pool_prune('stations', 'infinity');
SELECT results_eq($$SELECT count(*), bool_and(is_current) FROM pool_history WHERE name = 'stations'$$,
	$$VALUES (3::bigint, true)$$, 'of each group');

-- The source changes
CREATE SCHEMA "Moved away";
ALTER VIEW cases RENAME TO "renamed; cases";
ALTER VIEW "renamed; cases" SET SCHEMA "Moved away";
CREATE VIEW cases AS SELECT components, y FROM station_cases LIMIT 100;
SELECT is(pool_refit('plain'), 'ok', 'a renamed source is followed');
SELECT is(rows_used(), 268::bigint, 'and not what took its name');
DROP VIEW "Moved away"."renamed; cases" CASCADE;
SELECT is(pool_refit('plain'), 'failed', 'a dropped one fails');
SELECT results_eq($$SELECT source, last_error LIKE '%"renamed; cases" does not exist%', rows_used() FROM pool_jobs WHERE name = 'plain'$$,
	$$VALUES (NULL, true, 268::bigint)$$, 'by name, and leaves the model');
CREATE VIEW "Moved away"."renamed; cases" AS SELECT * FROM cases;
SELECT is(pool_refit('plain'), 'ok', 'until it is made again');
SELECT results_eq($$SELECT last_error, rows_used() FROM pool_jobs WHERE name = 'plain'$$,
	$$VALUES (NULL, 100::bigint)$$, 'which clears the error');
ALTER VIEW "Moved away"."renamed; cases" RENAME COLUMN y TO z;
SELECT is(pool_refit('plain'), 'failed', 'a lost column fails');

CREATE TABLE stored AS SELECT * FROM station_cases WITH NO DATA;
SELECT pool_register('stored', 'stored');
SELECT is(pool_refit('stored'), 'failed', 'so does an empty source');
INSERT INTO stored SELECT CASE group_key WHEN 's0' THEN NULL WHEN 's1' THEN repeat('k', 2001) ELSE 's2' END, components, y
FROM station_cases;
SELECT is(pool_refit('stored'), 'failed', 'and a key over the limit');
SELECT set_eq($$SELECT group_key FROM pool_history WHERE name = 'stored' AND is_current$$, ARRAY['', 's2'],
	'which stops no other, and a NULL key is the empty one');

CREATE FUNCTION meddle() RETURNS boolean LANGUAGE sql AS $$SELECT pool_prune('meddler', now()) >= 0$$;
CREATE VIEW meddling AS SELECT * FROM cases WHERE (SELECT meddle());
SELECT pool_register('meddler', 'meddling');
SELECT throws_ok($$SELECT pool_refit('meddler')$$, '27000', NULL, 'a source cannot change its job in mid-refit');

-- How often the source is read
CREATE TABLE many AS
SELECT i % 2000 AS key, sin(i) AS a, 1::float8 AS spread, cos(i) AS y FROM generate_series(1, 6000) AS i;
CREATE VIEW counted AS
SELECT key AS group_key, ARRAY[dist_normal(a, spread), dist_normal(0, 1)] AS components, y FROM many
WHERE (SELECT nextval('reads')) > 0;
CREATE FUNCTION refit_counted() RETURNS TABLE (reads bigint, fitted bigint) LANGUAGE sql AS $$
	SELECT setval('reads', 1, false), pool_refit('counted');
	SELECT (SELECT last_value FROM reads), count(*) FROM pool_history JOIN pool_jobs USING (name)
	WHERE name = 'counted' AND fitted_at = last_run AND status = 'ok' $$;
SELECT pool_register('counted', 'counted', 'tlp');
UPDATE many SET y = 'NaN' WHERE key % 2 = 0;
SELECT results_eq('SELECT * FROM refit_counted()', 'VALUES (1::bigint, 1000::bigint)',
	'2,000 groups take one read, though half their fits fail');
UPDATE many SET y = 0, spread = CASE key WHEN 777 THEN -1 ELSE 1 END;
SELECT ok(reads <= 3 + 2 * 11 AND fitted = 1999, 'an error in the view takes two more for each halving')
FROM refit_counted();
UPDATE many SET spread = -1;
SELECT ok(reads <= 1003 AND fitted = 0, 'and never more than the limit') FROM refit_counted();
SELECT is(count(*), 2000::bigint, 'after which each group has still been recorded')
FROM pool_history JOIN pool_jobs USING (name) WHERE name = 'counted' AND fitted_at = last_run;

SELECT is_empty($$SELECT FROM many WHERE pool_current('counted', key::text) IS DISTINCT FROM
	(SELECT model FROM _pool_fit WHERE job = 'counted' AND group_key = key::text AND status = 'ok'
	 ORDER BY fitted_at DESC LIMIT 1)$$, 'pool_current keeps 2,000 groups apart');

SELECT pool_unregister('stations');
SELECT pool_register('stations', 'station_cases');
SELECT is_empty($$SELECT FROM pool_history WHERE name = 'stations'$$, 'a name that is used again has no history');
SELECT pool_refit('stations') \gset
DELETE FROM _pool_job WHERE name = 'stations';
SELECT pool_register('stations', 'station_cases');
SELECT is(pool_current('stations', 's0'), NULL, 'however its job was removed');

SET LOCAL search_path = '';
SELECT public.pool_refit('stations') AS status \gset
RESET search_path;
SELECT is(:'status'::text, 'ok', 'a refit needs no search path');

SET LOCAL transaction_read_only = on;
SELECT throws_ok($$SELECT pool_refit('stations')$$, '25006', NULL, 'but a transaction that may write');
SELECT isnt(pool_current('stations', 's0'), NULL, 'which pool_current does not');

SELECT * FROM finish();
ROLLBACK;
