-- pool_compare on a forecast hub's data: counts, with named models that skip weeks.
BEGIN;
SELECT no_plan();

CREATE TABLE hub (model_id text, reference_date date, target text, horizon int, location text, target_end_date date,
	output_type text, level float8, value float8);
CREATE TABLE observed (date date, location text, location_name text, value float8, weekly_rate float8);
\copy hub FROM PROGRAM 'gzip -dc flu_forecasts.csv.gz' CSV HEADER NULL 'NA'
\copy observed FROM 'flu_observed.csv' CSV HEADER NULL 'NA'

CREATE TABLE cases AS
SELECT reference_date AS issued, target_end_date + 4 AS known, o.value AS y,
	array_agg(dist_named(model_id, dist_rounded(dist_censored(d, 0, NULL)))) AS components
FROM (SELECT model_id, reference_date, location, target_end_date, dist_quantiles_agg(level, value) AS d
	FROM hub WHERE location IN ('50', '56') AND horizon >= 0 AND model_id NOT LIKE 'FluSight-%' GROUP BY 1, 2, 3, 4) AS f
JOIN observed AS o ON o.date = f.target_end_date AND o.location = f.location AND o.value IS NOT NULL
GROUP BY reference_date, target_end_date, f.location, o.value;
SELECT count(*) AS n_cases FROM cases \gset
SELECT cmp_ok(:n_cases, '>', 200, 'the tasks of two small states, whose CRPS has few terms');

CREATE TABLE result AS SELECT * FROM unnest((SELECT pool_compare(components, y, issued, known) FROM cases));
SELECT is_empty($$SELECT FROM result WHERE method = 'slp'$$, 'the SLP does not apply to counts');
SELECT is(count(*), 1::bigint, 'one row is recommended') FROM result WHERE recommended;

CREATE TABLE scored AS
SELECT *, min(issued) OVER (PARTITION BY block) AS start
FROM (SELECT *, (rank() OVER (ORDER BY issued) - 1) * 5 / :n_cases AS block FROM cases) AS blocks WHERE block > 0;

SELECT ok(r.n = e.n AND abs(r.log_score / e.log_score - 1) < 1e-12 AND abs(r.crps / e.crps - 1) < 1e-9,
	'the equal-weight row is that pool''s score on the later blocks')
FROM result AS r, (SELECT count(*) AS n, avg(log_score(tlp(components), y)) AS log_score, avg(crps(tlp(components), y)) AS crps
	FROM scored) AS e
WHERE method = 'tlp' AND options = '{"weights": "equal"}';

CREATE TABLE models AS
SELECT start, (SELECT blp_fit(components, y, '{"shrinkage": 50}') FROM cases WHERE issued < start AND known <= start) AS model
FROM scored GROUP BY start;
SELECT ok(abs(log_score - (SELECT avg(log_score(pool_predict(model, components), y)) FROM scored JOIN models USING (start))) < 1e-6,
	'the shrunken BLP''s row is that of blp_fit on what was known')
FROM result WHERE method = 'blp' AND options = '{"shrinkage": 50}';

SELECT set_eq($$SELECT key FROM result, jsonb_each_text(options -> 'weights')
	WHERE jsonb_typeof(options -> 'weights') = 'object' AND value = '1'$$,
	'SELECT dist_name(d) FROM cases, unnest(components) AS d GROUP BY 1 HAVING count(*) = (SELECT count(*) FROM cases)',
	'the lone components are the models that never skip a task');

SELECT * FROM finish();
ROLLBACK;
