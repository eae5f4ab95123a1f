-- For the tests of the studies: they fill "found", and check_study compares it with the reference.

\ir advice.sql

CREATE TEMP TABLE expected (
    study text, method text, quantity text, component text, value float8, std_error float8
);
\copy expected FROM '../reference/studies.csv' (FORMAT csv, HEADER)

CREATE TEMP TABLE found (method text, quantity text, component text, value float8, std_error float8);

CREATE FUNCTION pg_temp.findings(model pool_model)
RETURNS TABLE (quantity text, component text, value float8, std_error float8) LANGUAGE sql AS $$
    SELECT * FROM pool_coef(model)
    UNION ALL
    SELECT 'train_log_score', NULL, (pool_summary(model)).log_score, NULL
$$;

CREATE FUNCTION pg_temp.test_findings(test anyelement)
RETURNS TABLE (quantity text, component text, value float8) LANGUAGE sql AS $$
    VALUES ('test_log_score', NULL, test.log_score), ('test_crps', NULL, test.crps),
           ('test_pit_variance', NULL, test.pit_variance), ('test_rmv', NULL, test.rmv)
$$;

-- The reference's own tolerances.
CREATE FUNCTION pg_temp.tolerance(quantity text, value float8) RETURNS float8 LANGUAGE sql AS $$
    SELECT CASE
        WHEN value = 0 THEN 0
        WHEN quantity ~ '^(train|test)_' THEN 1e-6 * abs(value)
        WHEN quantity IN ('omega', 'sigma') THEN 1e-4 * value
        ELSE 1e-4 * greatest(1, abs(value))
    END
$$;

-- One test for each expected row of a study, less those of methods that fit nothing.
CREATE FUNCTION pg_temp.check_study(name text) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT ok(abs(f.value - e.value) <= pg_temp.tolerance(e.quantity, e.value)
              AND CASE WHEN e.value = 0 THEN f.std_error IS NULL
                       ELSE e.std_error IS NULL OR abs(f.std_error / e.std_error - 1) <= 0.01 END,
              format('%s: %s (%s), expected %s (%s)',
                     concat_ws(' ', e.study, e.method, e.quantity, e.component),
                     f.value, f.std_error, e.value, e.std_error))
    FROM expected AS e
    LEFT JOIN found AS f
        ON (f.method, f.quantity, f.component) IS NOT DISTINCT FROM (e.method, e.quantity, e.component)
    WHERE e.study = name AND e.quantity <> 'wis' AND e.method <> 'ensemble'
$$;
