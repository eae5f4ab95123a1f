-- Fitting the pools.

CREATE FUNCTION _pool_fit_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pool_fit_serialize' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_fit_serialize(internal) IS 'packs the rows of a fit for another process';

CREATE FUNCTION _pool_fit_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_fit_deserialize' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pool_fit_deserialize(bytea, internal) IS
    'hands packed rows to the combine function of a fit';

-- The work grows with the rows, so the transition functions carry its cost. A high cost for each
-- group would keep the planner from sending fits to shards that have no statistics.
CREATE FUNCTION _pool_fit_final(internal) RETURNS pool_model
    AS 'MODULE_PATHNAME', 'pool_fit_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_fit_final(internal) IS 'fits a pool to the rows gathered';

CREATE FUNCTION _pool_fit_drop(internal, dist[], float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_fit_drop' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_fit_drop(internal, dist[], float8) IS
    'removes the oldest row from the moving frame of a fit';

CREATE FUNCTION _pool_fit_drop(internal, dist[], float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_fit_drop' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_fit_drop(internal, dist[], float8, jsonb) IS
    'removes the oldest row from the moving frame of a fit';

CREATE FUNCTION _pool_fit_drop(internal, dist[], float8, float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_fit_drop' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_fit_drop(internal, dist[], float8, float8, jsonb) IS
    'removes the oldest row from the moving frame of a fit';

-- tlp_fit

CREATE FUNCTION _tlp_fit_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_tlp_fit_combine' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _tlp_fit_combine(internal, internal) IS 'adds packed rows to tlp_fit';

CREATE FUNCTION _tlp_fit_add(internal, dist[], float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_tlp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _tlp_fit_add(internal, dist[], float8) IS 'adds a row to tlp_fit';

CREATE AGGREGATE tlp_fit(components dist[], y float8) (
    STYPE = internal, SSPACE = 8192, SFUNC = _tlp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _tlp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _tlp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE tlp_fit(dist[], float8) IS
    'fits the traditional linear pool by maximum likelihood';

CREATE FUNCTION _tlp_fit_add(internal, dist[], float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_tlp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _tlp_fit_add(internal, dist[], float8, jsonb) IS 'adds a row to tlp_fit';

CREATE AGGREGATE tlp_fit(components dist[], y float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _tlp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _tlp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _tlp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE tlp_fit(dist[], float8, jsonb) IS
    'fits the traditional linear pool by maximum likelihood, with options';

CREATE FUNCTION _tlp_fit_add(internal, dist[], float8, float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_tlp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _tlp_fit_add(internal, dist[], float8, float8, jsonb) IS
    'adds a row to tlp_fit';

CREATE AGGREGATE tlp_fit(components dist[], y float8, case_weight float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _tlp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _tlp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _tlp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE tlp_fit(dist[], float8, float8, jsonb) IS
    'fits the traditional linear pool by maximum likelihood, with case weights and options';

-- slp_fit

CREATE FUNCTION _slp_fit_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_slp_fit_combine' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _slp_fit_combine(internal, internal) IS 'adds packed rows to slp_fit';

CREATE FUNCTION _slp_fit_add(internal, dist[], float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_slp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _slp_fit_add(internal, dist[], float8) IS 'adds a row to slp_fit';

CREATE AGGREGATE slp_fit(components dist[], y float8) (
    STYPE = internal, SSPACE = 8192, SFUNC = _slp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _slp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _slp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE slp_fit(dist[], float8) IS
    'fits the spread-adjusted linear pool by maximum likelihood';

CREATE FUNCTION _slp_fit_add(internal, dist[], float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_slp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _slp_fit_add(internal, dist[], float8, jsonb) IS 'adds a row to slp_fit';

CREATE AGGREGATE slp_fit(components dist[], y float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _slp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _slp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _slp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE slp_fit(dist[], float8, jsonb) IS
    'fits the spread-adjusted linear pool by maximum likelihood, with options';

CREATE FUNCTION _slp_fit_add(internal, dist[], float8, float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_slp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _slp_fit_add(internal, dist[], float8, float8, jsonb) IS
    'adds a row to slp_fit';

CREATE AGGREGATE slp_fit(components dist[], y float8, case_weight float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _slp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _slp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _slp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE slp_fit(dist[], float8, float8, jsonb) IS
    'fits the spread-adjusted linear pool by maximum likelihood, with case weights and options';

-- blp_fit

CREATE FUNCTION _blp_fit_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_blp_fit_combine' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _blp_fit_combine(internal, internal) IS 'adds packed rows to blp_fit';

CREATE FUNCTION _blp_fit_add(internal, dist[], float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_blp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _blp_fit_add(internal, dist[], float8) IS 'adds a row to blp_fit';

CREATE AGGREGATE blp_fit(components dist[], y float8) (
    STYPE = internal, SSPACE = 8192, SFUNC = _blp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _blp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _blp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE blp_fit(dist[], float8) IS
    'fits the beta-transformed linear pool by maximum likelihood';

CREATE FUNCTION _blp_fit_add(internal, dist[], float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_blp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _blp_fit_add(internal, dist[], float8, jsonb) IS 'adds a row to blp_fit';

CREATE AGGREGATE blp_fit(components dist[], y float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _blp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _blp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _blp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE blp_fit(dist[], float8, jsonb) IS
    'fits the beta-transformed linear pool by maximum likelihood, with options';

CREATE FUNCTION _blp_fit_add(internal, dist[], float8, float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_blp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _blp_fit_add(internal, dist[], float8, float8, jsonb) IS
    'adds a row to blp_fit';

CREATE AGGREGATE blp_fit(components dist[], y float8, case_weight float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _blp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _blp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _blp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE blp_fit(dist[], float8, float8, jsonb) IS
    'fits the beta-transformed linear pool by maximum likelihood, with case weights and options';

-- glp_fit

CREATE FUNCTION _glp_fit_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_glp_fit_combine' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _glp_fit_combine(internal, internal) IS 'adds packed rows to glp_fit';

CREATE FUNCTION _glp_fit_add(internal, dist[], float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_glp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _glp_fit_add(internal, dist[], float8) IS 'adds a row to glp_fit';

CREATE AGGREGATE glp_fit(components dist[], y float8) (
    STYPE = internal, SSPACE = 8192, SFUNC = _glp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _glp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _glp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE glp_fit(dist[], float8) IS
    'fits the generalized linear pool by maximum likelihood';

CREATE FUNCTION _glp_fit_add(internal, dist[], float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_glp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _glp_fit_add(internal, dist[], float8, jsonb) IS 'adds a row to glp_fit';

CREATE AGGREGATE glp_fit(components dist[], y float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _glp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _glp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _glp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE glp_fit(dist[], float8, jsonb) IS
    'fits the generalized linear pool by maximum likelihood, with options';

CREATE FUNCTION _glp_fit_add(internal, dist[], float8, float8, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_glp_fit_add' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _glp_fit_add(internal, dist[], float8, float8, jsonb) IS
    'adds a row to glp_fit';

CREATE AGGREGATE glp_fit(components dist[], y float8, case_weight float8, options jsonb) (
    STYPE = internal, SSPACE = 8192, SFUNC = _glp_fit_add, FINALFUNC = _pool_fit_final,
    MSTYPE = internal, MSFUNC = _glp_fit_add, MINVFUNC = _pool_fit_drop,
    MFINALFUNC = _pool_fit_final, COMBINEFUNC = _glp_fit_combine,
    SERIALFUNC = _pool_fit_serialize, DESERIALFUNC = _pool_fit_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE glp_fit(dist[], float8, float8, jsonb) IS
    'fits the generalized linear pool by maximum likelihood, with case weights and options';
