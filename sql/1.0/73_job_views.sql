
-- Views of jobs. The barriers keep a query's own conditions from seeing the rows of other roles.

CREATE FUNCTION _pool_may_read(owner _pool_role, readers _pool_role[]) RETURNS boolean
	AS 'MODULE_PATHNAME', 'pool_may_read' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_may_read(_pool_role, _pool_role[]) IS
	'whether the current user may read a job with this owner and these readers';

CREATE FUNCTION _pool_shown_error(owner _pool_role, error text) RETURNS text
	AS 'MODULE_PATHNAME', 'pool_shown_error' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_shown_error(_pool_role, text) IS
	'an error of a job, or a stand-in for a role that may only read its models';

CREATE FUNCTION _pool_shown_schedule(name text) RETURNS text
	AS 'MODULE_PATHNAME', 'pool_shown_schedule' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION _pool_shown_schedule(text) IS
	'the schedule in pg_cron of a job that the current user may read';

CREATE VIEW pool_jobs WITH (security_barrier) AS
SELECT j.name, r.rolname::text AS owner, c.oid::regclass::text AS source, j.method, j.options,
	   _pool_shown_schedule(j.name) AS schedule, j.last_run, j.last_status,
	   _pool_shown_error(j.owner, j.last_error) AS last_error
FROM _pool_job AS j
LEFT JOIN pg_catalog.pg_roles AS r ON r.oid = j.owner::oid
LEFT JOIN pg_catalog.pg_class AS c ON c.oid = j.source::oid
WHERE _pool_may_read(j.owner, j.readers);
COMMENT ON VIEW pool_jobs IS 'the jobs that the current user owns or was granted';

CREATE VIEW _pool_readable_fit WITH (security_barrier) AS
SELECT f.job AS name, f.group_key, f.fitted_at, f.status,
	   _pool_shown_error(j.owner, f.error) AS error,
	   f.status = 'ok' AND NOT EXISTS (
		   SELECT FROM _pool_fit AS later
		   WHERE later.job = f.job AND later.group_key = f.group_key
			 AND later.fitted_at > f.fitted_at AND later.status = 'ok') AS is_current,
	   f.model
FROM _pool_job AS j JOIN _pool_fit AS f ON f.job = j.name
WHERE _pool_may_read(j.owner, j.readers);
COMMENT ON VIEW _pool_readable_fit IS 'the fits behind pool_history and pool_weight_history';

CREATE VIEW pool_history AS
SELECT f.name, f.group_key, f.fitted_at, f.status, f.error, f.is_current, s.*
FROM _pool_readable_fit AS f LEFT JOIN LATERAL pool_summary(f.model) AS s ON true;
COMMENT ON VIEW pool_history IS 'each fit of each job and group, with its summary';

CREATE VIEW pool_weight_history AS
SELECT f.name, f.group_key, f.fitted_at, f.is_current, c.*
FROM _pool_readable_fit AS f, pool_coef(f.model) AS c;
COMMENT ON VIEW pool_weight_history IS 'the weights and other coefficients of each fit';

GRANT SELECT ON pool_jobs, pool_history, pool_weight_history TO PUBLIC;
