-- The example on influenza, against the reference.
BEGIN;
\ir ../lib/studies.sql
\o /dev/null
\ir ../lib/flu_hub.sql
\ir ../../examples/flu.sql
\ir ../lib/leave_checkout.sql
\o

INSERT INTO found SELECT method, f.* FROM models, pg_temp.findings(model) AS f;

SELECT plan(26);
SELECT pg_temp.check_study('flu');
SELECT ok(bool_and((pool_summary(model)).converged), 'every fit converged') FROM models;
SELECT is(count(*), 717::bigint, 'the number of tasks') FROM cases;
SELECT pg_temp.check_advice($$SELECT *, reference_date AS issued, reference_date + 7 * horizon + 7 AS known FROM cases$$);
SELECT * FROM finish();
ROLLBACK;
