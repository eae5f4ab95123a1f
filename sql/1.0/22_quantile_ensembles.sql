
-- Quantile forecasts made level by level from components of any shape.

CREATE FUNCTION quantile_mean(components dist[], levels float8[] DEFAULT NULL,
                              weights float8[] DEFAULT NULL) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_quantile_mean' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION quantile_mean(dist[], float8[], float8[]) IS
    'the weighted mean of the components'' quantiles at each level';

CREATE FUNCTION quantile_median(components dist[], levels float8[] DEFAULT NULL) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_quantile_median' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION quantile_median(dist[], float8[]) IS
    'the median of the components'' quantiles at each level';
