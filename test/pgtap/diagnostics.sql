-- Each diagnostic against its definition, written out in plain SQL or worked on paper.
BEGIN;
SELECT no_plan();
SET LOCAL seed = 0.1;

CREATE FUNCTION near(actual float8[], expected float8[], what text) RETURNS text
LANGUAGE sql AS $$
    SELECT CASE WHEN count(*) > 0 AND bool_and(
                    coalesce(a = e OR abs(a / nullif(e, 0) - 1) < 1e-11 OR e = 0 AND abs(a) < 1e-14,
                             a IS NULL AND e IS NULL))
                THEN pass(what) ELSE is(actual, expected, what) END
    FROM unnest(actual, expected) AS u (a, e)
$$;

CREATE TABLE cases AS
SELECT t, dist_normal(mu, 1 + t % 3) AS d, mu + 3 * (random() - 0.4) AS y, p, random() < p AS event
FROM (SELECT t, random() AS mu, round(random() * 40) / 40 AS p FROM generate_series(1, 300) AS t) AS s;

-- pool_evaluate

SELECT near(ARRAY[(e).n, (e).log_score, (e).crps, (e).pit_mean, (e).pit_variance, (e).rmv, (e).coverage_50,
                  (e).coverage_90], means, 'pool_evaluate gives the means of the scalar functions')
FROM (SELECT pool_evaluate(d, y) AS e,
             ARRAY[count(*), avg(log_score(d, y)), avg(crps(d, y)), avg(pit(d, y)), var_pop(pit(d, y)),
                   sqrt(avg(dist_variance(d))), avg(interval_covers(d, y, 0.5)::int),
                   avg(interval_covers(d, y, 0.9)::int)] AS means
      FROM cases) AS s;

SELECT near(ARRAY[(e).pit_mean, (e).pit_variance, (e).coverage_50, (e).coverage_90], ARRAY[0.5, 1 / 12.0, 0.5, 0.9],
            'a point mass at the outcome has a uniform PIT')
FROM (SELECT pool_evaluate(dist_point(3), 3) AS e) AS s;

SELECT near(ARRAY[(e).log_score, (e).rmv], '{-Infinity,Infinity}', 'infinite means stay infinite')
FROM (SELECT pool_evaluate(d, 5) AS e FROM unnest(ARRAY[dist_uniform(0, 1), dist_student_t(0, 1, 1.5)]) AS d) AS s;

SELECT is((pool_evaluate(dist_student_t(0, 1, 1), 0)).rmv, NULL, 'an undefined variance gives NULL, not NaN');

SELECT near(ARRAY[(pool_evaluate(dist_point(0), 1.5e308)).crps], '{1.5e308}', 'a sum of large scores does not overflow')
FROM generate_series(1, 3);

-- pit_histogram

SELECT near(ARRAY(SELECT count FROM unnest((SELECT pit_histogram(d, y, 3) FROM cases))),
            ARRAY(SELECT count(*) FROM cases GROUP BY width_bucket(pit(d, y), 0, 1, 3)
                  ORDER BY width_bucket(pit(d, y), 0, 1, 3)), 'pit_histogram counts the PIT');

SELECT near(ARRAY(SELECT count FROM unnest((SELECT pit_histogram(dist_poisson(1), 0, 4)))),
            ARRAY[exp(1::float8) / 4, 1 - exp(1::float8) / 4, 0, 0], 'a point mass is shared among its bins');

SELECT is(array_agg(count), '{1,0,0,2}', 'a PIT of 0 or 1 falls in an outer bin')
FROM unnest((SELECT pit_histogram(dist_uniform(0, 1), y, 4) FROM unnest('{-1,1,Infinity}'::float8[]) AS y));

SELECT near(ARRAY[cardinality(h), h[1].band_lower, h[1].band_upper], ARRAY[10, 20 / 30.0, 41 / 30.0],
            'ten bins by default, with the quantiles 20 and 41 of Binomial(300, 0.1) as their band')
FROM (SELECT pit_histogram(d, y) AS h FROM cases) AS s;

-- pit_test

SELECT near(ARRAY[(SELECT (pit_test(d, y)).statistic FROM cases)],
            ARRAY[max(greatest(i / 300.0 - u, u - (i - 1) / 300.0))], 'pit_test finds the widest gap')
FROM (SELECT pit(d, y) AS u, row_number() OVER (ORDER BY pit(d, y)) AS i FROM cases) AS s;

SELECT near(ARRAY[(t).n, (t).statistic, (t).p_value], '{1,0.7,0.6}', 'for one case, p = 2 (1 - D)')
FROM (SELECT pit_test(dist_uniform(0, 1), 0.3) AS t) AS s;

SELECT near(ARRAY[(t).n, (t).statistic], '{4,0.15}', 'with point masses the widest gap is at a corner')
FROM (SELECT pit_test(dist_bernoulli(0.4), y) AS t FROM unnest('{0,0,0,1}'::int[]) AS y) AS s;

SELECT near(ARRAY[(pit_test(d, 0)).statistic], ARRAY[1 / 3.0], 'a tiny mass does not upset the slopes of wide ones')
FROM unnest(ARRAY[dist_point(0), dist_categorical('{0,1}', '{1e-13,1}'), dist_point(0)]) AS d;

-- marginal_calibration and quantile_coverage

SELECT near(array_agg(ARRAY[m.threshold, m.forecast, m.observed]),
            array_agg(ARRAY[m.threshold, direct.forecast, direct.observed]), 'marginal_calibration')
FROM unnest((SELECT marginal_calibration(d, y, '{1,-Infinity,0,Infinity}') FROM cases)) AS m,
     LATERAL (SELECT avg(cdf(d, m.threshold)) AS forecast, avg((y <= m.threshold)::int) AS observed
              FROM cases) AS direct;

SELECT near(array_agg(observed), array_agg((SELECT avg((y <= quantile(d, level))::int) FROM cases)),
            'quantile_coverage is the share of outcomes at or below the quantile')
FROM unnest((SELECT quantile_coverage(d, y, '{0.6,0.3,0.5,1}') FROM cases));

SELECT is((quantile_coverage(dist_quantiles('{0.1,0.35,0.9}', '{1,2,7}'), 2, '{0.35}'))[1].observed, 1::float8,
          'an outcome equal to a published quantile is covered');

SELECT is(quantile_coverage(dist_quantiles('{0.05,0.1,0.3}'::real[], '{1,2,3}'), y, '{0.05,0.1,0.3}')::text,
          '{"(0.05,0.25)","(0.1,0.5)","(0.3,0.75)"}', 'a quantile covers itself though its level was a real')
FROM generate_series(1, 4) AS y;

SELECT is(quantile_coverage(d, y, NULL), quantile_coverage(d, y), 'NULL levels are the default') FROM cases;

-- reliability_diagram and brier_decomposition

-- Isotonic regression is the greatest, over starts, of the least mean over ends.
CREATE TABLE isotonic AS
WITH ties AS (SELECT p, count(*) AS n, count(*) FILTER (WHERE event) AS events FROM cases GROUP BY p),
spans AS (SELECT a.p AS first, b.p AS last, sum(c.events)::float8 / sum(c.n) AS mean
          FROM ties AS a, ties AS b, ties AS c WHERE c.p BETWEEN a.p AND b.p GROUP BY 1, 2)
SELECT p, max(mean) AS fitted
FROM (SELECT p, min(mean) AS mean FROM ties JOIN spans ON p BETWEEN first AND last GROUP BY p, first) AS s
GROUP BY p;

SELECT near(ARRAY(SELECT ARRAY[lower, upper, n, forecast, observed]
                  FROM unnest((SELECT reliability_diagram(p, event) FROM cases))),
            ARRAY(SELECT ARRAY[min(p), max(p), count(*), avg(p), fitted] FROM cases JOIN isotonic USING (p)
                  GROUP BY fitted ORDER BY fitted), 'the CORP diagram is the isotonic regression');

SELECT near(ARRAY[(b).n, (b).brier, (b).miscalibration, (b).discrimination, (b).uncertainty],
            ARRAY[300, brier, brier - recalibrated, uncertainty - recalibrated, uncertainty], 'brier_decomposition')
FROM (SELECT brier_decomposition(p, event) AS b, avg((p - event::int) ^ 2) AS brier,
             avg((fitted - event::int) ^ 2) AS recalibrated, var_pop(event::int::float8) AS uncertainty
      FROM cases JOIN isotonic USING (p)) AS s;

SELECT is(reliability_diagram(p, event ORDER BY t), reliability_diagram(p, event ORDER BY t DESC),
          'the CORP diagram and its band do not depend on the order of rows') FROM cases;

SELECT near(ARRAY(SELECT ARRAY[lower, upper, n, forecast, observed]
                  FROM unnest((SELECT reliability_diagram(p, event, 4) FROM cases))),
            ARRAY(SELECT ARRAY[bin / 4, (bin + 1) / 4, count(*), avg(p), avg(event::int)]
                  FROM cases, least(floor(4 * p), 3) AS bin GROUP BY bin ORDER BY bin), 'equal bins');

SELECT is((reliability_diagram(0.9, true, 2))[1]::text, '(0,0.5,0,,,,)', 'an empty bin has NULL frequencies');
SELECT is((reliability_diagram(0.29, true, 100))[30].n, 1::bigint, 'a probability on an edge is in the bin above');

-- score_test

CREATE FUNCTION bartlett_error(lag int) RETURNS float8 LANGUAGE sql AS $$
    WITH e AS (SELECT t, y - p - avg(y - p) OVER () AS e FROM cases)
    SELECT sqrt(sum(a.e * b.e * (1 - abs(a.t - b.t) / (lag + 1.0::float8)))) / 300
    FROM e AS a JOIN e AS b ON abs(a.t - b.t) <= lag
$$;

SELECT near(ARRAY[(s).difference, (s).std_error, (s).statistic, (s).p_value],
            ARRAY[mean, se, mean / se, 2 * cdf(dist_normal(0, 1), -abs((s).statistic))], 'score_test at lag ' || lag)
FROM (SELECT lag, score_test(y, p, lag ORDER BY t) AS s, avg(y - p) AS mean, bartlett_error(lag) AS se
      FROM cases, unnest('{0,1,7,298,299,300,1000}'::int[]) AS lag GROUP BY lag) AS s;

SELECT is(score_test(y, p ORDER BY t), score_test(y, p, 0 ORDER BY t), 'the default lag is 0') FROM cases;
SELECT ok((score_test(y, p, 2147483647 ORDER BY t)).std_error > 0, 'the largest lag') FROM cases;
SELECT is(score_test(y, y, 2 ORDER BY t)::text, '(300,0,0,,)', 'all-zero differences give NULL') FROM cases;
SELECT is(score_test(0.1, 0)::text, '(300,0.1,0,,)', 'so do constant ones') FROM cases;
SELECT is(score_test(a, 0)::text, '(2,-Infinity,,,)', 'and an infinite score') FROM unnest('{1,-Infinity}'::float8[]) AS a;
SELECT near(ARRAY[(score_test(y * 1e300, 0)).statistic, (score_test(y * 1e-290, 0)).statistic],
            array_fill((score_test(y, 0)).statistic, '{2}'), 'the statistic is free of scale') FROM cases;

-- relative_skill

CREATE TABLE scores AS
SELECT 'm' || m AS model, t::text AS task, m * random() AS score
FROM generate_series(1, 12) AS m, generate_series(1, 60) AS t
WHERE (t < 4 OR random() < 0.7);

CREATE VIEW skills AS
SELECT model, exp(avg(ln(ratio))) AS skill
FROM (SELECT a.model, sum(a.score) / sum(b.score) AS ratio
      FROM scores AS a JOIN scores AS b USING (task) GROUP BY a.model, b.model) AS pairs
GROUP BY model ORDER BY model COLLATE "C";

PREPARE compare_skills (text) AS
SELECT near(ARRAY(SELECT relative_skill FROM unnest((SELECT relative_skill(model, task, score) FROM scores))),
            ARRAY(SELECT skill FROM skills), $1);
EXECUTE compare_skills('relative_skill with missing tasks');
DELETE FROM scores WHERE (model = 'm1') = (task::int > 30) AND model IN ('m1', 'm2');
EXECUTE compare_skills('a pair that shares no task is left out of the mean');
UPDATE scores SET score = -score;
EXECUTE compare_skills('scores that are all negative');

SELECT is(relative_skill(m, t, s)::text, '{"(a,1,0.5)","(b,2,2)","(c,1,1)"}', 'n is a model''s number of tasks')
FROM (VALUES ('b', 'x', 4), ('c', 'z', 9), ('a', 'x', 1), ('b', 'y', 5)) AS v (m, t, s);
SELECT is(relative_skill(m, 'x', s)::text, '{"(a,1,0)","(b,1,0)","(c,1,Infinity)"}', 'sums of zero')
FROM (VALUES ('a', 0), ('b', 0), ('c', 1)) AS v (m, s);

SELECT * FROM finish();
ROLLBACK;
