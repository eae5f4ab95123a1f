
-- Scores of quantiles, events and ensembles. For all of them lower is better.

CREATE FUNCTION fair_crps(draws float8[], y float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_fair_crps' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION fair_crps(float8[], float8) IS
    'the CRPS of an ensemble without its finite-size bias; NULL draws are skipped';

CREATE FUNCTION pinball_loss(d dist, y float8, level float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_pinball_loss' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION pinball_loss(dist, float8, float8) IS
    'the quantile loss at one level; lower is better';

CREATE FUNCTION wis(d dist, y float8, levels float8[] DEFAULT NULL) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_wis' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 200;
COMMENT ON FUNCTION wis(dist, float8, float8[]) IS
    'the weighted interval score, by default over the forecast''s own levels or the hubs'' 23; lower is better';

CREATE TYPE pool_wis_parts AS (
    dispersion float8,
    overprediction float8,
    underprediction float8
);
COMMENT ON TYPE pool_wis_parts IS 'three parts that sum to a weighted interval score';

CREATE FUNCTION wis_parts(d dist, y float8, levels float8[] DEFAULT NULL) RETURNS pool_wis_parts
    AS 'MODULE_PATHNAME', 'pool_wis_parts' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 200;
COMMENT ON FUNCTION wis_parts(dist, float8, float8[]) IS
    'the weighted interval score as dispersion, overprediction and underprediction';

CREATE FUNCTION brier_score(d dist, y float8, threshold float8 DEFAULT 0) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_brier_score' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION brier_score(dist, float8, float8) IS
    'the squared error of the probability that Y exceeds the threshold; lower is better';

CREATE FUNCTION interval_covers(d dist, y float8, coverage float8) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pool_interval_covers' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION interval_covers(dist, float8, float8) IS
    'whether y is in the central interval with this coverage, ends included';
