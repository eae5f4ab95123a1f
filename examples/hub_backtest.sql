-- A season of the CDC's FluSight hub, replayed week by week: do weights from the teams' track record
-- beat the hub's own ensemble? It ends with next week's ensemble in the hub's format.
--
-- The data are in the hub's repository, as published. In a database with the extension:
--
--     git clone https://github.com/cdcepi/FluSight-forecast-hub && cd FluSight-forecast-hub
--     load-hub .
--     psql -f path/to/hub_backtest.sql
--
-- It reads load-hub's table, hub, and makes only temporary tables.

CREATE TEMP TABLE observed (
    date date, location text, location_name text, value float8, weekly_rate float8
);
\copy observed FROM 'target-data/target-hospital-admissions.csv' (FORMAT csv, HEADER, NULL 'NA')

-- The rows of one team and task become one value. A few teams' quantiles cross, and are sorted.
CREATE TEMP TABLE forecasts AS
SELECT model_id, reference_date, target, horizon, location, target_end_date,
       dist_quantiles_agg(output_type_id::float8, value, true) AS d
FROM hub
WHERE target = 'wk inc flu hosp' AND output_type = 'quantile' AND horizon >= 0
GROUP BY model_id, reference_date, target, horizon, location, target_end_date;

-- One row for each task. The screen drops absurd submissions, and the rest become forecasts of counts.
CREATE TEMP TABLE tasks AS
SELECT reference_date, target, horizon, t.location, target_end_date, o.value AS y, official, submitted,
       ARRAY(SELECT dist_named(dist_name(d), dist_rounded(dist_censored(d, 0, NULL)))
             FROM unnest(pool_screen(submitted)) AS d WHERE d IS NOT NULL) AS components
FROM (SELECT reference_date, target, horizon, location, target_end_date,
             array_agg(dist_named(model_id, d)) FILTER (WHERE model_id NOT LIKE 'FluSight-%') AS submitted,
             (array_agg(d) FILTER (WHERE model_id = 'FluSight-ensemble'))[1] AS official
      FROM forecasts GROUP BY 1, 2, 3, 4, 5) AS t
LEFT JOIN observed AS o ON (o.date, o.location) = (t.target_end_date, t.location)
WHERE official IS NOT NULL;

CREATE TEMP TABLE recipes (weights, options) AS
VALUES ('equal', '{"weights": "equal", "unseen": "typical"}'::jsonb),
       ('fitted', '{"weights": "fitted"}'),
       ('skill', '{"weights": "skill", "score": "wis"}'),
       ('hedged', '{"weights": "hedged", "score": "wis"}');

-- Each week's fit sees the outcomes that were known by then. A window over one calendar of both
-- outcomes and weeks reads each task once, however many fits it is in.
CREATE TEMP TABLE models AS
SELECT weights, day AS reference_date, model
FROM (SELECT weights, day, is_week,
             CASE WHEN is_week THEN tlp_fit(components, y, options) OVER known END AS model
      FROM (SELECT target_end_date + 7, false, components, y FROM tasks
            UNION ALL
            SELECT DISTINCT reference_date, true, NULL::dist[], NULL::float8 FROM tasks
           ) AS calendar (day, is_week, components, y), recipes
      WINDOW known AS (PARTITION BY weights ORDER BY day)) AS fits
WHERE is_week;

-- The first weeks have no model, and take equal weights. Below 1 beats the hub's ensemble.
CREATE TEMP TABLE backtest AS
SELECT weights,
       sum(wis(coalesce(pool_predict(model, components), tlp(components)), y)) / sum(wis(official, y))
           AS relative_wis
FROM tasks JOIN models USING (reference_date)
WHERE y IS NOT NULL
GROUP BY weights;

SELECT weights, round(relative_wis::numeric, 2) AS relative_wis FROM backtest ORDER BY 2;

-- The latest week's ensemble. To write the file: \copy submission TO 'out.csv' (FORMAT csv, HEADER)
CREATE TEMP TABLE submission AS
SELECT reference_date, target, horizon, location, target_end_date,
       'quantile' AS output_type, level AS output_type_id, value
FROM tasks JOIN models USING (reference_date),
     LATERAL (SELECT array_agg(DISTINCT output_type_id::float8) FROM hub
              WHERE model_id = 'FluSight-ensemble' AND output_type = 'quantile') AS asked (levels),
     unnest(levels, quantiles(coalesce(pool_predict(model, components), tlp(components)), levels))
         AS q (level, value)
WHERE weights = 'hedged' AND reference_date = (SELECT max(reference_date) FROM tasks)
ORDER BY location, horizon, level;

SELECT * FROM submission LIMIT 5;
