-- For panels whose forecasters come and go, and now and then send something absurd.

CREATE FUNCTION pool_screen(components dist[], fence float8 DEFAULT 3) RETURNS dist[]
    AS 'MODULE_PATHNAME', 'pool_pool_screen' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION pool_screen(dist[], float8) IS
    'the components, with NULL for those that lie far from the rest';

CREATE FUNCTION pool_weights(model pool_model, components dist[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'pool_row_weights' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pool_weights(pool_model, dist[]) IS
    'the weights that a model gives to one row''s components, in their order';
