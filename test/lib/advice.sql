-- Follows pool_compare's advice from the first half of some cases, and scores the second half.
-- `query` gives components, y, issued and known. The ratio is of the CRPS to that of equal weights.
CREATE FUNCTION pg_temp.follow_advice(query text, options jsonb,
                                      OUT advice text, OUT has_model boolean, OUT ratio float8)
LANGUAGE plpgsql SET client_min_messages = error AS $$
BEGIN
    EXECUTE format('CREATE TABLE advised AS SELECT *, percent_rank() OVER (ORDER BY issued) < 0.5 AS is_first
                    FROM (%s) AS cases', query);
    CREATE VIEW first_half AS SELECT components, y::float8 FROM advised WHERE is_first;
    SELECT c.method || ' ' || c.options INTO STRICT advice
    FROM unnest((SELECT pool_compare(components, y, issued, known, options) FROM advised WHERE is_first)) AS c,
         LATERAL (SELECT pool_register('advised', 'first_half', c.method, c.options) WHERE recommended) AS job;
    PERFORM pool_refit('advised');
    SELECT bool_and(model IS NOT NULL),
           avg(crps(coalesce(pool_predict(model, components), tlp(components)), y))
           / avg(crps(tlp(components), y))
    INTO has_model, ratio
    FROM advised, pool_current('advised') AS model WHERE NOT is_first;
    PERFORM pool_unregister('advised');
    DROP VIEW first_half;
    DROP TABLE advised;
END $$;

-- Two tests, one for each score.
CREATE FUNCTION pg_temp.check_advice(query text) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT ok(has_model AND ratio <= 1.03,
              format('by the %s score, %s has %s times the CRPS of equal weights', score, advice, ratio::real))
    FROM unnest('{log,crps}'::text[]) AS score, pg_temp.follow_advice(query, jsonb_build_object('score', score))
$$;
