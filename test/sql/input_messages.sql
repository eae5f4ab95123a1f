-- What people read about CDFs, open bins and labels, and about results that would mislead.
\pset format unaligned
\pset tuples_only on

SELECT dist_cdf('{1,2,3}', '{0.9,0.5,0.1}');
SELECT dist_cdf('{1,1,2}', '{0.1,0.2,0.9}');
SELECT dist_cdf('{1,2}', '{0,0}');
SELECT dist_cdf_agg(x, 10 * x) FROM generate_series(1, 9) AS x;
SELECT dist_histogram('{NULL,0,NULL}', '{1,1}');
SELECT dist_categorical('{1,2,3}', '{0.5,NULL,0.2}');
SELECT pool_category('very hihg', '{low,high,very high}');
SELECT pool_category('low', '{low,Low}');
SELECT '{"family": "normal", "mean": 0'::dist;

-- Each warning comes once, however many groups or rows give cause for it.
SELECT dist_histogram_agg(a, b, p)
FROM (VALUES (1.5, 1.9, 50), (2.0, 2.4, 25), (2.5, 2.9, 25)) AS v (a, b, p), generate_series(1, 2) AS g GROUP BY g;
SELECT dist_histogram_agg(a, b, p) FROM (VALUES (NULL, 0, 1), (0, 9, 1), (10, 19, 1), (20, NULL, 1)) AS v (a, b, p);

-- None where some bins touch, or where an empty one was left out.
SELECT dist_histogram_agg(a, b, 1) FROM (VALUES (0, 1), (1, 1.9), (2, 3), (3, 4)) AS v (a, b);
SELECT dist_histogram_agg(a, b, 1) FROM (VALUES (0, 1), (2, 3)) AS v (a, b);

SELECT dist_categorical_agg(x, p)
FROM (VALUES (1, 0.25), (1, 0.25), (2, 0.75)) AS v (x, p), generate_series(1, 2) AS g GROUP BY g;
SELECT dist_categorical_agg(x, p) FROM (VALUES (1, 25), (1, 25), (2, 75)) AS v (x, p);

-- None for ties that sum to 1, or for cases that are counted.
SELECT dist_categorical_agg(x, 0.25) FROM unnest('{1,1,2,3}'::int[]) AS x;
SELECT pdf(dist_categorical_agg(least(x, 100), 1), 100) = 2 / 101::float8 FROM generate_series(1, 101) AS x;

CREATE TEMP TABLE five AS SELECT dist_quantiles('{0.025,0.1,0.5,0.9,0.975}', '{7,8,10,12,13}') AS d;
SELECT round(wis(d, 10)::numeric, 2), round(wis(tlp(ARRAY[d, d]), 10)::numeric, 2) FROM five, generate_series(1, 2);
\set VERBOSITY terse
SELECT (wis_parts(dist_censored(d, 0, NULL), 10)).overprediction FROM five;
SELECT wis(blp(ARRAY[dist_named('a', dist_rounded(d)), dist_transformed(d, 'sqrt')], NULL, 1, 2), 10) > 0 FROM five;

-- None with levels, where they are kept, or where something inside has the hubs' or none.
SELECT wis(tlp(ARRAY[d, d]), 10, '{0.1,0.9}') > 0, wis(dist_named('a', d), 10) > 0,
       wis(dist_transformed(d, 'sqrt'), 3) > 0, wis(quantile_mean(ARRAY[d, d]), 10) > 0,
       wis(tlp(ARRAY[d, dist_normal(10, 1)]), 10) > 0, wis(tlp(ARRAY[quantile_mean(ARRAY[dist_normal(10, 1)])]), 10) > 0
FROM five;
\set VERBOSITY default

CREATE TEMP TABLE three AS SELECT dist_categorical('{1,2,3}', '{0.25,0.5,0.25}') AS d;
SELECT brier_score(d, y) FROM three, generate_series(1, 2) AS y;
\set VERBOSITY terse
SELECT brier_score(tlp(ARRAY[dist_named('a', d), dist_named('b', d)]), 1) FROM three;

-- None at another threshold, or for two classes or a count.
SELECT brier_score(d, 1, 1.5), brier_score('categorical([0,1],[1,1])', 1), brier_score('binomial(2,0.5)', 1) FROM three;
\set VERBOSITY default

CREATE FUNCTION pg_temp.named(VARIADIC names text[]) RETURNS dist[] LANGUAGE sql
RETURN ARRAY(SELECT dist_named(name, dist_normal(i, 1)) FROM unnest(names) WITH ORDINALITY AS v (name, i));
CREATE TEMP TABLE models AS
SELECT tlp_fit(components, 0, '{"weights": "equal"}') AS ignoring,
       tlp_fit(components, 0, '{"weights": "equal", "unseen": "typical"}') AS admitting
FROM pg_temp.named('GFS', 'ICON', U&'M\00E9t\00E9o') AS components;

SELECT dist_mean(pool_predict(ignoring, pg_temp.named('gfs', 'ICON'))) FROM models, generate_series(1, 2);
SELECT pool_weights(admitting, pg_temp.named('GFS', 'ICON ')) FROM models;
SELECT pool_predict(ignoring, pg_temp.named('x', 'y')) IS NULL FROM models, generate_series(1, 2);
SELECT pool_weights(admitting, pg_temp.named('x', 'y')) FROM models;
SELECT tlp_fit(pg_temp.named('GFS', 'ICON'), y, '{"groups": {"gfs": 1, "ICON": 1}}') IS NOT NULL
FROM generate_series(1, 2) AS g, generate_series(1, 2) AS y GROUP BY g;
\set VERBOSITY terse
SELECT dist_mean(pool_predict(ignoring, pg_temp.named(U&'Me\0301te\0301o', 'GFS'))) FROM models;

-- None for a newcomer beside a known name, an empty row, or a label for a component that is absent.
SELECT dist_mean(pool_predict(ignoring, pg_temp.named('new', 'GFS'))), pool_predict(ignoring, '{NULL}') IS NULL FROM models;
SELECT tlp_fit(pg_temp.named('GFS', 'ICON'), y, '{"groups": {"other": 1, "ICON": 1}}') IS NOT NULL
FROM generate_series(1, 2) AS y;
