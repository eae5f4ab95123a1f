-- 48-hour temperature forecasts from eight weather models at 969 stations, in kelvin.
-- Each point forecast is dressed as a normal density, and the densities are pooled.
-- January 2004 trains the models and February tests them.
--
-- The data are from the University of Washington's mesoscale ensemble, in the R package ensembleBMA
-- on CRAN. temperature.csv has all 36,826 rows of its table srft, without the dates' hour. In R:
--
--     data(srft, package = "ensembleBMA")
--     members <- c("CMCG", "ETA", "GASP", "GFS", "JMA", "NGPS", "TCWB", "UKMO")
--     write.csv(data.frame(date = as.Date(substr(srft$date, 1, 8), "%Y%m%d"),
--                          station = trimws(srft$station), srft[c("observation", members)]),
--               "temperature.csv", row.names = FALSE)
--
-- Run with psql from that folder, in a database with the extension. It makes only temporary tables.

CREATE TEMP TABLE temperature (
    date date, station text, observation float8,
    cmcg float8, eta float8, gasp float8, gfs float8, jma float8, ngps float8, tcwb float8, ukmo float8
);
\copy temperature FROM 'temperature.csv' (FORMAT csv, HEADER)

CREATE TEMP VIEW ensemble AS
SELECT date, station, observation AS y, date < '2004-02-01' AS training,
       ARRAY['cmcg', 'eta', 'gasp', 'gfs', 'jma', 'ngps', 'tcwb', 'ukmo'] AS names,
       ARRAY[cmcg, eta, gasp, gfs, jma, ngps, tcwb, ukmo] AS members
FROM temperature;

-- One regression for each member removes its bias and measures its error.
CREATE TEMP TABLE dressings AS
SELECT name, dress_fit(x, y) AS model
FROM ensemble, unnest(names, members) AS member (name, x)
WHERE training
GROUP BY name;

SELECT name,
       round(pool_param(model, 'intercept')::numeric, 2) AS intercept,
       round(pool_param(model, 'slope')::numeric, 3) AS slope,
       round(pool_param(model, 'sigma')::numeric, 2) AS sigma
FROM dressings ORDER BY name;

CREATE TEMP TABLE cases AS
SELECT date, training, y, members,
       ARRAY(SELECT dist_named(name, dress_predict(model, x))
             FROM unnest(names, members) AS member (name, x) JOIN dressings USING (name)) AS components
FROM ensemble;

-- The three pools take the densities. BMA takes the point forecasts and dresses them itself.
CREATE TEMP TABLE models (method text, model pool_model);
INSERT INTO models SELECT 'tlp', tlp_fit(components, y) FROM cases WHERE training;
INSERT INTO models SELECT 'slp', slp_fit(components, y) FROM cases WHERE training;
INSERT INTO models SELECT 'blp', blp_fit(components, y) FROM cases WHERE training;
INSERT INTO models SELECT 'bma', bma_fit(members, y) FROM cases WHERE training;

-- The members are nearly collinear, so two of them get no weight at all.
SELECT parameter, component,
       round(estimate::numeric, 3) AS estimate, round(std_error::numeric, 3) AS std_error
FROM models, pool_coef(model) WHERE method = 'blp';

CREATE TEMP VIEW forecasts AS
SELECT method, training, y,
       CASE method WHEN 'bma' THEN bma_predict(model, members)
                   ELSE pool_predict(model, components) END AS d
FROM models, cases;

-- A calibrated forecast has a PIT variance of 1/12 = 0.0833. The linear pool is too wide.
CREATE TEMP TABLE evaluations AS
SELECT method, (pool_evaluate(d, y)).* FROM forecasts WHERE NOT training GROUP BY method;

SELECT method, round(log_score::numeric, 4) AS log_score, round(crps::numeric, 4) AS crps,
       round(pit_variance::numeric, 4) AS pit_variance, round(rmv::numeric, 2) AS rmv
FROM evaluations ORDER BY method;
