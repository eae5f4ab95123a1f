-- The type pool_model in tables, and its readers.
BEGIN;
SELECT plan(21);

-- A BLP of named components, with weights in proportion to 1, 2, 3 and so on.
CREATE FUNCTION pg_temp.model_of(names text[], alpha float8) RETURNS pool_model LANGUAGE sql AS $$
    SELECT jsonb_build_object(
        'version', 1, 'method', 'blp', 'components', names,
        'coefficients', jsonb_agg(jsonb_build_object('parameter', 'weight', 'component', name, 'estimate', i))
            || jsonb_build_object('parameter', 'alpha', 'estimate', alpha, 'std_error', 0.5)
            || '{"parameter": "beta", "estimate": 0.30000000000000004}',
        'summary', '{"n": 9, "n_skipped": 0, "n_impossible": 0, "total_weight": 9, "log_score": null,
                     "parameters": 2, "iterations": 0, "converged": false}'::jsonb)::pool_model
    FROM unnest(names) WITH ORDINALITY AS n (name, i)
$$;

-- Short, compressed and out-of-line values, two of each.
CREATE TEMP TABLE models AS
SELECT k, alpha, pg_temp.model_of(ARRAY(SELECT 'm' || i FROM generate_series(1, k) AS i), alpha) AS m
FROM unnest('{1,3,150,1000}'::integer[]) AS k, unnest('{1.5,2.5}'::float8[]) AS alpha;

SET LOCAL extra_float_digits = -5;
SELECT ok(bool_and(m::text::pool_model = m), 'text loses nothing') FROM models;
SELECT ok(bool_and(m::jsonb::pool_model = m), 'jsonb loses nothing') FROM models;
RESET extra_float_digits;
SELECT ok(bool_and(m::text::jsonb = m::jsonb), 'the text is the JSON') FROM models;
SELECT is('null'::jsonb::pool_model, NULL, 'JSON''s null is NULL');

SELECT ok(bool_and((a.m = b.m) = ((a.k, a.alpha) = (b.k, b.alpha))
                   AND (a.m < b.m)::int + (a.m = b.m)::int + (a.m > b.m)::int = 1
                   AND (a.m < b.m) = (b.m > a.m) AND (a.m <= b.m) <> (a.m > b.m)
                   AND (a.m >= b.m) <> (a.m < b.m) AND (a.m <> b.m) <> (a.m = b.m)),
          'the operators make one total order')
FROM models AS a, models AS b;
SELECT ok(bool_and(pool_model_hash(m) = pool_model_hash(m::text::pool_model)),
          'the hash does not depend on how a value is stored')
FROM models;
SET LOCAL enable_sort = off;
SELECT is(count(*), 8::bigint, 'UNION by hashing')
FROM (SELECT m FROM models UNION SELECT m::text::pool_model FROM models) AS u;
RESET enable_sort;
SELECT is(count(DISTINCT m), 8::bigint, 'DISTINCT by sorting') FROM models, generate_series(1, 2);

SELECT ok(bool_and(pool_param(m, 'alpha') = alpha AND cardinality(pool_weights(m)) = k),
          'readers follow the model from row to row')
FROM generate_series(1, 3), models;
SELECT ok(bool_and(pool_predict(m, ARRAY[dist_named('m1', 'normal(0,1)')])
                   = blp(ARRAY[dist_named('m1', 'normal(0,1)')], '{1}', alpha, pool_param(m, 'beta'))),
          'and so does pool_predict')
FROM generate_series(1, 3), models;

CREATE TEMP TABLE one AS SELECT pg_temp.model_of('{b,a,B,c}', 2) AS m;
SELECT results_eq('SELECT c.* FROM one, pool_coef(m) AS c', $$VALUES
    ('weight', 'B', 0.3::float8, NULL::float8), ('weight', 'a', 0.2, NULL), ('weight', 'b', 0.1, NULL),
    ('weight', 'c', 0.4, NULL), ('alpha', NULL, 2, 0.5), ('beta', NULL, 0.30000000000000004, NULL)$$,
    'pool_coef lists the weights first, in the byte order of the names');
SELECT is(pool_weights(m), '{0.3,0.2,0.1,0.4}', 'pool_weights has the same order') FROM one;
SELECT is(pool_param(m, 'weight', 'b'), 0.1::float8, 'one component''s parameter') FROM one;
SELECT is(pool_param(m, 'alpha', 'b'), 2::float8, 'a shared parameter holds for each') FROM one;
SELECT is(pool_summary(m)::text, '(blp,4,9,0,0,,,,0,f)', 'a missing score is NULL') FROM one;
SELECT is_empty('SELECT pool_coef(NULL)', 'NULL has no coefficients');

SELECT ok(abs(cdf(pool_predict(m, ARRAY[dist_named('c', 'normal(1,1)'), NULL,
                                        dist_named('new', 'normal(9,1)'),
                                        dist_named('b', 'normal(0,2)')]), 0.5)
              - blp_cdf('{"normal(1,1)","normal(0,2)"}', '{0.8,0.2}', 2, 0.3, 0.5)) < 1e-15,
          'those present share the weight, and an unknown name is ignored')
FROM one;
SET LOCAL client_min_messages = error;
SELECT is(pool_predict(m, ARRAY[dist_named('new', 'normal(9,1)')]), NULL, 'no known name') FROM one;
RESET client_min_messages;
SELECT is(pool_predict(m, '{NULL,NULL}'), NULL, 'nobody present') FROM one;
SELECT is(pool_predict(m, '{}'), NULL, 'an empty array') FROM one;
SELECT is(pool_predict(NULL, '{"normal(0,1)"}'), NULL, 'no model');

SELECT * FROM finish();
ROLLBACK;
