-- Yes/no outcomes that the forecasts separate leave a sharpening pool with no maximum.
BEGIN;
\ir ../lib/models.sql
SET LOCAL client_min_messages = error;
SELECT plan(6);

-- The first forecaster is always on the right side of a half.
CREATE TEMP TABLE events AS
SELECT g, (z > 0)::int AS y,
       ARRAY[dist_bernoulli(cdf('logistic(0,1)', z)), dist_bernoulli(cdf('logistic(0,1)', z + other))] AS components
FROM generate_series(1, 60) AS g, generate_series(1, 10) AS i,
     pg_temp.noise(10 * g + i, 1) AS z, pg_temp.noise(10 * g + i, 2) AS other;

SELECT is(count(*) FILTER (WHERE (pool_summary(m)).converged), 0::bigint, pool || ' never claims a maximum')
FROM (SELECT 'the BLP', blp_fit(components, y) FROM events GROUP BY g UNION ALL
      SELECT 'the ' || link || ' pool', glp_fit(components, y, jsonb_build_object('link', link))
      FROM events, unnest('{probit,logit}'::text[]) AS link GROUP BY g, link) AS fits (pool, m)
GROUP BY pool;

SELECT is(count(*) FILTER (WHERE (pool_summary(m)).converged), 0::bigint, 'nor with rows that no pool can separate')
FROM (SELECT glp_fit(components, y) AS m
      FROM (TABLE events UNION ALL
            SELECT g, y, array_fill(dist_bernoulli(0.5), '{2}')
            FROM generate_series(1, 60) AS g, generate_series(0, 1) AS y) AS tied
      GROUP BY g) AS fits;

SELECT ok((pool_summary(blp_fit(ARRAY[dist_bernoulli(0.3)], y))).converged, 'a ridge of maxima is reached')
FROM events;
SELECT ok((pool_summary(glp_fit(ARRAY[dist_bernoulli(y), dist_bernoulli(0.5)], y))).converged,
          'and so is a likelihood that is level everywhere')
FROM events;

SELECT * FROM finish();
ROLLBACK;
