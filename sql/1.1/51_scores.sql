-- Scores of an interval, of classes and of several variables, and the test for short records.

CREATE FUNCTION interval_score(d dist, y float8, coverage float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_interval_score' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION interval_score(dist, float8, float8) IS
    'Winkler''s score of the central interval with this coverage';

CREATE FUNCTION multiclass_brier_score(d dist, y float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_multiclass_brier_score' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION multiclass_brier_score(dist, float8) IS
    'the squared errors of the probabilities of all classes, summed: from 0 to 2';

CREATE FUNCTION energy_score(draws float8[], y float8[]) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_energy_score' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION energy_score(float8[], float8[]) IS
    'the CRPS of several variables at once; draws has one row for each draw';

CREATE FUNCTION variogram_score(draws float8[], y float8[], power float8 DEFAULT 0.5) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_variogram_score' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION variogram_score(float8[], float8[], float8) IS
    'how far the differences between variables are from those forecast; draws has one row for each draw';

CREATE FUNCTION _pool_score_test_step(internal, float8, float8, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_score_test_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION _pool_score_test_step(internal, float8, float8, integer, boolean)
    IS 'the state function of score_test';

CREATE AGGREGATE score_test(score_a float8, score_b float8, lag integer, small_sample boolean) (
    SFUNC = _pool_score_test_step, STYPE = internal, SSPACE = 8192, FINALFUNC = _pool_score_test_final,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE score_test(float8, float8, integer, boolean)
    IS 'the Diebold-Mariano test of score_a - score_b, corrected for a short record if asked; use ORDER BY';
