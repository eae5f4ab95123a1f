-- pool_compare's advice can be deployed as it was tried, and holds on later cases.
BEGIN;
\ir ../lib/advice.sql
\ir ../lib/near.sql
\ir ../lib/panels.sql
SET LOCAL client_min_messages = error;
SELECT no_plan();

CREATE FUNCTION pg_temp.compared(source text, options jsonb DEFAULT NULL) RETURNS SETOF pool_comparison
LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE format('SELECT * FROM unnest((SELECT pool_compare(components, y, day, day, $1) FROM %s))', source)
    USING options;
END $$;

-- One forecaster separates the outcomes, so the best score is of a fit with no maximum.
CREATE TABLE separable AS
SELECT date '2020-01-01' + i AS day, (i % 5 = 0)::int AS y,
       ARRAY[dist_named('bold', dist_bernoulli(0.6 * (i % 5 = 0)::int)), dist_named('careful', dist_bernoulli(0.2))] AS components
FROM generate_series(1, 100) AS i;
SELECT pool_register('separable', 'separable', method, options), pool_refit('separable')
FROM pg_temp.compared('separable') WHERE recommended;
SELECT ok((pool_summary(pool_current('separable'))).converged, 'the recommended candidate converges');

-- A job on the first of two blocks gives the second the scores that the backtest reported.
CREATE TABLE joined AS
SELECT date '2020-01-01' + i AS day, i <= 50 AS is_first, sin(i) AS y,
       ARRAY[dist_named('a', dist_normal(0.5, 1)), dist_named('b', dist_normal(sin(i) + cos(3 * i), 0.7)),
             CASE WHEN i > 50 THEN dist_named('new', dist_normal(0, 1)) END] AS components
FROM generate_series(1, 100) AS i;
CREATE VIEW first_block AS SELECT * FROM joined WHERE is_first;
CREATE TABLE tried AS SELECT method || options AS job, * FROM pg_temp.compared('joined', '{"folds": 2}');
SELECT is(count(*), 0::bigint, 'with a newcomer, every candidate says what to do') FROM tried WHERE NOT options ? 'unseen';
SELECT pool_register(job, 'first_block', method, options), pool_refit(job) FROM tried;
SELECT pg_temp.near(avg(log_score(d, y)), log_score, 1e-9, job)
FROM tried, pool_current(job) AS model, joined, pool_predict(model, components) AS d
WHERE NOT is_first GROUP BY job, log_score;

SELECT is(count(*), 1::bigint, 'a single component is listed once')
FROM pg_temp.compared('(SELECT day, y, components[1:1] AS components FROM joined) AS one') WHERE method = 'tlp';

-- Draws have no likelihood.
CREATE TABLE draws AS
SELECT date '2020-01-01' + i AS day, sin(i) AS y,
       ARRAY[dist_sample(ARRAY[sin(i) - 0.3, sin(i) + 0.2 + 0.1 * cos(i)]), dist_sample('{2,3}'), dist_sample('{1.5,4}')] AS components
FROM generate_series(1, 100) AS i;
SELECT is_empty($$SELECT pg_temp.compared('draws')$$, 'the log score cannot rank draws');
CREATE TABLE by_crps AS SELECT * FROM pg_temp.compared('draws', '{"score": "crps", "folds": 2}') WITH ORDINALITY;
SELECT results_eq('SELECT crps FROM by_crps ORDER BY ordinality', 'SELECT crps FROM by_crps ORDER BY crps', 'the CRPS does');
SELECT pg_temp.near(crps, mean, 1e-12, 'the CRPS of equal weights') || E'\n' ||
       pg_temp.near(std_error, error, 1e-9, 'and the standard error of its distance from the best')
FROM by_crps, (SELECT avg(crps(tlp(components), y)), stddev(crps(tlp(components), y) - crps(pool_predict(best, components), y)) / sqrt(50)
               FROM draws, (SELECT tlp_fit(components, y, options) FROM draws, by_crps
                            WHERE ordinality = 1 AND day <= '2020-02-20') AS first (best)
               WHERE day > '2020-02-20') AS e (mean, error)
WHERE options ->> 'weights' = 'equal';
SELECT pool_register('draws' || ordinality, 'draws', method, options), pool_refit('draws' || ordinality) FROM by_crps;
SELECT ok(bool_and(pool_current('draws' || ordinality) IS NOT NULL), 'every candidate makes a job with a model') FROM by_crps;

-- Cross-validation.
CREATE VIEW timeless AS SELECT NULL::date AS day, y, components[1:2] FROM joined;
SELECT pg_temp.near(log_score, (
           SELECT avg(log_score(pool_predict(model, components), y))
           FROM (SELECT NOT is_first AS is_first, tlp_fit(components, y, '{"weights": "skill"}') AS model FROM joined GROUP BY 1) AS others
           JOIN joined USING (is_first)), 1e-12, 'each fold is forecast from the others')
FROM pg_temp.compared('joined', '{"scheme": "cross_validation", "folds": 2}') WHERE options ->> 'weights' = 'skill';
SELECT is(array_agg(DISTINCT n), '{100}', 'cases need no times') FROM pg_temp.compared('timeless', '{"scheme": "cross_validation"}');
SELECT results_eq(format($$SELECT * FROM pg_temp.compared('(SELECT * FROM %s ORDER BY y) AS s', '{"scheme": "cross_validation"}')$$, source),
                  format($$SELECT * FROM pg_temp.compared('(SELECT * FROM %s ORDER BY md5(components::text)) AS s', '{"scheme": "cross_validation"}')$$, source),
                  'the order of the rows changes nothing: ' || what)
FROM (VALUES ('joined', 'with times'), ('timeless', 'without'),
             ('(SELECT day, sign(y) AS y, components FROM timeless) AS t', 'with tied outcomes')) AS v (source, what);
SELECT results_eq(
    $$SELECT * FROM pg_temp.compared('(SELECT day, sign(y) AS y, components FROM timeless) AS s', '{"scheme": "cross_validation"}')$$,
    $$SELECT * FROM pg_temp.compared('(SELECT day, sign(y) AS y, ARRAY(SELECT d FROM unnest(components) AS d ORDER BY md5(d::text || y)) AS components
                                       FROM timeless) AS s', '{"scheme": "cross_validation"}')$$,
    'nor does the order of named components');
SELECT throws_ok(format($$SELECT pg_temp.compared('joined', %L)$$, options), '22023', NULL, options)
FROM unnest(ARRAY['{"score": "wis"}', '{"scheme": "bootstrap"}']) AS options;

SELECT pg_temp.check_advice(format('SELECT * FROM pg_temp.panel(%s)', seed)) FROM generate_series(1, 15) AS seed;

SELECT * FROM finish();
ROLLBACK;
