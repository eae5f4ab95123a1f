-- How often pool_compare finds the truth, over many draws.
BEGIN;
SELECT no_plan();
SET LOCAL seed = 0;

CREATE FUNCTION noise() RETURNS float8 LANGUAGE sql RETURN quantile(dist_normal(0, 1), random());

-- The paper's simulation; and for the same forecasts, an outcome drawn from their equal-weight pool.
CREATE TABLE cases AS
SELECT i / 500 AS draw, date '2020-01-01' + i % 500 AS day, components, y,
       quantile(components[1 + floor(3 * random())], random()) AS pooled_y
FROM (SELECT i, x0 + x1 + x2 + 1.1 * x3 + noise() AS y,
             ARRAY[dist_normal(x0 + x1, sqrt(3.21)), dist_normal(x0 + x2, sqrt(3.21)),
                   dist_normal(x0 + 1.1 * x3, sqrt(3))] AS components
      FROM (SELECT i, noise() AS x0, noise() AS x1, noise() AS x2, noise() AS x3
            FROM generate_series(0, 40 * 500 - 1) AS i) AS signals) AS s;

SELECT is(count(*), 4::bigint, 'in the simulation, each of four samples of 5,000 recommends a nonlinear pool')
FROM (SELECT pool_compare(components, y, day, day + 1) AS c FROM cases GROUP BY draw / 10) AS s, unnest(c)
WHERE recommended AND method <> 'tlp';

-- A margin of one standard error lets luck through about one time in ten. The limit allows three standard deviations.
SELECT ok(count(*) >= 30, format('where it is the truth, %s of 40 draws recommend the equal-weight pool', count(*)))
FROM (SELECT pool_compare(components, pooled_y, day, day + 1) AS c FROM cases GROUP BY draw) AS s, unnest(c)
WHERE recommended AND method = 'tlp' AND options = '{"weights": "equal"}';

SELECT * FROM finish();
ROLLBACK;
