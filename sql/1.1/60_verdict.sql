-- The ranks of ensembles, and one judgement of calibration for every kind of forecast.

CREATE FUNCTION _pool_rank_histogram_final(pool_tally) RETURNS pool_pit_bin[]
    AS 'MODULE_PATHNAME', 'pool_rank_histogram_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION _pool_rank_histogram_final(pool_tally)
    IS 'the final function of rank_histogram';

CREATE FUNCTION _pool_rank_histogram_step(pool_tally, dist, float8) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_rank_histogram_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_rank_histogram_step(pool_tally, dist, float8)
    IS 'the state function of rank_histogram';

CREATE AGGREGATE rank_histogram(d dist, y float8) (
    SFUNC = _pool_rank_histogram_step, STYPE = pool_tally, SSPACE = 184, FINALFUNC = _pool_rank_histogram_final,
    COMBINEFUNC = _pool_tally_combine, PARALLEL = SAFE
);
COMMENT ON AGGREGATE rank_histogram(dist, float8)
    IS 'the histogram of the outcome''s rank among the draws in 10 bins, flat under calibration';

CREATE FUNCTION _pool_rank_histogram_step(pool_tally, dist, float8, integer) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_rank_histogram_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_rank_histogram_step(pool_tally, dist, float8, integer)
    IS 'the state function of rank_histogram';

CREATE AGGREGATE rank_histogram(d dist, y float8, bins integer) (
    SFUNC = _pool_rank_histogram_step, STYPE = pool_tally, SSPACE = 184, FINALFUNC = _pool_rank_histogram_final,
    COMBINEFUNC = _pool_tally_combine, PARALLEL = SAFE
);
COMMENT ON AGGREGATE rank_histogram(dist, float8, integer)
    IS 'the histogram of the outcome''s rank among the draws in equal bins, flat under calibration';

CREATE TYPE pool_verdict AS (
	n bigint,
	verdict text,
	detail text
);
COMMENT ON TYPE pool_verdict IS 'a judgement of calibration, and a sentence with the figure behind it';

CREATE FUNCTION _pool_verdict_final(pool_tally) RETURNS pool_verdict
    AS 'MODULE_PATHNAME', 'pool_verdict_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_verdict_final(pool_tally)
    IS 'the final function of calibration_verdict';

CREATE FUNCTION _pool_verdict_step(pool_tally, dist, float8) RETURNS pool_tally
    AS 'MODULE_PATHNAME', 'pool_verdict_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 40;
COMMENT ON FUNCTION _pool_verdict_step(pool_tally, dist, float8)
    IS 'the state function of calibration_verdict';

CREATE AGGREGATE calibration_verdict(d dist, y float8) (
    SFUNC = _pool_verdict_step, STYPE = pool_tally, SSPACE = 3112, FINALFUNC = _pool_verdict_final,
    COMBINEFUNC = _pool_tally_combine, PARALLEL = SAFE
);
COMMENT ON AGGREGATE calibration_verdict(dist, float8)
    IS 'whether forecasts d are calibrated for outcomes y, or else in what way they are off';
