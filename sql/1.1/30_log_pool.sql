-- The logarithmic pool of forecasts of unordered classes.

CREATE FUNCTION log_pool(components dist[], weights float8[] DEFAULT NULL) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_log_pool' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION log_pool(dist[], float8[]) IS
    'the logarithmic pool: multiplies the probabilities of each class, raised to the weights';

CREATE FUNCTION _log_pool_fit_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_log_pool_fit_combine'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _log_pool_fit_combine(internal, internal) IS 'adds packed rows to log_pool_fit';

CREATE FUNCTION _log_pool_fit_add(internal, dist[], float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_log_pool_fit_add'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _log_pool_fit_add(internal, dist[], float8) IS 'adds a row to log_pool_fit';

CREATE AGGREGATE log_pool_fit(components dist[], y float8) (
    STYPE = internal, SSPACE = 8192, SFUNC = _log_pool_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _log_pool_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _log_pool_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE log_pool_fit(dist[], float8) IS
    'fits the logarithmic pool of classes by maximum likelihood';

CREATE FUNCTION _log_pool_fit_add(internal, dist[], float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_log_pool_fit_add'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _log_pool_fit_add(internal, dist[], float8, jsonb) IS 'adds a row to log_pool_fit';

CREATE AGGREGATE log_pool_fit(components dist[], y float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _log_pool_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _log_pool_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _log_pool_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE log_pool_fit(dist[], float8, jsonb) IS
    'fits the logarithmic pool of classes by maximum likelihood, with options';

CREATE FUNCTION _log_pool_fit_add(internal, dist[], float8, float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_log_pool_fit_add'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _log_pool_fit_add(internal, dist[], float8, float8, jsonb) IS
    'adds a row to log_pool_fit';

CREATE AGGREGATE log_pool_fit(components dist[], y float8, case_weight float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _log_pool_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _log_pool_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _log_pool_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE log_pool_fit(dist[], float8, float8, jsonb) IS
    'fits the logarithmic pool of classes by maximum likelihood, with case weights and options';
