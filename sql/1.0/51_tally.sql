
-- The state of the diagnostics that need constant memory. It is a real type with lossless text, so
-- that it can travel between servers.

CREATE TYPE pool_tally;

CREATE FUNCTION _pool_tally_in(cstring) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_tally_in' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_tally_in(cstring)
    IS 'reads the text form of a pool_tally';

CREATE FUNCTION _pool_tally_out(pool_tally) RETURNS cstring
    AS 'MODULE_PATHNAME', 'pool_tally_out' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_tally_out(pool_tally)
    IS 'writes the text form of a pool_tally';

CREATE FUNCTION _pool_tally_recv(internal) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_tally_recv' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION _pool_tally_recv(internal)
    IS 'reads the binary form of a pool_tally';

CREATE FUNCTION _pool_tally_send(pool_tally) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pool_tally_send' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION _pool_tally_send(pool_tally)
    IS 'writes the binary form of a pool_tally';

CREATE TYPE pool_tally (
    INPUT = _pool_tally_in, OUTPUT = _pool_tally_out,
    RECEIVE = _pool_tally_recv, SEND = _pool_tally_send,
    INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = extended
);
COMMENT ON TYPE pool_tally IS 'the running sums of a diagnostic that needs constant memory';

CREATE FUNCTION _pool_tally_combine(pool_tally, pool_tally) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_tally_combine' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION _pool_tally_combine(pool_tally, pool_tally)
    IS 'adds two states of the same diagnostic';
