-- Nine probability forecasts of solar flares, most of which get no weight.
BEGIN;
\ir ../lib/studies.sql

CREATE TEMP TABLE flares (
    y float8, assa float8, clim120 float8, daffs float8, daffs_g float8, mcevol float8,
    mcstat float8, nict float8, noaa float8, sidc float8
);
\copy flares FROM 'flares.csv' (FORMAT csv, HEADER)

CREATE TEMP TABLE cases AS
SELECT y, ARRAY(SELECT dist_named(key, dist_bernoulli(value::float8))
                FROM jsonb_each_text(to_jsonb(flares) - 'y')) AS components
FROM flares;

CREATE TEMP TABLE models (method text, model pool_model);
INSERT INTO models SELECT 'tlp', tlp_fit(components, y) FROM cases;
INSERT INTO models SELECT 'blp', blp_fit(components, y) FROM cases;
INSERT INTO found SELECT method, f.* FROM models, pg_temp.findings(model) AS f;

SELECT plan(25);
SELECT pg_temp.check_study('flares');
SELECT ok(bool_and((pool_summary(model)).converged), 'every fit converged') FROM models;
SELECT pg_temp.check_advice($$SELECT *, issued + 1 AS known
    FROM (SELECT *, date '2000-01-01' + row_number() OVER ()::int AS issued FROM cases) AS days$$);
SELECT * FROM finish();
ROLLBACK;
