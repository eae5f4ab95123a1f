-- Forecasts on another scale.

CREATE TYPE pool_transform AS ENUM ('log', 'log1p', 'sqrt', 'exp', 'expm1', 'square');
COMMENT ON TYPE pool_transform IS 'an increasing function that moves a forecast to another scale';

CREATE FUNCTION dist_transformed(d dist, transform pool_transform) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_transformed' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION dist_transformed(dist, pool_transform) IS
    'the forecast of g(Y); log1p, sqrt and square first move negative values to 0';
