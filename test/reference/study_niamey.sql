-- The example on rain in Niamey, against the reference.
BEGIN;
\ir ../lib/studies.sql
\o /dev/null
\ir ../../examples/niamey.sql
\o

INSERT INTO found SELECT method, f.* FROM models, pg_temp.findings(model) AS f;

SELECT plan(15);
SELECT pg_temp.check_study('niamey');
SELECT ok(bool_and((pool_summary(model)).converged), 'every fit converged') FROM models;
SELECT pg_temp.check_advice($$SELECT *, date AS issued, date + 1 AS known FROM cases$$);
SELECT * FROM finish();
ROLLBACK;
