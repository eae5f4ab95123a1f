-- The table that the R package scoringutils prints for its example data, to its three digits.
BEGIN;
SELECT plan(25);

CREATE TEMP TABLE covid (
    location text, target_end_date date, target_type text, observed float8, location_name text,
    forecast_date date, quantile_level float8, predicted float8, model text, horizon integer
);
\copy covid FROM 'covid_quantiles.csv' (FORMAT csv, HEADER)

CREATE TEMP TABLE published (model, target_type, figures) AS VALUES
    ('EuroCOVIDhub-ensemble', 'Cases', ARRAY[17900, 10000, 4240, 3660, 0.391, 0.805]),
    ('EuroCOVIDhub-baseline', 'Cases', ARRAY[28500, 14100, 10300, 4100, 0.328, 0.820]),
    ('EuroCOVIDhub-ensemble', 'Deaths', ARRAY[41.4, 7.14, 4.10, 30.2, 0.875, 1.000]),
    ('UMass-MechBayes', 'Deaths', ARRAY[52.7, 8.98, 16.8, 26.9, 0.461, 0.875]);

CREATE TEMP TABLE forecasts AS
SELECT model, target_type, observed AS y, dist_quantiles_agg(quantile_level, predicted) AS d
FROM covid GROUP BY model, target_type, location, target_end_date, horizon, observed;

WITH means AS (
    SELECT model, target_type,
           ARRAY[avg(wis(d, y)), avg(overprediction), avg(underprediction), avg(dispersion),
                 avg(interval_covers(d, y, 0.5)::integer), avg(interval_covers(d, y, 0.9)::integer)] AS ours
    FROM forecasts, wis_parts(d, y) GROUP BY model, target_type
)
SELECT is(round(actual::numeric, 2 - floor(log(actual))::integer), expected,
          concat_ws(' ', model, target_type, what))
FROM published LEFT JOIN means USING (model, target_type),
     unnest(ours, figures, '{wis,overprediction,underprediction,dispersion,50%,90%}'::text[])
         AS f (actual, expected, what);

SELECT is(count(d), 887::bigint, 'rows with an outcome and no forecast give NULL') FROM forecasts;

SELECT * FROM finish();
ROLLBACK;
