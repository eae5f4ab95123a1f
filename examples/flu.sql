-- Weekly hospital admissions for influenza, forecast by the teams of the CDC's FluSight hub.
-- The hub's long table has a row for each quantile, and teams skip weeks and places.
--
-- The data are in the hub's repository, as published. In a database with the extension:
--
--     git clone https://github.com/cdcepi/FluSight-forecast-hub && cd FluSight-forecast-hub
--     load-hub .
--     psql -f path/to/flu.sql
--
-- It reads load-hub's table, hub, and makes only temporary tables.

CREATE TEMP TABLE observed (
    date date, location text, location_name text, value float8, weekly_rate float8
);
\copy observed FROM 'target-data/target-hospital-admissions.csv' (FORMAT csv, HEADER, NULL 'NA')

-- One forecast for each team and task. The hub's own ensembles and its baseline are left out.
CREATE TEMP TABLE submissions AS
SELECT model_id, reference_date, horizon, hub.location, observed.value AS y,
       dist_quantiles_agg(output_type_id::float8, hub.value, true) AS d
FROM hub JOIN observed ON (observed.date, observed.location) = (target_end_date, hub.location)
WHERE target = 'wk inc flu hosp' AND output_type = 'quantile' AND horizon >= 0
  AND observed.value IS NOT NULL AND model_id NOT LIKE 'FluSight-%'
GROUP BY model_id, reference_date, horizon, hub.location, observed.value;

-- Admissions are counts, so for the likelihood each forecast becomes one of whole numbers from 0.
-- Names match the teams across tasks, whoever is missing.
CREATE TEMP TABLE cases AS
SELECT reference_date, horizon, location, y,
       array_agg(dist_named(model_id, dist_rounded(dist_censored(d, 0, NULL)))) AS components
FROM submissions
GROUP BY reference_date, horizon, location, y;

CREATE TEMP TABLE models (method text, model pool_model);
INSERT INTO models SELECT 'tlp', tlp_fit(components, y) FROM cases;
INSERT INTO models SELECT 'blp', blp_fit(components, y) FROM cases;

SELECT component AS team,
       round(sum(estimate) FILTER (WHERE method = 'tlp')::numeric, 3) AS tlp,
       round(sum(estimate) FILTER (WHERE method = 'blp')::numeric, 3) AS blp
FROM models, pool_coef(model) WHERE parameter = 'weight'
GROUP BY component ORDER BY tlp DESC, team;

-- These scores flatter the fitted pools, which have seen the outcomes. To choose a pool for next
-- week, use pool_compare. An outcome that every team ruled out has a log score of minus infinity
-- under any pool, so those are counted apart.
SELECT method, round(avg(nullif(log_score(d, y), '-Infinity'))::numeric, 3) AS log_score,
       count(*) FILTER (WHERE log_score(d, y) = '-Infinity') AS ruled_out,
       round(avg(wis(d, y))::numeric, 1) AS wis
FROM (SELECT method, y, pool_predict(model, components) FROM models, cases
      UNION ALL
      SELECT 'equal weights', y, tlp(components) FROM cases) AS forecasts (method, y, d)
GROUP BY method ORDER BY log_score DESC;
