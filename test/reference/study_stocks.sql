-- The example on stock returns, against the reference.
BEGIN;
\ir ../lib/studies.sql
\o /dev/null
\ir ../../examples/stocks.sql
\o

INSERT INTO found SELECT method, f.* FROM models, pg_temp.findings(model) AS f;
INSERT INTO found
SELECT method, 'test_log_score', NULL, avg(log_score(d, y))
FROM forecasts WHERE NOT training GROUP BY method;

SELECT plan(41);
SELECT pg_temp.check_study('stocks');
SELECT ok(bool_and((pool_summary(model)).converged), 'every fit converged') FROM models;
SELECT ok(abs(avg(log_score(d, y)) - (pool_summary(model)).log_score) < 1e-11,
          method || ' reports the score of its own forecasts')
FROM forecasts JOIN models USING (method) WHERE training GROUP BY method, model;
SELECT pg_temp.check_advice($$SELECT *, date AS issued, date + 1 AS known FROM cases$$);
SELECT * FROM finish();
ROLLBACK;
