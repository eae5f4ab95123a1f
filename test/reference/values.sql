-- Every row of distributions.csv, peers.csv and edge_cases.csv, the first two on every kernel.
BEGIN;

CREATE TEMP TABLE distributions (dist text, function text, argument float8, expected float8);
CREATE TEMP TABLE peers (LIKE distributions, source text);
CREATE TEMP TABLE edge_cases (what text, expression text, expected text);
\copy distributions FROM '../reference/distributions.csv' CSV HEADER
\copy peers FROM '../reference/peers.csv' CSV HEADER
\copy edge_cases FROM '../reference/edge_cases.csv' CSV HEADER

CREATE FUNCTION pg_temp.is_near(expression text, expected float8, tolerance float8, kernel text)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    actual float8;
BEGIN
    PERFORM set_config('pool.kernel', kernel, true);
    EXECUTE 'SELECT ' || expression INTO actual;
    RETURN ok(actual IS NOT DISTINCT FROM expected OR
              (abs(expected) < 'Infinity' AND abs(actual - expected) <= tolerance),
              format('%s is %s, and should be %s (%s)', expression, actual, expected, kernel));
EXCEPTION WHEN OTHERS THEN
    RETURN fail(expression || ': ' || SQLERRM);
END $$;

CREATE FUNCTION pg_temp.call(function text, dist text, argument float8) RETURNS text
RETURN format('%s(%L::dist%s)', function, dist, ', ' || quote_literal(argument));

\ir ../lib/kernels.sql

SELECT no_plan();

SELECT pg_temp.is_near(pg_temp.call(function, dist, argument), expected,
    CASE WHEN function IN ('cdf', 'survival') AND expected < 1e-300 THEN 1e-300
    ELSE CASE WHEN function IN ('crps', 'dist_mean', 'dist_variance') THEN 1e-7 ELSE 1e-9 END
        * greatest(abs(expected), (function IN ('log_score', 'dist_mean', 'quantile'))::int)
    END, kernel)
FROM distributions, pg_temp.kernels() AS kernel;

SELECT pg_temp.is_near(pg_temp.call(function, dist, argument), expected,
                       3e-6 * greatest(abs(expected), 1), kernel)
FROM peers, pg_temp.kernels() AS kernel;

SELECT CASE WHEN expected = 'error' THEN throws_ok('SELECT ' || expression, '22023', NULL, what)
    ELSE pg_temp.is_near(expression, expected::float8, 1e-7 * greatest(abs(expected::float8), 1),
                         current_setting('pool.kernel')) END
FROM edge_cases;

SELECT * FROM finish();
ROLLBACK;
