-- Truncation, censoring, scaling and rounding, against identities.
BEGIN;
\ir ../lib/near.sql
SELECT no_plan();

SELECT is(quantiles(d::dist, '{0,1}'), expected::float8[], 'the support of ' || d) FROM (VALUES
    ('truncated(poisson(2),0.5,6.5)', '{1,6}'),
    ('truncated(histogram([0,1,2,3,4,5],[1,0,1,0,1]),1,4)', '{2,3}'),
    ('truncated(sample([1,5,9]),2,8)', '{5,5}'),
    ('censored(uniform(0,1),2,3)', '{2,2}'),
    ('rounded(uniform(0.5,3.5))', '{1,3}'),
    ('rounded(sample([0.5,3.5]))', '{0,3}'),
    ('affine(binomial(4,0.5),1,2)', '{1,9}')
) AS v (d, expected);

SELECT pg_temp.near(pdf(d::dist, x), expected, 1e-9, d) FROM (VALUES
    ('rounded(normal(0,1e12))', 5, 1e-12 / sqrt(2 * pi())),
    ('rounded(uniform(0,1),0.1)', 0.3, 0.1),
    ('rounded(uniform(0,1),0.1)', 3 * 0.1::float8, 0.1),
    ('rounded(uniform(0,1),0.1)', 0.3::real, 0.1),
    ('rounded(uniform(0,1),0.1)', 0.3001, 0),
    ('rounded(uniform(0,2e6))', 1000000.002, 0),
    ('rounded(point(0.3),0.1)', 3 * 0.1::float8, 1),
    ('rounded(point(2.5))', 2, 1),
    ('censored(rounded(uniform(0,1),0.1),0,0.3)', 3 * 0.1::float8, 0.75),
    ('affine(binomial(3,0.5),0,0.1)', 0.3, 0.125),
    ('affine(binomial(3,0.5),1000.7,0.1)', 1000.9, 0.375),
    ('slp([binomial(4,0.5)],[1],0.7)', 2.7, 0.25),
    ('slp([point(1e9)],[1],1e20)', 1e9 + 1, 0),
    ('censored(normal(0,1),0,0)', 0, 1),
    ('truncated(poisson(2),3,3)', 3, 1),
    ('truncated(exponential(2),5000,Infinity)', 5002, exp(-1) / 2),
    ('truncated(laplace(0,1e15),1,3)', 2, 0.5)
) AS v (d, x, expected);

SELECT pg_temp.near(log_score(dist_rounded(dist_exponential(1)), 5000), -5000 + ln(2 * sinh(0.5)), 1e-14,
                    'a cell far in a tail');

SELECT pg_temp.near(actual, expected, 1e-7, what)
FROM dist_truncated(dist_exponential(2), 5000, NULL) AS d, LATERAL (VALUES
    ('mean', dist_mean(d), 5002), ('variance', dist_variance(d), 4),
    ('median', dist_median(d) - 5000, 2 * ln(2)), ('CRPS', crps(d, 5001), crps(dist_exponential(2), 1))
) AS v (what, actual, expected);

SELECT pg_temp.near(dist_variance(dist_rounded(dist_normal(0.3, s))), s * s + 1 / 12.0, 1e-8,
                    'Sheppard''s correction')
FROM unnest('{2,30,300,1e4,1e9}'::float8[]) AS s;
SELECT pg_temp.near(crps(dist_rounded(dist_exponential(s)), 0), exp(-1 / s) / (1 - exp(-2 / s)), 1e-8,
                    'a sum over cells')
FROM unnest('{0.5,40,1000,1e6}'::float8[]) AS s;
SELECT pg_temp.near(dist_mean(dist_censored(dist_student_t(0, 1, 1), 0, 1e6)),
                    (1e6 * atan(1e-6) + ln(1 + 1e12) / 2) / pi(), 1e-8, 'bounds give a Cauchy a mean');

SELECT pg_temp.near(crps(d, 1, NULL, 0.5) + crps(d, 1, 0.5, 2.25) + crps(d, 1, 2.25, NULL), crps(d, 1), 1e-8,
                    'the ranges add up for ' || d)
FROM unnest('{"normal(0,1)","poisson(3)","gamma(0.2,4)","sample([0,2,7])","student_t(0,1,1.5)"}'::dist[]) AS d;
SELECT pg_temp.near(crps(dist_exponential(1), 0, 100, NULL), exp(-200::float8) / 2, 1e-8,
                    'a range far in a tail');
SELECT pg_temp.near(crps(dist_uniform(0, 1), 'Infinity', NULL, 3), 1 / 3.0 + 2, 1e-12,
                    'an infinite outcome in a bounded range');

SELECT pg_temp.near(crps(tlp(ARRAY[dist_affine(dist_point(1e9), -1e9, 1), dist_uniform(1, 2)]), 0),
                    (1 + 1 / 3.0) / 4, 1e-7, 'an atom that is coarser than the doubles around it');
SELECT pg_temp.near(cdf(d, 1e255) + survival(d, 1e255), 1, 1e-15, 'cells finer than the doubles')
FROM dist_rounded(dist_gpd(1e255, 1e-9, 0)) AS d;

SELECT pg_temp.near(pdf('truncated(histogram([0,1,2],[1,3]),0,1)', 1), 1, 1e-15,
                    'a truncation at the edge of a bin ends with the density that it kept');

\set under_valgrind `echo "${POOL_UNDER_VALGRIND:-false}"`
\if :under_valgrind
SELECT skip('valgrind gives a long double only the range of a double');
\else
SELECT pg_temp.near(dist_stddev(format(form, scale)::dist), scale * dist_stddev(format(form, 1)::dist), 1e-7,
                    format(form, scale) || ' has a standard deviation, though its square is no double')
FROM unnest('{1e-200,1e200}'::float8[]) AS scale, unnest(ARRAY[
    'normal(0,%s)', 'student_t(0,%s,5)', 'logistic(0,%s)', 'laplace(0,%s)', 'two_piece_normal(0,0,%s)',
    'gamma(2,%s)', 'exponential(%s)', 'weibull(2,%s)', 'uniform(0,%s)', 'gev(0,%s,0.1)', 'gpd(0,%s,0.1)',
    'sample([0,%s])', 'kernel([0,%1$s],%1$s)', 'categorical([0,%s],[1,2])', 'histogram([0,%s],[1])',
    'quantiles([0.1,0.7],[0,%s])', 'affine(beta(1,2),0,%s)', 'censored(normal(0,%s),0,null)',
    'tlp([point(0),normal(0,%s)])', 'blp([normal(0,%s)],[1],2,3)']) AS form;
SELECT pg_temp.near(dist_stddev(dist_lognormal(0, 20)), exp(400::float8), 1e-12, 'and a wide lognormal');
\endif

SELECT is(ARRAY[cdf(d, x), survival(d, x)], expected::float8[], d || ' near an end that is a bound')
FROM unnest('{"truncated(rounded(sample([1,2])),1,2)","censored(rounded(sample([1,2])),1,2)"}'::dist[]) AS d,
     (VALUES (1 - 1e-9, '{0.5,0.5}'), (1 + 1e-9, '{0.5,0.5}'), (2 - 1e-9, '{1,0}'), (2 + 1e-9, '{1,0}'))
         AS v (x, expected);

SELECT throws_ok(format('SELECT %L::dist', d), '22023', NULL, d) FROM unnest(ARRAY[
    'truncated(uniform(0,1),2,3)', 'truncated(poisson(2),1.2,1.8)', 'truncated(normal(0,1),1,1)',
    'censored(normal(0,1),1,0)', 'censored(normal(0,1),Infinity,Infinity)', 'affine(point(0),0,0)',
    'rounded(point(0),-1)']) AS d;

SELECT * FROM finish();
ROLLBACK;
