-- Pools of histograms of influenza-like illness, from teams that miss weeks.
BEGIN;
\ir ../lib/studies.sql

CREATE TEMP TABLE bins (
    model text, week date, location text, lower float8, upper float8, probability float8
);
\copy bins FROM PROGRAM 'gzip -dc ili_bins.csv.gz' (FORMAT csv, HEADER, NULL 'NA')
CREATE TEMP TABLE observed (week date, location text, target_week date, y float8);
\copy observed FROM 'ili_observed.csv' (FORMAT csv, HEADER)

CREATE TEMP TABLE cases AS
SELECT week, target_week, y, array_agg(dist_named(model, d)) AS components
FROM (SELECT model, week, location, dist_histogram_agg(lower, upper, coalesce(probability, 0)) AS d
      FROM bins WHERE model <> 'UnwghtAvg' GROUP BY model, week, location) AS histograms
JOIN observed USING (week, location)
GROUP BY week, target_week, location, y;

CREATE TEMP TABLE models (method text, model pool_model);
INSERT INTO models SELECT 'tlp', tlp_fit(components, y) FROM cases;
INSERT INTO models SELECT 'blp', blp_fit(components, y) FROM cases;
INSERT INTO found SELECT method, f.* FROM models, pg_temp.findings(model) AS f;

SELECT plan(37);
SELECT pg_temp.check_study('ili');
SELECT ok(bool_and((pool_summary(model)).converged), 'every fit converged') FROM models;
SELECT pg_temp.check_advice($$SELECT *, week AS issued, target_week + 7 AS known FROM cases$$);
SELECT * FROM finish();
ROLLBACK;
