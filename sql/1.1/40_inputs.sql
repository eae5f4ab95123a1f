-- Forecasts as people hold them: CDFs, and categories with labels.

CREATE FUNCTION dist_cdf(points float8[], probs float8[]) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_cdf' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION dist_cdf(float8[], float8[]) IS
    'a forecast from P(Y <= point) at some points, joined linearly on the probit scale';

CREATE FUNCTION _pool_cdf_step(internal, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_cdf_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pool_cdf_step(internal, float8, float8)
    IS 'adds a row for dist_cdf_agg';

CREATE AGGREGATE dist_cdf_agg(point float8, prob float8) (
    SFUNC = _pool_cdf_step, STYPE = internal, SSPACE = 1024,
    FINALFUNC = _pool_long_table_final, COMBINEFUNC = _pool_long_table_combine,
    SERIALFUNC = _pool_long_table_serialize, DESERIALFUNC = _pool_long_table_deserialize,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE dist_cdf_agg(float8, float8)
    IS 'a forecast from one row for each point of its CDF';

CREATE FUNCTION pool_category(label text, labels text[]) RETURNS integer
    AS 'MODULE_PATHNAME', 'pool_pool_category' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION pool_category(text, text[]) IS
    'the position of a label from 1, ignoring case and outer white space; an unknown label is an error';
