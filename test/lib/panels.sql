-- A seeded panel whose forecasters come and go, and differ in bias and in skill, which may drift.
-- Its size, its turnover and its shape (normals, quantiles, draws, counts or events) vary with the seed.
CREATE FUNCTION pg_temp.noise() RETURNS float8 VOLATILE RETURN quantile('normal(0,1)', random());

CREATE FUNCTION pg_temp.panel(seed integer)
RETURNS TABLE (components dist[], y float8, issued date, known date) LANGUAGE sql AS $$
    SELECT setseed(1.0 / (seed + 1));
    WITH plan AS (
        SELECT 40 + (160 * random())::int AS n, 4 + (20 * random())::int AS k, random() AS stay,
               (random() < 0.5)::int AS drift, random() AS disparity),
    days AS (SELECT t, pg_temp.noise() AS signal, pg_temp.noise() AS luck FROM plan, generate_series(1, n) AS t),
    members AS (
        SELECT id, CASE WHEN id > 2 THEN n * (1.4 * random() - 0.4) ELSE 0 END AS enters,
               CASE WHEN id > 1 THEN n * (0.2 + stay + random()) ELSE n END AS stays,
               0.4 * pg_temp.noise() * disparity AS bias, drift * 0.5 * pg_temp.noise() AS trend,
               0.5 * exp(disparity * 0.7 * pg_temp.noise()) AS error, exp(0.3 * pg_temp.noise()) AS spread
        FROM plan, generate_series(1, k) AS id),
    beliefs AS (
        SELECT t, id, signal + luck AS truth, spread,
               signal + bias + trend * (t::float8 / n - 0.5) + error * pg_temp.noise() AS centre
        FROM plan, days, members WHERE t BETWEEN enters AND enters + stays AND (id = 1 OR random() < 0.85))
    SELECT array_agg(dist_named('m' || id, CASE seed % 5
               WHEN 0 THEN dist_normal(centre, spread)
               WHEN 1 THEN dist_quantiles('{0.05,0.25,0.5,0.75,0.95}',
                                          quantiles(dist_normal(centre, spread), '{0.05,0.25,0.5,0.75,0.95}'))
               WHEN 2 THEN dist_kernel(ARRAY[centre - spread, centre, centre + spread], 0.6 * spread)
               WHEN 3 THEN dist_negative_binomial(exp(2 + 0.3 * centre), 10 / spread)
               ELSE dist_bernoulli(round(survival(dist_normal(centre, spread), 0.8)::numeric, 1)) END)),
           CASE seed % 5 WHEN 3 THEN round(exp(2 + 0.3 * truth)) WHEN 4 THEN (truth > 0.8)::int ELSE truth END,
           date '2020-01-01' + t, date '2020-01-02' + t
    FROM beliefs GROUP BY t, truth
$$;
