-- ma_fit, garch_fit and series_predict.
BEGIN;
\ir ../lib/models.sql
SELECT plan(13);

CREATE TEMP TABLE series AS
SELECT t, (1.5 + sin(t / 20.0)) * pg_temp.noise(t, 0) + 0.5 * pg_temp.noise(t - 1, 0) AS r
FROM generate_series(1, 600) AS t;
CREATE TEMP TABLE fits AS
SELECT ma_fit(r ORDER BY t) AS ma, garch_fit(r ORDER BY t) AS garch,
       garch_fit(r, '{"ma": true, "innovations": "normal"}' ORDER BY t) AS ma_garch
FROM series;

SELECT is(ARRAY(SELECT string_agg(parameter, ' ') FROM fits, unnest(ARRAY[ma, garch, ma_garch])
                WITH ORDINALITY AS u (m, i), pool_coef(m) GROUP BY i ORDER BY i),
          ARRAY['theta sigma', 'omega alpha beta df', 'theta omega alpha beta'], 'the parameters');
SELECT is(garch_fit(r, NULL ORDER BY t), (SELECT garch FROM fits), 'ORDER BY sets the order')
FROM (SELECT * FROM series ORDER BY r) AS shuffled;
SELECT ok(pg_temp.model_distance(m, (SELECT ma FROM fits)) = 0 AND (pool_summary(m)).n_skipped = 2,
          'a fit skips NULLs, and counts them')
FROM (SELECT ma_fit(r ORDER BY t) AS m
      FROM (TABLE series UNION ALL VALUES (0, NULL::float8), (300, NULL)) AS s) AS f;
SELECT ok(ma_fit(r) IS NULL AND garch_fit(r) IS NULL, 'no values give NULL')
FROM (VALUES (NULL::float8)) AS v (r);

-- The recursion again, in SQL, with gaps and with tomorrow's row.
CREATE TEMP VIEW gappy AS
SELECT t, CASE WHEN t NOT IN (1, 10, 11, 40) THEN r END AS r FROM series WHERE t <= 40;
WITH RECURSIVE p AS (
    SELECT pool_param(ma_garch, 'theta') AS theta, pool_param(ma_garch, 'omega') AS omega,
           pool_param(ma_garch, 'alpha') AS alpha, pool_param(ma_garch, 'beta') AS beta FROM fits
), expected (t, mean, variance) AS (
    SELECT 1, 0::float8, avg(r * r) FROM series
    UNION ALL
    SELECT t + 1, theta * coalesce(r - mean, 0),
           omega + alpha * coalesce((r - mean) ^ 2, variance) + beta * variance
    FROM expected JOIN gappy USING (t), p
)
SELECT ok(count(*) = 40 AND bool_and(abs(dist_mean(d) - mean) < 1e-13
                                     AND abs(dist_variance(d) / variance - 1) < 1e-13),
          'series_predict follows the recursion through NULLs')
FROM expected
JOIN (SELECT t, series_predict(ma_garch, r) OVER (ORDER BY t) AS d FROM gappy, fits) AS f USING (t);

CREATE TEMP TABLE forecasts AS
SELECT t, series_predict(ma, r) OVER w AS by_ma, series_predict(garch, r) OVER w AS by_garch
FROM series, fits WINDOW w AS (ORDER BY t);

SELECT is(min(t), 301, 'a value changes only the forecasts after it')
FROM (SELECT t, series_predict(garch, CASE t WHEN 300 THEN 99 ELSE r END) OVER (ORDER BY t) AS d
      FROM series, fits) AS f JOIN forecasts USING (t)
WHERE d <> by_garch;
SELECT ok(bool_and(d = by_garch), 'each partition starts afresh, and the frame plays no part')
FROM (SELECT t, series_predict(garch, r) OVER (PARTITION BY copy ORDER BY t ROWS CURRENT ROW) AS d
      FROM series, fits, generate_series(1, 3) AS copy) AS f JOIN forecasts USING (t);

SET LOCAL work_mem = '64kB';
SELECT ok(bool_and(d IS NOT DISTINCT FROM (ARRAY[NULL, by_ma, by_garch, NULL, by_garch])[1 + t / 7 % 5]),
          'each row''s own model runs over all the rows before it')
FROM (SELECT t, series_predict((ARRAY[NULL, ma, garch, NULL, garch])[1 + t / 7 % 5], r) OVER (ORDER BY t) AS d
      FROM series, fits) AS f JOIN forecasts USING (t);

SET LOCAL client_min_messages = error;
SELECT is(moving, (SELECT ma_fit(r ORDER BY t) FROM series WHERE t BETWEEN 50 AND 99), 'ma_fit in a window')
FROM (SELECT t, ma_fit(r) OVER (ORDER BY t ROWS BETWEEN 50 PRECEDING AND 1 PRECEDING) AS moving
      FROM series WHERE t <= 100) AS f
WHERE t = 100;
SELECT is((pool_summary(garch_fit(r, '{"max_iterations": 1}' ORDER BY t))).converged, false,
          'a fit that is cut short says so')
FROM series;
SELECT is(garch_fit(r, CASE WHEN r IS NOT NULL THEN '{"ma": true}'::jsonb END ORDER BY t),
          garch_fit(r, '{"ma": true}' ORDER BY t), 'the options of a skipped row do not count')
FROM (TABLE series UNION ALL VALUES (0, NULL::float8), (601, NULL)) AS padded;

-- SciPy finds -1.5656 here with omega near 0, and there is a lower maximum, -1.5892, inside.
SELECT ok(s.converged AND abs(s.log_score + 1.5656) < 1e-4 AND abs(pool_param(model, 'beta') - 0.967) < 1e-3,
          'a short series whose variance fades has its maximum at the edge')
FROM (SELECT garch_fit((1.2 - 0.4 * i / 250) * quantile('student_t(0,1,5)', ((i * i * 15838 + i * 104729) % 10007 + 0.5) / 10007)
                       ORDER BY i)
      FROM generate_series(1::bigint, 250) AS i) AS fit (model), pool_summary(model) AS s;

SET LOCAL pool.max_fit_memory = '1MB';
SELECT throws_ok('SELECT ma_fit(i) FROM generate_series(1, 200000) AS i', '53400', NULL,
                 'a series counts against pool.max_fit_memory');

SELECT * FROM finish();
ROLLBACK;
