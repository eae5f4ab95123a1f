
-- Whoever may restore jobs may insert any row, but must not choose the code that another role runs.
DO $$
DECLARE
	home regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'pool');
	jobs regclass := format('%s._pool_job', home);
BEGIN
	IF EXISTS (SELECT FROM pg_trigger WHERE tgrelid = jobs AND tgname = 'admit') THEN
		RETURN;
	END IF;
	EXECUTE format($sql$
		CREATE FUNCTION %1$s._pool_admit_job() RETURNS trigger
			AS 'MODULE_PATHNAME', 'pool_admit_job' LANGUAGE c COST 10;
		COMMENT ON FUNCTION %1$s._pool_admit_job() IS
			'holds back a job that is inserted for another role, until that role names its source';
		CREATE TRIGGER admit BEFORE INSERT ON %2$s FOR EACH ROW EXECUTE FUNCTION %1$s._pool_admit_job();
		ALTER TABLE %2$s ENABLE ALWAYS TRIGGER admit
	$sql$, home, jobs);
END
$$;
