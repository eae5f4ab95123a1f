-- The logarithmic pool of classes, and its fit.
BEGIN;
\ir ../lib/models.sql
\ir ../lib/near.sql
SET LOCAL client_min_messages = error;
SELECT no_plan();

SELECT pg_temp.near(pdf(log_pool('{"categorical([1,2,3],[1,4,4])","categorical([1,2,3],[1,1,4])"}'), 3), 4 / 7.0, 1e-15,
                    'NULL weights give the geometric mean');
SELECT pg_temp.near(pdf(log_pool('{NULL,"categorical([1,2],[1,2])"}', '{1,2}'), 2), 8 / 9.0, 1e-15,
                    'those present keep the total weight');
SELECT is(log_pool('{"categorical([0,1,2],[1,1,1])",bernoulli(0.5)}'), 'categorical([0,1,2],[1,1,0])',
          'a class that one component lacks has no chance');
SELECT is(log_pool('{bernoulli(0.5),bernoulli(0)}', '{1,0}'), 'categorical([0,1],[1,1])', 'unless its weight is 0');
SELECT is(log_pool('{bernoulli(0.6),bernoulli(1e-300)}', '{1e308,1}'), 'categorical([0,1],[0,1])', 'huge weights');
SELECT ok(log_pool(NULL) IS NULL AND log_pool('{}') IS NULL AND log_pool('{NULL}') IS NULL, 'no component, no pool');

-- Three classifiers. The truth is their log pool with the weights 0.8, 0.5 and 0.2.
CREATE TABLE logits AS
SELECT i, member, class, pg_temp.noise(i, 10 * member + class) + pg_temp.noise(i, class) AS logit
FROM generate_series(1, 3000) AS i, generate_series(1, 3) AS member, generate_series(1, 4) AS class;
CREATE TABLE classes AS
SELECT i, array_agg(dist_named(member::text, d) ORDER BY member) AS components,
       array_agg(renumbered ORDER BY member) AS renumbered,
       quantile(log_pool(array_agg(d ORDER BY member), '{0.8,0.5,0.2}'), cdf('normal(0,1)', pg_temp.noise(i, 0))) AS y
FROM (SELECT i, member, dist_categorical(array_agg(class), array_agg(exp(logit))) AS d,
             dist_categorical(array_agg(3 * class % 5), array_agg(exp(logit))) AS renumbered
      FROM logits GROUP BY i, member) AS f
GROUP BY i;
CREATE TABLE fit AS SELECT log_pool_fit(components, y) AS m FROM classes;

SELECT ok(abs(estimate - truth) < 3 * std_error AND std_error < 0.05, 'it finds the weight ' || truth)
FROM fit, pool_coef(m) JOIN (VALUES ('1', 0.8), ('2', 0.5), ('3', 0.2)) AS t (component, truth) USING (component);
SELECT pg_temp.near(avg(log_score(pool_predict(m, components), y)), (pool_summary(m)).log_score, 1e-12,
                    'it reports the score of its forecasts')
FROM fit, classes GROUP BY m;
SELECT cmp_ok(pg_temp.model_distance(log_pool_fit(renumbered, 3 * y::int % 5), (TABLE fit), 1), '<', 1e-9::float8,
              'renumbering the classes changes nothing')
FROM classes;
SELECT pg_temp.near(sum(w), (SELECT sum(estimate) FROM fit, pool_coef(m)), 1e-14, 'a row''s weights keep the free sum')
FROM fit, classes, unnest(pool_weights(m, components[:2])) AS w WHERE i = 1;
SELECT matches(pool_plot(m), 'LOG POOL fitted to 3,000 cases', 'it can be plotted') FROM fit;

-- 100 records of 300 cases, with three intervals each.
SELECT ok(avg((abs(estimate - ('{0.8,0.5,0.2}'::float8[])[component::int]) < 1.96 * std_error)::int) BETWEEN 0.92 AND 0.98,
          '95% intervals cover')
FROM (SELECT log_pool_fit(components, quantile(log_pool(components, '{0.8,0.5,0.2}'),
                                               cdf('normal(0,1)', pg_temp.noise(i, 100 + draw)))) AS m
      FROM classes, generate_series(1, 10) AS draw GROUP BY draw, i % 10) AS fits, pool_coef(m)
WHERE std_error IS NOT NULL;

-- Ragged, and one forecaster is sometimes certain, and then right.
CREATE TABLE events AS
SELECT i, y, array_agg(dist_named(member::text, dist_bernoulli(
           CASE WHEN member = 3 AND i % 50 = 0 THEN y ELSE cdf('logistic(0,1)', y - 0.5 + pg_temp.noise(i, member) * member / 2) END))) AS components
FROM (SELECT i, (pg_temp.noise(i, 0) > 0)::int AS y FROM generate_series(1, 600) AS i) AS o, generate_series(1, 3) AS member
WHERE (i + member) % 7 > 0 GROUP BY i, y;
SELECT ok(pg_temp.model_distance(a, b, 1e-2) < 1e-6 AND abs((pool_summary(a)).log_score - (pool_summary(b)).log_score) < 1e-10
          AND (pool_summary(a)).converged, 'for two classes it is the logit pool, with ' || options::text)
FROM (SELECT options, log_pool_fit(components, y, 1 + i % 3, options) AS a,
             glp_fit(components, y, 1 + i % 3, options || '{"link": "logit"}') AS b
      FROM events, unnest(ARRAY['{}', '{"weights": "equal"}', '{"groups": "all"}', '{"groups": {"1": "a", "3": "a"}}',
                                '{"shrinkage": 20, "shape_shrinkage": 3}', '{"weights": "skill"}', '{"weights": "hedged"}',
                                '{"weights": {"1": 1, "2": 0, "3": 0.5}}', '{"unseen": "typical"}']::jsonb[]) AS options
      GROUP BY options) AS fits;
SELECT pg_temp.near(pdf(pool_predict(log_pool_fit(components, y, '{"weights": "skill"}'), fresh), 1),
                    pdf(pool_predict(glp_fit(components, y, '{"weights": "skill", "link": "logit"}'), fresh), 1), 1e-7,
                    'also with a newcomer')
FROM events, (SELECT ARRAY[dist_named('1', 'bernoulli(0.3)'), dist_named('new', 'bernoulli(0.9)')] AS fresh) AS f GROUP BY fresh;

SELECT ok(log_pool_fit(components, y) IS NULL, 'no rows give NULL') FROM classes WHERE false;
SELECT is((pool_summary(log_pool_fit(components, CASE WHEN i > 5 THEN y ELSE 9 END))).n_impossible, 5::bigint,
          'an outcome that is no class is impossible')
FROM classes;
SELECT ok(NOT (pool_summary(m)).converged AND pdf(pool_predict(m, '{bernoulli(0.8)}'), 1) > 0.99
          AND (pool_summary(held)).converged, n || ' perfect forecasts have no maximum, unless the sum is held back')
FROM (SELECT n, log_pool_fit('{bernoulli(0.8)}', 1) AS m, log_pool_fit('{bernoulli(0.8)}', 1, '{"shape_shrinkage": 1}') AS held
      FROM unnest('{1,50}'::int[]) AS n, generate_series(1, n) GROUP BY n) AS fits;
SELECT pg_temp.near((pool_summary(log_pool_fit('{bernoulli(0.5)}', i % 2))).log_score, -ln(2), 1e-15, 'a forecast that says nothing')
FROM generate_series(1, 9) AS i;

SELECT ok(bool_and(pg_temp.same_summary(moving, plain)), 'in a moving frame')
FROM (SELECT i, log_pool_fit(components, y) OVER (ORDER BY i ROWS 60 PRECEDING) AS moving FROM classes WHERE i < 200) AS frames,
     LATERAL (SELECT log_pool_fit(components, y) AS plain FROM classes AS c WHERE c.i BETWEEN frames.i - 60 AND frames.i) AS p
WHERE i > 30;
SELECT cmp_ok(pg_temp.model_distance(pool_fit_table('classes', 'log_pool'), m, 1e-2), '<', 1e-6::float8, 'in passes over a table')
FROM fit;
SELECT pool_register('classes', 'classes', 'log_pool'), pool_refit('classes') \gset
SELECT cmp_ok(pg_temp.model_distance(pool_current('classes'), m, 1), '<', 1e-9::float8, 'in a job') FROM fit;
SELECT is(array_agg(method), '{log_pool}', 'pool_compare recommends it where it is the truth, by ' || score)
FROM unnest('{log,crps}'::text[]) AS score,
     unnest((SELECT pool_compare(components, y, NULL, NULL, jsonb_build_object('scheme', 'cross_validation', 'score', score)) FROM classes))
WHERE recommended GROUP BY score;
SELECT is(count(*) FILTER (WHERE method = 'log_pool'), 0::bigint, 'and leaves it out where a component rules out an outcome')
FROM unnest((SELECT pool_compare(components || dist_named('4', 'categorical([1,2,4],[1,1,1])'), y, to_timestamp(i), to_timestamp(i))
             FROM classes WHERE i < 200));

-- By the manual, a row of two forecasts of three classes counts as 416 bytes: 2,520 rows in a megabyte.
CREATE FUNCTION pg_temp.fit_to(n int) RETURNS pool_model LANGUAGE sql SET pool.max_fit_memory = '1MB'
RETURN (SELECT log_pool_fit('{"categorical([1,2,3],[3,2,1])","categorical([1,2,3],[1,2,1])"}', 1 + i % 2)
        FROM generate_series(1, n) AS i);
SELECT is((pool_summary(pg_temp.fit_to(2400))).n, 2400::bigint, 'its rows take the memory that the manual says');
SELECT throws_ok('SELECT pg_temp.fit_to(2600)', '53400', NULL, 'and no less');

SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SET LOCAL parallel_leader_participation = off;
CREATE TABLE parallel AS SELECT log_pool_fit(components, y) AS m FROM classes;
SELECT ok(pg_temp.model_distance(fit.m, parallel.m, 1) < 1e-9 AND pg_temp.same_summary(fit.m, parallel.m), 'in parallel')
FROM fit, parallel;

SELECT * FROM finish();
ROLLBACK;
