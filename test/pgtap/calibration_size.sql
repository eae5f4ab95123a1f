-- Under calibration the tests reject, and the bands miss, about 5% of the time; for counts, no more.
BEGIN;
SELECT no_plan();
SET LOCAL seed = 0.4;

-- A share of 5% among 1,000 samples has a standard error of 0.7 points; the limits allow three.
CREATE FUNCTION is_about_5_per_cent(share numeric, what text) RETURNS text LANGUAGE sql
RETURN ok(share BETWEEN 0.029 AND 0.071, format('%s: %s', what, round(share, 3)));

CREATE FUNCTION is_conservative(share numeric, what text) RETURNS text LANGUAGE sql
RETURN ok(share <= 0.071, format('%s: %s', what, round(share, 3)));

CREATE TABLE cases AS
SELECT sample, t, p, random() < p AS event, d, quantile(d, random()) AS y, counts, quantile(counts, random()) AS k
FROM (SELECT sample, t, p, dist_normal(p, 1 + p) AS d, dist_binomial(4, p) AS counts
      FROM (SELECT sample, t, random() AS p FROM generate_series(1, 1000) AS sample, generate_series(1, 300) AS t) AS s
     ) AS s;

CREATE TABLE samples AS
SELECT pit_test(d, y) AS test, pit_test(d, y) FILTER (WHERE t <= 8) AS small_test, pit_test(counts, k) AS count_test,
       pool_evaluate(d, y) AS evaluation, pool_evaluate(counts, k) AS count_evaluation,
       pit_histogram(d, y, 4) AS histogram, pit_histogram(counts, k, 4) AS count_histogram,
       reliability_diagram(p, event, 2) AS binned, reliability_diagram(p, event) AS corp,
       score_test(log_score(dist_normal(p + 0.5, 1), y), log_score(dist_normal(p - 0.5, 1), y)) AS comparison
FROM cases GROUP BY sample;

SELECT is_about_5_per_cent(avg(((test).p_value < 0.05)::int), 'pit_test rejects') FROM samples;
SELECT is_about_5_per_cent(avg(((small_test).p_value < 0.05)::int), 'pit_test of 8 cases rejects') FROM samples;
SELECT is_conservative(avg(((count_test).p_value < 0.05)::int), 'pit_test of counts rejects') FROM samples;
SELECT is_about_5_per_cent(avg(((comparison).p_value < 0.05)::int), 'score_test rejects') FROM samples;
SELECT is_about_5_per_cent(avg(((evaluation).dispersion <> 'neutral')::int), 'dispersion is not neutral') FROM samples;
SELECT is_conservative(avg(((count_evaluation).dispersion <> 'neutral')::int), 'nor that of counts') FROM samples;

SELECT is_about_5_per_cent(avg((density NOT BETWEEN band_lower AND band_upper)::int), 'a histogram''s band misses')
FROM samples, unnest(histogram);
SELECT is_conservative(avg((density NOT BETWEEN band_lower AND band_upper)::int), 'for counts it misses')
FROM samples, unnest(count_histogram);
SELECT is_about_5_per_cent(avg((observed NOT BETWEEN band_lower AND band_upper)::int), 'the CORP band misses')
FROM samples, unnest(corp);

-- Probabilities that differ within a bin make its count vary less than a binomial one.
SELECT is_conservative(avg((observed NOT BETWEEN band_lower AND band_upper)::int), 'the band of wide bins misses')
FROM samples, unnest(binned);
SELECT is_about_5_per_cent(avg((observed NOT BETWEEN band_lower AND band_upper)::int), 'that of narrow bins misses')
FROM (SELECT reliability_diagram(p, event, 20) AS diagram FROM cases GROUP BY sample % 50) AS s, unnest(diagram);

-- Errors that overlap, as those of forecasts two steps ahead do, need a lag.
SELECT ok(avg((without < 0.05)::int) > 0.12 AND avg((with_lag < 0.05)::int) < 0.085,
          format('on overlapping errors score_test rejects: %s without a lag, %s with one',
                 round(avg((without < 0.05)::int), 3), round(avg((with_lag < 0.05)::int), 3)))
FROM (SELECT (score_test(e, 0)).p_value AS without, (score_test(e, 0, 8 ORDER BY t)).p_value AS with_lag
      FROM (SELECT sample, t, p + lag(p) OVER (PARTITION BY sample ORDER BY t) - 1 AS e FROM cases) AS s
      GROUP BY sample) AS s;

SELECT * FROM finish();
ROLLBACK;
