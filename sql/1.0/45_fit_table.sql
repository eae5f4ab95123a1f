
-- Fitting a pool in passes. The state of a pass has a real type with lossless text, so that it can
-- travel between servers.

CREATE TYPE pool_pass;

CREATE FUNCTION _pool_pass_in(cstring) RETURNS pool_pass
    AS 'MODULE_PATHNAME', 'pool_pass_in' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_pass_in(cstring) IS 'reads the text form of a pass';

CREATE FUNCTION _pool_pass_out(pool_pass) RETURNS cstring
    AS 'MODULE_PATHNAME', 'pool_pass_out' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pool_pass_out(pool_pass) IS 'writes the text form of a pass';

CREATE FUNCTION _pool_pass_recv(internal) RETURNS pool_pass
    AS 'MODULE_PATHNAME', 'pool_pass_recv' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_pass_recv(internal) IS 'reads the binary form of a pass';

CREATE FUNCTION _pool_pass_send(pool_pass) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pool_pass_send' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pool_pass_send(pool_pass) IS 'writes the binary form of a pass';

CREATE TYPE pool_pass (
    INPUT = _pool_pass_in, OUTPUT = _pool_pass_out, RECEIVE = _pool_pass_recv, SEND = _pool_pass_send,
    INTERNALLENGTH = VARIABLE, ALIGNMENT = int4, STORAGE = extended
);
COMMENT ON TYPE pool_pass IS 'what one pass of pool_fit_table has gathered; not meant to be kept';

CREATE FUNCTION _pool_pass_step(pool_pass, dist[], float8, float8, pool_pass) RETURNS pool_pass
    AS 'MODULE_PATHNAME', 'pool_pass_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_pass_step(pool_pass, dist[], float8, float8, pool_pass) IS
    'adds a row to a pass';

CREATE FUNCTION _pool_pass_combine(pool_pass, pool_pass) RETURNS pool_pass
    AS 'MODULE_PATHNAME', 'pool_pass_combine' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_pass_combine(pool_pass, pool_pass) IS 'merges two passes';

CREATE AGGREGATE _pool_pass(components dist[], y float8, case_weight float8, plan pool_pass) (
    STYPE = pool_pass, SSPACE = 32768, SFUNC = _pool_pass_step, COMBINEFUNC = _pool_pass_combine,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE _pool_pass(dist[], float8, float8, pool_pass) IS
    'makes one pass of pool_fit_table over some rows';

CREATE AGGREGATE _pool_pass_merge(part pool_pass) (
    STYPE = pool_pass, SFUNC = _pool_pass_combine, COMBINEFUNC = _pool_pass_combine, PARALLEL = SAFE
);
COMMENT ON AGGREGATE _pool_pass_merge(pool_pass) IS 'merges the passes over separate parts of a source';

-- Volatile and parallel unsafe, as a view may be. Its own queries can still be parallel.
CREATE FUNCTION pool_fit_table(source regclass, method text DEFAULT 'blp', options jsonb DEFAULT '{}',
                               shard_key name DEFAULT NULL) RETURNS pool_model
    AS 'MODULE_PATHNAME', 'pool_pool_fit_table'
    LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000 SET enable_partitionwise_aggregate = on;
COMMENT ON FUNCTION pool_fit_table(regclass, text, jsonb, name) IS
    'fits a pool to a table or view of any size, in a few passes that can run on its shards';
