-- examples/hub.sql, against the reference's WIS for each model and ensemble of the flu hub.
BEGIN;
SELECT plan(19);

\o /dev/null
\ir ../lib/flu_hub.sql
\ir ../../examples/hub.sql
\ir ../lib/leave_checkout.sql
\o

CREATE TEMP TABLE studies (
    study text, method text, quantity text, component text, expected float8, std_error float8
);
\copy studies FROM '../reference/studies.csv' (FORMAT csv, HEADER)

SELECT cmp_ok(abs(wis / expected - 1), '<', 1e-6::float8, 'WIS of ' || coalesce(component, method))
FROM studies LEFT JOIN leaderboard ON model_id = coalesce(component, method)
WHERE study = 'flu' AND quantity = 'wis';

SELECT is(tasks, 717::bigint, 'every task has an ensemble')
FROM leaderboard WHERE model_id = 'linear_pool';

SELECT is((SELECT count(*) FROM submission), (SELECT 23 * count(*) FROM ensembles),
          'the submission has a row for each level');

SELECT lives_ok('INSERT INTO hub TABLE submission', 'the submission fits the hub''s table');

SELECT set_eq(
    $$SELECT model_id, reference_date, horizon, location,
             dist_quantiles_agg(output_type_id::float8, value)
      FROM hub WHERE model_id LIKE 'quantile%' GROUP BY 1, 2, 3, 4$$,
    $$SELECT model_id, reference_date, horizon, location, d
      FROM ensembles WHERE model_id LIKE 'quantile%'$$,
    'its rows give back the same forecasts');

SELECT cmp_ok(max(abs(s.value - plain.value) / (1 + plain.value)), '<', 1e-12::float8,
              'quantile_mean is avg() of the long rows')
FROM submission AS s
JOIN (SELECT reference_date, horizon, location, output_type_id, avg(value) AS value
      FROM hub WHERE model_id NOT LIKE 'FluSight-%' AND model_id NOT IN (SELECT model_id FROM ensembles)
      GROUP BY 1, 2, 3, 4) AS plain USING (reference_date, horizon, location, output_type_id)
WHERE model_id = 'quantile_mean';

SELECT * FROM finish();
ROLLBACK;
