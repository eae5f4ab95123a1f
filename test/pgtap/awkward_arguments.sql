-- Every public function and aggregate, with NULL, NaN, infinite, empty, huge and toasted arguments: a call
-- returns something free of NaN, or raises an error whose SQLSTATE blames the input.
BEGIN;
SET client_min_messages = error;
SET jit = off;
SELECT no_plan();
\ir ../lib/calls.sql
\ir ../lib/awkward_values.sql

SELECT is_empty($$SELECT signature FROM routines WHERE array_position(arguments, NULL) IS NOT NULL$$,
	'each argument has an ordinary value');
SELECT is_empty('SELECT unnest(types) FROM routines EXCEPT SELECT type FROM awkward', 'and awkward ones');
SELECT results_eq('SELECT pg_column_compression(c.d) IS NOT NULL, pg_column_compression(e.d) IS NULL AND pg_column_size(e.d) > 8000,
	pg_column_size(p.d) % 8 <> 0 FROM compressed AS c, external AS e, plain AS p', 'VALUES (true, true, true)',
	'among them compressed values, values out of line and short headers');

CREATE FUNCTION replaced(arguments text[], n int, expression text) RETURNS text[] LANGUAGE sql
RETURN arguments[:n - 1] || expression || arguments[n + 1:];

-- A function that takes several rows gets each value in all of them and in one alone, and runs as a window too.
CREATE FUNCTION awkward_calls(routine routines) RETURNS SETOF text LANGUAGE sql AS $$
	WITH choices AS (
		SELECT n::int, typed(expression, type) AS value, is_light
		FROM unnest(routine.types) WITH ORDINALITY AS t(type, n) JOIN awkward USING (type))
	SELECT call_of(routine, replaced(routine.arguments, n, value)) FROM choices
	UNION ALL
	SELECT call_of(routine, replaced(routine.arguments, n, format('CASE i WHEN 3 THEN %s ELSE %s END', value, routine.arguments[n])), as_window)
	FROM choices, unnest('{false,true}'::boolean[]) AS as_window
	WHERE routine.kind = 'a' AND (is_light OR NOT as_window) OR routine.kind = 'w' AND as_window
	UNION ALL
	SELECT call_of(routine, replaced(replaced(routine.arguments, a.n, a.value), b.n, b.value))
	FROM choices AS a JOIN choices AS b ON a.n < b.n AND a.is_light AND b.is_light
	WHERE routine.name !~ '_(eq|ne|lt|le|gt|ge)$'
$$;

-- A forecast that a call returns is read too, since a constructor could let through what no reader can take.
CREATE FUNCTION readings(d dist) RETURNS text LANGUAGE sql STRICT
RETURN concat_ws(' ', d, cdf(d, 0.3), log_score(d, 0.3), quantile(d, 0.3));

-- What is wrong with the call, or NULL. Whatever it writes is undone.
CREATE FUNCTION fault_of(routine routines, call text, may_fail boolean) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	answer text;
BEGIN
	EXECUTE query_of(routine, CASE routine.result WHEN 'dist'::regtype THEN format('readings(%s)', call) ELSE call END) INTO answer;
	RAISE SQLSTATE 'UNDO1';
EXCEPTION
	WHEN SQLSTATE 'UNDO1' THEN
		RETURN CASE WHEN strpos(answer, 'NaN') > 0 OR answer ~ '\mnan\M' THEN 'NaN in the result' END;
	WHEN query_canceled THEN
		RETURN 'no answer in time';
	WHEN others THEN
		RETURN CASE WHEN NOT may_fail OR SQLSTATE !~ '^(22|54|53400|55000|0A000|42(70[34]|710|80[49]|P01))'
			THEN SQLSTATE || ': ' || SQLERRM END;
END $$;

SELECT is_empty($$SELECT signature, fault FROM routines AS r, fault_of(r, call_of(r), name = 'pool_schedule') AS fault
	WHERE fault IS NOT NULL$$, 'the ordinary calls succeed, so that an awkward argument is the only thing amiss');

CREATE TABLE trials AS SELECT row_number() OVER () AS id, r AS routine, call FROM routines AS r, awkward_calls(r) AS call;
CREATE INDEX ON trials (id);
CREATE TABLE faults (signature text, line text);
CREATE PROCEDURE try(id bigint) LANGUAGE plpgsql AS $$
BEGIN
	INSERT INTO faults
	SELECT (routine).signature, format('%s from %s', fault, regexp_replace(call, 'CASE WHEN i > 0 THEN | END|::double precision', '', 'g'))
	FROM trials, fault_of(routine, call, true) AS fault WHERE trials.id = try.id AND fault IS NOT NULL;
END $$;

-- A statement for each, so that a call that hangs is named and the others go on.
\set patience `echo "${POOL_PATIENCE:-20s}"`
SET statement_timeout = :'patience';
SELECT format('CALL try(%s)', id) FROM trials \gexec

SELECT is((SELECT array_to_string((array_agg(line))[:8], E'\n') FROM faults AS f WHERE f.signature = r.signature), NULL, signature)
FROM routines AS r ORDER BY signature;

SELECT * FROM finish();
ROLLBACK;
