-- examples/hub_backtest.sql on a season of the flu hub, against the reference.
BEGIN;
\ir ../lib/advice.sql

CREATE TEMP TABLE expected (study text, method text, quantity text, component text, value float8);
\copy expected FROM '../reference/skill.csv' (FORMAT csv, HEADER)

\set data `pwd`
\set folder `folder=$(mktemp -d) && tar -xf hub.tar.xz -C "$folder" && echo "$folder"`
\cd :folder/hub
\set loaded `"$POOL_ROOT/scripts/load-hub" . 2>&1`
\o /dev/null
\ir ../../examples/hub_backtest.sql
\o
\ir ../lib/leave_checkout.sql

CREATE TEMP VIEW scored AS SELECT * FROM tasks WHERE y IS NOT NULL;
CREATE TEMP TABLE found (method, quantity, component, value) AS
SELECT weights, 'relative_wis', NULL, relative_wis FROM backtest
UNION ALL
SELECT 'skill_wis', parameter, component, estimate
FROM pool_coef((SELECT tlp_fit(submitted, y, '{"weights": "skill", "score": "wis"}') FROM scored))
UNION ALL SELECT NULL, 'tasks', NULL, count(*) FROM scored
UNION ALL SELECT NULL, 'forecasts', NULL, sum(cardinality(submitted)) FROM scored
UNION ALL SELECT NULL, 'forecasts_after_screen', NULL, sum(cardinality(components)) FROM scored;

SELECT plan(47);
SELECT ok(abs(f.value - e.value) <= CASE WHEN e.method IN ('fitted', 'hedged') THEN 0.01
                                         WHEN e.quantity = 'relative_wis' THEN 1e-4 ELSE 1e-7 END,
          format('%s: %s, expected %s', concat_ws(' ', e.method, e.quantity, e.component), f.value, e.value))
FROM expected AS e
LEFT JOIN found AS f ON (f.method, f.quantity, f.component) IS NOT DISTINCT FROM (e.method, e.quantity, e.component)
WHERE study = 'hub';

SELECT is((SELECT count(*) FROM submission WHERE value >= 0 AND value = round(value)),
          (SELECT 23 * count(*) FROM tasks WHERE reference_date = (SELECT max(reference_date) FROM tasks)),
          'the submission has 23 counts for each task of the last week');
SELECT pg_temp.check_advice(format('SELECT %s AS components, y, reference_date AS issued,
                                           target_end_date + 7 AS known FROM scored', form))
FROM unnest('{submitted,components}'::text[]) AS form;
SELECT * FROM finish();
ROLLBACK;
DROP TABLE hub, hub_files;
