-- From a raw ensemble of rain at Innsbruck to a calibrated forecast in millimetres.
-- The years before 2010 train the model, and the later ones test it.
--
-- The data are NOAA's GEFS reforecasts and the Innsbruck station's readings, which Jakob Messner
-- published as "rain" in the R package ensemblepp. They were prepared as rain.csv: the row names
-- became the column date, and the amounts were rounded to 0.01 mm. Run this with psql from the folder
-- that holds the file, in a database with the extension. It makes only temporary tables.

CREATE TEMP TABLE rain (
    date date, rain float8, m1 float8, m2 float8, m3 float8, m4 float8, m5 float8, m6 float8,
    m7 float8, m8 float8, m9 float8, m10 float8, m11 float8
);
\copy rain FROM 'rain.csv' (FORMAT csv, HEADER)

-- Square roots make the errors nearly symmetric. A sine and a cosine give the bias a yearly cycle.
CREATE TEMP VIEW days AS
SELECT date, date < '2010-01-01' AS training, rain, members,
       ARRAY[mean, sin(season), cos(season)] AS location, ARRAY[spread] AS scale
FROM rain,
     LATERAL (SELECT ARRAY[m1, m2, m3, m4, m5, m6, m7, m8, m9, m10, m11] AS members,
                     2 * pi() * extract(doy FROM date) / 365 AS season) AS day,
     LATERAL (SELECT avg(sqrt(m)) AS mean, stddev(sqrt(m)) AS spread FROM unnest(members) AS m) AS roots;

-- Whatever the logistic puts below zero is the chance of a dry day.
CREATE TEMP TABLE rain_model AS
SELECT emos_fit(location, scale, sqrt(rain), '{"family": "logistic", "censored": 0}') AS model
FROM days WHERE training;

SELECT parameter, component, round(estimate::numeric, 3) AS estimate, round(std_error::numeric, 3) AS std_error
FROM rain_model, pool_coef(model);

CREATE TEMP VIEW forecasts AS
SELECT date, rain, dist_sample(members) AS raw,
       dist_transformed(emos_predict(model, location, scale), 'square') AS calibrated
FROM days, rain_model WHERE NOT training;

-- Scores in millimetres.
CREATE TEMP TABLE rain_scores AS
SELECT name, avg(crps(d, rain)) AS crps, avg(brier_score(d, rain, 0)) AS brier_of_any_rain
FROM forecasts, LATERAL (VALUES ('raw', raw), ('calibrated', calibrated)) AS f (name, d)
GROUP BY name;
TABLE rain_scores;

SELECT date, round(1 - cdf(calibrated, 0)::numeric, 2) AS chance_of_rain,
       round(dist_median(calibrated)::numeric, 1) AS median_mm,
       round(quantile(calibrated, 0.9)::numeric, 1) AS wet_case_mm, rain AS observed_mm
FROM forecasts ORDER BY date DESC LIMIT 5;
