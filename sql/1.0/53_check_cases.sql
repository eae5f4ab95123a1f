
-- The diagnostics that keep every case.

CREATE FUNCTION _pool_entries_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_entries_combine' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_entries_combine(internal, internal)
    IS 'merges two states of a diagnostic that keeps every case';

CREATE FUNCTION _pool_entries_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pool_entries_serialize' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_entries_serialize(internal)
    IS 'packs a state of a diagnostic that keeps every case for the leader';

CREATE FUNCTION _pool_entries_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_entries_deserialize' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_entries_deserialize(bytea, internal)
    IS 'unpacks a state of a diagnostic that keeps every case from a worker';

CREATE FUNCTION _pool_pit_test_step(internal, dist, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_pit_test_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_pit_test_step(internal, dist, float8)
    IS 'the state function of pit_test';

CREATE FUNCTION _pool_pit_test_final(internal) RETURNS pool_uniformity_test
    AS 'MODULE_PATHNAME', 'pool_pit_test_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_pit_test_final(internal)
    IS 'the final function of pit_test';

CREATE AGGREGATE pit_test(d dist, y float8) (
    SFUNC = _pool_pit_test_step, STYPE = internal, SSPACE = 8192, FINALFUNC = _pool_pit_test_final,
    COMBINEFUNC = _pool_entries_combine, SERIALFUNC = _pool_entries_serialize,
    DESERIALFUNC = _pool_entries_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE pit_test(dist, float8)
    IS 'the Kolmogorov-Smirnov test of the PIT against uniformity';

CREATE FUNCTION _pool_corp_step(internal, float8, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_corp_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION _pool_corp_step(internal, float8, boolean)
    IS 'the state function of reliability_diagram and brier_decomposition';

CREATE FUNCTION _pool_corp_diagram_final(internal) RETURNS pool_reliability_bin[]
    AS 'MODULE_PATHNAME', 'pool_corp_diagram_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_corp_diagram_final(internal)
    IS 'the final function of reliability_diagram';

CREATE AGGREGATE reliability_diagram(p float8, outcome boolean) (
    SFUNC = _pool_corp_step, STYPE = internal, SSPACE = 8192, FINALFUNC = _pool_corp_diagram_final,
    COMBINEFUNC = _pool_entries_combine, SERIALFUNC = _pool_entries_serialize,
    DESERIALFUNC = _pool_entries_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE reliability_diagram(float8, boolean)
    IS 'how often the event happened at each forecast probability, by isotonic regression (CORP)';

CREATE FUNCTION _pool_brier_final(internal) RETURNS pool_brier_parts
    AS 'MODULE_PATHNAME', 'pool_brier_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_brier_final(internal)
    IS 'the final function of brier_decomposition';

CREATE AGGREGATE brier_decomposition(p float8, outcome boolean) (
    SFUNC = _pool_corp_step, STYPE = internal, SSPACE = 8192, FINALFUNC = _pool_brier_final,
    COMBINEFUNC = _pool_entries_combine, SERIALFUNC = _pool_entries_serialize,
    DESERIALFUNC = _pool_entries_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE brier_decomposition(float8, boolean)
    IS 'the mean Brier score with its miscalibration, discrimination and uncertainty (CORP)';

CREATE FUNCTION _pool_score_test_final(internal) RETURNS pool_difference_test
    AS 'MODULE_PATHNAME', 'pool_score_test_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_score_test_final(internal)
    IS 'the final function of score_test';

CREATE FUNCTION _pool_score_test_step(internal, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_score_test_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION _pool_score_test_step(internal, float8, float8)
    IS 'the state function of score_test';

CREATE AGGREGATE score_test(score_a float8, score_b float8) (
    SFUNC = _pool_score_test_step, STYPE = internal, SSPACE = 8192, FINALFUNC = _pool_score_test_final,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE score_test(float8, float8)
    IS 'the Diebold-Mariano test of score_a - score_b, for independent cases';

CREATE FUNCTION _pool_score_test_step(internal, float8, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_score_test_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION _pool_score_test_step(internal, float8, float8, integer)
    IS 'the state function of score_test';

CREATE AGGREGATE score_test(score_a float8, score_b float8, lag integer) (
    SFUNC = _pool_score_test_step, STYPE = internal, SSPACE = 8192, FINALFUNC = _pool_score_test_final,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE score_test(float8, float8, integer)
    IS 'the Diebold-Mariano test of score_a - score_b, allowing for correlation up to a lag; use ORDER BY';

CREATE FUNCTION _pool_tournament_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_tournament_combine' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_tournament_combine(internal, internal)
    IS 'merges two states of relative_skill';

CREATE FUNCTION _pool_tournament_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pool_tournament_serialize' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_tournament_serialize(internal)
    IS 'packs a state of relative_skill for the leader';

CREATE FUNCTION _pool_tournament_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_tournament_deserialize' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_tournament_deserialize(bytea, internal)
    IS 'unpacks a state of relative_skill from a worker';

CREATE FUNCTION _pool_relative_skill_step(internal, text, text, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_relative_skill_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _pool_relative_skill_step(internal, text, text, float8)
    IS 'the state function of relative_skill';

CREATE FUNCTION _pool_relative_skill_final(internal) RETURNS pool_skill[]
    AS 'MODULE_PATHNAME', 'pool_relative_skill_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION _pool_relative_skill_final(internal)
    IS 'the final function of relative_skill';

CREATE AGGREGATE relative_skill(model text, task text, score float8) (
    SFUNC = _pool_relative_skill_step, STYPE = internal, SSPACE = 65536, FINALFUNC = _pool_relative_skill_final,
    COMBINEFUNC = _pool_tournament_combine, SERIALFUNC = _pool_tournament_serialize,
    DESERIALFUNC = _pool_tournament_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE relative_skill(text, text, float8)
    IS 'each model''s geometric mean ratio of scores to all models, on the tasks that they share';
