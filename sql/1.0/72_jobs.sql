
-- Jobs. None of these is SECURITY DEFINER: each checks the current user's right to the job itself.

CREATE FUNCTION pool_register(
	name text, source regclass, method text DEFAULT 'blp', options jsonb DEFAULT '{}')
	RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000;
COMMENT ON FUNCTION pool_register(text, regclass, text, jsonb) IS
	'keep a job that fits a pool to a table or view with the columns components and y';

CREATE FUNCTION pool_alter(
	name text, source regclass DEFAULT NULL, method text DEFAULT NULL, options jsonb DEFAULT NULL)
	RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000;
COMMENT ON FUNCTION pool_alter(text, regclass, text, jsonb) IS
	'change the source, method or options of a job, and keep its history';

CREATE FUNCTION pool_unregister(name text)
	RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE COST 1000;
COMMENT ON FUNCTION pool_unregister(text) IS 'remove a job with its history, grants and schedule';

CREATE FUNCTION pool_refit(name text)
	RETURNS text AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE COST 100000;
COMMENT ON FUNCTION pool_refit(text) IS
	'fit each group of a job and add to its history; returns ok, unconverged or failed';

CREATE FUNCTION pool_current(
	name text, group_key text DEFAULT '', as_of timestamptz DEFAULT pg_catalog.now())
	RETURNS pool_model AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pool_current(text, text, timestamptz) IS
	'the model of a job''s group that was current at a time, or NULL';

CREATE FUNCTION pool_schedule(name text, schedule text)
	RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE COST 1000;
COMMENT ON FUNCTION pool_schedule(text, text) IS 'have pg_cron refit a job, as the caller';

CREATE FUNCTION pool_unschedule(name text)
	RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE COST 1000;
COMMENT ON FUNCTION pool_unschedule(text) IS 'remove a job''s schedule from pg_cron';

CREATE FUNCTION pool_prune(name text, before timestamptz)
	RETURNS bigint AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE COST 1000;
COMMENT ON FUNCTION pool_prune(text, timestamptz) IS
	'remove a job''s old history, never a current model; returns the number of rows removed';

CREATE FUNCTION pool_grant(name text, role regrole)
	RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE COST 1000;
COMMENT ON FUNCTION pool_grant(text, regrole) IS 'let a role read a job''s models';

CREATE FUNCTION pool_revoke(name text, role regrole)
	RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE COST 1000;
COMMENT ON FUNCTION pool_revoke(text, regrole) IS 'undo pool_grant';
