-- A valid call of each function and aggregate that SQL can call, found in the catalog. A new one needs
-- a row in `ordinary` only if no row there suits its arguments.
CREATE SCHEMA calls;
SET search_path = calls, public;

CREATE FUNCTION two_forecasts(i int) RETURNS dist[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ARRAY[dist_normal(sin(i), 1), dist_logistic(cos(3 * i), 0.7)];

CREATE FUNCTION outcome(i int) RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN sin(i) + cos(3 * i) + sin(7 * i * sqrt(i));

CREATE TABLE cases AS
SELECT i, two_forecasts(i) AS components, outcome(i) AS y, ARRAY[sin(i), cos(3 * i)] AS members
FROM generate_series(1, 40) AS i;

CREATE TABLE known AS
SELECT blp_fit(components, y) AS blp, bma_fit(members, y) AS bma, dress_fit(members[1], y) AS dress,
	emos_fit(members, NULL, y) AS emos, ma_fit(y ORDER BY i) AS ma, pit_histogram(components[1], y) AS histogram,
	marginal_calibration(components[1], y, '{-1,0,1}') AS marginal,
	quantile_coverage(components[1], y, '{0.1,0.5,0.9}') AS coverage,
	reliability_diagram(cdf(components[1], 0), y <= 0) AS reliability
FROM cases;

DO $$ BEGIN PERFORM pool_register('job', 'cases'); PERFORM pool_refit('job'); END $$;

-- Expressions in the row number i. The first whose type and patterns match is taken.
CREATE TABLE ordinary AS
SELECT row_number() OVER () AS rank, type::regtype, routine, argument, expression FROM (VALUES
	('float8', '^dist_histogram_agg', 'lower', 'i'),
	('float8', '^dist_histogram_agg', 'upper', 'i + 1'),
	('float8', '^dist_quantiles_agg', 'level', 'i / (i + 1.0)'),
	('float8', '^dist_quantiles_agg', 'quantile', 'i'),
	('float8', '^dist_cdf_agg', 'point', 'i'),
	('float8', '^dist_cdf_agg', 'prob', 'CASE i WHEN 2 THEN 0.5 ELSE (i > 2)::int END'),
	('float8', '^log_pool', '^y$', '(i % 3 = 0)::int'),
	('float8', '', '^(y|r|score_a)$', 'calls.outcome(i)'),
	('float8', '', '^(p|prob|level|coverage|v)$', '0.5 + 0.4 * sin(i)'),
	('float8', '', '^lower$', '-1'),
	('float8', '', '^trials$', '10'),
	('float8', '', '', '1.5 + sin(i)'),
	('float8[]', '', '^(weights|probs|stddevs)$', 'ARRAY[0.25, 0.75]'),
	('float8[]', '^(energy|variogram)_score', 'draws', 'ARRAY[[sin(i), 1], [0, cos(i)], [2, 3]]'),
	('float8[]', '', '^levels$', 'ARRAY[0.25, 0.75]'),
	('float8[]', '', '^edges$', 'ARRAY[-1, 0, 2]'),
	('float8[]', '', '^(members|location)$', 'ARRAY[sin(i), cos(3 * i)]'),
	('float8[]', '^emos_fit', '^scale$', 'ARRAY[i % 2]'),
	('float8[]', '', '^scale$', '''{}'''),
	('float8[]', '', '', 'ARRAY[-1, 2]'),
	('integer', '', '', '3'),
	('bigint', '', '', '3'),
	('boolean', '', '^outcome$', 'i % 3 = 0'),
	('boolean', '', '', 'false'),
	('timestamptz', '', '', 'to_timestamp(86400 * i)'),
	('text', '^pool_register', 'name', '''new job'''),
	('text', '^pool_category', '', '''high'''),
	('text[]', '', '', '''{low,high}'''),
	('text', '', '^name$', '''job'''),
	('text', '', '^group_key$', ''''''),
	('text', '', '^method$', '''blp'''),
	('text', '^pool_param', 'component', '''1'''),
	('text', '^pool_param.*text,text', 'parameter', '''weight'''),
	('text', '', '^parameter$', '''alpha'''),
	('text', '', '^task$', 'i / 2'),
	('text', '', '', 'i % 2'),
	('name', '', '', 'NULL'),
	('regclass', '', '', '''calls.cases'''),
	('regrole', '', '', '''pg_monitor'''),
	('jsonb', '^dist_from', '', '''{"family": "normal", "mean": 0, "stddev": 1}'''),
	('jsonb', '^pool_model_from', '', '(SELECT blp FROM calls.known)'),
	('jsonb', '', '', '''{}'''),
	('cstring', '^dist_in', '', '''normal(0,1)'''),
	('cstring', '^pool_model_in', '', '(SELECT blp::text FROM calls.known)'),
	('pool_link', '', '', '''probit'''),
	('pool_transform', '', '', '''log1p'''),
	('dist', '^multiclass_brier_score', '', 'dist_poisson(2 + sin(i))'),
	('dist', '', '', 'dist_normal(sin(i), 1)'),
	('dist[]', '^log_pool', '', 'ARRAY[dist_bernoulli(0.5 + 0.4 * sin(i)), dist_bernoulli(0.3)]'),
	('dist[]', '', '', 'calls.two_forecasts(i)'),
	('pool_model', '^bma_', '', '(SELECT bma FROM calls.known)'),
	('pool_model', '^emos_', '', '(SELECT emos FROM calls.known)'),
	('pool_model', '^dress_', '', '(SELECT dress FROM calls.known)'),
	('pool_model', '^series_', '', '(SELECT ma FROM calls.known)'),
	('pool_model', '', '', '(SELECT blp FROM calls.known)'),
	('pool_pit_bin[]', '', '', '(SELECT histogram FROM calls.known)'),
	('pool_marginal_point[]', '', '', '(SELECT marginal FROM calls.known)'),
	('pool_coverage_point[]', '', '', '(SELECT coverage FROM calls.known)'),
	('pool_reliability_bin[]', '', '', '(SELECT reliability FROM calls.known)')
) AS t(type, routine, argument, expression);

CREATE FUNCTION typed(expression text, type regtype) RETURNS text LANGUAGE sql
RETURN format('(%s)::%s', expression, type);

-- A name that begins with an underscore is not public. An argument with no ordinary value is NULL in `arguments`.
CREATE TABLE routines AS
SELECT p.oid::regprocedure::text AS signature, p.proname::text AS name, p.prokind AS kind, p.provolatile AS volatility,
	p.proparallel AS parallel, p.prorettype::regtype AS result, p.proretset AS returns_set, a.types, a.arguments
FROM pg_proc AS p
JOIN pg_depend AS d ON (d.classid, d.objid, d.deptype) = ('pg_proc'::regclass, p.oid, 'e')
JOIN pg_extension AS e ON e.oid = d.refobjid AND e.extname = 'pool',
LATERAL (
	SELECT array_agg(t.type::regtype ORDER BY n) AS types, array_agg((
		SELECT typed(expression, o.type) FROM ordinary AS o
		WHERE o.type = t.type AND p.oid::regprocedure::text ~ o.routine AND coalesce(p.proargnames[n], '') ~ o.argument
		ORDER BY rank LIMIT 1) ORDER BY n) AS arguments
	FROM unnest(p.proargtypes) WITH ORDINALITY AS t(type, n)) AS a
WHERE p.proname !~ '^_' AND 'internal'::regtype <> ALL (p.proargtypes);

-- The call as an item of a select list. CASE keeps the planner from working it out in advance.
CREATE FUNCTION call_of(routine routines, arguments text[] DEFAULT NULL, as_window boolean DEFAULT false)
RETURNS text LANGUAGE sql
RETURN format('%I(%s)%s', routine.name,
	(SELECT string_agg(format('CASE WHEN i > 0 THEN %s END', a), ', ') FROM unnest(coalesce(arguments, routine.arguments)) AS a),
	CASE WHEN routine.kind = 'w' OR as_window THEN ' OVER (ORDER BY i ROWS 5 PRECEDING)' END);

-- A query with one text: all that the call returns, on a few rows if it takes several and else on one.
CREATE FUNCTION query_of(routine routines, call text) RETURNS text LANGUAGE sql
RETURN format('SELECT string_agg(result::text, '' '') FROM (SELECT %s AS result FROM generate_series(1, %s) AS i) AS results',
	call, CASE routine.kind WHEN 'f' THEN 1 ELSE 10 END);
