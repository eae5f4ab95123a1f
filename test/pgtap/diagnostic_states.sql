-- The diagnostics as aggregates: NULLs, bad input, windows, parallel workers and states as text.
BEGIN;
SELECT no_plan();
SET LOCAL seed = 0.2;

CREATE TABLE cases AS
SELECT t, t % 3 AS g, 'label ' || t % 7 AS label, (t / 7)::text AS task, p, random() < p AS event,
       CASE WHEN t % 2 = 0 THEN dist_poisson(1 + 5 * p) ELSE dist_normal(3, 1 + p) END AS d,
       round(6 * random()) AS y
FROM (SELECT t, random() AS p FROM generate_series(1, 6000) AS t) AS s;

CREATE TABLE calls (call text, is_parallel boolean DEFAULT true);
INSERT INTO calls VALUES ('pool_evaluate(d, y)'), ('pit_histogram(d, y)'), ('pit_histogram(d, y, 7)'),
    ('pit_test(d, y)'), ('marginal_calibration(d, y, ''{1,3}'')'), ('quantile_coverage(d, y, ''{0.1,0.5}'')'),
    ('reliability_diagram(p, event)'), ('reliability_diagram(p, event, 5)'), ('brier_decomposition(p, event)'),
    ('relative_skill(label, task, y + p)'), ('pool_report(label, d, y)'), ('rank_histogram(d, y)'),
    ('rank_histogram(dist_affine(dist_sample(ARRAY[1, 2, 4]), p, 1), y, 4)'), ('calibration_verdict(d, y)'),
    ('calibration_verdict(dist_bernoulli(p * p), event::int)'), ('pool_report(label, dist_bernoulli(p), event::int)');
INSERT INTO calls VALUES ('score_test(p, y)', false);

-- The text of a query's first column.
CREATE FUNCTION answer(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    line text;
    lines text;
BEGIN
    FOR line IN EXECUTE query LOOP
        lines := coalesce(lines, '') || line;
    END LOOP;
    RETURN lines;
END
$$;

SELECT is(answer(format('SELECT %s::text FROM cases WHERE t < 0', call)), NULL, call || ' of no rows') FROM calls;

CREATE VIEW with_gaps AS
SELECT t, label, task, p, event, d, y FROM cases WHERE t <= 50
UNION ALL SELECT t, label, 'no y', p, NULL, d, NULL FROM cases WHERE t = 1
UNION ALL SELECT t, NULL, task, NULL, event, NULL, y FROM cases WHERE t = 1;

SELECT is(answer(format('SELECT %s::text FROM with_gaps', call)),
          answer(format('SELECT %s::text FROM cases WHERE t <= 50', call)), call || ' skips rows with a NULL')
FROM calls;

SELECT is(answer(format('SELECT x::text FROM (SELECT t, %s OVER (ORDER BY t) AS x FROM cases WHERE t <= 30) AS s
                         WHERE t = 30', call)),
          answer(format('SELECT %s::text FROM cases WHERE t <= 30', call)), call || ' as a window')
FROM calls;

-- Not even the last digit depends on the order of rows.
SELECT is(answer(format('SELECT %s::text FROM (SELECT * FROM cases WHERE t %% 11 > 0 ORDER BY p) AS s', call)),
          answer(format('SELECT %s::text FROM cases WHERE t %% 11 > 0', call)), call || ' in another order')
FROM calls WHERE is_parallel;

CREATE TABLE queries AS
SELECT call, format('SELECT %s::text FROM cases WHERE %s GROUP BY g ORDER BY g', call, filter) AS query
FROM calls, unnest(ARRAY['true', 't < 9']) AS filter WHERE is_parallel;
ALTER TABLE queries ADD serial text;
SET LOCAL max_parallel_workers_per_gather = 0;
UPDATE queries SET serial = answer(query);

ALTER TABLE cases SET (parallel_workers = 2);
ANALYZE cases;
SET LOCAL max_parallel_workers_per_gather = 2;
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL parallel_leader_participation = off;

-- A loop over a query's rows never runs in parallel, but CREATE TABLE AS does.
CREATE FUNCTION parallel_answer(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    lines text;
BEGIN
    EXECUTE 'CREATE TEMP TABLE result (line) AS ' || query;
    lines := answer('TABLE result');
    DROP TABLE result;
    RETURN lines;
END
$$;

SELECT matches(answer(format('EXPLAIN SELECT %s FROM cases', call)), 'Partial Aggregate', call || ' has a parallel plan')
FROM calls WHERE is_parallel;
SELECT is(parallel_answer(query), serial, call || ' is the same in parallel') FROM queries;

-- States as text

CREATE AGGREGATE evaluation_state(dist, float8) (SFUNC = _pool_evaluate_step, STYPE = pool_tally);
CREATE AGGREGATE merged_evaluation(pool_tally) (
    SFUNC = _pool_tally_combine, STYPE = pool_tally, FINALFUNC = _pool_evaluate_final);
SET LOCAL extra_float_digits = -10;
SELECT is(merged_evaluation(state::pool_tally), (SELECT pool_evaluate(d, y) FROM cases), 'states merge through text')
FROM (SELECT evaluation_state(d, y)::text AS state FROM cases GROUP BY label) AS shards;
RESET extra_float_digits;

SELECT throws_ok(format('SELECT %L::pool_tally', state), '22P02', NULL, 'refuses ' || state)
FROM unnest(ARRAY['', '[]', '{"version":2}',
    '{"version":1,"kind":"other","n":1,"keys":[],"sums":[1,0]}',
    '{"version":1,"kind":"pit_histogram","n":-1,"keys":[],"sums":[1,0]}',
    '{"version":1,"kind":"pit_histogram","n":2,"keys":[],"sums":[1,0]}',
    '{"version":1,"kind":"pit_histogram","n":1,"keys":[],"sums":[1]}',
    '{"version":1,"kind":"pit_histogram","n":1,"keys":[],"sums":[2,0,-1,0]}',
    '{"version":1,"kind":"quantile_coverage","n":1,"keys":[],"sums":[1,0]}',
    '{"version":1,"kind":"quantile_coverage","n":1,"keys":[0.5],"sums":["NaN",0]}']) AS state;

SELECT throws_like('SELECT _pool_evaluate_final(_pool_pit_histogram_step(NULL, dist_point(1), 1))',
                   'expected a state of pool_evaluate%', 'a final function refuses another kind of state');

-- Bad input

SELECT throws_ok(format('SELECT %s FROM cases', call), code::char(5), message, call)
FROM (VALUES
    ('pool_evaluate(d, ''NaN'')', '22023', 'y must not be NaN'),
    ('pit_test(d, ''NaN'')', '22023', 'y must not be NaN'),
    ('pit_histogram(d, y, 0)', '22023', 'bins must be at least 1, not 0'),
    ('pit_histogram(d, y, 2147483647)', '54000', 'too many bins'),
    ('pit_histogram(d, y, g + 1)', '22023', 'bins must be the same in every row of pit_histogram'),
    ('rank_histogram(d, y, g + 1)', '22023', 'bins must be the same in every row of rank_histogram'),
    ('calibration_verdict(d, ''NaN'')', '22023', 'y must not be NaN'),
    ('marginal_calibration(d, y, ''{}'')', '22023', 'thresholds must not be empty'),
    ('marginal_calibration(d, y, ''{1,NULL}'')', '22004', 'thresholds must not contain NULL'),
    ('marginal_calibration(d, y, ARRAY[y])', '22023', 'thresholds must be the same in every row of marginal_calibration'),
    ('quantile_coverage(d, y, ''{5,95}'')', '22023', 'levels must be between 0 and 1'),
    ('reliability_diagram(50, event)', '22023', 'p must be between 0 and 1'),
    ('reliability_diagram(-0.1, event, 5)', '22023', 'p must be between 0 and 1'),
    ('brier_decomposition(''NaN'', event)', '22023', 'p must not be NaN'),
    ('score_test(p, ''NaN'')', '22023', 'score_b must not be NaN'),
    ('score_test(p, y, -1)', '22023', 'lag must not be negative'),
    ('score_test(p, y, g)', '22023', 'lag must be the same in every row of score_test'),
    ('relative_skill(label, task, y - 2)', '22000', 'relative_skill needs scores that all have the same sign'),
    ('relative_skill(label, g::text, y)', '22000', 'relative_skill needs one score for each model and task'),
    ('relative_skill(t::text, label, y)', '54000', 'relative_skill cannot compare more than 5000 models'),
    ('pool_report(t::text, d, y)', '54000', 'a report cannot have more than 1000 labels')
) AS v (call, code, message);

SELECT * FROM finish();
ROLLBACK;
