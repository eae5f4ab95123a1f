-- Gneiting and Ranjan's simulation, with every pool.
BEGIN;
\ir ../lib/studies.sql

CREATE TEMP TABLE simulation (part text, x0 float8, x1 float8, x2 float8, x3 float8, y float8);
\copy simulation FROM 'simulation.csv' (FORMAT csv, HEADER)

CREATE TEMP VIEW cases AS
SELECT part, x0, y, ARRAY[dist_normal(x0 + x1, sqrt(3.21)), dist_normal(x0 + x2, sqrt(3.21)),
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

SELECT plan(62);
SELECT pg_temp.check_study('simulation');
\copy expected (study, method, quantity, component, value) FROM '../reference/skill.csv' (FORMAT csv, HEADER)
SELECT cmp_ok(abs(pool_param(model, 'weight', component) - value), '<', 1e-7::float8, method || ' ' || component)
FROM (SELECT 'skill', tlp_fit(components, y, '{"weights": "skill"}') FROM training
      UNION ALL
      SELECT 'skill_case_weight', tlp_fit(components, y, abs(x0) / 10, '{"weights": "skill"}') FROM training
     ) AS fits (method, model) JOIN expected USING (method)
WHERE study = 'simulation';
SELECT ok(bool_and((pool_summary(model)).converged), 'every fit converged') FROM models;
SELECT pg_temp.check_advice($$SELECT *, issued + 1 AS known
    FROM (SELECT *, date '2000-01-01' + row_number() OVER ()::int AS issued FROM cases) AS days$$);
SELECT * FROM finish();
ROLLBACK;
