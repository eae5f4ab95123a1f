
-- The pools. NULL weights are equal, and a NULL component is absent.

CREATE FUNCTION tlp(components dist[], weights float8[] DEFAULT NULL) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_tlp' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION tlp(dist[], float8[]) IS
    'the traditional linear pool: the weighted mean of the CDFs';

CREATE FUNCTION slp(components dist[], weights float8[], c float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_slp' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION slp(dist[], float8[], float8) IS
    'the spread-adjusted linear pool: each component is scaled by c about its median';

CREATE FUNCTION blp(components dist[], weights float8[], alpha float8, beta float8) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_blp' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION blp(dist[], float8[], float8, float8) IS 'the beta-transformed linear pool';

CREATE FUNCTION glp(components dist[], weights float8[], link pool_link) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_make_glp' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION glp(dist[], float8[], pool_link) IS
    'the generalized linear pool: the weighted sum of the CDFs on the scale of the link';

-- Shorthands. Their bodies are bound now, so no search_path can change them, and are inlined.

CREATE FUNCTION tlp_cdf(components dist[], y float8)
    RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN cdf(tlp(components), y);
COMMENT ON FUNCTION tlp_cdf(dist[], float8) IS
    'short for cdf(tlp(components), y)';

CREATE FUNCTION tlp_pdf(components dist[], y float8)
    RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN pdf(tlp(components), y);
COMMENT ON FUNCTION tlp_pdf(dist[], float8) IS
    'short for pdf(tlp(components), y)';

CREATE FUNCTION tlp_cdf(components dist[], weights float8[], y float8)
    RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN cdf(tlp(components, weights), y);
COMMENT ON FUNCTION tlp_cdf(dist[], float8[], float8) IS
    'short for cdf(tlp(components, weights), y)';

CREATE FUNCTION tlp_pdf(components dist[], weights float8[], y float8)
    RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN pdf(tlp(components, weights), y);
COMMENT ON FUNCTION tlp_pdf(dist[], float8[], float8) IS
    'short for pdf(tlp(components, weights), y)';

CREATE FUNCTION slp_cdf(components dist[], weights float8[], c float8, y float8)
    RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN cdf(slp(components, weights, c), y);
COMMENT ON FUNCTION slp_cdf(dist[], float8[], float8, float8) IS
    'short for cdf(slp(components, weights, c), y)';

CREATE FUNCTION slp_pdf(components dist[], weights float8[], c float8, y float8)
    RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN pdf(slp(components, weights, c), y);
COMMENT ON FUNCTION slp_pdf(dist[], float8[], float8, float8) IS
    'short for pdf(slp(components, weights, c), y)';

CREATE FUNCTION blp_cdf(components dist[], weights float8[], alpha float8, beta float8, y float8)
    RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN cdf(blp(components, weights, alpha, beta), y);
COMMENT ON FUNCTION blp_cdf(dist[], float8[], float8, float8, float8) IS
    'short for cdf(blp(components, weights, alpha, beta), y)';

CREATE FUNCTION blp_pdf(components dist[], weights float8[], alpha float8, beta float8, y float8)
    RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN pdf(blp(components, weights, alpha, beta), y);
COMMENT ON FUNCTION blp_pdf(dist[], float8[], float8, float8, float8) IS
    'short for pdf(blp(components, weights, alpha, beta), y)';

CREATE FUNCTION glp_cdf(components dist[], weights float8[], link pool_link, y float8)
    RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN cdf(glp(components, weights, link), y);
COMMENT ON FUNCTION glp_cdf(dist[], float8[], pool_link, float8) IS
    'short for cdf(glp(components, weights, link), y)';

CREATE FUNCTION glp_pdf(components dist[], weights float8[], link pool_link, y float8)
    RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN pdf(glp(components, weights, link), y);
COMMENT ON FUNCTION glp_pdf(dist[], float8[], pool_link, float8) IS
    'short for pdf(glp(components, weights, link), y)';
