
-- Reading a forecast, and its two main scores. The costs are those of a simple family, and of a
-- pool where that needs root finding or quadrature.

CREATE FUNCTION cdf(d dist, x float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_cdf' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION cdf(dist, float8) IS 'P(Y <= x)';

CREATE FUNCTION survival(d dist, x float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_survival' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION survival(dist, float8) IS 'P(Y > x), accurate far into the upper tail';

CREATE FUNCTION pdf(d dist, x float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_pdf' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION pdf(dist, float8) IS 'the mass at x if there is one, else the density';

CREATE FUNCTION quantile(d dist, level float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_quantile' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION quantile(dist, float8) IS 'the smallest x with cdf(d, x) >= level';

CREATE FUNCTION quantiles(d dist, levels float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'pool_quantiles' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION quantiles(dist, float8[]) IS 'the quantile at each of the levels';

CREATE FUNCTION dist_mean(d dist) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_dist_mean' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION dist_mean(dist) IS
    'the mean; infinite where it diverges, NULL where it is undefined';

CREATE FUNCTION dist_median(d dist) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_dist_median' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION dist_median(dist) IS 'the quantile at level 0.5';

CREATE FUNCTION dist_variance(d dist) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_dist_variance' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION dist_variance(dist) IS
    'the variance; infinite where it diverges, NULL where it is undefined';

CREATE FUNCTION dist_stddev(d dist) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_dist_stddev' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION dist_stddev(dist) IS 'the square root of the variance';

CREATE FUNCTION pit(d dist, y float8, v float8 DEFAULT 0.5) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_pit' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION pit(dist, float8, float8) IS
    'the probability integral transform, at the share v of a point mass at y';

CREATE FUNCTION log_score(d dist, y float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_log_score' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION log_score(dist, float8) IS 'ln pdf(d, y); higher is better';

CREATE FUNCTION crps(d dist, y float8, lower float8 DEFAULT NULL, upper float8 DEFAULT NULL)
    RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_crps' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION crps(dist, float8, float8, float8) IS
    'the continuous ranked probability score, over a range if given; lower is better';
