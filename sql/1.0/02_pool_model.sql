
-- The type of fitted models.

CREATE TYPE pool_model;

CREATE FUNCTION pool_model_in(cstring) RETURNS pool_model
    AS 'MODULE_PATHNAME', 'pool_pool_model_in'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pool_model_in(cstring) IS 'reads the text form of a model';

CREATE FUNCTION pool_model_out(pool_model) RETURNS cstring
    AS 'MODULE_PATHNAME', 'pool_pool_model_out'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pool_model_out(pool_model) IS 'writes the text form of a model';

-- Stable, as names travel in the client's encoding.
CREATE FUNCTION pool_model_recv(internal) RETURNS pool_model
    AS 'MODULE_PATHNAME', 'pool_pool_model_recv'
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION pool_model_recv(internal) IS 'reads the binary form of a model';

CREATE FUNCTION pool_model_send(pool_model) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pool_pool_model_send'
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION pool_model_send(pool_model) IS 'writes the binary form of a model';

CREATE TYPE pool_model (
    INPUT = pool_model_in, OUTPUT = pool_model_out, RECEIVE = pool_model_recv, SEND = pool_model_send,
    INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = extended
);
COMMENT ON TYPE pool_model IS 'a fitted model: its estimates and a summary of the fit';

CREATE FUNCTION pool_model_from_jsonb(jsonb) RETURNS pool_model
    AS 'MODULE_PATHNAME', 'pool_pool_model_from_jsonb'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION pool_model_from_jsonb(jsonb) IS 'the cast from jsonb to pool_model';

CREATE FUNCTION pool_model_to_jsonb(pool_model) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pool_pool_model_to_jsonb'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION pool_model_to_jsonb(pool_model) IS 'the cast from pool_model to jsonb';

CREATE CAST (jsonb AS pool_model) WITH FUNCTION pool_model_from_jsonb(jsonb) AS ASSIGNMENT;
COMMENT ON CAST (jsonb AS pool_model) IS 'from the object that is the text form';
CREATE CAST (pool_model AS jsonb) WITH FUNCTION pool_model_to_jsonb(pool_model) AS ASSIGNMENT;
COMMENT ON CAST (pool_model AS jsonb) IS 'to the object that is the text form';
