-- emos_fit and emos_predict: plain, parallel, in windows and in jobs.
BEGIN;
\ir ../lib/models.sql
SET LOCAL client_min_messages = error;
SELECT plan(37);

CREATE TABLE stations AS
SELECT i, i % 2 AS group_key, 1 + i % 3 AS w, ARRAY[a, nullif(i % 17, 0) * 0 + b] AS location, ARRAY[spread] AS scale,
       nullif(i % 41, 0) * 0 + 1 + a - b / 2 + exp(spread / 3) * pg_temp.noise(i, 4) AS y
FROM generate_series(1, 1200) AS i,
     LATERAL (SELECT pg_temp.noise(i, 1) AS a, pg_temp.noise(i, 2) AS b, pg_temp.noise(i, 3) AS spread) AS p;

SELECT ok(abs(pool_param(m, 'slope') / slope - 1) < 1e-10 AND abs(pool_param(m, 'intercept') / intercept - 1) < 1e-10
          AND abs(exp(pool_param(m, 'scale_intercept')) / sigma - 1) < 1e-10
          AND ((pool_summary(m)).n, (pool_summary(m)).n_skipped) = (n, 1200 - n),
          'with a constant scale it is the server''s regression')
FROM (SELECT emos_fit(ARRAY[x], NULL, y) AS m, regr_slope(y, x) AS slope, regr_intercept(y, x) AS intercept,
             sqrt(regr_syy(y, x) * (1 - regr_r2(y, x)) / regr_count(y, x)) AS sigma, regr_count(y, x) AS n
      FROM stations, LATERAL (SELECT location[2] AS x) AS p) AS fits;
SELECT is(emos_fit(location, NULL, y), emos_fit(location, '{}', y), 'a NULL scale is an empty one') FROM stations;

CREATE TABLE fit AS SELECT emos_fit(location, scale, y, w, NULL) AS m FROM stations;
SELECT cmp_ok(pg_temp.model_distance(emos_fit(location, scale, y), (TABLE fit), 1), '<', 1e-7::float8,
              'a case weight repeats the row')
FROM stations, generate_series(1, w);
SELECT ok(abs(sum(w * s) / sum(w) - (pool_summary(m)).log_score) < 1e-12 AND count(*) = (pool_summary(m)).n,
          'it reports the score of its forecasts')
FROM fit, stations, log_score(emos_predict(m, location, scale), y) AS s WHERE s IS NOT NULL GROUP BY m;
SELECT ok(num_nulls(emos_predict(m, '{1,NULL}', '{1}'), emos_predict(m, '{1,2}', '{NULL}'), emos_predict(m, NULL, '{1}'),
                    emos_predict(m, '{1,2}', NULL), emos_predict(NULL, '{1,2}', '{1}')) = 5,
          'a NULL predictor predicts NULL')
FROM fit;
SELECT is(pool_param(m, 'scale_slope', '1'), pool_param(m, 'scale_slope'), 'one slope needs no component') FROM fit;
SELECT throws_like($$SELECT pool_param(m, 'scale_slope', '2') FROM fit$$, '%no component 2', 'nor has it another''s');
SELECT matches(pool_plot(m), 'Location 2.*Scale 1.*EMOS \(normal\)', 'it can be plotted') FROM fit;
SELECT matches(pool_plot(emos_fit(ARRAY[i, i % 2], NULL, 832456 * i - 2.5 * (i % 2) + 1e-5 * sin(i))), '>832,000<.*>&#8722;2.500<',
               'with three digits and a true minus sign') FROM generate_series(1::numeric, 50) AS i;
SELECT matches(pool_plot(emos_fit('{}', NULL, y)), 'intercept', 'also with no predictors') FROM stations;

SELECT ok(emos_fit(location, scale, y) IS NULL, 'no rows give NULL') FROM stations WHERE false;
SELECT ok(num_nulls(emos_fit(NULL, scale, y), emos_fit(location, '{NULL}', y), emos_fit(location, scale, NULL),
                    emos_fit(location, scale, y, 0, NULL), emos_fit(location, scale, y, NULL, NULL)) = 5,
          'nor do rows that are all skipped')
FROM stations;
SELECT ok((pool_summary(m)).converged AND pool_param(m, 'slope', '100') = 0, 'it takes 100 predictors')
FROM (SELECT emos_fit(ARRAY(SELECT pg_temp.noise(i, 5 + j % 99) FROM generate_series(1, 100) AS j), NULL, y) AS m
      FROM stations) AS f;

SELECT ok(bool_and(pg_temp.same_summary(moving, plain)), 'in a moving frame with ' || options::text)
FROM (SELECT i, options, emos_fit(location, scale, greatest(y, 0), w, options)
                OVER (PARTITION BY options ORDER BY i RANGE BETWEEN 60 PRECEDING AND 2 PRECEDING) AS moving
      FROM stations, unnest(ARRAY['{}', '{"family": "student_t", "censored": 0}', '{"truncated": -1}',
                                  '{"family": "logistic", "score": "crps"}']::jsonb[]) AS options
      WHERE i < 150) AS frames,
     LATERAL (SELECT emos_fit(location, scale, greatest(y, 0), w, options) AS plain FROM stations AS s
              WHERE s.i BETWEEN frames.i - 60 AND frames.i - 2) AS p
GROUP BY options;
SELECT ok(bool_and(crps(d, y) >= 0), 'the first frames of a backtest forecast too')
FROM (SELECT y, emos_predict(emos_fit(location, scale, y) OVER past, location, scale) AS d FROM stations
      WINDOW past AS (PARTITION BY i / 12 ORDER BY i ROWS BETWEEN 20 PRECEDING AND 1 PRECEDING)) AS b;
SELECT ok(bool_and(crps(d, y) >= 0 AND quantile(d, 0.5) >= 0), 'and so do those of a truncated ' || family)
FROM (SELECT family, y, emos_predict(emos_fit(location, scale, y, options) OVER past, location, scale) AS d
      FROM (SELECT i, location, scale, abs(y) AS y FROM stations WHERE i < 300) AS wind,
           unnest('{normal,logistic,student_t}'::text[]) AS family, jsonb_build_object('family', family, 'truncated', 0) AS options
      WINDOW past AS (PARTITION BY family, i / 6 ORDER BY i ROWS BETWEEN 20 PRECEDING AND 1 PRECEDING)) AS b
GROUP BY family;

-- Far above the location, the tails are exponential with the mean scale^2 / gap or scale, and Pareto.
CREATE FUNCTION pg_temp.truncated_at_zero(family text, df text, gap float8, scale float8) RETURNS dist LANGUAGE sql
RETURN emos_predict(jsonb_build_object(
    'version', 2, 'method', 'emos', 'family', family, 'truncated', 0, 'components', 0,
    'coefficients', format('[{"parameter": "intercept", "estimate": %s}, {"parameter": "scale_intercept", "estimate": %s}%s]',
                           -gap, ln(scale), ', {"parameter": "df", "estimate": ' || df || '}')::jsonb,
    'summary', (SELECT (m::jsonb -> 'summary') || '{"parameters": 2}' FROM fit))::pool_model, '{}', NULL);
SELECT cmp_ok(abs(quantile(pg_temp.truncated_at_zero(family, df, gap, scale), 0.75) / expected - 1), '<', 1e-6::float8,
              format('a %s that is truncated %s above its location', family, gap))
FROM (VALUES ('normal', NULL, 9e3::float8, 1::float8, ln(4::float8) / 9e3), ('normal', NULL, 2e4, 1, ln(4) / 2e4),
             ('normal', NULL, 1e12, 3, ln(4) * 9e-12), ('student_t', '"Infinity"', 1e9, 3, ln(4) * 9e-9),
             ('logistic', NULL, 1e15, 3, ln(4) * 3), ('student_t', '2', 5, 1e-20, 5),
             ('student_t', '2', 1e10, 1e-305, 1e10)) AS cases (family, df, gap, scale, expected);

CREATE VIEW source AS SELECT group_key, location::numeric[], scale::real[], y, w AS case_weight FROM stations;
SELECT pool_register('emos', 'source', 'emos', '{"family": "logistic"}') \gset
SELECT is(pool_refit('emos'), 'ok', 'a job refits it');
SELECT cmp_ok(pg_temp.model_distance(pool_current('emos', group_key::text),
                                     emos_fit(location, scale, y, case_weight, '{"family": "logistic"}'), 1),
              '<', 1e-9::float8, 'and keeps the model of group ' || group_key)
FROM source GROUP BY group_key;
SELECT throws_like($$SELECT pool_alter('emos', method => 'blp', options => '{}')$$, '%no column "components"',
                   'a pool needs other columns');
CREATE VIEW no_scale AS SELECT location, y FROM stations;
SELECT throws_like($$SELECT pool_alter('emos', 'no_scale')$$, '%no column "scale"', 'a source needs a scale');
CREATE VIEW no_array AS SELECT location, y AS scale, y FROM stations;
SELECT throws_like($$SELECT pool_alter('emos', 'no_array')$$, '%must be an array of numbers', 'as an array');
SELECT pool_alter('emos', options => '{"censored": 0}') \gset
SELECT pool_refit('emos') \gset
SELECT matches(last_error, 'below the bound 0', 'a bad outcome is recorded') FROM pool_jobs;

SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SET LOCAL parallel_leader_participation = off;
CREATE FUNCTION pg_temp.plan_of(query text) RETURNS SETOF text LANGUAGE plpgsql
    AS $$ BEGIN RETURN QUERY EXECUTE 'EXPLAIN ' || query; END $$;
CREATE VIEW refit AS SELECT emos_fit(location, scale, y, w, NULL) AS m FROM stations;
SELECT matches(string_agg(line, ''), 'Partial Aggregate', 'the plan is parallel')
FROM pg_temp.plan_of('TABLE refit') AS line;
CREATE TABLE parallel AS TABLE refit;
SELECT ok(pg_temp.model_distance(fit.m, parallel.m, 1) < 1e-9 AND pg_temp.same_summary(fit.m, parallel.m), 'in parallel')
FROM fit, parallel;

SELECT * FROM finish();
ROLLBACK;
