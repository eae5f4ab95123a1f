
-- Forecasts made from one other forecast.

CREATE FUNCTION dist_truncated(d dist, lower float8 DEFAULT NULL, upper float8 DEFAULT NULL)
    RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_truncated' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION dist_truncated(dist, float8, float8) IS
    'Y given lower <= Y <= upper; a NULL bound means none';

CREATE FUNCTION dist_censored(d dist, lower float8 DEFAULT NULL, upper float8 DEFAULT NULL)
    RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_censored' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION dist_censored(dist, float8, float8) IS
    'Y clamped to the bounds, which gain point masses; a NULL bound means none';

CREATE FUNCTION dist_affine(d dist, shift float8, scale float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_affine' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION dist_affine(dist, float8, float8) IS 'shift + scale * Y, for a positive scale';

CREATE FUNCTION dist_rounded(d dist, unit float8 DEFAULT 1) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_rounded' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION dist_rounded(dist, float8) IS 'Y rounded to the nearest multiple of unit';

CREATE FUNCTION dist_named(name text, d dist) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_named' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION dist_named(text, dist) IS
    'the same forecast with a label, by which fits match components';

CREATE FUNCTION dist_name(d dist) RETURNS text
    AS 'MODULE_PATHNAME', 'pool_dist_name' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_name(dist) IS 'the label that dist_named gave a forecast, or NULL';
