-- From a forecast hub's files to scores, to ensembles, and back to the hub's format.
--
-- The data are in the hub's repository, as published. In a database with the extension:
--
--     git clone https://github.com/cdcepi/FluSight-forecast-hub && cd FluSight-forecast-hub
--     load-hub .
--     psql -f path/to/hub.sql
--
-- It reads load-hub's table, hub, and makes only temporary tables.

CREATE TEMP TABLE observed (
    date date, location text, location_name text, value float8, weekly_rate float8
);
\copy observed FROM 'target-data/target-hospital-admissions.csv' (FORMAT csv, HEADER, NULL 'NA')

-- The rows of one model and task become one value. output_type_id is text, since hubs also put the
-- names of categories in it. Quantiles that cross are sorted.
CREATE TEMP TABLE forecasts AS
SELECT model_id, reference_date, target, horizon, location, target_end_date,
       dist_quantiles_agg(output_type_id::float8, value, true) AS d
FROM hub
WHERE target = 'wk inc flu hosp' AND output_type = 'quantile' AND horizon >= 0
GROUP BY model_id, reference_date, target, horizon, location, target_end_date;

-- Three ensembles of the teams that submitted. The linear pool mixes whole distributions, whose
-- normal tails may reach below zero, so it is censored there and read at the hub's levels.
CREATE TEMP TABLE ensembles AS
WITH tasks AS (
    SELECT reference_date, target, horizon, location, target_end_date, array_agg(d) AS components
    FROM forecasts
    WHERE model_id NOT LIKE 'FluSight-%'
    GROUP BY reference_date, target, horizon, location, target_end_date
)
SELECT model_id, reference_date, target, horizon, location, target_end_date, d
FROM tasks, LATERAL (VALUES ('quantile_mean', quantile_mean(components)),
                            ('quantile_median', quantile_median(components)),
                            ('linear_pool', dist_censored(tlp(components), 0, NULL))
                    ) AS ensemble (model_id, d);

-- Models that skip tasks are averaged over other cases; relative_skill compares on shared ones.
CREATE TEMP TABLE leaderboard AS
SELECT model_id, count(*) AS tasks, avg(wis(d, value)) AS wis,
       avg(interval_covers(d, value, 0.9)::integer) AS coverage_90
FROM (TABLE forecasts UNION ALL TABLE ensembles) AS f
JOIN observed AS o ON (o.date, o.location) = (f.target_end_date, f.location)
WHERE value IS NOT NULL
GROUP BY model_id;

SELECT model_id, tasks, round(wis::numeric, 1) AS wis, round(coverage_90, 2) AS coverage_90
FROM leaderboard ORDER BY leaderboard.wis;

-- Back to one row for each level. To write the file: \copy submission TO 'out.csv' (FORMAT csv, HEADER)
CREATE TEMP TABLE submission AS
SELECT model_id, reference_date, target, horizon, location, target_end_date,
       'quantile' AS output_type, level::text AS output_type_id, quantile(d, level) AS value
FROM ensembles,
     (SELECT DISTINCT output_type_id::float8 FROM hub WHERE output_type = 'quantile') AS l (level)
ORDER BY model_id, reference_date, target, horizon, location, level;

SELECT * FROM submission LIMIT 5;
