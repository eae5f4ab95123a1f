-- What the catalog says of the extension's objects is there, and is true.
BEGIN;
SET client_min_messages = error;
SELECT no_plan();
\ir ../lib/calls.sql

CREATE VIEW members AS
SELECT classid, objid, pg_describe_object(classid, objid, 0) AS object
FROM pg_depend JOIN pg_extension AS e ON (refclassid, refobjid, deptype) = ('pg_extension'::regclass, e.oid, 'e')
WHERE extname = 'pool';
CREATE VIEW functions AS
SELECT object, p.* FROM members JOIN pg_proc AS p ON (classid, objid) = ('pg_proc'::regclass, p.oid);

SELECT is_empty($$SELECT object FROM members
	WHERE NOT EXISTS (SELECT FROM pg_description AS d WHERE (d.classoid, d.objoid, d.objsubid) = (classid, objid, 0))
	AND NOT EXISTS (SELECT FROM pg_type AS t LEFT JOIN pg_class AS c ON c.oid = t.typrelid
		WHERE (classid, objid) = ('pg_type'::regclass, t.oid) AND (t.typcategory = 'A' OR c.relkind IN ('r', 'v')))$$,
	'each object has a comment, apart from the types that come with another');

SELECT is_empty($$SELECT object FROM functions WHERE proname !~ '^_' AND prokind = 'f' AND oid IN (
	SELECT unnest(ARRAY[aggtransfn, aggfinalfn, aggcombinefn, aggserialfn, aggdeserialfn, aggmtransfn, aggminvtransfn, aggmfinalfn])
	FROM pg_aggregate)$$, 'the parts of aggregates are not public');

SELECT is_empty($$SELECT object FROM members JOIN pg_type AS t ON (classid, objid) = ('pg_type'::regclass, t.oid)
	WHERE 0 IN (typsend::oid, typreceive::oid)$$, 'each type has a binary form');

SELECT is_empty($$SELECT object FROM functions WHERE prosecdef OR proleakproof$$, 'nothing runs with raised rights, or claims to be leakproof');
SELECT is_empty($$SELECT object FROM functions WHERE provolatile = 'v' AND proparallel = 's'$$, 'nothing volatile claims to be parallel safe');
SELECT is_empty($$SELECT f.object FROM functions AS f JOIN pg_aggregate ON aggfnoid = f.oid
	JOIN pg_proc AS part ON part.oid IN (aggtransfn, aggfinalfn, aggcombinefn, aggserialfn, aggdeserialfn, aggmtransfn, aggminvtransfn, aggmfinalfn)
	WHERE (f.proparallel, part.proparallel, part.provolatile) <> ('s', 's', 'i')$$, 'aggregates and all their parts are immutable and parallel safe');
SELECT is_empty($$SELECT object FROM functions WHERE procost < 10 AND prokind = 'f'
	AND (proname ~ '(quantile|crps|wis|median|variance|plot|pool_predict|fit_table)' AND proname !~ '^_' OR provolatile = 'v')$$,
	'what solves, integrates or writes costs more than an operator');

CREATE FUNCTION answer_of(routine routines) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	answer text;
BEGIN
	-- The server's own output of numbers and times may follow the settings, so rows and arrays are taken as bytes.
	EXECUTE query_of(routine, format(CASE
		WHEN routine.result IN ('dist'::regtype, 'pool_model', 'cstring', 'jsonb') THEN '%s::text'
		ELSE 'md5(record_send(ROW(%s)))' END, call_of(routine))) INTO answer;
	RETURN answer;
END $$;

CREATE VIEW answers AS SELECT signature, parallel, answer_of(r) AS answer FROM routines AS r WHERE volatility <> 'v';
CREATE TABLE first_answers AS TABLE answers;
CREATE VIEW changed AS
SELECT signature, a.answer, first.answer AS first FROM first_answers AS first JOIN answers AS a USING (signature)
WHERE a.answer IS DISTINCT FROM first.answer;

SELECT is_empty('TABLE changed', 'a function that is not volatile gives the same answer again');

SET LOCAL extra_float_digits = -10;
SET LOCAL TimeZone = 'Asia/Kathmandu';
SET LOCAL DateStyle = 'German';
SET LOCAL bytea_output = 'escape';
SET LOCAL array_nulls = off;
SET LOCAL work_mem = '64kB';
SELECT is_empty('TABLE changed', 'whatever the settings');

SELECT set_config(name, 'on', true) FROM pg_settings WHERE name IN ('force_parallel_mode', 'debug_parallel_query') \gset
SELECT is_empty('TABLE changed', 'and in a parallel worker');

CREATE FUNCTION worker_pid() RETURNS int LANGUAGE internal STABLE PARALLEL SAFE AS 'pg_backend_pid';
CREATE FUNCTION runs_in_worker() RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
	pid int;
BEGIN
	EXECUTE 'SELECT max(worker_pid()) FROM generate_series(1, 2)' INTO pid;
	RETURN pid <> pg_backend_pid();
END $$;
SELECT ok(runs_in_worker(), 'where such queries do run');

SELECT * FROM finish();
ROLLBACK;
