-- All that the catalog says of the extension, as sorted text without OIDs.
SET search_path = pg_catalog;
WITH members AS (
	SELECT classid, objid, pg_describe_object(classid, objid, 0) AS object
	FROM pg_depend JOIN pg_extension AS e ON (refclassid, refobjid, deptype) = ('pg_extension'::regclass, e.oid, 'e')
	WHERE extname = 'pool')
SELECT concat_ws(' ', object,
	(SELECT description FROM pg_description AS d WHERE (d.classoid, d.objoid, d.objsubid) = (classid, objid, 0)),
	(SELECT initprivs FROM pg_init_privs AS i WHERE (i.classoid, i.objoid, i.objsubid) = (classid, objid, 0)),
	(SELECT string_agg(needed, ', ' ORDER BY needed)
	 FROM pg_depend AS d, concat(deptype, pg_describe_object(refclassid, refobjid, refobjsubid)) AS needed
	 WHERE (d.classid, d.objid) = (m.classid, m.objid)),
	(SELECT concat_ws(' ', proowner::regrole, proacl, proparallel,
		CASE WHEN prokind <> 'a' THEN pg_get_functiondef(p.oid) END,
		(SELECT to_jsonb(a) - '{aggtranstype,aggmtranstype}'::text[] FROM pg_aggregate AS a WHERE aggfnoid = p.oid))
	 FROM pg_proc AS p WHERE (classid, objid) = ('pg_proc'::regclass, p.oid)),
	(SELECT to_jsonb(t) - '{oid,typnamespace,typowner,typrelid,typelem,typarray}'::text[]
	 FROM pg_type AS t WHERE (classid, objid) = ('pg_type'::regclass, t.oid)),
	(SELECT concat_ws(' ', relowner::regrole, relacl, reloptions, pg_get_viewdef(c.oid),
		(SELECT string_agg(pg_get_triggerdef(g.oid), ', ' ORDER BY tgname) FROM pg_trigger AS g WHERE tgrelid = c.oid))
	 FROM pg_class AS c WHERE (classid, objid) = ('pg_class'::regclass, c.oid)))
FROM members AS m
UNION ALL
SELECT concat_ws(' ', extversion, extconfig::regclass[], extcondition) FROM pg_extension WHERE extname = 'pool'
ORDER BY 1;
