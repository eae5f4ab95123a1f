-- Pools of counts whose components end at very different distances, against sums over their cells.
BEGIN;
\ir ../lib/near.sql
SELECT plan(21);

CREATE TABLE pools AS
SELECT what, d
FROM (SELECT array_agg(dist_rounded(d)) AS components
      FROM unnest('{"censored(quantiles([0.1,0.5,0.9],[0,40,90]),0,null)", "normal(-2000,30)", "normal(2500.3,0.2)",
                    "logistic(700,9)", "gamma(2,50)", "quantiles([0.1,0.5,0.9],[-900,100,1500])"}'::dist[]) AS d) AS parts,
     LATERAL (VALUES ('a linear pool', tlp(components)),
                     ('one with a faint wide part', tlp(components, '{1,1,1,1,1,1e-6}')),
                     ('a sharp BLP', blp(components, NULL, 3, 2)),
                     ('a blunt BLP', blp(components, '{1,2,1,3,1,1}', 0.4, 0.6)),
                     ('a pool of pools', tlp(ARRAY[tlp(components[:3]), blp(components[4:], NULL, 2, 2)])),
                     ('a rounded GLP of pools', dist_rounded(glp(
                         '{"tlp([normal(0,5),normal(0,900)],[1,1])", "tlp([normal(300,9),normal(90,700)],[1,1])"}',
                         '{0.4,0.3}', 'logit'))),
                     ('a rounded pool', dist_rounded(tlp('{"normal(-800,3)", "normal(0,1000)", "point(900)"}')))) AS v (what, d);

SELECT unnest(ARRAY[pg_temp.near(crps(d, 333), crps, 1e-8, 'the CRPS of ' || what),
                    pg_temp.near(dist_mean(d) + 20000, mean, 1e-10, 'the mean of ' || what),
                    pg_temp.near(dist_variance(d), square - mean ^ 2, 1e-7, 'the variance of ' || what)])
FROM pools, LATERAL (
    SELECT sum((tail - (k < 333)::integer) * (tail - (k < 333)::integer)) AS crps, sum(tail) AS mean,
           sum((2 * (k + 20000) + 1) * tail) AS square
    FROM generate_series(-20000, 20000) AS k, greatest(survival(d, k), 1e-100) AS tail) AS sums;

SELECT * FROM finish();
ROLLBACK;
