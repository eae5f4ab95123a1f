BEGIN;
SET client_min_messages = error;
SELECT no_plan();
SELECT setseed(0.25);

CREATE FUNCTION draw() RETURNS float8 LANGUAGE sql AS 'SELECT sqrt(-2 * ln(1 - random())) * cos(2 * pi() * random())';

-- The paper's simulation, with five cases a day whose outcomes come three days later.
CREATE TABLE simulation AS
SELECT i, date '2020-01-01' + i / 5 AS issued, date '2020-01-04' + i / 5 AS known, x0 + x1 + x2 + 1.1 * x3 + noise AS y,
	ARRAY[dist_normal(x0 + x1, sqrt(3.21)), dist_normal(x0 + x2, sqrt(3.21)), dist_normal(x0 + 1.1 * x3, sqrt(3))] AS components
FROM (SELECT i, draw() AS x0, draw() AS x1, draw() AS x2, draw() AS x3, draw() AS noise FROM generate_series(0, 4999) AS i) AS t;

-- The rows for a query that has the columns components, y, issued and known.
CREATE FUNCTION compared(query text, options jsonb DEFAULT NULL) RETURNS SETOF pool_comparison LANGUAGE plpgsql AS $$
BEGIN
	RETURN QUERY EXECUTE format('SELECT * FROM unnest((SELECT pool_compare(components, y, issued, known, $1) FROM (%s) AS q))', query)
	USING options;
END $$;

SELECT results_eq($$SELECT method <> 'tlp', n FROM compared('TABLE simulation') WHERE recommended$$,
	'VALUES (true, 4000::bigint)', 'in the paper''s simulation a nonlinear pool is recommended');

-- Every row again, in plain SQL: five blocks of 20 days.
CREATE TABLE short AS SELECT *, i / 100 AS block, date '2020-01-01' + i / 100 * 20 AS start FROM simulation WHERE i < 500;
CREATE TABLE result AS SELECT * FROM compared('TABLE short') WITH ORDINALITY;

CREATE FUNCTION fit_before(method text, options jsonb, start date) RETURNS pool_model LANGUAGE plpgsql AS $$
DECLARE
	model pool_model;
BEGIN
	EXECUTE format('SELECT %s_fit(components, y, $1) FROM short WHERE issued < $2 AND known <= $2', method)
	INTO model USING options, start;
	RETURN model;
END $$;

CREATE TABLE forecasts AS
WITH models AS MATERIALIZED (
	SELECT ordinality, start, fit_before(method, options, start) AS model
	FROM result, (SELECT DISTINCT start FROM short WHERE block > 0) AS starts)
SELECT ordinality, i, issued, y, pool_predict(model, components) AS d,
	round((pool_summary(model)).aic / 2 + (pool_summary(model)).n * (pool_summary(model)).log_score) AS parameters
FROM models JOIN short USING (start);

CREATE TABLE recomputed AS
WITH differences AS (
	SELECT f.ordinality, f.issued, log_score(f.d, f.y) - log_score(best.d, best.y) AS d
	FROM forecasts AS f JOIN forecasts AS best ON best.i = f.i AND best.ordinality = 1
), clusters AS (
	SELECT ordinality, sum(d) - count(*) * sum(sum(d)) OVER (PARTITION BY ordinality) / 400 AS excess
	FROM differences GROUP BY ordinality, issued
)
SELECT * FROM (SELECT ordinality, sqrt(80 / 79.0 * sum(excess ^ 2)) / 400 AS std_error FROM clusters GROUP BY 1) AS errors
JOIN (SELECT ordinality, count(*) AS n, avg(log_score(d, y)) AS log_score, avg(crps(d, y)) AS crps,
		var_pop(pit(d, y)) AS pit_variance, max(parameters) AS parameters
	FROM forecasts GROUP BY 1) AS scores USING (ordinality);

SELECT ok(a.n = b.n AND abs(a.log_score - b.log_score) < 1e-7 AND abs(a.std_error - b.std_error) < 1e-7
	AND abs(a.crps - b.crps) < 1e-6 AND abs(a.pit_variance - b.pit_variance) < 1e-7, format('recomputed: %s %s', method, options))
FROM result AS a LEFT JOIN recomputed AS b USING (ordinality);
SELECT results_eq('SELECT ordinality FROM result ORDER BY 1', 'SELECT ordinality FROM recomputed ORDER BY log_score DESC',
	'the rows come from the best down');
SELECT results_eq('SELECT ordinality FROM result WHERE recommended',
	'SELECT ordinality FROM recomputed WHERE (SELECT max(log_score) FROM recomputed) - log_score <= std_error
	 ORDER BY parameters, log_score DESC LIMIT 1', 'the simplest within one standard error is recommended');
SELECT set_has('SELECT method, options FROM result', $$VALUES ('tlp', '{"weights": "equal"}'::jsonb), ('tlp', '{}'),
	('slp', '{}'), ('blp', '{}'), ('glp', '{"link": "probit"}'), ('blp', '{"weights": "equal"}'), ('blp', '{"shrinkage": 50}'),
	('tlp', '{"weights": [1, 0, 0]}'), ('tlp', '{"weights": [0, 0, 1]}')$$, 'among all the kinds of candidate');

SELECT pool_register('row ' || ordinality, 'short', method, options) FROM result;
SELECT ok(bool_and(pool_refit('row ' || ordinality) = 'ok'), 'each row makes a job') FROM result;

SELECT results_eq($$SELECT * FROM compared('SELECT * FROM short ORDER BY random()') WITH ORDINALITY$$, 'TABLE result',
	'the order of the cases changes no digit');

-- With two blocks, the first block's outcomes matter only as lessons. Its last two days' come too late.
CREATE TABLE halves AS SELECT * FROM compared('SELECT * FROM short WHERE i < 200', '{"folds": 2}');
SELECT results_eq($$SELECT * FROM compared('SELECT components, y + 5 * (i BETWEEN 90 AND 99)::int AS y, issued, known
	FROM short WHERE i < 200', '{"folds": 2}')$$, 'TABLE halves', 'an outcome that was not yet known changes nothing');
SELECT results_ne($$SELECT * FROM compared('SELECT components, y + 5 * (i = 89)::int AS y, issued, known
	FROM short WHERE i < 200', '{"folds": 2}')$$, 'TABLE halves', 'one that came just at the start does');
SELECT results_eq($$SELECT * FROM compared('SELECT components, y, issued, CASE WHEN i >= 100 THEN ''-infinity'' ELSE known END AS known
	FROM short WHERE i < 200', '{"folds": 2}')$$, 'TABLE halves', 'a block does not learn from its own cases, however early known');

-- Blocks
SELECT is((SELECT max(n) FROM compared(query, options::jsonb)), n::bigint, what) FROM (VALUES
	('SELECT * FROM short WHERE i < 105', '{"folds": 2}', 50, 'equal times share a block'),
	('SELECT * FROM short WHERE i < 50', '{"folds": 1000000}', 35, 'with more folds than times, each time is a block'),
	('SELECT components, y, issued, known + 30 AS known FROM short', NULL, 300, 'a block with nothing to learn from is not scored'),
	('SELECT components, y, issued, known + 999 AS known FROM short', NULL, NULL, 'if all are such, there is no result'),
	('SELECT * FROM short WHERE false', NULL, NULL, 'nor is there without rows'),
	('SELECT components, y, issued, known FROM short WHERE i < 100 UNION ALL VALUES (NULL::dist[], 1, ''2021-01-01''::date, ''2021-01-01''::date),
	  (''{NULL}'', 1, ''2021-01-01'', ''2021-01-01''), (''{"point(1)"}'', NULL, ''2021-01-01'', ''2021-01-01''),
	  (''{"point(1)"}'', 1, NULL, ''2021-01-01''), (''{"point(1)"}'', 1, ''2021-01-01'', NULL)', NULL, 80, 'rows with a NULL are skipped')
	) AS t(query, options, n, what);
SELECT results_eq($$SELECT options ? 'weights', std_error FROM compared('SELECT components, y, start AS issued, start AS known FROM short WHERE i < 200')
	WHERE recommended AND method = 'tlp'$$, $$VALUES (true, NULL::float8)$$,
	'one scored time gives no standard error, and a candidate without parameters');

-- Named and absent components
CREATE VIEW ragged AS
SELECT y, issued, known, ARRAY[CASE WHEN i % 7 > 0 THEN dist_named('gaps', components[1]) END,
	CASE WHEN i >= 250 THEN dist_named('late', components[2]) END] || dist_named('"always"', components[3]) AS components
FROM short;
CREATE TABLE ragged_result AS SELECT * FROM compared('TABLE ragged');
SELECT results_eq($$SELECT options, log_score FROM ragged_result WHERE jsonb_typeof(options -> 'weights') = 'object'$$,
	$$SELECT '{"unseen": "ignore", "weights": {"\"always\"": 1, "gaps": 0, "late": 0}}'::jsonb, log_score FROM result WHERE options = '{"weights": [0, 0, 1]}'$$,
	'only a component that is never absent stands alone, by name');
SELECT pool_register('lone', 'ragged', method, options), pool_refit('lone') FROM ragged_result WHERE options -> 'weights' ? '"always"';
SELECT is(pool_weights(pool_current('lone')), '{1,0,0}', 'and makes a job');
SELECT results_eq($$SELECT DISTINCT n, abs(log_score) < 3 FROM compared('
	SELECT ARRAY[dist_named(block::text, components[1])] AS components, y, issued, known FROM short')$$,
	'VALUES (400::bigint, true)', 'cases whose components are all new are scored too');

-- Pools that do not apply, and infinite scores
SELECT set_eq($$SELECT method FROM compared('SELECT ARRAY[dist_bernoulli(survival(components[1], 0)),
	dist_bernoulli(survival(components[2], 0))] AS components, (y > 0)::int AS y, issued, known FROM short')$$,
	ARRAY['tlp', 'blp', 'glp', 'log_pool'], 'point masses leave out the SLP');
CREATE TABLE bounded AS SELECT * FROM compared('SELECT ARRAY[dist_uniform(-1, 1), dist_uniform(-20, 20)] AS components,
	CASE WHEN i = 499 THEN 99 ELSE y END AS y, issued, known FROM short');
SELECT set_eq('SELECT method FROM bounded', ARRAY['tlp', 'blp'], 'certainty leaves out the GLP');
SELECT results_eq($$SELECT log_score, std_error, recommended FROM bounded WHERE options = '{"weights": [1, 0]}'$$,
	$$VALUES ('-Infinity'::float8, NULL::float8, false)$$, 'a component that rules out an outcome has no finite score');
SELECT results_eq($$SELECT DISTINCT n FROM bounded$$, 'VALUES (399::bigint)', 'a case that all rule out is left out for all');
SELECT is_empty($$SELECT FROM bounded WHERE 'NaN' IN (log_score, std_error, crps, pit_variance)$$, 'and nothing is NaN');

SELECT throws_ok(format('SELECT compared(%L, %L)', query, options), state, NULL, what) FROM (VALUES
	('TABLE short', '{"folds": 1}', '22023', 'one fold'),
	('TABLE short', '{"folds": 2.5}', '22023', 'a fraction of a fold'),
	('TABLE short', '{"fold": 2}', '22023', 'an unknown option'),
	('TABLE short', '[]', '22023', 'options that are no object'),
	('SELECT components, ''NaN''::float8 AS y, issued, known FROM short', NULL, '22023', 'NaN'),
	('SELECT components[1:2 + (i < 499)::int] AS components, y, issued, known FROM short', NULL, '2202E', 'arrays of varying length')
	) AS t(query, options, state, what);
SELECT throws_ok($$SELECT pool_compare(components, y, issued, known, jsonb_build_object('folds', 2 + block)) FROM short$$,
	'22023', NULL, 'options that vary');
SELECT is((SELECT pool_compare(components, y, issued, known, options) FROM (
		SELECT *, '{"folds": 2}'::jsonb AS options FROM short WHERE i < 100
		UNION ALL SELECT i, issued, known, NULL, components, block, start, NULL FROM short WHERE i < 3
		UNION ALL SELECT i, issued, known, y, '{NULL}', block, start, '{"folds": 3}' FROM short WHERE i < 3) AS q),
	(SELECT pool_compare(components, y, issued, known, '{"folds": 2}') FROM short WHERE i < 100),
	'skipped rows may have other options');
SET LOCAL pool.max_fit_memory = '256kB';
SELECT throws_ok($$SELECT compared('TABLE simulation')$$, '53400', NULL, 'more than pool.max_fit_memory');

SELECT * FROM finish();
ROLLBACK;
