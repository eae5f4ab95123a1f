-- The example on temperatures, against the reference.
BEGIN;
\ir ../lib/studies.sql
\o /dev/null
\ir ../../examples/temperature.sql
\o

INSERT INTO found SELECT method, f.* FROM models, pg_temp.findings(model) AS f;
INSERT INTO found SELECT method, f.* FROM evaluations AS e, pg_temp.test_findings(e) AS f;
INSERT INTO found SELECT 'dress', parameter, name, estimate FROM dressings, pool_coef(model);

-- BMA knows its members by position.
UPDATE found SET component = (SELECT names FROM ensemble LIMIT 1)[component::integer]
WHERE method = 'bma';

SELECT plan(80);
SELECT pg_temp.check_study('temperature');
SELECT ok(bool_and((pool_summary(model)).converged), 'every fit converged') FROM models;
SELECT pg_temp.check_advice($$SELECT *, date AS issued, date + 2 AS known FROM cases$$);
SELECT * FROM finish();
ROLLBACK;
