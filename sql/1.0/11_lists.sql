
-- Constructors of forecasts from lists.

CREATE FUNCTION dist_categorical(points float8[], probs float8[]) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_categorical' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION dist_categorical(float8[], float8[]) IS
    'a forecast of given points with given probabilities';

CREATE FUNCTION dist_histogram(edges float8[], probs float8[]) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_histogram' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION dist_histogram(float8[], float8[]) IS
    'a forecast that is uniform within each bin';

CREATE FUNCTION dist_quantiles(levels float8[], quantiles float8[], rearrange boolean DEFAULT false)
    RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_quantiles' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION dist_quantiles(float8[], float8[], boolean) IS
    'a forecast from quantiles, joined linearly on the probit scale';

CREATE FUNCTION dist_sample(draws float8[]) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_sample' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION dist_sample(float8[]) IS
    'the empirical distribution of the draws; NULL draws are skipped';

CREATE FUNCTION dist_kernel(draws float8[]) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_kernel' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION dist_kernel(float8[]) IS
    'a Gaussian kernel at each draw, with the bandwidth of the normal reference rule';

CREATE FUNCTION dist_kernel(draws float8[], bandwidth float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_kernel' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION dist_kernel(float8[], float8) IS
    'a Gaussian kernel at each draw, whose standard deviation is the bandwidth';
