-- The public SQL surface. People's queries depend on each line of the output: add lines, and change none.
\pset format unaligned
\pset tuples_only on
\pset fieldsep ' '

CREATE TEMPORARY VIEW members AS
SELECT classid::regclass AS catalog, objid AS oid
FROM pg_depend JOIN pg_extension AS e ON (refclassid, refobjid, deptype) = ('pg_extension'::regclass, e.oid, 'e')
WHERE extname = 'pool';

-- Functions, aggregates and window functions
SELECT format('%s(%s) -> %s [%s]', proname, pg_get_function_arguments(oid), pg_get_function_result(oid), concat_ws(', ',
	CASE prokind WHEN 'a' THEN 'aggregate' WHEN 'w' THEN 'window' END,
	CASE provolatile WHEN 's' THEN 'stable' WHEN 'v' THEN 'volatile' ELSE 'immutable' END,
	CASE WHEN proisstrict THEN 'strict' END,
	CASE proparallel WHEN 'r' THEN 'parallel restricted' WHEN 'u' THEN 'parallel unsafe' END)) COLLATE "C"
FROM members JOIN pg_proc USING (oid) WHERE catalog = 'pg_proc'::regclass AND proname !~ '^_' ORDER BY 1;

-- Types and views
SELECT format('%s(%s)', typname, coalesce(
	(SELECT string_agg(attname || ' ' || atttypid::regtype, ', ' ORDER BY attnum) FROM pg_attribute WHERE attrelid = typrelid AND attnum > 0),
	(SELECT string_agg(enumlabel, ', ' ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid),
	format('length %s, alignment %s, storage %s', typlen, typalign, typstorage))) COLLATE "C"
FROM pg_type AS t
WHERE typname !~ '^_' AND (('pg_type'::regclass, oid) IN (TABLE members) OR ('pg_class'::regclass, typrelid) IN (TABLE members))
ORDER BY 1;

-- Casts, operators and operator classes
SELECT pg_describe_object(catalog, oid, 0) COLLATE "C" FROM members
WHERE catalog IN ('pg_cast'::regclass, 'pg_operator', 'pg_opclass') AND pg_describe_object(catalog, oid, 0) !~ ' _pool' ORDER BY 1;

-- Settings
SELECT dist_point(0) IS NOT NULL AS is_loaded \gset
SELECT name, vartype, boot_val, unit, context FROM pg_settings WHERE name LIKE 'pool.%' ORDER BY name;
