-- EMOS on rain and on temperatures, against the reference.
BEGIN;
\ir ../lib/studies.sql
TRUNCATE expected;
\copy expected FROM '../reference/emos.csv' (FORMAT csv, HEADER)

CREATE TEMP TABLE rain (
    date date, rain float8, m1 float8, m2 float8, m3 float8, m4 float8, m5 float8, m6 float8,
    m7 float8, m8 float8, m9 float8, m10 float8, m11 float8
);
\copy rain FROM 'rain.csv' (FORMAT csv, HEADER)

CREATE TEMP TABLE temperature (
    date date, station text, y float8,
    m1 float8, m2 float8, m3 float8, m4 float8, m5 float8, m6 float8, m7 float8, m8 float8
);
\copy temperature FROM 'temperature.csv' (FORMAT csv, HEADER)

CREATE TEMP TABLE cases AS
SELECT study, date < '2010-01-01' AS trains, sqrt(rain) AS y,
       ARRAY[mean, sin(season), cos(season)] AS location, ARRAY[spread] AS scale
FROM rain, unnest('{rain,wet_days}'::text[]) AS study,
     LATERAL (SELECT avg(sqrt(m)) AS mean, stddev(sqrt(m)) AS spread,
                     2 * pi() * extract(doy FROM date) / 365 AS season
              FROM unnest(ARRAY[m1, m2, m3, m4, m5, m6, m7, m8, m9, m10, m11]) AS m) AS e
WHERE study = 'rain' OR rain > 0
UNION ALL
SELECT 'temperature', date < '2004-02-01', y, members,
       ARRAY(SELECT stddev(m) FROM unnest(members) AS m)
FROM temperature, LATERAL (SELECT ARRAY[m1, m2, m3, m4, m5, m6, m7, m8] AS members) AS e;

CREATE TEMP TABLE models AS
SELECT study, method, emos_fit(location, scale, y, options) AS model
FROM (SELECT DISTINCT study, method,
             jsonb_build_object('family', split_part(method, '_', 2), 'score', split_part(method, '_', -1),
                                'censored', CASE WHEN method ~ 'censored' THEN 0 END,
                                'truncated', CASE WHEN method ~ 'truncated' THEN 0 END) AS options
      FROM expected) AS m
JOIN cases USING (study)
WHERE trains GROUP BY study, method;

INSERT INTO found SELECT method, f.* FROM models, pg_temp.findings(model) AS f;
INSERT INTO found
SELECT method, f.*
FROM (SELECT method, pool_evaluate(emos_predict(model, location, scale), y) AS e
      FROM models JOIN cases USING (study) WHERE NOT trains GROUP BY method) AS t,
     pg_temp.test_findings(e) AS f;

SELECT plan(57);
SELECT pg_temp.check_study(study) FROM unnest('{rain,wet_days,temperature}'::text[]) AS study;
SELECT ok(bool_and((pool_summary(model)).converged), 'every fit converged') FROM models;
SELECT is(count(std_error), 0::bigint, 'a fit by the CRPS has no standard errors')
FROM found WHERE method ~ 'crps';
SELECT * FROM finish();
ROLLBACK;
