-- The pool fits give one answer under every plan: parallel, in groups, and in windows.
BEGIN;
\ir ../lib/models.sql
SET LOCAL client_min_messages = error;
SELECT no_plan();

-- Forecasters join and leave with time, and some rows are skipped or impossible.
CREATE TABLE panel AS
SELECT i, i % 3 AS g, 1 + i % 2 AS w, nullif(y, CASE WHEN i % 41 = 0 THEN y END) AS y,
       ARRAY[dist_normal(a, 1.4), dist_normal(b, 1.5)] AS normals,
       ARRAY(SELECT dist_named(name, CASE WHEN i % 53 = 0 THEN dist_lognormal(0, 1) ELSE d END)
             FROM (VALUES ('é', dist_student_t(a, 1.3, 8), i % 7 > 0), ('early', dist_normal(b, 1.5), i < 900),
                          ('late', tlp(ARRAY[dist_named('ü', dist_logistic(b, 0.8))]), i > 700)) AS v (name, d, present)
             WHERE present ORDER BY pg_temp.noise(i, length(name))) AS named
FROM generate_series(1, 1500) AS i, pg_temp.noise(i, 11) AS a, pg_temp.noise(i, 12) AS b,
     LATERAL (SELECT a + b + pg_temp.noise(i, 13)) AS outcome (y);
ANALYZE panel;

CREATE VIEW all_fits AS
SELECT g, ARRAY[tlp_fit(normals, y), slp_fit(normals, y, '{"spread": "per_component"}'),
                blp_fit(normals, y, w, NULL), glp_fit(normals, y, '{"link": "logit"}'),
                tlp_fit(named, y, w, '{"groups": {"early": 1, "late": 1}}'), slp_fit(named, y),
                blp_fit(named, y), glp_fit(named, y), blp_fit(named, y) FILTER (WHERE i BETWEEN 1450 AND 1500),
                blp_fit(named, y) FILTER (WHERE i < 0), blp_fit(named, NULL)] AS models
FROM panel GROUP BY g;
CREATE TEMP TABLE serial AS TABLE all_fits;

CREATE FUNCTION pg_temp.same_models(a pool_model[], b pool_model[]) RETURNS boolean LANGUAGE sql AS $$
    SELECT bool_and(coalesce(pg_temp.model_distance(p, q) < 1e-8 AND pg_temp.same_summary(p, q), false))
    FROM unnest(a, b) AS u (p, q)
$$;

CREATE FUNCTION pg_temp.plan_of(query text, OUT plan text) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
END $$;

CREATE FUNCTION pg_temp.check_parallel() RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
    RETURN NEXT matches(pg_temp.plan_of('TABLE all_fits'), '"Partial Mode": "Partial"', 'the plan is parallel');
    CREATE TABLE found AS TABLE all_fits;
    RETURN QUERY SELECT is(count(*), 3::bigint, 'and gives the serial models')
                 FROM serial JOIN found USING (g) WHERE pg_temp.same_models(serial.models, found.models);
    DROP TABLE found;
END $$;

SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SELECT pg_temp.check_parallel();
SET LOCAL parallel_leader_participation = off;
SET LOCAL enable_hashagg = off;
SET LOCAL client_encoding = 'SJIS';
SELECT pg_temp.check_parallel();
RESET client_encoding;
RESET enable_hashagg;
SET LOCAL max_parallel_workers_per_gather = 0;

-- Partial states of partitions are merged without workers, so what each one saw is certain.
CREATE TABLE parts (part integer, components dist[], y float8, options jsonb) PARTITION BY LIST (part);
CREATE TABLE part_1 PARTITION OF parts FOR VALUES IN (1);
CREATE TABLE part_2 PARTITION OF parts FOR VALUES IN (2);
SET LOCAL enable_partitionwise_aggregate = on;
SET LOCAL cpu_tuple_cost = 1000;
CREATE FUNCTION pg_temp.merged(first dist[], second dist[], options jsonb DEFAULT NULL) RETURNS pool_model
LANGUAGE sql AS $$
    DELETE FROM parts;
    INSERT INTO parts SELECT 1, first, 0, NULL FROM generate_series(1, 100);
    INSERT INTO parts SELECT 2, second, 0, options FROM generate_series(1, 100);
    SELECT tlp_fit(components, y, parts.options) FROM parts;
$$;
SELECT is((pool_summary(pg_temp.merged(ARRAY[dist_named('b', 'point(0)')], ARRAY[dist_named('a', 'point(0)')]))).components,
          2, 'states with different names merge');
SELECT matches(pg_temp.plan_of('SELECT tlp_fit(components, y, options) FROM parts'), '"Partial Mode": "Partial"', 'by way of partial states');
SELECT throws_ok($$SELECT pg_temp.merged('{point(0)}', '{point(0),point(1)}')$$, '2202E', NULL, 'not with different lengths');
SELECT throws_ok($$SELECT pg_temp.merged('{point(0)}', ARRAY[dist_named('a', 'point(0)')])$$, '22000', NULL, 'nor named with unnamed');
SELECT throws_ok($$SELECT pg_temp.merged('{point(0)}', '{point(0)}', '{"shrinkage": 1}')$$, '22023', NULL, 'nor with different options');
RESET cpu_tuple_cost;

CREATE FUNCTION pg_temp.check_frame(frame text, lower integer, upper integer) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    calls text := 'ARRAY[tlp_fit(normals, y) %1$s, slp_fit(normals, y) %1$s, blp_fit(normals, y, w, NULL) %1$s, '
                  'glp_fit(normals, y, ''{}'') %1$s, blp_fit(named, y) %1$s]';
BEGIN
    RETURN QUERY EXECUTE format($query$
        WITH recent AS (SELECT * FROM panel WHERE i BETWEEN 600 AND 1100),
             moving AS MATERIALIZED (SELECT i, %s AS models FROM recent WINDOW past AS (ORDER BY i %s))
        SELECT ok(bool_and(pg_temp.same_models(models, (SELECT %s FROM recent WHERE i - moving.i BETWEEN $1 AND $2))), $3)
        FROM moving WHERE i %% 25 = 0
    $query$, format(calls, 'OVER past'), frame, format(calls, '')) USING lower, upper, frame;
END $$;
SELECT pg_temp.check_frame('ROWS BETWEEN 150 PRECEDING AND 1 PRECEDING', -150, -1);
SELECT pg_temp.check_frame('RANGE BETWEEN 80 PRECEDING AND 40 FOLLOWING', -80, 40);
SELECT pg_temp.check_frame('ROWS BETWEEN UNBOUNDED PRECEDING AND 2 PRECEDING', -9999, -2);

-- An outcome outside the frame changes nothing, not even by rounding.
CREATE FUNCTION pg_temp.backtest(shift float8) RETURNS SETOF pool_model LANGUAGE sql AS $$
    SELECT model FROM (
        SELECT i, blp_fit(normals, y + shift * (i >= 300)::int) OVER (ORDER BY i ROWS BETWEEN 200 PRECEDING AND 1 PRECEDING)
        FROM panel WHERE i < 320) AS fits (i, model)
    WHERE i <= 300 ORDER BY i
$$;
SELECT results_eq('SELECT pg_temp.backtest(0)', 'SELECT pg_temp.backtest(5)', 'later outcomes do not leak into a frame');
SELECT is(max((pool_summary(model)).components), 3, 'a window may meet more than 1,000 names in turn')
FROM (SELECT tlp_fit(ARRAY[dist_named(i::text, normals[1])], y) OVER (ORDER BY i ROWS 2 PRECEDING) FROM panel) AS f (model);

SELECT * FROM finish();
ROLLBACK;
