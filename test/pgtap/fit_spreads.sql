-- A spread for each component: saddles, and components that have no weight.
BEGIN;
\ir ../lib/models.sql
\ir ../lib/near.sql
SELECT plan(9);

-- One outcome in five has five times the others' spread.
CREATE TEMP TABLE mixture AS
SELECT pg_temp.noise(i, 1) * CASE WHEN i % 5 = 0 THEN 5 ELSE 1 END AS y FROM generate_series(1, 400) AS i;

-- No maximum is below the truth, which the pool contains.
SELECT cmp_ok((pool_summary(slp_fit(components, y, options))).log_score, '>=',
              avg(log_score(tlp(truth, weights), y)), what)
FROM mixture, (VALUES
    ('identical components part', ARRAY[dist_normal(0, 1), dist_normal(0, 1)], '{"spread": "per_component"}'::jsonb,
     ARRAY[dist_normal(0, 1), dist_normal(0, 5)], '{0.8,0.2}'::float8[]),
    ('and so they do with equal weights', ARRAY[dist_normal(0, 1), dist_normal(0, 1)],
     '{"spread": "per_component", "weights": "equal"}', ARRAY[dist_normal(0, 1), dist_normal(0, 5)], '{0.5,0.5}'),
    ('a component that is useless at the common spread gets another',
     ARRAY[dist_normal(0, 1), dist_normal(0.5, 1)], '{"spread": "per_component"}',
     ARRAY[dist_normal(0, 1), dist_normal(0.5, 5)], '{0.8,0.2}')
) AS v (what, components, options, truth, weights)
GROUP BY what;

SELECT cmp_ok((pool_summary(bma_fit(ARRAY[1, 1], y, '{"spread": "per_component"}'))).log_score, '>=',
              avg(log_score(tlp(ARRAY[dist_normal(centre, 1), dist_normal(centre, 5)], '{0.8,0.2}'), y)),
              'identical members of a BMA part')
FROM mixture, (SELECT avg(y) AS centre FROM mixture) AS c;

-- Too many rows for the sample of pool_fit_table to hold.
CREATE TEMP TABLE idle AS
SELECT ARRAY[dist_normal(a, 1), dist_normal(b, 2), dist_normal(8, 1)] AS components, a + b + pg_temp.noise(i, 3) AS y
FROM generate_series(1, 15000) AS i, pg_temp.noise(i, 1) AS a, pg_temp.noise(i, 2) AS b;
CREATE TEMP TABLE fitted AS SELECT slp_fit(components, y, '{"spread": "per_component"}') AS m FROM idle;

SELECT is(pool_param(m, 'weight', '3'), 0::float8, 'a useless component has no weight') FROM fitted;
SELECT pg_temp.near(pool_param(m, 'c', '3'),
                    pool_param(m, 'c', '1') ^ pool_param(m, 'weight', '1') *
                    pool_param(m, 'c', '2') ^ pool_param(m, 'weight', '2'), 1e-12, 'its spread')
FROM fitted;
SELECT cmp_ok(pg_temp.model_distance(pool_fit_table('idle', 'slp', '{"spread": "per_component"}'), m, 1e-3),
              '<', 1e-6::float8, 'a fit in passes agrees, in that spread too')
FROM fitted;

-- Alone in a row it does count, and the best spread for errors of 3 and -3 is 3.
SELECT pg_temp.near(pool_param(slp_fit(components, y, options), 'c', '3'), 3, 1e-9, 'a spread without weight')
FROM ((SELECT * FROM idle LIMIT 200) UNION ALL
      SELECT ARRAY[NULL, NULL, dist_normal(0, 1)], y FROM unnest('{3,-3}'::float8[]) AS y) AS cases,
     (VALUES ('{"spread": "per_component"}'::jsonb), ('{"spread": "per_component", "weights": [1, 1, 0]}')) AS v (options)
GROUP BY options;

SELECT * FROM finish();
ROLLBACK;
