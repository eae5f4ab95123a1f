-- What the plots and the report say, and that they stay sound on any input. test/cluster/browser.t
-- checks how they look.
BEGIN;
SELECT no_plan();

CREATE FUNCTION is_sound(svg text, what text) RETURNS text LANGUAGE sql
RETURN ok(xml_is_well_formed_document(svg) AND svg ~ '^[\n -~]*$' AND svg !~* '="[^"]*(nan|inf)'
          AND length(svg) < 1000000, what);

CREATE FUNCTION words(svg text) RETURNS text[] LANGUAGE sql
RETURN xpath('//s:text/text()', svg::xml, '{{s,http://www.w3.org/2000/svg}}')::text[];

CREATE TABLE outcomes AS
SELECT i, quantile(dist_normal(0, 1), (i - 0.5) / 1000) AS y FROM generate_series(1, 1000) AS i;

SELECT ok(words(pool_plot(pit_histogram(dist_normal(0, 1), y), 'Title'))
          @> '{Title,Density,0.0,0.2,1.0,Calibrated,95% range if calibrated,"1,000 cases."}',
          'a histogram has its title, round ticks, legend and count') FROM outcomes;

SELECT is(ARRAY['95% range if calibrated' = ANY (words(pool_plot(c))),
                '95% range if calibrated' = ANY (words(pool_plot(c, n => 1000)))], '{f,t}',
          'coverage has a band once the number of cases is given')
FROM (SELECT quantile_coverage(dist_normal(0, 1), y) AS c FROM outcomes) AS s;

SELECT is(words(pool_plot(reliability_diagram(p, i % 50 = 0))) && '{0.05}', p < 0.05, 'the axes zoom in only for a rare event: ' || p)
FROM outcomes, unnest('{0.03,0.6}'::float8[]) AS p GROUP BY p;

SELECT ok(words(pool_plot(ARRAY[dist_named('mine', dist_point(1)), NULL, dist_poisson(2), dist_normal(pi(), exp(1.0))]))
          @> '{mine,poisson(2),Forecast 4}', 'forecasts go by name, by a short text form, or by position');

SELECT throws_ok($$SELECT pool_plot(dress_fit(i, y)) FROM outcomes$$, '22023',
                 'a model of method "dress" has no weights to plot', 'a model without weights');
SELECT throws_ok($$SELECT pool_plot('{}'::pool_coverage_point[], n => -1)$$, '22023', 'n must not be negative',
                 'a negative number of cases');

-- Heights in a plot are in proportion to the data.
SELECT is(round(((m[1]::numeric - m[2]::numeric) / (m[1]::numeric - m[3]::numeric)), 2), 3.00, 'bars are to scale')
FROM regexp_match((SELECT pool_plot(pit_histogram(dist_uniform(0, 1), y, 2)) FROM unnest('{0.1,0.2,0.3,0.9}'::float8[]) AS y),
                  'd="M[\d.]+ ([\d.]+)V([\d.]+)H[^M]+M[^V]+V([\d.]+)H') AS m;

SELECT is_sound(pool_plot(ARRAY[d::dist]), d)
FROM unnest(ARRAY['point(0)', 'point(1.7e308)', 'normal(0,1e-320)', 'normal(0,1e308)', 'normal(1e15,0.01)',
    'student_t(0,1,0.01)', 'gamma(0.001,1)', 'beta(1e-5,1e-5)', 'lognormal(0,300)', 'gpd(0,1,50)', 'poisson(0)',
    'poisson(1e15)', 'bernoulli(1)', 'uniform(-1e307,1e307)', 'sample([-1.7e308,1.7e308])', 'rounded(normal(0,1),1e-9)',
    'censored(normal(0,1),50,60)', 'quantiles([0,0.2,0.8,1],[0,0,5,5])',
    'tlp([normal(0,1e-9),normal(1e9,1)],[0.5,0.5])', 'blp([poisson(3),normal(0,1)],[0.5,0.5],0.01,100)']) AS d;

SELECT is_sound(pool_plot('{}'::dist[]), 'no forecasts');
SELECT is_sound(pool_plot(ARRAY[dist_sample_agg(y), dist_kernel(array_agg(y))]), 'a large sample') FROM outcomes;
SELECT is_sound(pool_plot(pit_histogram(dist_normal(0, 1), y, 100000)), 'the most bins') FROM outcomes;
SELECT is_sound(pool_plot(ARRAY[dist_point(1)], repeat(E'<\x01&\n', 100000)), 'a vast title with control characters');

-- Rows can be written by hand, so any number may stand in any column.
SET LOCAL seed = 0.6;
CREATE TABLE odd AS
SELECT plot, v[1] AS a, v[2] AS b, v[3] AS c, v[4] AS d, v[5] AS e, v[6] AS f, (ARRAY[-1, 0, 7, 9e18])[1 + i]::bigint AS n
FROM generate_series(1, 300) AS plot, generate_series(0, plot % 4) AS i,
     LATERAL (SELECT ARRAY(SELECT ('{NULL,NaN,Infinity,-Infinity,0,0,0.3,0.5,1,1,-2,5e-324,1.7e308,-1.7e308}'::float8[])
                                  [1 + floor(14 * random())]
                           FROM generate_series(1, 6) WHERE plot > i - 9) AS v) AS s;

SELECT is_sound(format('<all>%s</all>', svg), 'odd rows, ' || plot)
FROM (SELECT plot / 30 AS plot, string_agg(svg, '') AS svg
      FROM (SELECT plot, unnest(ARRAY[
                pool_plot(array_agg(ROW(1, a, b, c, d, e, f)::pool_pit_bin) || '{NULL}'),
                pool_plot(array_agg(ROW(a, b, c)::pool_marginal_point), n => plot),
                pool_plot(array_agg(ROW(a, b)::pool_coverage_point), n => plot),
                pool_plot(array_agg(ROW(a, b, n, c, d, e, f)::pool_reliability_bin))]) AS svg
            FROM odd GROUP BY plot) AS s
      GROUP BY 1) AS s;

-- The report

CREATE FUNCTION verdict(d dist, last int DEFAULT 1000) RETURNS text LANGUAGE sql
RETURN (SELECT substring(pool_report('a', d, y) FROM 'class="verdict[^>]*>([^<]*)')
        FROM outcomes WHERE i % (1000 / last) = 500 / last);

SELECT matches(verdict(d::dist), '^' || words, d || ' is ' || words)
FROM (VALUES ('normal(0,1)', 'calibrated'),
             ('normal(0,1.3)', 'too wide: the 90% intervals cover 97% of outcomes'),
             ('normal(0,0.6)', 'too narrow: the 90% intervals cover 68% of outcomes'),
             ('normal(0.5,1)', 'too high: 69% of outcomes fall below the median'),
             ('normal(-0.5,2)', 'too low: 69% of outcomes fall above the median'),
             ('student_t(0,0.5,1.2)', 'miscalibrated')) AS v (d, words);
SELECT matches(verdict(dist_normal(0, 1), 10), '^calibrated: .* 10 cases can show only a gross fault', 'ten cases prove little');

CREATE FUNCTION ranked(page text) RETURNS text LANGUAGE sql
RETURN (SELECT string_agg(m[1] || m[2], ' ') FROM regexp_matches(page, '<tr><td>(\d+)</td>[^\n]*<bdi>(\w+)', 'g') AS m);

SELECT is(ranked(pool_report(label, dist_normal(0, sd), y)), '1b 2a 2d 4c', 'labels are ranked, and ties share a rank')
FROM outcomes, (VALUES ('d', 2), ('c', 3), ('b', 1), ('a', 2)) AS v (label, sd);

SELECT ok(ranked(page) = '1near 2far' AND page LIKE '%Ranked by the mean CRPS%', 'without log scores the CRPS ranks')
FROM (SELECT pool_report(label, dist_point(x), y) AS page
      FROM outcomes, (VALUES ('far', 3), ('near', 0)) AS v (label, x)) AS s;

SELECT is_sound(substring(pool_report(label, d::dist, y) FROM '<html.*'), 'a report of infinite and undefined scores')
FROM (VALUES ('', 'student_t(0,1,0.3)', 0), ('a', 'normal(0,1)', 'Infinity'::float8), ('b', 'gamma(0.5,1)', 0),
             ('b', 'gamma(0.5,1)', -1)) AS v (label, d, y);

SELECT * FROM finish();
ROLLBACK;
