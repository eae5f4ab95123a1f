-- The warning about convergence counts the fits of the outermost query.
\set SHOW_CONTEXT never
\pset format unaligned
\pset tuples_only on
\set VERBOSITY terse

-- Groups 1 to 3 have one row, and so no maximum.
CREATE TABLE grouped AS
SELECT least(i, 4) AS g, i::float8 AS x, sin(i) AS y FROM generate_series(1, 20) AS i;
CREATE VIEW grouped_fits AS SELECT g, dress_fit(x, y) AS model FROM grouped GROUP BY g ORDER BY g;
CREATE FUNCTION fit_group(wanted integer) RETURNS pool_model LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT dress_fit(x, y) FROM grouped WHERE g = wanted);
END $$;

-- A group that is not returned counts too.
\set VERBOSITY default
SELECT g, (pool_summary(dress_fit(x, y))).converged FROM grouped GROUP BY g HAVING count(*) > 2;
\set VERBOSITY terse

-- Nested queries add up, unless their function turns warnings off.
SELECT count(fit_group(g)) FROM generate_series(2, 4) AS g;
ALTER FUNCTION fit_group SET client_min_messages = error;
SELECT count(fit_group(g)) FROM generate_series(2, 4) AS g;
ALTER FUNCTION fit_group RESET ALL;

-- An error leaves no count behind.
SELECT count(fit_group(g)), sum(1 / (g - 3)) FROM generate_series(1, 4) AS g;
SELECT count(fit_group(4));
SELECT count(model) FROM grouped_fits;

-- An insert that runs after the query's last row.
CREATE TEMP TABLE kept (g integer, model pool_model);
WITH unread AS (INSERT INTO kept TABLE grouped_fits) SELECT 1;

-- Each fetch has its own count.
BEGIN;
DECLARE each_group CURSOR FOR SELECT fit_group(g) FROM generate_series(1, 4) AS g;
\set VERBOSITY default
MOVE 2 IN each_group;
\set VERBOSITY terse
MOVE ALL IN each_group;
COMMIT;

-- A session whose first fit loads the library in the middle of a query.
CREATE FUNCTION count_fits(OUT n bigint) LANGUAGE plpgsql AS $$
BEGIN
    SELECT count(model) INTO n FROM grouped_fits;
END $$;
\connect
SELECT count_fits();
SELECT count(model) FROM grouped_fits;

-- A warning that is hidden does not use up the statement's one.
ALTER FUNCTION count_fits SET client_min_messages = error;
DO $$ BEGIN PERFORM count_fits(); PERFORM count(model) FROM grouped_fits; END $$;

-- A parallel worker gives its own warning.
SET parallel_setup_cost = 0;
SELECT count(set_config(name, 'on', false)) FROM pg_settings
WHERE name IN ('force_parallel_mode', 'debug_parallel_query');
\set VERBOSITY default
SELECT count(model) FROM grouped_fits;
RESET ALL;

-- pool_compare names the candidates that do not converge.
SELECT method FROM unnest((
    SELECT pool_compare(ARRAY[dist_bernoulli(0.3 + 0.4 * (i % 2))], i % 2, day, day)
    FROM generate_series(1, 50) AS i, LATERAL (SELECT date '2020-01-01' + i) AS d (day)))
WHERE recommended;

DROP FUNCTION fit_group, count_fits;
DROP VIEW grouped_fits;
DROP TABLE grouped;
