
-- The diagnostics that need constant memory.

CREATE FUNCTION _pool_evaluate_final(pool_tally) RETURNS pool_evaluation
    AS 'MODULE_PATHNAME', 'pool_evaluate_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION _pool_evaluate_final(pool_tally)
    IS 'the final function of pool_evaluate';

CREATE FUNCTION _pool_evaluate_step(pool_tally, dist, float8) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_evaluate_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_evaluate_step(pool_tally, dist, float8)
    IS 'the state function of pool_evaluate';

CREATE AGGREGATE pool_evaluate(d dist, y float8) (
    SFUNC = _pool_evaluate_step, STYPE = pool_tally, SSPACE = 136, FINALFUNC = _pool_evaluate_final,
    COMBINEFUNC = _pool_tally_combine, PARALLEL = SAFE
);
COMMENT ON AGGREGATE pool_evaluate(dist, float8)
    IS 'mean scores, calibration and sharpness of forecasts d for outcomes y';

CREATE FUNCTION _pool_pit_histogram_final(pool_tally) RETURNS pool_pit_bin[]
    AS 'MODULE_PATHNAME', 'pool_pit_histogram_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION _pool_pit_histogram_final(pool_tally)
    IS 'the final function of pit_histogram';

CREATE FUNCTION _pool_pit_histogram_step(pool_tally, dist, float8) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_pit_histogram_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_pit_histogram_step(pool_tally, dist, float8)
    IS 'the state function of pit_histogram';

CREATE AGGREGATE pit_histogram(d dist, y float8) (
    SFUNC = _pool_pit_histogram_step, STYPE = pool_tally, SSPACE = 184, FINALFUNC = _pool_pit_histogram_final,
    COMBINEFUNC = _pool_tally_combine, PARALLEL = SAFE
);
COMMENT ON AGGREGATE pit_histogram(dist, float8)
    IS 'the histogram of the PIT in 10 bins, flat under calibration';

CREATE FUNCTION _pool_pit_histogram_step(pool_tally, dist, float8, integer) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_pit_histogram_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_pit_histogram_step(pool_tally, dist, float8, integer)
    IS 'the state function of pit_histogram';

CREATE AGGREGATE pit_histogram(d dist, y float8, bins integer) (
    SFUNC = _pool_pit_histogram_step, STYPE = pool_tally, SSPACE = 184, FINALFUNC = _pool_pit_histogram_final,
    COMBINEFUNC = _pool_tally_combine, PARALLEL = SAFE
);
COMMENT ON AGGREGATE pit_histogram(dist, float8, integer)
    IS 'the histogram of the PIT in equal bins, flat under calibration';

CREATE FUNCTION _pool_marginal_final(pool_tally) RETURNS pool_marginal_point[]
    AS 'MODULE_PATHNAME', 'pool_marginal_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION _pool_marginal_final(pool_tally)
    IS 'the final function of marginal_calibration';

CREATE FUNCTION _pool_marginal_step(pool_tally, dist, float8, float8[]) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_marginal_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_marginal_step(pool_tally, dist, float8, float8[])
    IS 'the state function of marginal_calibration';

CREATE AGGREGATE marginal_calibration(d dist, y float8, thresholds float8[]) (
    SFUNC = _pool_marginal_step, STYPE = pool_tally, SSPACE = 1024, FINALFUNC = _pool_marginal_final,
    COMBINEFUNC = _pool_tally_combine, PARALLEL = SAFE
);
COMMENT ON AGGREGATE marginal_calibration(dist, float8, float8[])
    IS 'the mean forecast CDF beside the share of outcomes at or below each threshold';

CREATE FUNCTION _pool_coverage_final(pool_tally) RETURNS pool_coverage_point[]
    AS 'MODULE_PATHNAME', 'pool_coverage_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION _pool_coverage_final(pool_tally)
    IS 'the final function of quantile_coverage';

CREATE FUNCTION _pool_coverage_step(pool_tally, dist, float8) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_coverage_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 30;
COMMENT ON FUNCTION _pool_coverage_step(pool_tally, dist, float8)
    IS 'the state function of quantile_coverage';

CREATE AGGREGATE quantile_coverage(d dist, y float8) (
    SFUNC = _pool_coverage_step, STYPE = pool_tally, SSPACE = 576, FINALFUNC = _pool_coverage_final,
    COMBINEFUNC = _pool_tally_combine, PARALLEL = SAFE
);
COMMENT ON AGGREGATE quantile_coverage(dist, float8)
    IS 'the share of PIT values at or below each of the forecast hubs'' 23 levels';

CREATE FUNCTION _pool_coverage_step(pool_tally, dist, float8, float8[]) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_coverage_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 30;
COMMENT ON FUNCTION _pool_coverage_step(pool_tally, dist, float8, float8[])
    IS 'the state function of quantile_coverage';

CREATE AGGREGATE quantile_coverage(d dist, y float8, levels float8[]) (
    SFUNC = _pool_coverage_step, STYPE = pool_tally, SSPACE = 576, FINALFUNC = _pool_coverage_final,
    COMBINEFUNC = _pool_tally_combine, PARALLEL = SAFE
);
COMMENT ON AGGREGATE quantile_coverage(dist, float8, float8[])
    IS 'the share of PIT values at or below each level';

CREATE FUNCTION _pool_reliability_final(pool_tally) RETURNS pool_reliability_bin[]
    AS 'MODULE_PATHNAME', 'pool_reliability_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION _pool_reliability_final(pool_tally)
    IS 'the final function of reliability_diagram';

CREATE FUNCTION _pool_reliability_step(pool_tally, float8, boolean, integer) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_reliability_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION _pool_reliability_step(pool_tally, float8, boolean, integer)
    IS 'the state function of reliability_diagram';

CREATE AGGREGATE reliability_diagram(p float8, outcome boolean, bins integer) (
    SFUNC = _pool_reliability_step, STYPE = pool_tally, SSPACE = 504, FINALFUNC = _pool_reliability_final,
    COMBINEFUNC = _pool_tally_combine, PARALLEL = SAFE
);
COMMENT ON AGGREGATE reliability_diagram(float8, boolean, integer)
    IS 'how often the event happened, in equal bins of its forecast probability';
