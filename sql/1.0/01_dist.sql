-- The type of forecasts.

CREATE TYPE dist;

CREATE FUNCTION dist_in(cstring) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_dist_in' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION dist_in(cstring) IS 'reads the text form of a forecast';

CREATE FUNCTION dist_out(dist) RETURNS cstring
    AS 'MODULE_PATHNAME', 'pool_dist_out' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION dist_out(dist) IS 'writes the text form of a forecast';

-- Stable, as names travel in the client's encoding.
CREATE FUNCTION dist_recv(internal) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_dist_recv' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION dist_recv(internal) IS 'reads the binary form of a forecast';

CREATE FUNCTION dist_send(dist) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pool_dist_send' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION dist_send(dist) IS 'writes the binary form of a forecast';

CREATE TYPE dist (
    INPUT = dist_in, OUTPUT = dist_out, RECEIVE = dist_recv, SEND = dist_send,
    INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = extended
);
COMMENT ON TYPE dist IS 'a probability forecast of one number, of any shape';

CREATE TYPE pool_link AS ENUM ('linear', 'harmonic', 'geometric', 'probit', 'logit');
COMMENT ON TYPE pool_link IS 'the scale on which a generalized pool averages its components'' CDFs';

CREATE FUNCTION dist_from_jsonb(jsonb) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_dist_from_jsonb' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION dist_from_jsonb(jsonb) IS 'the cast from jsonb to dist';

CREATE FUNCTION dist_to_jsonb(dist) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pool_dist_to_jsonb' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION dist_to_jsonb(dist) IS 'the cast from dist to jsonb';

CREATE CAST (jsonb AS dist) WITH FUNCTION dist_from_jsonb(jsonb) AS ASSIGNMENT;
COMMENT ON CAST (jsonb AS dist) IS 'from an object with a family and its constructor''s arguments';
CREATE CAST (dist AS jsonb) WITH FUNCTION dist_to_jsonb(dist) AS ASSIGNMENT;
COMMENT ON CAST (dist AS jsonb) IS 'to an object with the family and its constructor''s arguments';
