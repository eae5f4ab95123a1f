-- Pools of censored forecasts of rain, which have a point mass at zero.
BEGIN;
\ir ../lib/studies.sql

CREATE TEMP TABLE rain (
    date date, rain float8, m1 float8, m2 float8, m3 float8, m4 float8, m5 float8, m6 float8,
    m7 float8, m8 float8, m9 float8, m10 float8, m11 float8
);
\copy rain FROM 'rain.csv' (FORMAT csv, HEADER)

CREATE TEMP TABLE cases AS
SELECT date, sqrt(rain) AS y, ARRAY[dist_censored(dist_normal(mean, 1), 0, NULL),
                                    dist_censored(dist_logistic(1, 0.75), 0, NULL)] AS components
FROM rain,
     LATERAL (SELECT avg(sqrt(member)) AS mean
              FROM unnest(ARRAY[m1, m2, m3, m4, m5, m6, m7, m8, m9, m10, m11]) AS member) AS m;

CREATE TEMP TABLE models (method text, model pool_model);
INSERT INTO models SELECT 'tlp', tlp_fit(components, y) FROM cases;
INSERT INTO models SELECT 'blp', blp_fit(components, y) FROM cases;
INSERT INTO found SELECT method, f.* FROM models, pg_temp.findings(model) AS f;

SELECT plan(11);
SELECT pg_temp.check_study('rain');
SELECT ok(bool_and((pool_summary(model)).converged), 'every fit converged') FROM models;
SELECT pg_temp.check_advice($$SELECT *, date AS issued, date + 8 AS known FROM cases$$);
SELECT * FROM finish();
ROLLBACK;
