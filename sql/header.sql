\echo Use "CREATE EXTENSION pool" or "ALTER EXTENSION pool UPDATE" to load this file. \quit

-- This runs as a superuser, in a schema where others may have made anything. So a statement either
-- matches its functions and operators exactly, or stands among the closing ones, which search
-- pg_catalog alone. Nothing is replaced, and no row of a user's is read.

