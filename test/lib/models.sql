-- For tests that compare two models.

-- The largest difference between their coefficients, relative where these exceed 1; infinite if
-- they differ in which they have. A std_error counts for `error_share` of its relative difference.
CREATE FUNCTION pg_temp.model_distance(a pool_model, b pool_model, error_share float8 DEFAULT 0)
RETURNS float8 LANGUAGE sql AS $$
    SELECT CASE WHEN a IS NULL AND b IS NULL THEN 0 ELSE max(CASE
        WHEN x.estimate IS NULL OR y.estimate IS NULL THEN 'Infinity'
        WHEN error_share > 0 AND (x.std_error IS NULL) <> (y.std_error IS NULL) THEN 'Infinity'
        WHEN x.estimate = y.estimate AND x.std_error IS NULL THEN 0
        ELSE greatest(abs(x.estimate - y.estimate) / greatest(1, abs(y.estimate)),
                      error_share * abs(x.std_error / y.std_error - 1)) END) END
    FROM pool_coef(a) AS x
    FULL JOIN pool_coef(b) AS y
        ON (x.parameter, coalesce(x.component, '')) = (y.parameter, coalesce(y.component, ''))
$$;

-- The same rows, counted alike, with the same score.
CREATE FUNCTION pg_temp.same_summary(a pool_model, b pool_model) RETURNS boolean LANGUAGE sql AS $$
    SELECT a IS NULL AND b IS NULL OR coalesce(
           (x.method, x.components, x.n, x.n_skipped, x.n_impossible, x.converged)
           = (y.method, y.components, y.n, y.n_skipped, y.n_impossible, y.converged)
           AND (x.log_score = y.log_score OR abs(x.log_score - y.log_score) <= 1e-8)
           AND (x.bic = y.bic OR abs(x.bic - y.bic) <= 1e-7 * (x.n + abs(y.bic))), false)
    FROM pool_summary(a) AS x, pool_summary(b) AS y
$$;

-- A standard normal number that depends on its arguments alone.
CREATE FUNCTION pg_temp.noise(i bigint, stream integer) RETURNS float8 LANGUAGE sql IMMUTABLE AS $$
    SELECT quantile('normal(0,1)', ((hashint8extended(i, stream) & 4294967295) + 0.5::float8) / 4294967296)
$$;
