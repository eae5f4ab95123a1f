-- Forecasts given by their CDF, and histograms with open bins.
BEGIN;
\ir ../lib/near.sql
SELECT no_plan();

-- From mpmath: the manual's rules written out as a CDF, which is then differentiated and integrated.
CREATE TEMP TABLE known (d dist, y float8, cdf float8, pdf float8, mean float8, variance float8, crps float8);
INSERT INTO known VALUES
    ('cdf([1,2,3],[0.18,0.63,0.9])', 4.0,
     0.987167706047, 0.0314364464908, 1.79792219071, 0.805803230376, 1.70863722647),
    ('cdf([1,2,5,6],[0.1,0.5,0.5,0.9])', 3.0,
     0.5, 0.0, 3.5, 4.72665245302, 0.932353159668),
    ('cdf([0,1,2,4,5],[0.2,0.2,0.6,0.9,0.9])', -0.7,
     0.053906741516, 0.119887150053, 1.96271285175, 3.34112429929, 1.71249589558),
    ('cdf([0,1,3,4],[0,0.25,0.75,1])', 2.2,
     0.553653719816, 0.266645275182, 2.0, 1.32344883252, 0.337277411141),
    ('cdf([0,1,2],[0,0.5,0.5])', 2.3,
     0.65, 0.5, 1.5, 1.08333333333, 0.461666666667),
    ('cdf([1,2,4],[0.5,0.5,1])', 0.2,
     0.3, 0.25, 1.5, 2.58333333333, 0.743333333333),
    ('histogram([null,1,3,4,null],[1,4,3,2])', -2.2,
     0.0201896517995, 0.0100948258997, 2.75, 3.57083333333, 4.04742527386),
    ('histogram([0,2,Infinity],[1,3])', 5.2,
     0.848577611504, 0.075711194248, 3.25, 4.77083333333, 1.40985622065),
    ('tlp([cdf([1,2,5,6],[0.1,0.5,0.5,0.9]),histogram([null,1,3,null],[1,8,1])],[1,3])', 5.2,
     0.875320764414, 0.136168703343, 2.375, 3.75353811326, 2.0612365911),
    ('blp([cdf([1,2,5,6],[0.1,0.5,0.5,0.9]),histogram([null,1,3,null],[1,8,1])],[1,3],2,2)', 0.2,
     0.00810135283146, 0.0102436258312, 2.23025100145, 1.18273082007, 1.50728895029),
    ('censored(histogram([null,1,3,null],[1,8,1]),0,Infinity)', 3.3,
     0.913929202357, 0.0430353988213, 2.12130613194, 1.88150243348, 0.867271062825),
    ('truncated(cdf([1,2,5,6],[0.1,0.5,0.5,0.9]),3,Infinity)', 6.6,
     0.959682630681, 0.124935321999, 5.62259263088, 0.22125297635, 0.742645354269);

-- A pool of copies is the same forecast, read through its curve.
SELECT pg_temp.near(actual, expected, tolerance, format('%s of %s', what, form))
FROM known, unnest(ARRAY[d, tlp(ARRAY[d, d])]) AS form,
LATERAL (VALUES ('cdf', cdf(form, y), cdf, 1e-9), ('survival', survival(form, y), 1 - cdf, 1e-9),
                ('pdf', pdf(form, y), pdf, 1e-9), ('mean', dist_mean(form), mean, 1e-7),
                ('variance', dist_variance(form), variance, 1e-7), ('crps', crps(form, y), crps, 1e-7),
                ('quantile', quantile(form, cdf), CASE WHEN pdf > 0 THEN y ELSE 2 END, 1e-9))
    AS readings (what, actual, expected, tolerance);

SELECT is(d::text::dist, d, 'text reads back: ' || d::text) FROM known;
SELECT is(d::jsonb::dist, d, 'jsonb reads back: ' || d::text) FROM known;

SELECT pg_temp.near(crps(dist_cdf(points, probs), y), crps(dist_quantiles(probs, points), y), 1e-12,
                    format('a CDF that always rises is a quantile forecast: %s', probs))
FROM (VALUES ('{1,2,4,8}'::float8[], '{0.1,0.3,0.8,0.95}'::float8[]), ('{1,2,4,8}', '{0,0.3,0.8,1}'),
             ('{1,2}', '{0,0.4}'), ('{1,2}', '{0.4,1}')) AS given (points, probs),
     unnest('{-3,1.5,20}'::float8[]) AS y;

SELECT pg_temp.near(log_score(dist_cdf_agg(x, cdf('normal(3,2)', x)), y), log_score('normal(3,2)', y), 1e-9,
                    'the CDF of a normal gives that normal')
FROM generate_series(-1, 6) AS x, unnest('{-40,2.5,50}'::float8[]) AS y GROUP BY y;

SELECT unnest(ARRAY[
    is(dist_cdf(points, probs), expected, what),
    is((SELECT dist_cdf_agg(x, p) FROM unnest(points, probs) AS v (x, p)), expected, what || ', from rows')])
FROM (VALUES
    ('any order', '{3,1,2}'::float8[], '{0.9,0.1,0.5}'::float8[], 'cdf([1,2,3],[0.1,0.5,0.9])'::dist),
    ('flat ends', '{0,1,2,3,4}', '{0,0,0.5,1,1}', 'cdf([1,2,3],[0,0.5,1])'),
    ('all 1', '{4,2,3}', '{1,1,1}', 'point(2)'),
    ('copies', '{1,1,2}', '{0.1,0.1,0.5}', 'cdf([1,2],[0.1,0.5])'),
    ('just outside', '{1,2,3,4}', '{-1e-9,0.5,1.00002,1}', 'cdf([1,2,3],[0,0.5,1])'),
    ('a dip by rounding', '{1,2,3,4}', '{0.2,0.6,0.59999,0.9}', 'cdf([1,2,3,4],[0.2,0.6,0.6,0.9])'),
    ('a dip after 1', '{1,2,3}', '{0.2,1,0.9999999999999999}', 'cdf([1,2],[0.2,1])'),
    ('a sum that ends just under 1', '{1,2}', '{0.2,0.9999999999999999}', 'cdf([1,2],[0.2,1])'),
    ('all 1 but for the last digit', '{1,2}', '{0.9999999999999999,1}', 'point(1)'),
    ('a rise in the last digit', '{1,2,3}', '{0.5,0.999999,0.9999990000000001}', 'cdf([1,2,3],[0.5,0.999999,0.999999])'),
    ('infinite points', '{-Infinity,1,2,Infinity}', '{0,0.2,0.7,0.99999}', 'cdf([1,2],[0.2,0.7])'),
    ('one blank', '{1,2,3}', '{0.1,NULL,0.9}', 'cdf([1,3],[0.1,0.9])'),
    ('all blank', '{1,2}', '{NULL,NULL}', NULL)) AS cases (what, points, probs, expected);

SELECT is(quantiles('cdf([0,1,2,3,4],[0,0,0.5,1,1])', '{0,1}'), '{1,3}', 'the last 0 and the first 1 are hard bounds');
SELECT is(log_score('cdf([1,2,5,6],[0.1,0.5,0.5,0.9])', 3), '-Infinity', 'a flat stretch holds no probability');

SELECT throws_ok(format('SELECT dist_cdf(%L, %L)', points, probs), code, message) FROM (VALUES
    ('{1,2}', '{0.9,0.1}', '22023', 'the probabilities of a CDF must not decrease'),
    ('{1,1,2}', '{0.1,0.2,0.9}', '22023', 'a point must have only one probability'),
    ('{1,2}', '{0,0}', '22023', 'a CDF must rise between two of its points'),
    ('{1}', '{0.5}', '22023', 'a CDF must rise between two of its points'),
    ('{1,2,Infinity}', '{0.1,0.2,0.9}', '22003', 'points must be between -1e300 and 1e300'),
    ('{}', '{}', '22023', 'a CDF needs at least one point'),
    ('{1,2}', '{10,90}', '22023', 'probs must be between 0 and 1'),
    ('{1,NULL}', '{0.1,0.9}', '22004', 'points must not contain NULL')) AS cases (points, probs, code, message);

-- As a hub's models publish them: a fixed grid, whose ends are tiny, stuck at 0 or 1, or just past 1.
CREATE TEMP TABLE published AS
SELECT mean, digits, x, CASE WHEN digits IS NULL THEN p * (1 + 2e-16) ELSE round(p::numeric, digits) END AS p
FROM unnest('{0.05,0.4,3,12,24}'::float8[]) AS mean, unnest('{2,4,NULL}'::int[]) AS digits,
     generate_series(0.25, 25, 0.25) AS x, cdf(dist_gamma(40, mean / 40), x) AS p;
CREATE TEMP TABLE gathered AS SELECT mean, digits, dist_cdf_agg(x, p) AS d FROM published GROUP BY 1, 2;
SELECT is_empty('SELECT * FROM published JOIN gathered AS g USING (mean)
                 WHERE published.digits IS NOT DISTINCT FROM g.digits AND abs(cdf(d, x) - p) > 1e-15',
                'a published CDF is given back at each of its points');
SELECT pg_temp.near(crps(d, 1.1 * mean), crps(dist_gamma(40, mean / 40), 1.1 * mean), 0.01,
                    'and scores like the distribution behind it')
FROM gathered WHERE mean IN (3, 12) AND digits IS DISTINCT FROM 2;

SELECT results_eq(
    $$SELECT dist_cdf_agg(x, p) OVER (ORDER BY x ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING)
      FROM (VALUES (1, 0.1), (2, 0.5), (3, 0.9)) AS v (x, p)$$,
    $$VALUES ('cdf([1,2],[0.1,0.5])'::dist), ('cdf([1,2,3],[0.1,0.5,0.9])'), ('cdf([2,3],[0.5,0.9])')$$,
    'dist_cdf_agg works in a moving window');

SELECT is(dist_histogram(edges, '{1,8,1}'), 'open_histogram([-Infinity,1,3,Infinity],[0.1,0.8,0.1],2,2)',
          'open bins from the edges ' || edges::text)
FROM (VALUES ('{NULL,1,3,NULL}'::float8[]), ('{-Infinity,1,3,Infinity}')) AS v (edges);
SELECT is(dist_histogram('{NULL,1,3,NULL}', '{0,1,0}'), 'histogram([1,3],[1])', 'empty open bins are dropped');
SELECT pg_temp.near(dist_mean(dist_truncated(dist_histogram('{0,1,4,NULL}', '{1,0,1}'), 4, NULL)), 7, 1e-7,
                    'the mean excess is the width of the neighbour, even an empty one');
SELECT pg_temp.near(log_score(dist_histogram('{0,2,NULL}', '{1,1}'), 2002), ln(0.25) - 1000, 1e-12,
                    'an open bin has a log score far out');
SELECT throws_ok(format('SELECT dist_histogram(%L, %L)', edges, probs), code, message) FROM (VALUES
    ('{0,NULL}', '{1}', '22023', 'an open bin needs a closed bin next to it'),
    ('{NULL,NULL}', '{1}', '22023', 'an open bin needs a closed bin next to it'),
    ('{NULL,0,NULL}', '{1,1}', '22023', 'an open bin needs a closed bin next to it'),
    ('{0,NULL,2}', '{1,1}', '22004', 'edges must not contain NULL'),
    ('{0,Infinity,Infinity}', '{1,1}', '22023', 'edges must increase')) AS cases (edges, probs, code, message);

-- Outcomes at the first component's quantiles, far from most of the second's probability.
CREATE TEMP TABLE cases AS
SELECT ARRAY[a, b] AS components, quantile(CASE WHEN i % 4 = 0 THEN b ELSE a END, (i - 0.5) / 400) AS y
FROM generate_series(1, 400) AS i, dist_cdf('{0,1,2}', '{0.1,0.5,0.9}') AS a,
     dist_histogram('{100,101,NULL}', '{1,1}') AS b;
SELECT pg_temp.near((pool_weights(tlp_fit(components, y)))[1], 0.75, 1e-6,
                    'the weight of one of two distant components is its share of the outcomes')
FROM cases;

SELECT * FROM finish();
ROLLBACK;
