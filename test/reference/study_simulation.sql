-- Gneiting and Ranjan's simulation, with every pool.
BEGIN;
\ir ../lib/studies.sql

CREATE TEMP TABLE simulation (part text, x0 float8, x1 float8, x2 float8, x3 float8, y float8);
\copy simulation FROM 'simulation.csv' (FORMAT csv, HEADER)

CREATE TEMP VIEW cases AS
SELECT part, y, ARRAY[dist_normal(x0 + x1, sqrt(3.21)), dist_normal(x0 + x2, sqrt(3.21)),
                      dist_normal(x0 + 1.1 * x3, sqrt(3))] AS components
FROM simulation;
CREATE TEMP VIEW training AS SELECT * FROM cases WHERE part = 'train';

CREATE TEMP TABLE models (method, model) AS
SELECT 'tlp', tlp_fit(components, y) FROM training
UNION ALL SELECT 'slp', slp_fit(components, y) FROM training
UNION ALL SELECT 'blp', blp_fit(components, y) FROM training
UNION ALL SELECT 'blp_symmetric', blp_fit(components, y, '{"symmetric": true}') FROM training
UNION ALL SELECT 'glp_' || link, glp_fit(components, y, jsonb_build_object('link', link))
          FROM training, unnest(enum_range('harmonic'::pool_link, NULL)) AS link GROUP BY link;

INSERT INTO found SELECT method, f.* FROM models, pg_temp.findings(model) AS f;
INSERT INTO found
SELECT method, f.*
FROM (SELECT method, pool_evaluate(pool_predict(model, components), y) AS test
      FROM models, cases WHERE part = 'test' GROUP BY method) AS e,
     pg_temp.test_findings(test) AS f;

SELECT plan(54);
SELECT pg_temp.check_study('simulation');
SELECT ok(bool_and((pool_summary(model)).converged), 'every fit converged') FROM models;
SELECT * FROM finish();
ROLLBACK;
