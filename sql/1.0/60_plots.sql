
-- Plots as SVG, and the report as HTML.

CREATE FUNCTION pool_plot(x pool_pit_bin[], title text DEFAULT '') RETURNS text
    AS 'MODULE_PATHNAME', 'pool_plot_pit_histogram' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pool_plot(pool_pit_bin[], text)
    IS 'draws a PIT histogram as SVG';

CREATE FUNCTION pool_plot(x pool_marginal_point[], title text DEFAULT '', n bigint DEFAULT 0)
    RETURNS text
    AS 'MODULE_PATHNAME', 'pool_plot_marginal' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pool_plot(pool_marginal_point[], text, bigint)
    IS 'draws a marginal calibration as SVG, with a band if given the number of cases n';

CREATE FUNCTION pool_plot(x pool_coverage_point[], title text DEFAULT '', n bigint DEFAULT 0)
    RETURNS text
    AS 'MODULE_PATHNAME', 'pool_plot_coverage' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pool_plot(pool_coverage_point[], text, bigint)
    IS 'draws a quantile coverage as SVG, with a band if given the number of cases n';

CREATE FUNCTION pool_plot(x pool_reliability_bin[], title text DEFAULT '') RETURNS text
    AS 'MODULE_PATHNAME', 'pool_plot_reliability' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pool_plot(pool_reliability_bin[], text)
    IS 'draws a reliability diagram as SVG';

CREATE FUNCTION pool_plot(x dist[], title text DEFAULT '') RETURNS text
    AS 'MODULE_PATHNAME', 'pool_plot_forecasts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pool_plot(dist[], text)
    IS 'draws the densities and point masses of forecasts as SVG';

CREATE FUNCTION pool_plot(x pool_model, title text DEFAULT '') RETURNS text
    AS 'MODULE_PATHNAME', 'pool_plot_weights' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pool_plot(pool_model, text)
    IS 'draws a model''s weights with their 95% intervals as SVG';

CREATE FUNCTION _pool_report_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_report_combine' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_report_combine(internal, internal)
    IS 'merges two states of pool_report';

CREATE FUNCTION _pool_report_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pool_report_serialize' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_report_serialize(internal)
    IS 'packs a state of pool_report for the leader';

CREATE FUNCTION _pool_report_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_report_deserialize' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_report_deserialize(bytea, internal)
    IS 'unpacks a state of pool_report from a worker';

CREATE FUNCTION _pool_report_step(internal, text, dist, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pool_report_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION _pool_report_step(internal, text, dist, float8)
    IS 'the state function of pool_report';

CREATE FUNCTION _pool_report_final(internal) RETURNS text
    AS 'MODULE_PATHNAME', 'pool_report_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION _pool_report_final(internal)
    IS 'the final function of pool_report';

CREATE AGGREGATE pool_report(label text, d dist, y float8) (
    SFUNC = _pool_report_step, STYPE = internal, SSPACE = 4096, FINALFUNC = _pool_report_final,
    COMBINEFUNC = _pool_report_combine, SERIALFUNC = _pool_report_serialize,
    DESERIALFUNC = _pool_report_deserialize, PARALLEL = SAFE
);
COMMENT ON AGGREGATE pool_report(text, dist, float8)
    IS 'a self-contained HTML page that ranks the labels and shows their calibration';
