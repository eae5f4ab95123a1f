-- On real data, a fit in a moving window reaches the plain aggregate's score on the same rows.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT plan(7);

-- `every` thins the frames that are fitted again, and `period` numbers the rows' times.
CREATE FUNCTION pg_temp.check_window(study text, method text, width integer, every integer)
RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE format($query$
        WITH moving AS MATERIALIZED (
            SELECT DISTINCT period, (pool_summary(%2$s_fit(components, y) OVER past)).log_score FROM %1$s
            WINDOW past AS (ORDER BY period RANGE BETWEEN %3$s PRECEDING AND 1 PRECEDING))
        SELECT ok(count(log_score) > 10 AND bool_and(abs(log_score - plain) < 1e-8), '%1$s, %2$s')
        FROM moving, LATERAL (SELECT (pool_summary(%2$s_fit(components, y))).log_score FROM %1$s AS past
                              WHERE moving.period - past.period BETWEEN 1 AND %3$s) AS refit (plain)
        WHERE period > 1 AND period %% %4$s = 0
    $query$, study, method, width, every);
END $$;

\o /dev/null
\ir ../../examples/stocks.sql
CREATE TEMP TABLE stocks AS SELECT rank() OVER (ORDER BY date) AS period, components, y FROM cases WHERE training;
DROP TABLE cases, models;
\ir ../lib/flu_hub.sql
\ir ../../examples/flu.sql
\ir ../lib/leave_checkout.sql
CREATE TEMP TABLE flu AS SELECT dense_rank() OVER (ORDER BY reference_date) AS period, components, y FROM cases;
\o

SELECT pg_temp.check_window('stocks', method, 500, 23) FROM unnest('{tlp,slp,blp,glp}'::text[]) AS method;
SELECT pg_temp.check_window('flu', method, width, 1)
FROM (VALUES ('tlp', 4), ('blp', 4), ('blp', 10)) AS v (method, width);
SELECT * FROM finish();
ROLLBACK;
