
-- The extension's owner gets what a dump and a restore need, and no more: UPDATE could point another
-- role's job at any code. Where it owns the database, and not the tables themselves, it gets them as
-- pg_database_owner, so that they pass to its heir.
DO $$
DECLARE
	pool pg_extension := (SELECT e FROM pg_extension AS e WHERE extname = 'pool');
	tables text := format('%1$s._pool_job, %1$s._pool_fit', pool.extnamespace::regnamespace);
BEGIN
	IF pool.extowner = (SELECT datdba FROM pg_database WHERE datname = current_database())
		AND pool.extowner NOT IN (SELECT relowner FROM pg_class WHERE oid = ANY (pool.extconfig))
	THEN
		EXECUTE format('REVOKE SELECT, INSERT ON %s FROM %s', tables, pool.extowner::regrole);
		EXECUTE format('GRANT SELECT, INSERT ON %s TO pg_database_owner', tables);
	ELSE
		EXECUTE format('GRANT SELECT, INSERT ON %s TO %s', tables, pool.extowner::regrole);
	END IF;
END
$$;

-- A script's grants are recorded in pg_init_privs. Before PostgreSQL 17 the record outlives a role
-- that it names, and pg_dump then prints the dead OID, which fails the restore and pg_upgrade. So no
-- record may name a role that can be dropped: those have OIDs from 16384.
DELETE FROM pg_init_privs AS p
USING pg_depend AS d, pg_extension AS e
WHERE current_setting('server_version_num')::integer < 170000
  AND (d.classid, d.objid) = (p.classoid, p.objoid)
  AND (d.refclassid, d.refobjid, d.deptype) = ('pg_extension'::regclass, e.oid, 'e') AND e.extname = 'pool'
  AND EXISTS (SELECT FROM aclexplode(p.initprivs) AS a WHERE greatest(a.grantor, a.grantee) >= 16384::oid);
