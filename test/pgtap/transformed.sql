-- Forecasts on another scale.
BEGIN;
\i test/lib/near.sql
SELECT no_plan();

CREATE FUNCTION pg_temp.g(transform pool_transform, u float8) RETURNS float8
RETURN CASE transform WHEN 'log' THEN ln(u) WHEN 'log1p' THEN ln(1 + greatest(u, 0))
    WHEN 'sqrt' THEN sqrt(greatest(u, 0)) WHEN 'exp' THEN exp(u) WHEN 'expm1' THEN exp(u) - 1
    ELSE greatest(u, 0) ^ 2 END;
CREATE TEMP VIEW transforms AS SELECT unnest(enum_range(NULL::pool_transform)) AS t;

-- By mpmath's quadrature on the inner scale. The CRPS is at g(1.5).
SELECT unnest(ARRAY[
    pg_temp.near(crps(x, pg_temp.g(t::pool_transform, 1.5)), crps, 1e-7, 'the CRPS of ' || x),
    pg_temp.near(dist_mean(x), mean, 1e-7, 'the mean of ' || x),
    pg_temp.near(dist_stddev(x), stddev, 1e-7, 'the standard deviation of ' || x)])
FROM (VALUES
    ('normal(1,2)', 'log1p', 0.217903550509, 0.689323518037, 0.605153509223),
    ('normal(1,2)', 'sqrt', 0.253874999724, 0.914528711517, 0.747817056916),
    ('normal(1,2)', 'expm1', 2.43496180457, 19.0855369232, 147.047737151),
    ('normal(1,2)', 'square', 1.15377160029, 4.1614429599, 6.92429750145),
    ('gamma(0.5,0.25)', 'log', 2.58917197056, -3.34980438714, 2.22144146908),
    ('gamma(0.5,0.25)', 'log1p', 0.743242330141, 0.107764188836, 0.134950599371),
    ('gamma(0.5,0.25)', 'sqrt', 0.82589793512, 0.282094791774, 0.213125616607),
    ('gamma(0.5,0.25)', 'exp', 3.22307933494, 1.15470053838, 0.284394495446),
    ('gamma(0.5,0.25)', 'square', 2.16420359388, 0.046875, 0.153093108924),
    ('student_t(0,1,5)', 'log1p', 0.470908966043, 0.294749856629, 0.397990524744),
    ('student_t(0,1,5)', 'sqrt', 0.559718991902, 0.440571359767, 0.529533038848),
    ('student_t(0,1,5)', 'square', 1.48942935405, 0.833333333333, 3.43592135468),
    ('logistic(0.5,0.25)', 'exp', 2.24690166298, 1.83126890084, 0.957246741515),
    ('poisson(2)', 'log1p', 0.148986502788, 0.977998140982, 0.512296604842),
    ('poisson(2)', 'sqrt', 0.161626038374, 1.26885776465, 0.624499778293),
    ('poisson(2)', 'expm1', 3.72664187192, 30.0799730045, 594.482528138),
    ('poisson(2)', 'square', 1.53565926249, 6.0, 7.61577310586),
    ('tlp([normal(0,1),gamma(2,0.25)],[0.5,0.5])', 'log1p', 0.440274576685, 0.324187099078, 0.295724990191),
    ('tlp([normal(0,1),gamma(2,0.25)],[0.5,0.5])', 'expm1', 2.34787092729, 0.713249524239, 1.66111532326),
    ('tlp([normal(0,1),gamma(2,0.25)],[0.5,0.5])', 'square', 1.61215745323, 0.4375, 0.890487928048)
) AS v (d, t, crps, mean, stddev), dist_transformed(d::dist, t::pool_transform) AS x;

CREATE TEMP TABLE shapes AS SELECT unnest(ARRAY[
    'gamma(3,0.5)', 'lognormal(0.5,0.5)', 'point(2)', 'sample([0.1,0.3,0.3,2,7])',
    'categorical([0.001,1,2,3],[1,2,3,4])', 'histogram([0.5,1,2,4],[1,2,1])',
    'quantiles([0,0.2,0.5,0.9],[0.1,2,2,5])', 'truncated(poisson(3),1,null)',
    'rounded(uniform(0.1,3),0.1)', 'affine(binomial(9,0.4),0.1,0.1)', 'censored(normal(2,1),0.3,3)',
    'blp([gamma(2,1),sample([1,2,3])],[1,1],2,1.5)', 'glp([gamma(2,1),weibull(2,2)],[0.7,0.6],logit)',
    'tlp([transformed(poisson(1),exp),transformed(gamma(2,2),sqrt)],[1,2])']::dist[]) AS d;

SELECT is_empty($$
    SELECT d, t, p FROM shapes, transforms, dist_transformed(d, t) AS x,
        unnest('{0.001,0.1,0.33,0.5,0.77,0.99}'::float8[]) AS p, quantile(d, p) AS u, pg_temp.g(t, u) AS y
    WHERE abs(quantile(x, p) - y) > 1e-12 * (1 + abs(y)) OR abs(cdf(x, y) - cdf(d, u)) > 1e-12
       OR abs(pit(x, y, 0) - pit(d, u, 0)) > 1e-12
$$, 'quantiles map, and an outcome computed in SQL hits its atom');

SELECT is_empty($$
    SELECT t, k FROM transforms, generate_series(1, 60) AS k, dist_truncated(dist_poisson(20), 1, NULL) AS d
    WHERE abs(log_score(dist_transformed(d, t), pg_temp.g(t, k)) - log_score(d, k)) > 1e-12
$$, 'every count keeps its mass');

SELECT is_empty($$
    SELECT t, y FROM transforms, unnest('{0,0.5,3}'::float8[]) AS y,
        LATERAL (SELECT dist_sample(array_agg(u)) AS d, dist_sample(array_agg(pg_temp.g(t, u))) AS x
                 FROM unnest('{0.2,0.3,0.3,1,2.5}'::float8[]) AS u) AS s
    WHERE abs(crps(dist_transformed(d, t), y) / crps(x, y) - 1) > 1e-12
$$, 'transformed draws score as the draws transformed');

SELECT is_empty($$
    SELECT d, t FROM shapes, (VALUES ('log', 'exp'), ('exp', 'log'), ('log1p', 'expm1'), ('expm1', 'log1p'),
                                     ('sqrt', 'square'), ('square', 'sqrt')) AS v (t, back),
        dist_transformed(dist_transformed(d, t::pool_transform), back::pool_transform) AS x
    WHERE abs(crps(x, 1.7) / crps(d, 1.7) - 1) > 1e-7 OR abs(pdf(x, 2) - pdf(d, 2)) > 1e-9
$$, 'there and back is the forecast itself');

SELECT pg_temp.near(actual, expected, 1e-7, what) FROM (VALUES
    ('the mass moved to 0', pdf('transformed(normal(1,1),log1p)', 0), cdf(dist_normal(1, 1), 0)),
    ('nothing below the floor', cdf('transformed(normal(1,1),sqrt)', -1e-300), 0),
    ('no mass beside it', pit('transformed(poisson(1),sqrt)', 1e-200, 0), exp(-1)),
    ('nor beside a logarithm of 1', cdf('transformed(sample([1,2]),log)', -1e-17), 0),
    ('all moved to 0', crps('transformed(uniform(-3,-1),square)', 2), 2),
    ('atoms that merge', pdf('transformed(sample([1e-20,2e-20,1,2]),exp)', 1), 0.5),
    ('and at the floor', pdf('transformed(sample([-50,-40,1,2]),expm1)', -1), 0.5),
    ('a density', pdf('transformed(exponential(1),log1p)', 1), exp(2 - exp(1::float8))),
    ('a half-normal at 0', pdf('transformed(gamma(0.5,2),sqrt)', 0), sqrt(2 / pi())),
    ('a log-logistic at 0', pdf('transformed(logistic(0,1),exp)', 0), 1),
    ('a pole at 0', pdf('transformed(uniform(0,1),square)', 0), 'Infinity'),
    ('a far tail', log_score('transformed(normal(0,1),square)', 1e4), -5000 - ln(200 * sqrt(2 * pi()))),
    ('a tail beyond the doubles', log_score('transformed(exponential(1),log)', -2000), -2000),
    ('and above them', log_score('transformed(gpd(0,1,1),log1p)', 2000), -2000),
    ('a quantile there', quantile('transformed(beta(0.001,1),log)', 0.01), 1000 * ln(0.01)),
    ('and a mean', dist_mean('transformed(beta(0.001,1),log)'), -1000),
    ('exp of a t has no CRPS', crps('transformed(student_t(0,1,30),exp)', 1), 'Infinity'),
    ('nor a mean', dist_mean('transformed(student_t(0,1,30),expm1)'), 'Infinity'),
    ('nor has exp of a lognormal', dist_mean('transformed(lognormal(0,0.1),exp)'), 'Infinity'),
    ('a log-logistic with no mean', dist_mean('transformed(logistic(0,1),exp)'), 'Infinity'),
    ('has a CRPS', crps('transformed(logistic(0,1),exp)', 3), 4 - 2 * ln(4)),
    ('unless it is heavier', crps('transformed(logistic(0,2),exp)', 3), 'Infinity'),
    ('a mean', dist_mean('transformed(logistic(0,0.5),exp)'), pi() / 2),
    ('without a variance', dist_stddev('transformed(logistic(0,0.5),exp)'), 'Infinity'),
    ('a square halves the index', dist_stddev('transformed(student_t(0,1,4),square)'), 'Infinity'),
    ('a root doubles it', dist_mean('transformed(gpd(0,1,1),sqrt)'), pi() / 2),
    ('a mean from the far tail of a count', dist_mean('transformed(poisson(50),exp)'), exp(50 * (exp(1) - 1))),
    ('a geometric tail', dist_mean('transformed(negative_binomial(0.25,1),exp)'), 0.8 / (1 - 0.2 * exp(1))),
    ('that is too long', dist_mean('transformed(negative_binomial(1,1),exp)'), 'Infinity'),
    ('a draw that overflows', crps('transformed(sample([1,1000]),exp)', 1), 'Infinity'),
    ('back from exp of a t', dist_stddev('transformed(transformed(student_t(1,1,3),exp),log)'), sqrt(3)),
    ('and from a pool of them', dist_stddev(
        'transformed(tlp([transformed(student_t(0,1,3),exp),lognormal(0,1)],[1,1]),log)'), sqrt(2)),
    ('and from expm1', dist_mean('transformed(transformed(student_t(0,1,2),expm1),log1p)'), sqrt(0.5))
) AS v (what, actual, expected);

SELECT is(wis(x, 1), wis(x, 1, '{0.1,0.5,0.9}'), 'wis keeps the levels of ' || x)
FROM unnest(ARRAY['transformed(named("a",quantiles([0.1,0.5,0.9],[0,6,100])),log1p)',
                  'transformed(transformed(quantiles([0.1,0.5,0.9],[0,1,2]),exp),log)',
                  'transformed(transformed(quantiles([0.1,0.5,0.9],[0,1,2]),expm1),sqrt)']::dist[]) AS x;
SELECT is(dist_name(dist_transformed(d, 'exp')), dist_name(dist_affine(d, 0, 1)), 'a label fares as in other wrappers')
FROM dist_named('a', dist_normal(0, 1)) AS d;

-- All components share the stretch of their densities, so it leaves the maximum where it is.
CREATE TEMP TABLE cases AS
SELECT ARRAY[dist_normal(sin(i), 1), dist_logistic(cos(3 * i), 0.7)] AS components,
       sin(i) + cos(3 * i) + sin(7 * i * sqrt(i)) AS y
FROM generate_series(1, 300) AS i;
SELECT pg_temp.near(
    pool_param(blp_fit(ARRAY[dist_transformed(components[1], t), dist_transformed(components[2], t)], pg_temp.g(t, y)), 'alpha'),
    pool_param(blp_fit(ARRAY[dist_censored(components[1], floor, NULL), dist_censored(components[2], floor, NULL)], greatest(y, floor)), 'alpha'),
    1e-6, 'a fit is the same on the scale ' || t)
FROM cases, transforms, LATERAL (SELECT CASE WHEN t NOT IN ('exp', 'expm1') THEN 0 END AS floor) AS f
WHERE t <> 'log' GROUP BY t;

SELECT throws_ok(format('SELECT dist_transformed(%L, ''log'')', d), '22023',
                 'the log transform needs a forecast of a positive quantity', 'no logarithm of ' || d)
FROM unnest(ARRAY['normal(100,1)', 'poisson(50)', 'point(0)', 'transformed(normal(1,1),square)']) AS d;
SELECT throws_ok($$ SELECT 'transformed(normal(0,1),cube)'::dist $$, '22023', 'unknown transform "cube"');
SELECT is(dist_transformed(dist_normal(0, 1), NULL), NULL, 'a NULL transform gives NULL');

SELECT * FROM finish();
ROLLBACK;
