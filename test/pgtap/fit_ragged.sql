-- For short and ragged panels: "unseen", "groups": "all", shape_shrinkage, and the weights of one row.
BEGIN;
\ir ../lib/models.sql
\ir ../lib/near.sql
SET LOCAL client_min_messages = error;
SELECT no_plan();

CREATE TABLE cases AS
SELECT i, a + b + pg_temp.noise(i, 3) AS y, ARRAY[a, b] AS members,
       ARRAY[dist_normal(a, 1.4), dist_normal(b, 1.8)] AS unnamed,
       ARRAY[dist_named('a', dist_normal(a, 1.4)), dist_named('b', dist_normal(b, 1.8))] AS components
FROM generate_series(1, 200) AS i, pg_temp.noise(i, 1) AS a, pg_temp.noise(i, 2) AS b;

CREATE FUNCTION pg_temp.fit(method text, options jsonb, OUT model pool_model) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT %s_fit(components, y, $1) FROM cases', method) INTO model USING options;
END $$;
CREATE FUNCTION pg_temp.row_of(VARIADIC names text[]) RETURNS dist[]
RETURN ARRAY(SELECT dist_named(name, dist_normal(place, 1)) FROM unnest(names) WITH ORDINALITY AS u (name, place));

-- A newcomer's weight, as a multiple of a's. Of two, the median score is the mean, so the gains are opposite.
SELECT pg_temp.near(w[1] / w[2], expected / pool_param(model, 'weight', 'a'), 1e-12, format('a newcomer to %s %s', method, options))
FROM (SELECT sqrt(w[1] * w[2]) FROM pool_weights(pg_temp.fit('tlp', '{"weights": "skill"}')) AS w) AS s (no_gain),
     LATERAL (VALUES ('tlp', '{}', 0), ('tlp', '{"weights": "skill", "unseen": "ignore"}', 0),
                     ('tlp', '{"weights": "skill"}', no_gain), ('blp', '{"weights": "skill"}', no_gain),
                     ('tlp', '{"weights": "hedged"}', no_gain / 2), ('slp', '{"weights": "hedged"}', no_gain / 2),
                     ('tlp', '{"unseen": "typical"}', 0.5), ('blp', '{"weights": "equal", "unseen": "typical"}', 0.5),
                     ('tlp', '{"weights": {"a": 3, "b": 1}, "unseen": "typical"}', 0.5),
                     ('glp', '{"weights": {"a": 3, "b": 1}, "unseen": "typical"}', 2)) AS v (method, options, expected),
     pg_temp.fit(method, options::jsonb) AS model, pool_weights(model, pg_temp.row_of('new', 'a')) AS w;

-- A prediction is the pool with the row's weights.
SELECT pg_temp.near(cdf(pool_predict(model, components), 1.7),
                    cdf(CASE method WHEN 'tlp' THEN tlp(components, w)
                                    WHEN 'slp' THEN slp(components, w, pool_param(model, 'c'))
                                    WHEN 'blp' THEN blp(components, w, pool_param(model, 'alpha'), pool_param(model, 'beta'))
                                    ELSE glp(components, w, 'probit') END, 1.7),
                    1e-13, format('%s of %s', method, names))
FROM unnest('{tlp,slp,blp,glp}'::text[]) AS method, pg_temp.fit(method, '{"weights": "hedged"}') AS model,
     (VALUES ('{b,a}'::text[]), ('{b}'), ('{z,b,new}'), ('{x,y}')) AS v (names),
     pg_temp.row_of(VARIADIC names) AS components, pool_weights(model, components) AS w;
SELECT pg_temp.near(dist_stddev(pool_predict(model, pg_temp.row_of('new'))),
                    (SELECT exp(sum(pool_param(model, 'weight', name) * ln(pool_param(model, 'c', name))))
                     FROM unnest('{a,b}'::text[]) AS name), 1e-9, 'a newcomer''s own spread is the typical one')
FROM pg_temp.fit('slp', '{"spread": "per_component", "unseen": "typical"}') AS model;
SELECT throws_ok($$SELECT pool_predict(pg_temp.fit('tlp', '{"weights": "skill"}'), pg_temp.row_of('new', 'a', 'new'))$$,
                 '22000', 'component "new" appears twice in one row', 'a newcomer twice');
SELECT throws_ok($$SELECT pg_temp.fit('tlp', '{"unseen": "mean"}')$$, '22023', NULL, 'an unknown rule');
SELECT is(pool_weights(pg_temp.fit('blp', '{"weights": {"b": 1}, "unseen": "ignore"}')), '{1}', 'fixed weights may omit the ignored');
SELECT is(tlp_fit(ARRAY[dist_point(1), dist_point(2)], 0, '{"weights": [1, 3], "unseen": "ignore"}')::jsonb #> '{summary,n}', '1',
          'and then need no likelihood');

-- pool_weights(model, components).
CREATE TABLE fixed AS
SELECT tlp_fit(pg_temp.row_of('a', 'b', 'c'), 0, '{"weights": {"a": 1, "b": 3, "c": 0}}') AS named,
       tlp_fit('{point(0),point(0),point(0)}', 0, '{"weights": [1, 4, 3]}') AS unnamed,
       glp_fit(pg_temp.row_of('a', 'b'), 0, '{"weights": {"a": 0.5, "b": 1.5}}') AS free;
SELECT is(pool_weights(model, components), expected::float8[], what)
FROM fixed, LATERAL (VALUES
    ('in the order of the row', named, pg_temp.row_of('b', NULL, 'new', 'a'), '{0.75,0,0,0.25}'),
    ('the only one present has all', named, pg_temp.row_of('c'), '{1}'),
    ('NULL where the prediction is', named, pg_temp.row_of('new'), NULL),
    ('by position', unnamed, '{point(1),NULL,point(2)}', '{0.25,0,0.75}'),
    ('a free sum is kept', free, pg_temp.row_of('a'), '{2}')) AS v (what, model, components, expected);
SELECT is(quantile(quantile_mean(components, weights => pool_weights(named, components), levels => '{0.25,0.5,0.75}'), 0.5), 1.25::float8, 'quantile_mean can use a model')
FROM fixed, pg_temp.row_of('b', 'a') AS components;
SELECT throws_ok($$SELECT pool_weights(unnamed, '{point(1)}') FROM fixed$$, '2202E', NULL, 'a row of another length');
SELECT throws_ok($$SELECT pool_weights(bma_fit(members, y), '{point(1),point(2)}') FROM cases$$, '22023', NULL, 'a model that is no pool');

-- Only a model that admits newcomers needs version 2.
SELECT is(pg_temp.fit(method, options::jsonb)::jsonb ->> 'version', version, options)
FROM (VALUES ('tlp', '{"weights": "skill"}', '2'), ('blp', '{"unseen": "typical"}', '2'),
             ('tlp', '{"weights": "hedged", "unseen": "ignore"}', '1'),
             ('glp', '{"groups": "all", "shape_shrinkage": 1}', '1')) AS v (method, options, version);
SELECT is(tlp_fit(unnamed, y, '{"weights": "skill"}')::jsonb ->> 'version', '1', 'positions have no newcomers') FROM cases;
SELECT is(pool_model_send(pg_temp.fit('blp', '{"unseen": "ignore"}')), pool_model_send(pg_temp.fit('blp', '{}')), '"ignore" is the default');

-- "groups": "all".
SELECT ok(pg_temp.model_distance(pg_temp.fit(method, '{"groups": "all"}'), pg_temp.fit(method, '{"groups": {"a": 1, "b": 1}}'), 1) < 1e-9,
          'one group in ' || method)
FROM unnest('{tlp,slp,blp,glp}'::text[]) AS method;
SELECT is(bma_fit(members, y, '{"groups": "all"}'), bma_fit(members, y, '{"groups": [1, 1]}'), 'and in BMA') FROM cases;
-- The probit pool of standard normals with total weight w is normal(0, 1 / w).
SELECT pg_temp.near(2 * (pool_weights(glp_fit('{"normal(0,1)","normal(0,1)"}', y, '{"groups": "all"}')))[2],
                    1 / sqrt(avg(y * y)), 1e-8, 'a GLP then fits its sharpness')
FROM cases;

-- shape_shrinkage: by each logarithm of a shape, the penalised score is level at the fit.
CREATE FUNCTION pg_temp.penalised(method text, shapes float8[]) RETURNS float8 LANGUAGE sql AS $$
    SELECT sum(log_score(CASE method WHEN 'slp' THEN slp(components, NULL, shapes[1])
                                     WHEN 'blp' THEN blp(components, NULL, shapes[1], shapes[2])
                                     ELSE glp(components, ARRAY[shapes[1] / 2, shapes[1] / 2], 'probit') END, y))
           - 40 / 2 * (SELECT sum(ln(x) ^ 2) FROM unnest(shapes) AS x)
    FROM cases
$$;
SELECT cmp_ok(abs(pg_temp.penalised(method, ARRAY[x * exp(dx), z * exp(dz)])
                  - pg_temp.penalised(method, ARRAY[x / exp(dx), z / exp(dz)])) / 2e-4, '<', 1e-4::float8, 'the shapes of ' || method)
FROM unnest('{slp,blp,glp}'::text[]) AS method, pg_temp.fit(method, '{"groups": "all", "shape_shrinkage": 40}') AS model,
     LATERAL (SELECT CASE method WHEN 'slp' THEN pool_param(model, 'c') WHEN 'blp' THEN pool_param(model, 'alpha')
                                 ELSE 2 * (pool_weights(model))[1] END,
                     CASE method WHEN 'blp' THEN pool_param(model, 'beta') ELSE 1 END) AS s (x, z),
     (VALUES (1e-4::float8, 0::float8), (0, 1e-4)) AS steps (dx, dz)
WHERE dx > 0 OR method = 'blp';
SELECT pg_temp.near((pool_summary(model)).log_score, (SELECT avg(log_score(pool_predict(model, components), y)) FROM cases),
                    1e-11, 'the summary leaves the penalty out')
FROM pg_temp.fit('blp', '{"shape_shrinkage": 40}') AS model;
SELECT is(ARRAY[(pool_summary(blp_fit(c, y, options))).converged, (pool_summary(glp_fit(c, y, options))).converged],
          ARRAY[s > 0, s > 0], 'separable outcomes have a maximum only with a penalty: ' || s)
FROM generate_series(0, 1) AS s, jsonb_build_object('shape_shrinkage', s) AS options, generate_series(1, 20) AS i,
     LATERAL (SELECT ARRAY[dist_bernoulli(0.3 + 0.4 * (i % 2))], i % 2) AS r (c, y)
GROUP BY s;
SELECT throws_ok($$SELECT pg_temp.fit('blp', '{"shape_shrinkage": -1}')$$, '22023', NULL, 'a negative penalty');

-- Pure noise from 435 forecasters, 36 at a time, whom a free BLP would fit perfectly.
CREATE TABLE noise AS
SELECT (pg_temp.noise(t, 0) > 0.84)::int AS y,
       array_agg(dist_named(id::text, dist_bernoulli(round(0.4 * cdf('normal(0,1)', pg_temp.noise(t, 100 + id))::numeric, 1)))) AS components
FROM generate_series(1, 200) AS t, generate_series(2 * t - 30, 2 * t + 5) AS id GROUP BY t;
SELECT ok(s.converged AND abs(s.log_score - base_rate) < leeway,
          format('%s weights score %s on noise, and the base rate %s', kind, s.log_score, base_rate))
FROM (VALUES ('skill', 0.05), ('hedged', 0.15)) AS k (kind, leeway),
     (SELECT avg(y) * ln(avg(y)) + avg(1 - y) * ln(avg(1 - y)) FROM noise) AS b (base_rate),
     pool_summary((SELECT blp_fit(components, y, jsonb_build_object('weights', kind, 'shrinkage', 50, 'shape_shrinkage', 1))
                   FROM noise)) AS s;

SELECT * FROM finish();
ROLLBACK;
