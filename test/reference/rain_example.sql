-- The example on rain at Innsbruck, against the reference.
BEGIN;
\ir ../lib/studies.sql
\ir ../lib/near.sql
TRUNCATE expected;
\copy expected FROM '../reference/emos.csv' (FORMAT csv, HEADER)
\o /dev/null
\ir ../../examples/rain.sql
\o

SELECT plan(3);
SELECT pg_temp.near(avg(crps(dist_transformed(calibrated, 'sqrt'), sqrt(rain))),
                    (SELECT value FROM expected
                     WHERE (study, method, quantity) = ('rain', 'emos_logistic_censored_log', 'test_crps')),
                    1e-6, 'the roots of the forecasts have the CRPS of the study')
FROM forecasts;

-- The CRPS is twice the pinball loss, integrated over the levels.
SELECT pg_temp.near((SELECT crps FROM rain_scores WHERE name = 'calibrated'),
                    2 * avg(((rain <= q)::integer - level) * (q - rain)), 1e-4, 'the CRPS in millimetres')
FROM (SELECT rain, emos_predict(model, location, scale) AS roots FROM days, rain_model WHERE NOT training OFFSET 0) AS f,
     generate_series(1, 1000) AS i, LATERAL (SELECT (i - 0.5::float8) / 1000 AS level) AS l,
     LATERAL (SELECT quantile(roots, level) ^ 2 AS q OFFSET 0) AS mm;

SELECT ok(calibrated.crps < raw.crps AND calibrated.brier_of_any_rain < raw.brier_of_any_rain, 'calibration helps')
FROM rain_scores AS calibrated, rain_scores AS raw WHERE (calibrated.name, raw.name) = ('calibrated', 'raw');
SELECT * FROM finish();
ROLLBACK;
