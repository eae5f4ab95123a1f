-- EMOS, or distributional regression.

CREATE FUNCTION _pool_emos_fit_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_emos_fit_combine'
    LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_emos_fit_combine(internal, internal) IS 'merges two states of emos_fit';

CREATE FUNCTION _pool_emos_fit_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pool_emos_fit_serialize'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pool_emos_fit_serialize(internal) IS 'packs a state of emos_fit for another process';

CREATE FUNCTION _pool_emos_fit_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_emos_fit_deserialize'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pool_emos_fit_deserialize(bytea, internal) IS 'unpacks a state of emos_fit';

CREATE FUNCTION _pool_emos_fit_final(internal) RETURNS pool_model
    AS 'MODULE_PATHNAME', 'pool_emos_fit_final'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_emos_fit_final(internal) IS 'finishes emos_fit';

CREATE FUNCTION _pool_emos_fit_step(internal, float8[], float8[], float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_emos_fit_step'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_emos_fit_step(internal, float8[], float8[], float8) IS
    'adds a row to emos_fit';

CREATE FUNCTION _pool_emos_fit_drop(internal, float8[], float8[], float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_emos_fit_drop'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5;
COMMENT ON FUNCTION _pool_emos_fit_drop(internal, float8[], float8[], float8) IS
    'removes the oldest row from the moving frame of emos_fit';

CREATE AGGREGATE emos_fit(location float8[], scale float8[], y float8) (
    STYPE = internal, SSPACE = 8192, SFUNC = _pool_emos_fit_step, FINALFUNC = _pool_emos_fit_final,
    MSTYPE = internal, MSFUNC = _pool_emos_fit_step, MINVFUNC = _pool_emos_fit_drop,
    MFINALFUNC = _pool_emos_fit_final,
    COMBINEFUNC = _pool_emos_fit_combine, SERIALFUNC = _pool_emos_fit_serialize,
    DESERIALFUNC = _pool_emos_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE emos_fit(float8[], float8[], float8) IS
    'fits the location and the scale of a forecast to predictors';

CREATE FUNCTION _pool_emos_fit_step(internal, float8[], float8[], float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_emos_fit_step'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_emos_fit_step(internal, float8[], float8[], float8, jsonb) IS
    'adds a row to emos_fit';

CREATE FUNCTION _pool_emos_fit_drop(internal, float8[], float8[], float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_emos_fit_drop'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5;
COMMENT ON FUNCTION _pool_emos_fit_drop(internal, float8[], float8[], float8, jsonb) IS
    'removes the oldest row from the moving frame of emos_fit';

CREATE AGGREGATE emos_fit(location float8[], scale float8[], y float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _pool_emos_fit_step, FINALFUNC = _pool_emos_fit_final,
    MSTYPE = internal, MSFUNC = _pool_emos_fit_step, MINVFUNC = _pool_emos_fit_drop,
    MFINALFUNC = _pool_emos_fit_final,
    COMBINEFUNC = _pool_emos_fit_combine, SERIALFUNC = _pool_emos_fit_serialize,
    DESERIALFUNC = _pool_emos_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE emos_fit(float8[], float8[], float8, jsonb) IS
    'fits the location and the scale of a forecast to predictors, with options';

CREATE FUNCTION _pool_emos_fit_step(internal, float8[], float8[], float8, float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_emos_fit_step'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_emos_fit_step(internal, float8[], float8[], float8, float8, jsonb) IS
    'adds a row to emos_fit';

CREATE FUNCTION _pool_emos_fit_drop(internal, float8[], float8[], float8, float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_emos_fit_drop'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5;
COMMENT ON FUNCTION _pool_emos_fit_drop(internal, float8[], float8[], float8, float8, jsonb) IS
    'removes the oldest row from the moving frame of emos_fit';

CREATE AGGREGATE emos_fit(location float8[], scale float8[], y float8, case_weight float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _pool_emos_fit_step, FINALFUNC = _pool_emos_fit_final,
    MSTYPE = internal, MSFUNC = _pool_emos_fit_step, MINVFUNC = _pool_emos_fit_drop,
    MFINALFUNC = _pool_emos_fit_final,
    COMBINEFUNC = _pool_emos_fit_combine, SERIALFUNC = _pool_emos_fit_serialize,
    DESERIALFUNC = _pool_emos_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE emos_fit(float8[], float8[], float8, float8, jsonb) IS
    'fits the location and the scale of a forecast to predictors, with case weights and options';

CREATE FUNCTION emos_predict(model pool_model, location float8[], scale float8[]) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_emos_predict'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION emos_predict(pool_model, float8[], float8[]) IS
    'the forecast that a model from emos_fit makes of these predictors';
