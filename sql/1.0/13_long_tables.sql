
-- Forecasts from long tables, with one row for each level, draw, category or bin, in any order.

CREATE FUNCTION _pool_long_table_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_long_table_combine' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5;
COMMENT ON FUNCTION _pool_long_table_combine(internal, internal)
    IS 'joins the rows that two workers gathered for a forecast';

CREATE FUNCTION _pool_long_table_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pool_long_table_serialize' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_long_table_serialize(internal)
    IS 'writes the rows gathered for a forecast';

CREATE FUNCTION _pool_long_table_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_long_table_deserialize' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_long_table_deserialize(bytea, internal)
    IS 'reads the rows gathered for a forecast';

CREATE FUNCTION _pool_long_table_final(internal) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_long_table_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_long_table_final(internal)
    IS 'makes a forecast from the rows gathered';

CREATE FUNCTION _pool_quantiles_step(internal, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_quantiles_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_quantiles_step(internal, float8, float8)
    IS 'adds a row for dist_quantiles_agg';

CREATE AGGREGATE dist_quantiles_agg(level float8, quantile float8) (
    SFUNC = _pool_quantiles_step, STYPE = internal, SSPACE = 1024,
    FINALFUNC = _pool_long_table_final, COMBINEFUNC = _pool_long_table_combine,
    SERIALFUNC = _pool_long_table_serialize, DESERIALFUNC = _pool_long_table_deserialize,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE dist_quantiles_agg(float8, float8)
    IS 'a quantile forecast from one row for each level';

CREATE FUNCTION _pool_quantiles_step(internal, float8, float8, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_quantiles_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_quantiles_step(internal, float8, float8, boolean)
    IS 'adds a row for dist_quantiles_agg';

CREATE AGGREGATE dist_quantiles_agg(level float8, quantile float8, rearrange boolean) (
    SFUNC = _pool_quantiles_step, STYPE = internal, SSPACE = 1024,
    FINALFUNC = _pool_long_table_final, COMBINEFUNC = _pool_long_table_combine,
    SERIALFUNC = _pool_long_table_serialize, DESERIALFUNC = _pool_long_table_deserialize,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE dist_quantiles_agg(float8, float8, boolean)
    IS 'a quantile forecast from rows, sorting quantiles that cross if rearrange is true';

CREATE FUNCTION _pool_sample_step(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_sample_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_sample_step(internal, float8)
    IS 'adds a row for dist_sample_agg';

CREATE AGGREGATE dist_sample_agg(draw float8) (
    SFUNC = _pool_sample_step, STYPE = internal, SSPACE = 1024,
    FINALFUNC = _pool_long_table_final, COMBINEFUNC = _pool_long_table_combine,
    SERIALFUNC = _pool_long_table_serialize, DESERIALFUNC = _pool_long_table_deserialize,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE dist_sample_agg(float8)
    IS 'a sample forecast from one row for each draw';

CREATE FUNCTION _pool_categorical_step(internal, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_categorical_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_categorical_step(internal, float8, float8)
    IS 'adds a row for dist_categorical_agg';

CREATE AGGREGATE dist_categorical_agg(point float8, prob float8) (
    SFUNC = _pool_categorical_step, STYPE = internal, SSPACE = 1024,
    FINALFUNC = _pool_long_table_final, COMBINEFUNC = _pool_long_table_combine,
    SERIALFUNC = _pool_long_table_serialize, DESERIALFUNC = _pool_long_table_deserialize,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE dist_categorical_agg(float8, float8)
    IS 'a categorical forecast from one row for each point';

CREATE FUNCTION _pool_histogram_step(internal, float8, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_histogram_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_histogram_step(internal, float8, float8, float8)
    IS 'adds a row for dist_histogram_agg';

CREATE AGGREGATE dist_histogram_agg(lower float8, upper float8, prob float8) (
    SFUNC = _pool_histogram_step, STYPE = internal, SSPACE = 1024,
    FINALFUNC = _pool_long_table_final, COMBINEFUNC = _pool_long_table_combine,
    SERIALFUNC = _pool_long_table_serialize, DESERIALFUNC = _pool_long_table_deserialize,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE dist_histogram_agg(float8, float8, float8)
    IS 'a histogram from one row for each bin; a gap between bins has probability zero';
