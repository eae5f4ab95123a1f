-- pool_current at any time in a long history.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT no_plan();
\ir ../lib/job_cases.sql

-- Every third refit fails, and each good one has its own number of rows.
CREATE TABLE growing AS SELECT components, y FROM cases LIMIT 20;
SELECT pool_register('long', 'growing', 'tlp');
DO $$ BEGIN
	FOR i IN 1..30 LOOP
		INSERT INTO growing SELECT components, CASE WHEN i % 3 = 1 THEN 'NaN' ELSE y END FROM cases LIMIT 1;
		PERFORM pool_refit('long');
		DELETE FROM growing WHERE y = 'NaN';
	END LOOP;
END $$;
SELECT is(count(*) FILTER (WHERE (pool_summary(pool_current('long', as_of => t))).n IS NOT DISTINCT FROM
		(SELECT max(n) FROM pool_history WHERE name = 'long' AND status = 'ok' AND fitted_at <= t)), 90::bigint,
	'as_of finds the last good model, in any order of rows')
FROM (SELECT fitted_at + step * interval '1 us' AS t FROM pool_history, generate_series(-1, 1) AS step
	WHERE name = 'long' ORDER BY random()) AS times;

SELECT * FROM finish();
ROLLBACK;
