-- dress_fit and bma_fit: plain, parallel and in windows.
BEGIN;
\ir ../lib/models.sql
SET LOCAL client_min_messages = error;
SELECT plan(30);

CREATE TABLE ensemble AS
SELECT i, nullif(i % 41, 0) * 0 + 280 + signal + pg_temp.noise(i, 1) AS y, 1 + i % 3 AS w,
       ARRAY[283 + signal + pg_temp.noise(i, 2),
             nullif(i % 7, 0) * 0 + 0.5 * signal + pg_temp.noise(i, 3),
             279 + signal + 1.2 * pg_temp.noise(i, 4)] AS members
FROM generate_series(1, 1200) AS i, LATERAL (SELECT 3 * pg_temp.noise(i, 0) AS signal) AS s;

SELECT ok(abs(pool_param(m, 'slope') / slope - 1) < 1e-12
          AND abs(pool_param(m, 'intercept') / intercept - 1) < 1e-12
          AND abs(pool_param(m, 'sigma') / sigma - 1) < 1e-12
          AND ((pool_summary(m)).n, (pool_summary(m)).n_skipped) = (n, 1200 - n),
          'dress_fit agrees with the server''s regression')
FROM (SELECT dress_fit(x, y) AS m, regr_slope(y, x) AS slope, regr_intercept(y, x) AS intercept,
             sqrt(regr_syy(y, x) * (1 - regr_r2(y, x)) / regr_count(y, x)) AS sigma, regr_count(y, x) AS n
      FROM ensemble, LATERAL (SELECT members[2] AS x) AS member) AS fits;
SELECT ok(abs(avg(log_score(dress_predict(m, members[2]), y)) - (pool_summary(m)).log_score) < 1e-12,
          'dress_fit reports the score of its forecasts')
FROM ensemble, (SELECT dress_fit(members[2], y) AS m FROM ensemble) AS fit GROUP BY m;

SELECT ok(dress_fit(1, y) IS NULL AND bma_fit(members, y) IS NULL, 'no rows give NULL')
FROM ensemble WHERE false;
SELECT ok(dress_fit(NULL, y) IS NULL AND bma_fit('{NULL}', y) IS NULL AND bma_fit('{}', y) IS NULL
          AND bma_fit(members, y, 0, NULL) IS NULL, 'nor do rows that are all skipped')
FROM ensemble;
SELECT ok(NOT (pool_summary(dress)).converged AND NOT (pool_summary(bma)).converged
          AND abs(dist_mean(dress_predict(dress, n)) - (2 * n + 1)) < 1e-9
          AND abs(dist_mean(bma_predict(bma, ARRAY[n, n * n])) - (2 * n + 1)) < 1e-6,
          n || ' points on a line have no maximum, but give a usable model')
FROM (SELECT n, dress_fit(x, 2 * x + 1) AS dress, bma_fit(ARRAY[x, x * x], 2 * x + 1) AS bma
      FROM unnest('{1,2,20}'::integer[]) AS n, generate_series(1, n) AS x GROUP BY n) AS fits;

CREATE TEMP TABLE fits AS
SELECT options, bma_fit(members, y, w, options) AS m
FROM ensemble,
     unnest(ARRAY['{}', '{"weights": "equal"}', '{"weights": [1, 0, 3]}', '{"shrinkage": 50}',
                  '{"spread": "per_component"}', '{"groups": ["a", "b", "a"]}']::jsonb[]) AS options
GROUP BY options;

SELECT ok(abs(sum(w * log_score(bma_predict(m, members), y)) / sum(w) - (pool_summary(m)).log_score) < 1e-11
          AND (pool_summary(m)).converged AND (pool_summary(m)).n = count(*),
          'bma_fit reports the score of its forecasts with ' || options::text)
FROM fits, ensemble WHERE y IS NOT NULL GROUP BY options, m;

SELECT cmp_ok(pg_temp.model_distance(bma_fit(members, y), (SELECT m FROM fits WHERE options = '{}'), 1e-3),
              '<', 1e-7::float8, 'a case weight repeats the row')
FROM ensemble, generate_series(1, w);

SELECT ok(pool_param(m, 'weight', '1') = pool_param(m, 'weight', '3')
          AND pool_param(m, 'slope', '1') = pool_param(m, 'slope', '3')
          AND abs(pool_param(m, 'slope', '1') / regr_slope(y, x) - 1) < 1e-10,
          'a group shares its weight and one regression')
FROM fits, ensemble, generate_series(1, w), unnest(ARRAY[members[1], members[3]]) AS x
WHERE options ? 'groups' GROUP BY m;

SELECT ok(abs(pool_param(bma, 'sigma') / pool_param(dress, 'sigma') - 1) < 1e-8
          AND (pool_summary(bma)).aic - (pool_summary(dress)).aic BETWEEN -1e-6 AND 1e-6,
          'BMA of one member dresses it')
FROM (SELECT bma_fit(members[1:1], y) AS bma, dress_fit(members[1], y) AS dress FROM ensemble) AS f;

SELECT ok(abs(pool_param(scaled, 'sigma') / scale / pool_param(plain, 'sigma') - 1) < 1e-7
          AND abs((pool_weights(scaled))[1] - (pool_weights(plain))[1]) < 1e-7, 'data scaled by ' || scale)
FROM (SELECT scale, bma_fit(members, y) AS plain,
             bma_fit(ARRAY[members[1] * scale, members[2] * scale, members[3] * scale], y * scale) AS scaled
      FROM ensemble, unnest('{1e-9,1e9,1e-150}'::float8[]) AS scale GROUP BY scale) AS f;

SELECT is(bma_predict(m, '{NULL,NULL,NULL}'), NULL, 'no member, no forecast') FROM fits LIMIT 1;
SELECT is((pool_summary(bma_fit(members || NULL::float8, y))).converged, true,
          'a member that never appears')
FROM ensemble;

-- Each frame against the plain aggregate of its rows.
SELECT ok(bool_and(pg_temp.model_distance(moving, plain, 1) < 1e-9 AND pg_temp.same_summary(moving, plain)),
          'dress_fit in a moving frame')
FROM (SELECT i, dress_fit(members[2], y) OVER (ORDER BY i RANGE BETWEEN 30 PRECEDING AND 2 PRECEDING) AS moving
      FROM ensemble WHERE i < 200) AS frames,
     LATERAL (SELECT dress_fit(members[2], y) AS plain FROM ensemble AS e
              WHERE e.i BETWEEN frames.i - 30 AND frames.i - 2) AS p
WHERE i NOT IN (3, 4);
SELECT ok(bool_and(pg_temp.same_summary(moving, plain)), 'bma_fit in a moving frame with ' || options::text)
FROM (SELECT i, options, bma_fit(members, y, w, options)
                OVER (PARTITION BY options ORDER BY i RANGE BETWEEN 100 PRECEDING AND 2 PRECEDING) AS moving
      FROM ensemble, unnest(ARRAY['{}', '{"groups": [1, 2, 1]}']::jsonb[]) AS options WHERE i < 300) AS frames,
     LATERAL (SELECT bma_fit(members, y, w, options) AS plain FROM ensemble AS e
              WHERE e.i BETWEEN frames.i - 100 AND frames.i - 2) AS p
WHERE i < 3 OR i > 12 GROUP BY options;
SELECT ok(bool_and(pg_temp.same_summary(growing, plain)), 'bma_fit in a growing frame')
FROM (SELECT i, bma_fit(members, y) OVER (ORDER BY i) AS growing FROM ensemble WHERE i < 100) AS frames,
     LATERAL (SELECT bma_fit(members, y) AS plain FROM ensemble AS e WHERE e.i <= frames.i) AS p
WHERE i > 12;
SELECT is(array_agg((pool_summary(m)).components ORDER BY i), '{1,1,NULL,2,2}',
          'arrays may change their length once the frame holds none of the old')
FROM (SELECT i, bma_fit(members, i) OVER (ORDER BY i ROWS 1 PRECEDING) AS m
      FROM (VALUES (1, '{1}'::float8[]), (2, NULL), (3, NULL), (4, '{1,2}'), (5, '{2,7}')) AS v (i, members)) AS f;

SELECT is(bma_fit(members, y, CASE WHEN y IS NOT NULL THEN '{"shrinkage": 5}'::jsonb END ORDER BY i),
          bma_fit(members, y, '{"shrinkage": 5}' ORDER BY i), 'the options of a skipped row do not count')
FROM ensemble WHERE i BETWEEN 41 AND 200;

CREATE VIEW both_fits AS
SELECT dress_fit(members[2], y) AS dress, bma_fit(members, y, w, '{"groups": [1, 2, 1]}') AS bma FROM ensemble;
CREATE TEMP TABLE serial AS TABLE both_fits;
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SET LOCAL parallel_leader_participation = off;
CREATE FUNCTION pg_temp.plan_of(query text) RETURNS SETOF text LANGUAGE plpgsql
    AS $$ BEGIN RETURN QUERY EXECUTE 'EXPLAIN ' || query; END $$;
SELECT matches(string_agg(line, ''), 'Partial Aggregate', 'the plan is parallel')
FROM pg_temp.plan_of('TABLE both_fits') AS line;
CREATE TABLE parallel AS TABLE both_fits;
SELECT ok(pg_temp.model_distance(s.dress, p.dress, 1) < 1e-11 AND pg_temp.same_summary(s.dress, p.dress),
          'dress_fit in parallel')
FROM serial AS s, parallel AS p;
SELECT ok(pg_temp.model_distance(s.bma, p.bma, 1) < 1e-8 AND pg_temp.same_summary(s.bma, p.bma),
          'bma_fit in parallel')
FROM serial AS s, parallel AS p;

SELECT * FROM finish();
ROLLBACK;
