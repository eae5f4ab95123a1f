-- Forecasts from lists, as people really have them.
BEGIN;
SELECT no_plan();

SELECT is(actual, expected::dist, what) FROM (VALUES
    ('levels in any order', dist_quantiles('{0.75,0.25}', '{3,1}'), 'quantiles([0.25,0.75],[1,3])'),
    ('a level that sums to just under 1', dist_quantiles('{0.5,0.9999999999999999}', '{1,2}'),
     'quantiles([0.5,1],[1,2])'),
    ('quantiles that cross by rounding', dist_quantiles('{0.25,0.5,0.75}', '{0.30000000000000004,0.3,1}'),
     'quantiles([0.25,0.5,0.75],[0.30000000000000004,0.30000000000000004,1])'),
    ('rearranged quantiles', dist_quantiles('{0.2,0.4,0.6}', '{4,8,7}', rearrange => true),
     'quantiles([0.2,0.4,0.6],[4,7,8])'),
    ('arrays that start elsewhere', dist_quantiles('[0:1]={0.25,0.75}', '[-5:-4]={1,3}'),
     'quantiles([0.25,0.75],[1,3])'),
    ('a single row of a matrix', dist_sample('{{2,1}}'), 'sample([1,2])'),
    ('a missing member', dist_sample('{2,NULL,1}'), 'sample([1,2])'),
    ('no member at all', dist_sample('{NULL,NULL}'), NULL),
    ('integer and numeric arrays', dist_histogram(ARRAY[0, 1, 2], ARRAY[25.0, 75.0]),
     'histogram([0,1,2],[0.25,0.75])'),
    ('real arrays', dist_categorical('{1,2}'::real[], '{0.49,0.49}'::real[]), 'categorical([1,2],[0.5,0.5])'),
    ('a point listed twice', dist_categorical('{2,1,2}', '{1,2,1}'), 'categorical([1,2],[0.5,0.5])'),
    ('no scale', dist_laplace(3, 0), 'point(3)'),
    ('infinite df', dist_student_t(1, 2, 'Infinity'), 'normal(1,2)'),
    ('a NULL bandwidth', dist_kernel('{1,2}', NULL), NULL),
    ('a kernel of equal draws', dist_kernel('{2,2}'), 'sample([2,2])')
) AS cases (what, actual, expected);

SELECT is(actual, expected::float8, what) FROM (VALUES
    ('a level that was a real', quantile(dist_quantiles('{0.5,0.975}'::real[], '{1,7}'), 0.975), 7),
    ('equal quantiles are an atom', pdf('quantiles([0.125,0.25,0.5,0.75],[0,1,1,2])', 1), 0.25),
    ('which at an end takes the tail', pdf('quantiles([0.25,0.5,0.75],[0,0,2])', 0), 0.5),
    ('all quantiles equal', crps('quantiles([0.25,0.75],[2,2])', 5), 3),
    ('level 0 is a bound', cdf('quantiles([0,0.5,0.75],[0,4,5])', -1e-300), 0),
    ('and its segment is uniform', cdf('quantiles([0,0.5,0.75],[0,4,5])', 1), 0.125),
    ('a bin holds its lower edge', pdf('histogram([0,1,2],[0.25,0.75])', 1), 0.75),
    ('and the last its end', pdf('histogram([0,1,2],[0.25,0.75])', 2), 0.75),
    ('a quantile before an empty bin', quantile('histogram([0,1,2,3],[0.3,0,0.7])', 0.3), 1),
    ('a level that is a rounded sum', quantile('categorical([1,2,3],[0.1,0.7,0.2])', 0.8), 2),
    ('a level times n that rounds up', quantile(dist_sample(ARRAY(SELECT generate_series(1, 100))), 0.07), 7),
    ('a level that is 1 - p', quantile(dist_bernoulli(0.9), 0.1), 0),
    ('a level that a count reaches exactly', quantile(dist_binomial(2, 0.5), 0.25), 0)
) AS cases (what, actual, expected);

SELECT cmp_ok(abs(actual / expected - 1), '<', 1e-9::float8, what) FROM (VALUES
    ('a normal forecast is recovered from its quantiles',
     log_score(dist_quantiles('{0.1,0.4,0.8}', quantiles('normal(3,2)', '{0.1,0.4,0.8}')), 83),
     -800 - ln(2 * sqrt(2 * pi()))),
    ('a truncation of a support that ends very far away',
     quantile('truncated(gev(0,1,1e-6),-Infinity,100)', 0.5), (ln(2::float8) ^ -1e-6 - 1) / 1e-6),
    ('the median between kernels far apart', dist_median('kernel([0,100],1)'), 50),
    ('the default bandwidth, from the IQR', (dist_kernel('{1,2,3,4,100}')::jsonb -> 'bandwidth')::float8,
     1.06 * 2 / 1.34 * 5 ^ -0.2),
    ('and from the sd where the IQR is 0', (dist_kernel('{0,0,0,0,5}')::jsonb -> 'bandwidth')::float8,
     1.06 * sqrt(5) * 5 ^ -0.2),
    -- The normal limit, whose relative error is of the order of 1 / mean.
    ('a count with a mean of 2e9', crps(dist_poisson(2e9), 2e9), sqrt(2e9) * (sqrt(2) - 1) / sqrt(pi()))
) AS cases (what, actual, expected);

SELECT throws_ok($$SELECT dist_truncated('normal(8e19,1)', 0, 1)$$, '22003',
                 'lower and upper are too far out in the forecast''s tail');

SELECT throws_ok($$SELECT survival('truncated(weibull(1e-300,1e243),1e-303,1e243)', 1)$$, '22003',
                 'the probability between lower and upper is too small to resolve');

SELECT * FROM finish();
ROLLBACK;
