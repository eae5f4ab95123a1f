
-- Equality and order of stored forecasts, for DISTINCT, GROUP BY, indexes and replication.

CREATE FUNCTION dist_eq(dist, dist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_dist_eq' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_eq(dist, dist) IS 'implements the = operator';
CREATE OPERATOR = (
    LEFTARG = dist, RIGHTARG = dist, FUNCTION = dist_eq, COMMUTATOR = =, NEGATOR = <>,
    RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES
);
COMMENT ON OPERATOR = (dist, dist) IS 'the stored values are equal';

CREATE FUNCTION dist_ne(dist, dist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_dist_ne' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_ne(dist, dist) IS 'implements the <> operator';
CREATE OPERATOR <> (
    LEFTARG = dist, RIGHTARG = dist, FUNCTION = dist_ne, COMMUTATOR = <>, NEGATOR = =,
    RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (dist, dist) IS 'the stored values differ';

CREATE FUNCTION dist_lt(dist, dist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_dist_lt' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_lt(dist, dist) IS 'implements the < operator';
CREATE OPERATOR < (
    LEFTARG = dist, RIGHTARG = dist, FUNCTION = dist_lt, COMMUTATOR = >, NEGATOR = >=,
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (dist, dist) IS 'sorts before';

CREATE FUNCTION dist_le(dist, dist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_dist_le' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_le(dist, dist) IS 'implements the <= operator';
CREATE OPERATOR <= (
    LEFTARG = dist, RIGHTARG = dist, FUNCTION = dist_le, COMMUTATOR = >=, NEGATOR = >,
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (dist, dist) IS 'sorts before, or is equal';

CREATE FUNCTION dist_gt(dist, dist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_dist_gt' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_gt(dist, dist) IS 'implements the > operator';
CREATE OPERATOR > (
    LEFTARG = dist, RIGHTARG = dist, FUNCTION = dist_gt, COMMUTATOR = <, NEGATOR = <=,
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (dist, dist) IS 'sorts after';

CREATE FUNCTION dist_ge(dist, dist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_dist_ge' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_ge(dist, dist) IS 'implements the >= operator';
CREATE OPERATOR >= (
    LEFTARG = dist, RIGHTARG = dist, FUNCTION = dist_ge, COMMUTATOR = <=, NEGATOR = <,
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (dist, dist) IS 'sorts after, or is equal';

CREATE FUNCTION dist_cmp(dist, dist) RETURNS integer
    AS 'MODULE_PATHNAME', 'pool_dist_cmp' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_cmp(dist, dist) IS 'orders forecasts by family, then by arguments';
CREATE OPERATOR CLASS dist_ops DEFAULT FOR TYPE dist USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 dist_cmp(dist, dist);
COMMENT ON OPERATOR CLASS dist_ops USING btree IS 'orders forecasts by family, then by arguments';

CREATE FUNCTION dist_hash(dist) RETURNS integer
    AS 'MODULE_PATHNAME', 'pool_dist_hash' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_hash(dist) IS 'hashes a stored forecast';

CREATE FUNCTION dist_hash_extended(dist, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'pool_dist_hash' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_hash_extended(dist, bigint) IS 'hashes a stored forecast with a seed';
CREATE OPERATOR CLASS dist_ops DEFAULT FOR TYPE dist USING hash AS
    OPERATOR 1 =, FUNCTION 1 dist_hash(dist), FUNCTION 2 dist_hash_extended(dist, bigint);
COMMENT ON OPERATOR CLASS dist_ops USING hash IS 'hashes stored forecasts';

COMMENT ON OPERATOR FAMILY dist_ops USING btree IS 'holds the operator class of this name';
COMMENT ON OPERATOR FAMILY dist_ops USING hash IS 'holds the operator class of this name';
