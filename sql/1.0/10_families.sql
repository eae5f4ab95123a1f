
-- Constructors of forecasts from parameters.

CREATE FUNCTION dist_normal(mean float8, stddev float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_normal' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_normal(float8, float8) IS
    'a normal forecast; a zero stddev gives a point mass';

CREATE FUNCTION dist_student_t(location float8, scale float8, df float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_student_t' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_student_t(float8, float8, float8) IS
    'a Student t forecast; scale is not the standard deviation';

CREATE FUNCTION dist_logistic(location float8, scale float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_logistic' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_logistic(float8, float8) IS 'a logistic forecast';

CREATE FUNCTION dist_laplace(location float8, scale float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_laplace' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_laplace(float8, float8) IS 'a Laplace, or double exponential, forecast';

CREATE FUNCTION dist_two_piece_normal(mode float8, left_scale float8, right_scale float8)
    RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_two_piece_normal' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_two_piece_normal(float8, float8, float8) IS
    'two half normals joined at the mode, as in a fan chart';

CREATE FUNCTION dist_lognormal(meanlog float8, sdlog float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_lognormal' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_lognormal(float8, float8) IS 'a forecast whose logarithm is normal';

CREATE FUNCTION dist_gamma(shape float8, scale float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_gamma' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_gamma(float8, float8) IS 'a gamma forecast with mean shape * scale';

CREATE FUNCTION dist_exponential(scale float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_exponential' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_exponential(float8) IS 'an exponential forecast with mean scale';

CREATE FUNCTION dist_weibull(shape float8, scale float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_weibull' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_weibull(float8, float8) IS 'a Weibull forecast';

CREATE FUNCTION dist_beta(alpha float8, beta float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_beta' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_beta(float8, float8) IS 'a beta forecast on [0, 1]';

CREATE FUNCTION dist_uniform(lower float8, upper float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_uniform' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_uniform(float8, float8) IS 'a uniform forecast';

CREATE FUNCTION dist_gev(location float8, scale float8, shape float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_gev' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_gev(float8, float8, float8) IS
    'a generalized extreme value forecast; a positive shape is a heavy upper tail';

CREATE FUNCTION dist_gpd(location float8, scale float8, shape float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_gpd' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_gpd(float8, float8, float8) IS
    'a generalized Pareto forecast; a positive shape is a heavy upper tail';

CREATE FUNCTION dist_bernoulli(p float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_bernoulli' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_bernoulli(float8) IS 'a yes/no forecast with P(Y = 1) = p';

CREATE FUNCTION dist_binomial(trials float8, p float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_binomial' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_binomial(float8, float8) IS 'a binomial forecast of a count';

CREATE FUNCTION dist_poisson(mean float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_poisson' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_poisson(float8) IS 'a Poisson forecast of a count';

CREATE FUNCTION dist_negative_binomial(mean float8, size float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_negative_binomial' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_negative_binomial(float8, float8) IS
    'a forecast of a count with variance mean + mean^2 / size';

CREATE FUNCTION dist_point(x float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_point' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION dist_point(float8) IS 'a forecast that is certain of x';

CREATE FUNCTION dist_normal_array(means float8[], stddevs float8[]) RETURNS dist[]
    AS 'MODULE_PATHNAME', 'pool_dist_normal_array'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION dist_normal_array(float8[], float8[]) IS
    'normal components from two arrays; a NULL item makes its component absent';
