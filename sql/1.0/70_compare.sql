
-- Which pool to use.

CREATE TYPE pool_comparison AS (
	method text,
	options jsonb,
	n bigint,
	log_score float8,
	std_error float8,
	crps float8,
	pit_variance float8,
	recommended boolean
);
COMMENT ON TYPE pool_comparison IS 'a candidate pool and its scores on cases that it was not fitted to';

CREATE FUNCTION _pool_compare_add(internal, dist[], float8, timestamptz, timestamptz)
	RETURNS internal AS 'MODULE_PATHNAME', 'pool_compare_add'
	LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_compare_add(internal, dist[], float8, timestamptz, timestamptz) IS
	'transition function of pool_compare';

CREATE FUNCTION _pool_compare_add(internal, dist[], float8, timestamptz, timestamptz, jsonb)
	RETURNS internal AS 'MODULE_PATHNAME', 'pool_compare_add'
	LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_compare_add(internal, dist[], float8, timestamptz, timestamptz, jsonb) IS
	'transition function of pool_compare';

CREATE FUNCTION _pool_compare_finish(internal)
	RETURNS pool_comparison[] AS 'MODULE_PATHNAME', 'pool_compare_finish'
	LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION _pool_compare_finish(internal) IS 'final function of pool_compare';

CREATE AGGREGATE pool_compare(components dist[], y float8, issued timestamptz, known timestamptz) (
	SFUNC = _pool_compare_add, STYPE = internal, SSPACE = 1000000,
	FINALFUNC = _pool_compare_finish, PARALLEL = SAFE);
COMMENT ON AGGREGATE pool_compare(dist[], float8, timestamptz, timestamptz) IS
	'backtest each pool and component on five consecutive blocks, and recommend one';

CREATE AGGREGATE pool_compare(
	components dist[], y float8, issued timestamptz, known timestamptz, options jsonb) (
	SFUNC = _pool_compare_add, STYPE = internal, SSPACE = 1000000,
	FINALFUNC = _pool_compare_finish, PARALLEL = SAFE);
COMMENT ON AGGREGATE pool_compare(dist[], float8, timestamptz, timestamptz, jsonb) IS
	'backtest each pool and component on consecutive blocks, and recommend one; the option is folds';
