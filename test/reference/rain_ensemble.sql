-- The raw eleven-member rain ensemble as a sample, from wide rows and from long ones.
BEGIN;
SELECT plan(4);

CREATE TEMP TABLE rain (
    date date, y float8, m1 float8, m2 float8, m3 float8, m4 float8, m5 float8, m6 float8,
    m7 float8, m8 float8, m9 float8, m10 float8, m11 float8
);
\copy rain FROM 'rain.csv' (FORMAT csv, HEADER)

CREATE TEMP TABLE studies (
    study text, method text, quantity text, component text, expected float8, std_error float8
);
\copy studies FROM '../reference/studies.csv' (FORMAT csv, HEADER)

CREATE TEMP VIEW cases AS
SELECT date, y, ARRAY[m1, m2, m3, m4, m5, m6, m7, m8, m9, m10, m11] AS members FROM rain;

WITH ours AS (
    SELECT jsonb_build_object('crps', avg(crps(dist_sample(members), y)),
                              'fair_crps', avg(fair_crps(members, y)),
                              'pit_variance', (pool_evaluate(dist_sample(members), y)).pit_variance) AS found
    FROM cases
)
SELECT cmp_ok(abs((found -> quantity)::float8 / expected - 1), '<', 1e-6::float8, quantity)
FROM studies, ours WHERE study = 'rain' AND method = 'ensemble';

SELECT set_eq('SELECT date, dist_sample_agg(draw) FROM cases, unnest(members) AS draw GROUP BY date',
              'SELECT date, dist_sample(members) FROM cases', 'long rows give the same forecasts');

SELECT * FROM finish();
ROLLBACK;
