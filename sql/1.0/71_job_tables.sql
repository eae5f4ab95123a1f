
-- Where jobs and their history are kept.

CREATE TYPE _pool_role;
CREATE FUNCTION _pool_role_in(cstring) RETURNS _pool_role
	AS 'MODULE_PATHNAME', 'pool_role_in' LANGUAGE c STABLE STRICT PARALLEL SAFE;
CREATE FUNCTION _pool_role_out(_pool_role) RETURNS cstring
	AS 'MODULE_PATHNAME', 'pool_role_out' LANGUAGE c STABLE STRICT PARALLEL SAFE;
CREATE TYPE _pool_role (INPUT = _pool_role_in, OUTPUT = _pool_role_out, LIKE = pg_catalog.oid);
CREATE CAST (_pool_role AS pg_catalog.oid) WITHOUT FUNCTION;

COMMENT ON TYPE _pool_role IS 'like regrole, but a role that is missing reads and prints as -';
COMMENT ON FUNCTION _pool_role_in(cstring) IS 'I/O';
COMMENT ON FUNCTION _pool_role_out(_pool_role) IS 'I/O';
COMMENT ON CAST (_pool_role AS pg_catalog.oid) IS 'the OID of a job''s role';

CREATE TYPE _pool_relation;
CREATE FUNCTION _pool_relation_in(cstring) RETURNS _pool_relation
	AS 'MODULE_PATHNAME', 'pool_relation_in' LANGUAGE c STABLE STRICT PARALLEL SAFE;
CREATE FUNCTION _pool_relation_out(_pool_relation) RETURNS cstring
	AS 'MODULE_PATHNAME', 'pool_relation_out' LANGUAGE c STABLE STRICT PARALLEL SAFE;
CREATE TYPE _pool_relation (
	INPUT = _pool_relation_in, OUTPUT = _pool_relation_out, LIKE = pg_catalog.oid);
CREATE CAST (_pool_relation AS pg_catalog.oid) WITHOUT FUNCTION;

COMMENT ON TYPE _pool_relation IS 'like regclass, but a relation that is missing reads and prints as -';
COMMENT ON FUNCTION _pool_relation_in(cstring) IS 'I/O';
COMMENT ON FUNCTION _pool_relation_out(_pool_relation) IS 'I/O';
COMMENT ON CAST (_pool_relation AS pg_catalog.oid) IS 'the OID of a job''s source';

-- src/pg/jobs/store.h lists the columns of both tables by position.
CREATE TABLE _pool_job (
	name text COLLATE pg_catalog."C" PRIMARY KEY,
	owner _pool_role NOT NULL,
	readers _pool_role[] NOT NULL,
	source _pool_relation NOT NULL,
	source_name text NOT NULL,
	source_owner _pool_role NOT NULL,
	grouped boolean NOT NULL,
	method text NOT NULL,
	options jsonb NOT NULL,
	last_run timestamptz,
	last_status text,
	last_error text
) USING heap;

-- No foreign key: a parallel restore loads the two tables in any order.
CREATE TABLE _pool_fit (
	job text COLLATE pg_catalog."C",
	group_key text COLLATE pg_catalog."C",
	fitted_at timestamptz,
	status text NOT NULL,
	error text,
	model pool_model,
	PRIMARY KEY (job, group_key, fitted_at)
) USING heap;

COMMENT ON TABLE _pool_job IS 'the jobs of all roles; read it through pool_jobs';
COMMENT ON TABLE _pool_fit IS 'the history of all jobs; read it through pool_history';

SELECT pg_catalog.pg_extension_config_dump('_pool_job', '');
SELECT pg_catalog.pg_extension_config_dump('_pool_fit', '');

-- Default privileges that the superuser has set for its own tables must not open these.
DO $$
DECLARE
	path text := pg_catalog.current_setting('search_path');
	jobs regclass := '_pool_job';
	fits regclass := '_pool_fit';
	grantee text;
BEGIN
	SET LOCAL search_path = pg_catalog, pg_temp;
	FOR grantee IN
		SELECT DISTINCT CASE WHEN a.grantee = 0::oid THEN 'PUBLIC' ELSE a.grantee::regrole::text END
		FROM pg_class AS c, aclexplode(c.relacl) AS a
		WHERE c.oid = jobs::oid AND a.grantee <> c.relowner
	LOOP
		EXECUTE format('REVOKE ALL ON %s, %s FROM %s', jobs, fits, grantee);
	END LOOP;
	PERFORM set_config('search_path', path, true);
END
$$;
