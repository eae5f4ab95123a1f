
-- Turning a point forecast into a density.

CREATE FUNCTION _pool_dress_fit_step(internal, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_dress_fit_step'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION _pool_dress_fit_step(internal, float8, float8) IS 'adds a row to dress_fit';

CREATE FUNCTION _pool_dress_fit_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_dress_fit_combine'
    LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_dress_fit_combine(internal, internal) IS 'merges two states of dress_fit';

CREATE FUNCTION _pool_dress_fit_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pool_dress_fit_serialize'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pool_dress_fit_serialize(internal) IS
    'packs a state of dress_fit for another process';

CREATE FUNCTION _pool_dress_fit_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_dress_fit_deserialize'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pool_dress_fit_deserialize(bytea, internal) IS 'unpacks a state of dress_fit';

CREATE FUNCTION _pool_dress_fit_final(internal) RETURNS pool_model
    AS 'MODULE_PATHNAME', 'pool_dress_fit_final'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_dress_fit_final(internal) IS 'finishes dress_fit';

CREATE FUNCTION _pool_dress_fit_moving_step(internal, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_dress_fit_moving_step'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION _pool_dress_fit_moving_step(internal, float8, float8) IS
    'adds a row to the moving frame of dress_fit';

CREATE FUNCTION _pool_dress_fit_moving_drop(internal, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_dress_fit_moving_drop'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION _pool_dress_fit_moving_drop(internal, float8, float8) IS
    'removes the oldest row from the moving frame of dress_fit';

CREATE FUNCTION _pool_dress_fit_moving_final(internal) RETURNS pool_model
    AS 'MODULE_PATHNAME', 'pool_dress_fit_moving_final'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_dress_fit_moving_final(internal) IS 'finishes dress_fit on a moving frame';

CREATE AGGREGATE dress_fit(x float8, y float8) (
    STYPE = internal, SSPACE = 128, SFUNC = _pool_dress_fit_step, FINALFUNC = _pool_dress_fit_final,
    MSTYPE = internal, MSFUNC = _pool_dress_fit_moving_step, MINVFUNC = _pool_dress_fit_moving_drop,
    MFINALFUNC = _pool_dress_fit_moving_final,
    COMBINEFUNC = _pool_dress_fit_combine, SERIALFUNC = _pool_dress_fit_serialize,
    DESERIALFUNC = _pool_dress_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE dress_fit(float8, float8) IS
    'fits y ~ N(intercept + slope x, sigma^2) to a point forecast x';

CREATE FUNCTION dress_predict(model pool_model, x float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_dress_predict'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION dress_predict(pool_model, float8) IS
    'the normal forecast that a model from dress_fit makes of x';
