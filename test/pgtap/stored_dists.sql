-- Forecasts of every family, written from docs/formats/dist.md, each with its CDF at 0.75 from SciPy
-- or mpmath. They must always read back and mean the same, so the files never change.
BEGIN;
SET LOCAL client_encoding = 'UTF8';
SELECT plan(49 * 7 + 1);

CREATE TEMP TABLE texts (text text, cdf float8, json jsonb, on_disk text);
\copy texts FROM 'test/stored/dists_v1.txt'
\copy texts FROM 'test/stored/dists_transformed.txt'
\copy texts FROM 'test/stored/dists_v2.txt'
CREATE TEMP TABLE binaries (text text, d dist, sent bytea);
\copy binaries FROM 'test/stored/dists_v1.bin' (FORMAT binary)
\copy binaries FROM 'test/stored/dists_transformed.bin' (FORMAT binary)
\copy binaries FROM 'test/stored/dists_v2.bin' (FORMAT binary)
CREATE TEMP VIEW stored AS SELECT * FROM texts JOIN binaries USING (text);

-- A value's bytes as a table holds them, which is what pg_upgrade carries over.
CREATE FUNCTION pg_temp.from_disk(bytea) RETURNS dist LANGUAGE internal STRICT AS 'byteasend';
CREATE FUNCTION pg_temp.is_little_endian() RETURNS boolean
RETURN version() !~ 's390|sparc|powerpc(64)?-';

SELECT is(text::dist, d, text || ': the text reads as the binary form does') FROM stored;
SELECT is(json::dist, d, text || ': and so does the JSON') FROM stored;
SELECT CASE WHEN pg_temp.is_little_endian()
    THEN is(pg_temp.from_disk(decode(on_disk, 'hex')), d, text || ': and so do the bytes on disk')
    ELSE skip('the stored bytes are little-endian') END FROM stored;
SELECT cmp_ok(abs(cdf(d, 0.75) / cdf - 1), '<', 1e-12::float8, text || ': the CDF') FROM stored;

SELECT is(d::text, text, text || ': the text is written as before') FROM stored;
SELECT is(d::jsonb, json, text || ': and the JSON') FROM stored;
SELECT is(dist_send(d), sent, text || ': and the binary form') FROM stored;

SELECT is_empty($$
    SELECT substr(prosrc, length('pool_make_') + 1) FROM pg_proc WHERE prosrc LIKE 'pool\_make\_%'
    EXCEPT SELECT json ->> 'family' FROM stored
$$, 'every family has a stored value');

SELECT * FROM finish();
ROLLBACK;
