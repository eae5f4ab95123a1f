-- Skill and hedged weights against their definitions, under every plan.
BEGIN;
\ir ../lib/models.sql
\ir ../lib/near.sql
SET LOCAL client_min_messages = error;
SELECT no_plan();

CREATE TABLE forecasts AS
SELECT i, name, dist_named(name, dist_normal(pg_temp.noise(i, 0) + bias + 0.5 * pg_temp.noise(i, stream), spread)) AS d
FROM generate_series(1, 900) AS i,
     (VALUES ('a', 1, 0, 1, 1, 900), ('b', 2, 0.4, 0.8, 1, 900), ('early', 3, -0.3, 1.5, 1, 400),
             ('late', 4, 0, 1.2, 350, 900)) AS members (name, stream, bias, spread, first, last)
WHERE i BETWEEN first AND last AND (i + stream) % 7 > 0;
CREATE TABLE panel AS
SELECT i, i % 3 AS part, (1 + i % 4) / 8.0::float8 AS case_weight, array_agg(d) AS components,
       CASE WHEN i % 41 > 0 THEN pg_temp.noise(i, 0) + pg_temp.noise(i, 9) END AS y
FROM forecasts GROUP BY i;
ANALYZE panel;

-- Each component's exponent, from the first rows.
CREATE FUNCTION pg_temp.exponents(last integer, score text) RETURNS TABLE (name text, exponent float8)
LANGUAGE sql AS $$
    WITH losses AS (SELECT i, name, case_weight AS c, CASE score WHEN 'wis' THEN wis(d, y) ELSE crps(d, y) END AS loss
                    FROM forecasts JOIN panel USING (i) WHERE y IS NOT NULL AND i <= last),
         medians AS (SELECT i, c, percentile_cont(0.5) WITHIN GROUP (ORDER BY loss) AS b FROM losses GROUP BY i, c),
         sums AS (SELECT sum(c * b) AS z, sum(c * b * b) AS s FROM medians)
    SELECT name, least(0.75 * z / sqrt(s), 12) * sum(c * (b - loss)) / z
    FROM losses JOIN medians USING (i, c), sums GROUP BY name, z, s
$$;

CREATE FUNCTION pg_temp.fit(method text, options jsonb, last integer DEFAULT 900, OUT model pool_model)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT %s_fit(components, y, case_weight, $1) FROM panel WHERE i <= $2', method)
    INTO model USING options, last;
END $$;

-- With 900 rows the rate has reached its limit.
SELECT pg_temp.near(pool_param(model, 'weight', name), exp(exponent) / sum(exp(exponent)) OVER (PARTITION BY last, score),
                    1e-11, format('skill of %s in %s rows by the %s', name, last, score))
FROM (VALUES (30, 'crps'), (900, 'crps'), (400, 'wis')) AS v (last, score), pg_temp.exponents(last, score),
     pg_temp.fit('tlp', jsonb_build_object('weights', 'skill', 'score', score), last) AS model;
SELECT pg_temp.near(pool_param(model, 'weight', name), exp(shared) / sum(exp(shared)) OVER (), 1e-11, 'in a group: ' || name)
FROM (SELECT name, avg(exponent) OVER (PARTITION BY CASE WHEN name > 'b' THEN '' ELSE name END) AS shared
      FROM pg_temp.exponents(900, 'crps')) AS e,
     pg_temp.fit('tlp', '{"weights": "skill", "groups": {"early": 1, "late": 1}}') AS model;

CREATE TABLE linear AS
SELECT pg_temp.fit('tlp', '{"weights": "skill"}') AS skill, pg_temp.fit('tlp', '{"weights": "hedged"}') AS hedged,
       pg_temp.fit('tlp', '{}') AS fitted;
SELECT pg_temp.near(h, (s + f) / 2, 1e-9, 'hedged weights are the mean of skill and fitted ones')
FROM linear, unnest(pool_weights(hedged), pool_weights(skill), pool_weights(fitted)) AS w (h, s, f);
SELECT is(count(std_error), 0::bigint, 'neither has standard errors')
FROM linear, unnest(ARRAY[skill, hedged]) AS model, pool_coef(model);
SELECT pg_temp.near((pool_summary(model)).log_score,
                    (SELECT sum(case_weight * log_score(pool_predict(model, components), y)) / sum(case_weight)
                     FROM panel WHERE y IS NOT NULL), 1e-11, 'the summary has the score of the predictions')
FROM linear, unnest(ARRAY[skill, hedged]) AS model;

-- The other pools take the weights as fixed.
SELECT ok(pg_temp.model_distance(
              pg_temp.fit(method, jsonb_build_object('weights', kind)),
              pg_temp.fit(method, jsonb_build_object('weights', (SELECT jsonb_object_agg(component, estimate) FROM pool_coef(model)))))
          < 1e-7, format('%s with %s weights', method, kind))
FROM linear, LATERAL (VALUES ('skill', skill), ('hedged', hedged)) AS k (kind, model), unnest('{slp,blp}'::text[]) AS method;
CREATE TABLE probit AS
SELECT model, (SELECT sum(w) FROM unnest(pool_weights(model)) AS w) AS total FROM pg_temp.fit('glp', '{"weights": "skill"}') AS model;
SELECT pg_temp.near(g / total, s, 1e-12, 'a GLP keeps the shares')
FROM probit, linear, unnest(pool_weights(model), pool_weights(skill)) AS w (g, s);
SELECT cmp_ok((pool_summary(pg_temp.fit('glp', jsonb_build_object(
                  'weights', (SELECT jsonb_object_agg(component, factor * estimate) FROM pool_coef(model)))))).log_score,
              '<', (pool_summary(model)).log_score, 'and fits their sum')
FROM probit, unnest('{0.999,1.001}'::float8[]) AS factor;

-- Rows with no likelihood, and scores at the ends of their range.
CREATE FUNCTION pg_temp.weights_of(components dist[], y float8, kind text DEFAULT 'skill') RETURNS float8[]
RETURN (SELECT pool_weights(tlp_fit(components, y, jsonb_build_object('weights', kind))) FROM generate_series(1, 4));
SELECT pg_temp.near((pg_temp.weights_of('{point(1),"sample([1,5])",point(4)}', 0, kind))[1],
                    exp(0.75) / (exp(0.75) + 1 + exp(-1.5)), 1e-14, kind || ' weights of draws and points')
FROM unnest('{skill,hedged}'::text[]) AS kind;
SELECT is((s.n, s.n_impossible, s.log_score, s.converged), (1::bigint, 0::bigint, '-Infinity'::float8, true), 'such a row counts')
FROM pool_summary((SELECT tlp_fit('{point(1),point(2)}', 0, '{"weights": "skill"}'))) AS s;
SELECT is(pg_temp.weights_of('{point(0),point(0),point(0),point(9)}', 0), '{0.25,0.25,0.25,0.25}', 'equal if every median is 0');
SELECT is(pg_temp.weights_of('{"normal(0,1)","student_t(0,1,0.4)","normal(0,1)"}', 0), '{0.5,0,0.5}', 'an infinite score gives 0');
SELECT is(pg_temp.weights_of('{"normal(0,1)","student_t(0,1,0.4)"}', 0), '{0.5,0.5}', 'an infinite median adds nothing');
SELECT pg_temp.near((pg_temp.weights_of(ARRAY[dist_point(unit), dist_point(2 * unit), dist_point(4 * unit)], 0))[1],
                    exp(0.75) / (exp(0.75) + 1 + exp(-1.5)), 1e-14, 'in units of ' || unit)
FROM unnest('{1e-200,1e200}'::float8[]) AS unit;
SELECT is(tlp_fit(components, NULL, '{"weights": "skill"}'), NULL, 'no rows, no model') FROM panel;
SELECT throws_ok(format('SELECT pg_temp.fit(%L, %L)', 'tlp', options), '22023', NULL, options)
FROM unnest(ARRAY['{"score": "wis"}', '{"weights": "equal", "score": "crps"}', '{"weights": "skill", "score": "log"}']) AS options;

-- While every row has a likelihood, passes find the log score too.
SET LOCAL pool.max_fit_memory = '64kB';
CREATE TABLE by_passes AS
SELECT options, pool_fit_table('panel', 'tlp', options) AS model
FROM unnest(ARRAY['{"weights": "skill"}', '{"weights": {"a": 1, "late": 2}, "unseen": "ignore"}']::jsonb[]) AS options;
RESET pool.max_fit_memory;
SELECT ok(pg_temp.same_summary(model, pg_temp.fit('tlp', options)) AND (pool_summary(model)).log_score > -2, 'in passes: ' || options::text)
FROM by_passes;

-- Every plan. Some outcomes are now impossible, and "wild" has an infinite score, so weight 0, yet at times stands alone.
UPDATE panel SET components = ARRAY[dist_named('a', 'gamma(3,1)'), dist_named('never', 'lognormal(0,1)')], y = -1
WHERE i % 53 = 0;
UPDATE panel SET components = components || dist_named('wild', 'student_t(0,1,0.4)') WHERE i % 29 = 0;
UPDATE panel SET components = ARRAY[dist_named('wild', 'normal(0,2)')] WHERE i % 101 = 0;
CREATE TABLE recipes AS
SELECT method, options::jsonb, pg_temp.fit(method, options::jsonb) AS model
FROM (VALUES ('tlp', '{"weights": "skill"}'), ('tlp', '{"weights": "hedged", "score": "wis"}'),
             ('tlp', '{"weights": "hedged", "shrinkage": 20}'), ('tlp', '{"weights": "equal", "unseen": "typical"}'),
             ('slp', '{"weights": "skill", "unseen": "ignore"}'),
             ('blp', '{"weights": "hedged", "shape_shrinkage": 30}'), ('glp', '{"weights": "hedged", "link": "logit"}'),
             ('glp', '{"weights": "skill", "shape_shrinkage": 30}'), ('glp', '{"groups": "all", "unseen": "typical"}')
     ) AS v (method, options);

CREATE FUNCTION pg_temp.agree(a pool_model, b pool_model) RETURNS boolean LANGUAGE sql AS $$
    SELECT coalesce(pg_temp.model_distance(a, b) < 1e-6 AND pg_temp.same_summary(a, b)
                    AND a::jsonb ? 'unseen_weight' = b::jsonb ? 'unseen_weight', false)
           AND coalesce(abs((a::jsonb -> 'unseen_weight')::float8 - (b::jsonb -> 'unseen_weight')::float8) < 1e-6, true)
$$;

CREATE FUNCTION pg_temp.in_parallel(method text, options jsonb) RETURNS pool_model LANGUAGE plpgsql
SET parallel_setup_cost = 0 SET parallel_tuple_cost = 0 SET min_parallel_table_scan_size = 0 AS $$
DECLARE
    query text := format('SELECT %s_fit(components, y, case_weight, %L) FROM panel', method, options);
    found text;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO found;
    ASSERT found LIKE '%"Partial Mode": "Partial"%';
    EXECUTE query INTO found;
    RETURN found::pool_model;
END $$;
SELECT ok(pg_temp.agree(pg_temp.in_parallel(method, options), model), format('in parallel: %s %s', method, options)) FROM recipes;

CREATE FUNCTION pg_temp.frames_agree(method text, options jsonb, OUT agree boolean) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($query$
        SELECT bool_and(pg_temp.agree(model, (SELECT %1$s FROM panel WHERE i - moving.i BETWEEN -150 AND -1)))
        FROM (SELECT i, CASE WHEN i %% 90 = 0 THEN %1$s OVER (ORDER BY i ROWS BETWEEN 150 PRECEDING AND 1 PRECEDING) END
              FROM panel WHERE i BETWEEN 200 AND 630) AS moving (i, model)
        WHERE i %% 90 = 0 AND i > 350
    $query$, format('%s_fit(components, y, case_weight, %L)', method, options)) INTO agree;
END $$;
SELECT ok(pg_temp.frames_agree(method, options), format('in a window: %s %s', method, options)) FROM recipes;

SELECT ok(pg_temp.agree(pool_fit_table('panel', method, options), model), format('from a table: %s %s', method, options))
FROM recipes;
SET LOCAL pool.max_fit_memory = '64kB';
SELECT ok(pg_temp.agree(pool_fit_table('panel', method, options, shard_key => 'part'), model),
          format('in passes over parts: %s %s', method, options))
FROM recipes;
RESET pool.max_fit_memory;

SELECT pool_register(method || options, 'panel', method, options), pool_refit(method || options) FROM recipes;
SELECT ok(pg_temp.agree(pool_current(method || options), model), format('in a job: %s %s', method, options)) FROM recipes;

SELECT * FROM finish();
ROLLBACK;
