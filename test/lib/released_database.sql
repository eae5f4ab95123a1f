-- What a user of release 1.0 might have: it may use nothing that came later. Run from test/stored.
CREATE TABLE stored (d dist, probability float8, json jsonb, bytes text);
\copy stored FROM dists_v1.txt
CREATE TABLE forecasts (i serial PRIMARY KEY, d dist, y float8, score float8 GENERATED ALWAYS AS (crps(d, y)) STORED);
INSERT INTO forecasts (d, y) SELECT d, 1 FROM stored;
CREATE INDEX ON forecasts (d);
CREATE INDEX ON forecasts USING hash (d);
CREATE INDEX by_median ON forecasts (quantile(d, 0.5));

CREATE TABLE readings AS
SELECT i, sin(i) AS a, cos(3 * i) AS b, sin(i) + cos(3 * i) + sin(7 * i) * (1 + 0.5 * sin(i / 20.0)) AS y
FROM generate_series(1, 400) AS i;
CREATE VIEW cases AS
SELECT i % 2 AS group_key, ARRAY[dist_named('a', dist_normal(a, 1)), dist_named('b', dist_logistic(b, 0.6))] AS components, y
FROM readings;

CREATE VIEW fits AS
SELECT unnest(ARRAY[tlp_fit(components, y), slp_fit(components, y), blp_fit(components, y, '{"shrinkage": 2}'),
					glp_fit(components, y, '{"link": "probit"}')]) AS model FROM cases
UNION ALL
SELECT unnest(ARRAY[dress_fit(a, y), bma_fit(ARRAY[a, b], y), garch_fit(y * exp(sin(i / 15.0)) ORDER BY i), ma_fit(y ORDER BY i)]) FROM readings;
CREATE TABLE models AS TABLE fits;
CREATE INDEX ON models (model);

-- A series of constant variance has several maxima, and a later release may find a higher one.
CREATE VIEW steady AS SELECT (pool_summary(garch_fit(y ORDER BY i))).log_score FROM readings;
CREATE TABLE first_steady AS TABLE steady;
CREATE MATERIALIZED VIEW histogram AS SELECT pit_histogram(tlp(components), y) AS bins FROM cases;

SELECT pool_register('job', 'cases', 'blp'), pool_refit('job'), pool_refit('job'), pool_grant('job', 'bob');

-- These must come back bit for bit.
CREATE VIEW kept AS
SELECT concat_ws(' ', d, d::jsonb, dist_send(d), dist_hash(d)) FROM forecasts
UNION ALL SELECT concat_ws(' ', model, model::jsonb, pool_model_send(model), pool_summary(model)) FROM models
UNION ALL SELECT j::text FROM pool_jobs AS j
UNION ALL SELECT h::text FROM pool_history AS h
UNION ALL SELECT h::text FROM pool_weight_history AS h
UNION ALL SELECT pool_current('job', '1')::text;

-- These are worked out anew, to the accuracy that the manual states.
CREATE VIEW computed AS
SELECT concat_ws(' ', d, name) AS what, value, tolerance
FROM forecasts, LATERAL (VALUES ('cdf', cdf(d, 0.75), 1e-9), ('log_score', log_score(d, y), 1e-9), ('quantile', quantile(d, 0.3), 1e-9),
	('wis', wis(d, y), 1e-9), ('crps', crps(d, y), 1e-7), ('score', score, 1e-7), ('mean', dist_mean(d), 1e-7)) AS v (name, value, tolerance)
UNION ALL
SELECT concat_ws(' ', method, parameter, component), estimate, 1e-6 FROM fits, pool_summary(model), pool_coef(model)
UNION ALL
SELECT method, avg(log_score(pool_predict(model, cases.components), y)), 1e-9
FROM models, pool_summary(model) AS s, cases WHERE method ~ '^.lp$' GROUP BY method
UNION ALL
SELECT 'likelihood lost', greatest(a.log_score - b.log_score, 0), 1e-9 FROM first_steady AS a, steady AS b
UNION ALL
SELECT 'bin ' || b.ordinality, b.count, 1e-9 FROM histogram, unnest(bins) WITH ORDINALITY AS b;
CREATE TABLE first_computed AS TABLE computed;

CREATE VIEW changed AS
SELECT what, a.value AS first, b.value FROM first_computed AS a FULL JOIN computed AS b USING (what)
WHERE (a.value = b.value OR abs(a.value - b.value) <= a.tolerance * greatest(1, abs(a.value))) IS NOT TRUE;
