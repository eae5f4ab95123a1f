-- The rows of edge_cases_1_1.csv.
BEGIN;

CREATE TEMP TABLE edge_cases (what text, expression text, expected text);
\copy edge_cases FROM '../reference/edge_cases_1_1.csv' CSV HEADER

-- The rows whose functions exist so far.
CREATE TEMP TABLE built (what) AS VALUES
    ('the log pool'),
    ('temperature scaling'),
    ('real probabilities on bin edges'),
    ('ranks that are flat'),
    ('a CDF with flat ends'),
    ('a CDF that stops short of 1'),
    ('a CDF with a flat middle'),
    ('open bins'),
    ('an absent forecaster in a wide file'),
    ('one blank quantile'),
    ('a probability a little above 1'),
    ('weighted draws that tie'),
    ('counted rows'),
    ('a named category'),
    ('a mistyped category'),
    ('JSON there and back'),
    ('JSON as text'),
    ('a shape held back'),
    ('interval score'),
    ('several classes'),
    ('an outcome that is no class'),
    ('energy score'),
    ('variogram score'),
    ('the log scale'),
    ('back from the log scale'),
    ('back from roots'),
    ('a dry day'),
    ('a short record'),
    ('skill weights of points'),
    ('a newcomer under skill weights'),
    ('a wild forecast'),
    ('two forecasts cannot outvote each other');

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

SELECT plan(count(*)::int) FROM built;
SELECT pg_temp.check_case(what, expression, expected) FROM edge_cases JOIN built USING (what);
SELECT * FROM finish();
ROLLBACK;
