
-- Equality and order of stored models, for DISTINCT, GROUP BY, indexes and replication.

CREATE FUNCTION pool_model_eq(pool_model, pool_model) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_pool_model_eq'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pool_model_eq(pool_model, pool_model) IS 'implements the = operator';
CREATE OPERATOR = (
    LEFTARG = pool_model, RIGHTARG = pool_model, FUNCTION = pool_model_eq, COMMUTATOR = =, NEGATOR = <>,
    RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES
);
COMMENT ON OPERATOR = (pool_model, pool_model) IS 'the stored values are equal';

CREATE FUNCTION pool_model_ne(pool_model, pool_model) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_pool_model_ne'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pool_model_ne(pool_model, pool_model) IS 'implements the <> operator';
CREATE OPERATOR <> (
    LEFTARG = pool_model, RIGHTARG = pool_model, FUNCTION = pool_model_ne, COMMUTATOR = <>, NEGATOR = =,
    RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (pool_model, pool_model) IS 'the stored values differ';

CREATE FUNCTION pool_model_lt(pool_model, pool_model) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_pool_model_lt'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pool_model_lt(pool_model, pool_model) IS 'implements the < operator';
CREATE OPERATOR < (
    LEFTARG = pool_model, RIGHTARG = pool_model, FUNCTION = pool_model_lt, COMMUTATOR = >, NEGATOR = >=,
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (pool_model, pool_model) IS 'sorts before';

CREATE FUNCTION pool_model_le(pool_model, pool_model) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_pool_model_le'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pool_model_le(pool_model, pool_model) IS 'implements the <= operator';
CREATE OPERATOR <= (
    LEFTARG = pool_model, RIGHTARG = pool_model, FUNCTION = pool_model_le, COMMUTATOR = >=, NEGATOR = >,
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (pool_model, pool_model) IS 'sorts before, or is equal';

CREATE FUNCTION pool_model_gt(pool_model, pool_model) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_pool_model_gt'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pool_model_gt(pool_model, pool_model) IS 'implements the > operator';
CREATE OPERATOR > (
    LEFTARG = pool_model, RIGHTARG = pool_model, FUNCTION = pool_model_gt, COMMUTATOR = <, NEGATOR = <=,
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (pool_model, pool_model) IS 'sorts after';

CREATE FUNCTION pool_model_ge(pool_model, pool_model) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_pool_model_ge'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pool_model_ge(pool_model, pool_model) IS 'implements the >= operator';
CREATE OPERATOR >= (
    LEFTARG = pool_model, RIGHTARG = pool_model, FUNCTION = pool_model_ge, COMMUTATOR = <=, NEGATOR = <,
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (pool_model, pool_model) IS 'sorts after, or is equal';

CREATE FUNCTION pool_model_cmp(pool_model, pool_model) RETURNS integer
    AS 'MODULE_PATHNAME', 'pool_pool_model_cmp'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pool_model_cmp(pool_model, pool_model) IS 'orders models by their stored bytes';
CREATE OPERATOR CLASS pool_model_ops DEFAULT FOR TYPE pool_model USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 pool_model_cmp(pool_model, pool_model);
COMMENT ON OPERATOR CLASS pool_model_ops USING btree IS 'orders models by their stored bytes';

CREATE FUNCTION pool_model_hash(pool_model) RETURNS integer
    AS 'MODULE_PATHNAME', 'pool_pool_model_hash'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pool_model_hash(pool_model) IS 'hashes a stored model';

CREATE FUNCTION pool_model_hash_extended(pool_model, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'pool_pool_model_hash'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pool_model_hash_extended(pool_model, bigint) IS
    'hashes a stored model with a seed';
CREATE OPERATOR CLASS pool_model_ops DEFAULT FOR TYPE pool_model USING hash AS
    OPERATOR 1 =, FUNCTION 1 pool_model_hash(pool_model), FUNCTION 2 pool_model_hash_extended(pool_model, bigint);
COMMENT ON OPERATOR CLASS pool_model_ops USING hash IS 'hashes stored models';

COMMENT ON OPERATOR FAMILY pool_model_ops USING btree IS 'holds the operator class of this name';
COMMENT ON OPERATOR FAMILY pool_model_ops USING hash IS 'holds the operator class of this name';
