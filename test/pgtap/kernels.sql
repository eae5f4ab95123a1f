-- Immutable functions give the same bits under every kernel, so an index on one finds its rows.
BEGIN;
SET LOCAL client_min_messages = error;
\ir ../lib/kernels.sql
SELECT no_plan();

CREATE TEMP TABLE pools AS
SELECT row_number() OVER () AS id, d, 5 + 2 * sin(7 * i) AS y
FROM generate_series(1, 12) AS i,
     LATERAL (SELECT 5 + sin(i), 5 + cos(i)) AS centres (a, b),
     LATERAL (VALUES (ARRAY[dist_normal(a, 1), dist_normal(b, 2), dist_normal(5, 0.5)]),
                     (ARRAY[dist_quantiles('{0.1,0.5,0.9}', ARRAY[a - 1, a, a + 2]),
                            dist_quantiles('{0.25,0.75}', ARRAY[b - 1, b + 1])]),
                     (ARRAY[dist_gamma(a, 1), dist_student_t(b, 1, 5), dist_kernel(ARRAY[a, b], 1)]),
                     (ARRAY[dist_censored(dist_logistic(a, 3), 0, NULL), dist_lognormal(b / 3, 0.4)]),
                     (ARRAY[dist_cdf(ARRAY[a - 1, a, a + 1, a + 2], '{0,0.4,0.4,0.9}'),
                            dist_histogram(ARRAY[NULL, b, b + 1, NULL], '{1,3,2}')]),
                     (ARRAY[dist_poisson(a), dist_sample(ARRAY[a, b, 5])])) AS shapes (parts),
     unnest(ARRAY[tlp(parts), blp(parts, NULL, 1.5, 0.8), slp(parts, NULL, 0.9),
                  glp(parts, NULL, 'probit'), glp(parts, NULL, 'logit')]) AS d;

CREATE FUNCTION pg_temp.readings(d dist, y float8) RETURNS float8[] LANGUAGE sql IMMUTABLE
RETURN ARRAY[cdf(d, y), pdf(d, y), log_score(d, y), crps(d, y), wis(d, y), quantile(d, 0.3),
             dist_mean(d), dist_stddev(d)];

SET LOCAL pool.kernel = portable;
CREATE TEMP TABLE kept AS SELECT id, pg_temp.readings(d, y) FROM pools;
CREATE INDEX ON pools (wis(d, y));
SET LOCAL enable_seqscan = off;

CREATE FUNCTION pg_temp.check_under(kernel text) RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('pool.kernel', kernel, true);
    RETURN NEXT is_empty('SELECT id FROM pools JOIN kept USING (id)
                          WHERE pg_temp.readings(d, y) IS DISTINCT FROM readings',
                         'the same bits under ' || kernel);
    RETURN NEXT is_empty('SELECT id FROM pools AS sought WHERE sought.id NOT IN
                          (SELECT id FROM pools WHERE wis(d, y) = wis(sought.d, sought.y))',
                         'the index finds every row under ' || kernel);
END $$;
SELECT pg_temp.check_under(kernel) FROM pg_temp.kernels() AS kernel;

SELECT * FROM finish();
ROLLBACK;
