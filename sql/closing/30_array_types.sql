
-- postgres_fdw ships only an extension's members, and before PostgreSQL 17 the array type that
-- comes with a type is not one.
DO $$
DECLARE
    array_type regtype;
BEGIN
    FOR array_type IN
        SELECT t.typarray
        FROM pg_extension AS e
        JOIN pg_depend AS d
            ON (d.refclassid, d.refobjid, d.deptype) = ('pg_extension'::regclass, e.oid, 'e')
        JOIN pg_type AS t ON (d.classid, d.objid) = ('pg_type'::regclass, t.oid)
        WHERE e.extname = 'pool' AND t.typarray <> 0::oid AND NOT EXISTS (
            SELECT FROM pg_depend AS m
            WHERE (m.classid, m.objid, m.deptype) = (d.classid, t.typarray, 'e'))
    LOOP
        EXECUTE format('ALTER EXTENSION pool ADD TYPE %s', array_type);
    END LOOP;
END
$$;
