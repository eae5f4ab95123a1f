-- The rows of edge_cases_1_1.csv.
BEGIN;

CREATE TEMP TABLE edge_cases (what text, expression text, expected text);
\copy edge_cases FROM '../reference/edge_cases_1_1.csv' CSV HEADER

CREATE FUNCTION pg_temp.check_case(what text, expression text, expected text) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    actual float8;
BEGIN
    IF expected = 'error' THEN
        RETURN throws_ok('SELECT ' || expression, '22023', NULL, what);
    END IF;
    EXECUTE 'SELECT ' || expression INTO actual;
    RETURN ok(abs(actual - expected::float8) <= 1e-7 * greatest(abs(expected::float8), 1),
              format('%s: %s should be %s', what, actual, expected));
EXCEPTION WHEN OTHERS THEN
    RETURN fail(what || ': ' || SQLERRM);
END $$;

SELECT plan(count(*)::int) FROM edge_cases;
SELECT pg_temp.check_case(what, expression, expected) FROM edge_cases;
SELECT * FROM finish();
ROLLBACK;
