
-- Binary forms, without which one job would stop binary logical replication. They carry the name.

CREATE FUNCTION _pool_role_recv(internal) RETURNS _pool_role
	AS 'MODULE_PATHNAME', 'pool_role_recv' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pool_role_recv(internal) IS 'I/O';

CREATE FUNCTION _pool_role_send(_pool_role) RETURNS bytea
	AS 'MODULE_PATHNAME', 'pool_role_send' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pool_role_send(_pool_role) IS 'I/O';

ALTER TYPE _pool_role SET (RECEIVE = _pool_role_recv, SEND = _pool_role_send);

CREATE FUNCTION _pool_relation_recv(internal) RETURNS _pool_relation
	AS 'MODULE_PATHNAME', 'pool_relation_recv' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pool_relation_recv(internal) IS 'I/O';

CREATE FUNCTION _pool_relation_send(_pool_relation) RETURNS bytea
	AS 'MODULE_PATHNAME', 'pool_relation_send' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pool_relation_send(_pool_relation) IS 'I/O';

ALTER TYPE _pool_relation SET (RECEIVE = _pool_relation_recv, SEND = _pool_relation_send);
