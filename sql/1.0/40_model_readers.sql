
-- Reading a model, and predicting from a fitted pool.

CREATE TYPE pool_model_summary AS (
    method text,
    components integer,
    n bigint,
    n_skipped bigint,
    n_impossible bigint,
    log_score float8,
    aic float8,
    bic float8,
    iterations integer,
    converged boolean
);
COMMENT ON TYPE pool_model_summary IS 'what pool_summary says of a fit';

CREATE FUNCTION pool_summary(model pool_model) RETURNS pool_model_summary
    AS 'MODULE_PATHNAME', 'pool_pool_summary'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pool_summary(pool_model) IS
    'the method, the rows used, the mean log score, AIC, BIC and convergence of a fit';

CREATE FUNCTION pool_coef(model pool_model)
    RETURNS TABLE (parameter text, component text, estimate float8, std_error float8)
    AS 'MODULE_PATHNAME', 'pool_pool_coef'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10 ROWS 10;
COMMENT ON FUNCTION pool_coef(pool_model) IS 'the estimates of a model, with their standard errors';

CREATE FUNCTION pool_weights(model pool_model) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'pool_pool_weights'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION pool_weights(pool_model) IS
    'the weights of a model, by position or in the byte order of the names';

CREATE FUNCTION pool_param(model pool_model, parameter text) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_pool_param'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION pool_param(pool_model, text) IS 'the estimate of one parameter of a model';

CREATE FUNCTION pool_param(model pool_model, parameter text, component text) RETURNS float8
    AS 'MODULE_PATHNAME', 'pool_pool_param'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION pool_param(pool_model, text, text) IS
    'the estimate of a parameter for one component, given by its name or its position';

CREATE FUNCTION pool_predict(model pool_model, components dist[]) RETURNS dist
    AS 'MODULE_PATHNAME', 'pool_pool_predict'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pool_predict(pool_model, dist[]) IS
    'the forecast that a fitted pool makes of these components';
