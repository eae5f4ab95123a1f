
-- The statements from here on close every script, and bring any earlier state to the same end.
-- The server restores the path afterwards.
SET LOCAL search_path = pg_catalog, pg_temp;

-- They look up the names of the extension's schema and owner. If those were substituted into the
-- script, PostgreSQL would refuse any that hold a quote, a backslash or a dollar sign.
