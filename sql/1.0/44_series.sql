
-- Models of a time series. Order matters, so their states cannot be combined.

CREATE FUNCTION _pool_series_fit_final(internal) RETURNS pool_model
    AS 'MODULE_PATHNAME', 'pool_series_fit_final'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_series_fit_final(internal) IS 'finishes ma_fit and garch_fit';

CREATE FUNCTION _pool_ma_fit_step(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_ma_fit_step'
    LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_ma_fit_step(internal, float8) IS 'adds a value to ma_fit';

CREATE AGGREGATE ma_fit(r float8) (
    STYPE = internal, SFUNC = _pool_ma_fit_step, FINALFUNC = _pool_series_fit_final,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE ma_fit(float8) IS
    'fits an MA(1) model to a series in the order of the call''s ORDER BY';

CREATE FUNCTION _pool_ma_fit_step(internal, float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_ma_fit_step'
    LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_ma_fit_step(internal, float8, jsonb) IS 'adds a value to ma_fit';

CREATE AGGREGATE ma_fit(r float8, options jsonb) (
    STYPE = internal, SFUNC = _pool_ma_fit_step, FINALFUNC = _pool_series_fit_final,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE ma_fit(float8, jsonb) IS
    'fits an MA(1) model to a series in the order of the call''s ORDER BY, with options';

CREATE FUNCTION _pool_garch_fit_step(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_garch_fit_step'
    LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_garch_fit_step(internal, float8) IS 'adds a value to garch_fit';

CREATE AGGREGATE garch_fit(r float8) (
    STYPE = internal, SFUNC = _pool_garch_fit_step, FINALFUNC = _pool_series_fit_final,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE garch_fit(float8) IS
    'fits a GARCH(1,1) model to a series in the order of the call''s ORDER BY';

CREATE FUNCTION _pool_garch_fit_step(internal, float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_garch_fit_step'
    LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_garch_fit_step(internal, float8, jsonb) IS 'adds a value to garch_fit';

CREATE AGGREGATE garch_fit(r float8, options jsonb) (
    STYPE = internal, SFUNC = _pool_garch_fit_step, FINALFUNC = _pool_series_fit_final,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE garch_fit(float8, jsonb) IS
    'fits a GARCH(1,1) model to a series in the order of the call''s ORDER BY, with options';

CREATE FUNCTION series_predict(model pool_model, r float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_series_predict'
    LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION series_predict(pool_model, float8) IS
    'the forecast of each row of a series from the rows before it';
