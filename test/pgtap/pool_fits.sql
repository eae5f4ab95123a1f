-- The pool fits: answers known in closed form, options, and rows at the edge of what is possible.
BEGIN;
\ir ../lib/models.sql
\ir ../lib/near.sql
\ir ../lib/kernels.sql
SET LOCAL client_min_messages = error;
SELECT no_plan();

CREATE TEMP TABLE raw AS
SELECT i, a, b, c, a + b + c + pg_temp.noise(i, 4) AS y, 1 + i % 3 AS w
FROM generate_series(1, 300) AS i,
     pg_temp.noise(i, 1) AS a, pg_temp.noise(i, 2) AS b, pg_temp.noise(i, 3) AS c;

CREATE TEMP TABLE cases AS
SELECT 'normal' AS shape, i, w, y, ARRAY[dist_normal(a, 1.7), dist_normal(b, 1.8), dist_normal(c, 1.6)] AS components
FROM raw UNION ALL
SELECT 'ragged', i, w, y, ARRAY[CASE WHEN i % 3 > 0 THEN dist_student_t(a, 1.5, 6) END,
                                CASE WHEN i % 4 > 0 THEN dist_logistic(b, 1) END,
                                CASE WHEN i % 5 > 0 THEN dist_kernel(ARRAY[c - 1, c + 1], 1.3) END]
FROM raw UNION ALL
SELECT 'counts', i, w, greatest(0, round(y + 3)),
       ARRAY[dist_poisson(3 * exp(a / 3)), CASE WHEN i % 4 > 0 THEN dist_negative_binomial(3 * exp(b / 3), 9) END,
             dist_rounded(dist_censored(dist_normal(c + 3, 1.7), 0, NULL))]
FROM raw UNION ALL
SELECT 'mixed', i, w, greatest(-1, y),
       ARRAY[dist_normal(a, 1.7), dist_censored(dist_logistic(b, 1), -1, NULL),
             dist_censored(dist_normal(c, 1.6), -1, NULL)]
FROM raw;

CREATE FUNCTION pg_temp.fit(method text, source text, options jsonb DEFAULT NULL, weight text DEFAULT '1')
RETURNS pool_model LANGUAGE plpgsql AS $$
DECLARE
    model pool_model;
BEGIN
    EXECUTE format('SELECT %s_fit(components, y, %s, $1) FROM (%s) AS source', method, weight, source)
    INTO model USING options;
    RETURN model;
END $$;

CREATE TEMP VIEW methods AS SELECT unnest('{tlp,slp,blp,glp}'::text[]) AS method;
CREATE TEMP VIEW normal AS SELECT * FROM cases WHERE shape = 'normal';
CREATE TEMP TABLE plain AS SELECT method, pg_temp.fit(method, 'TABLE normal') AS model FROM methods;

-- Closed forms.
SELECT unnest(ARRAY[pg_temp.near(estimate, 0.3, 1e-12, 'disjoint components get their frequencies'),
                    pg_temp.near(std_error, sqrt(0.3 * 0.7 / 100), 1e-6, 'with the binomial error')])
FROM (SELECT tlp_fit(ARRAY[dist_uniform(0, 1), dist_uniform(2, 3)], 0.5 + 2 * (i > 30)::int) AS model
      FROM generate_series(1, 100) AS i) AS fit, pool_coef(model) WHERE component = '1';
SELECT pg_temp.near((pool_weights(tlp_fit(ARRAY[dist_point(0), dist_point(1)], (i > 3)::int, '{"shrinkage": 4}')))[1],
                    (3 + 2) / (10 + 4.0), 1e-12, 'shrinkage counts as further cases')
FROM generate_series(1, 10) AS i;
SELECT pg_temp.near(pool_param(slp_fit(components[1:1], y), 'c'),
                    sqrt(avg(((y - dist_mean(components[1])) / 1.7) ^ 2)), 1e-12, 'one normal''s c is the RMS of z')
FROM normal;
SELECT pg_temp.near((pool_weights(glp_fit(components[1:1], y)))[1],
                    1 / sqrt(avg(((y - dist_mean(components[1])) / 1.7) ^ 2)), 1e-12, 'and its probit weight the inverse')
FROM normal;
SELECT pg_temp.near((pool_weights(glp_fit(components[1:1], y, '{"link": "geometric"}')))[1],
                    -1 / avg(ln(cdf(components[1], y))), 1e-12, 'a geometric weight is an exponential rate')
FROM normal;

-- Every option, on every shape of forecast.
CREATE TEMP TABLE fits AS
SELECT method, shape, own || common AS options,
       pg_temp.fit(method, format('SELECT * FROM cases WHERE shape = %L', shape), own || common, 'w') AS model
FROM (VALUES ('tlp', '{}'::jsonb), ('slp', '{}'), ('slp', '{"spread": "per_component"}'), ('blp', '{}'),
             ('blp', '{"symmetric": true}'), ('glp', '{}'), ('glp', '{"link": "linear"}'),
             ('glp', '{"link": "harmonic"}'), ('glp', '{"link": "geometric"}'), ('glp', '{"link": "logit"}')
     ) AS variants (method, own),
     unnest('{normal,ragged,counts,mixed}'::text[]) AS shape,
     (VALUES ('{}'::jsonb), ('{"weights": "equal"}'), ('{"weights": [0.5, 0.8, 0]}'),
             ('{"groups": ["x", "y", "x"]}'), ('{"shrinkage": 30}')) AS commons (common)
WHERE method <> 'slp' OR shape IN ('normal', 'ragged');

SELECT is_empty($$SELECT method, shape, options FROM fits WHERE NOT (pool_summary(model)).converged$$, 'all converge');
SELECT is_empty($$
    SELECT method, shape, options FROM fits JOIN cases USING (shape), log_score(pool_predict(model, components), y) AS score
    GROUP BY method, shape, options, model
    HAVING (abs(sum(w * score) / sum(w) FILTER (WHERE score IS NOT NULL) - (pool_summary(model)).log_score) < 1e-11) IS NOT TRUE
$$, 'a summary has the weighted mean score of the predictions');
SELECT ok(bool_and((pool_summary(other.model)).log_score >= (pool_summary(linear.model)).log_score),
          'no SLP or BLP is below the TLP')
FROM fits AS other JOIN fits AS linear ON (linear.method, linear.shape, linear.options) = ('tlp', other.shape, other.options - '{spread,symmetric}'::text[])
WHERE other.method IN ('slp', 'blp') AND NOT other.options ? 'shrinkage';
SELECT ok(bool_and(pool_weights(model) = array_fill(1 / 3.0::float8, ARRAY[3])), 'equal weights')
FROM fits WHERE options ->> 'weights' = 'equal';
SELECT ok(bool_and(pool_weights(model) = CASE WHEN method = 'glp' AND coalesce(options ->> 'link', '') NOT IN ('linear', 'harmonic')
                                              THEN '{0.5,0.8,0}' ELSE pool_weights(tlp) END),
          'fixed weights are divided by their sum where the link asks it')
FROM fits, (SELECT tlp_fit(components, y, '{"weights": [0.5, 0.8, 0]}') AS tlp FROM normal) AS t
WHERE jsonb_typeof(options -> 'weights') = 'array';
SELECT ok(bool_and((pool_weights(model))[1] = (pool_weights(model))[3]), 'a group shares its weight')
FROM fits WHERE options ? 'groups';
SELECT ok(bool_and(pool_param(model, 'alpha') = pool_param(model, 'beta')), 'symmetric ties the shapes')
FROM fits WHERE options ? 'symmetric';
SELECT results_eq($$
    SELECT round((aic + 2 * 600 * log_score) / 2)::int FROM fits, pool_summary(model)
    WHERE shape = 'normal' AND (fits.method, options) IN (('blp', '{}'), ('blp', '{"symmetric": true, "weights": "equal"}'),
        ('glp', '{}'), ('slp', '{"spread": "per_component", "groups": ["x", "y", "x"]}'), ('tlp', '{"weights": "equal"}'))
    ORDER BY fits.method, options
$$, ARRAY[4, 1, 3, 4, 0], 'the AIC counts the free parameters');
SELECT ok(pg_temp.model_distance(pg_temp.fit(method, 'TABLE normal', '{"shrinkage": 1e300}'),
                                 pg_temp.fit(method, 'TABLE normal', '{"groups": [1, 1, 1]}')) < 1e-9,
          method || ': boundless shrinkage gives equal weights')
FROM methods;
SELECT is((iterations, converged)::text, '(1,f)', methods.method || ' stops at max_iterations')
FROM methods, pool_summary(pg_temp.fit(method, 'TABLE normal', '{"max_iterations": 1, "tolerance": 1e-20}'));
SELECT ok(loose.converged AND loose.iterations < tight.iterations AND tight.log_score - loose.log_score < 1e-2, 'tolerance')
FROM pool_summary(pg_temp.fit('blp', 'TABLE normal', '{"tolerance": 1e-2}')) AS loose,
     pool_summary(pg_temp.fit('blp', 'TABLE normal')) AS tight;

-- What must not matter.
SELECT ok(pg_temp.model_distance(pg_temp.fit(method, 'TABLE normal', NULL, 'w'),
                                 pg_temp.fit(method, 'SELECT * FROM normal, generate_series(1, w)'), 1) < 1e-9,
          method || ': a case weight repeats its row')
FROM methods;
SELECT ok(pg_temp.model_distance(pg_temp.fit(method, 'TABLE normal', NULL, weight), model) < 1e-10,
          method || ': case weights of ' || weight)
FROM plain, unnest('{1e-310,1e-200,1e300}'::text[]) AS weight;
SELECT ok(pg_temp.model_distance(scaled, model, 1) < 1e-10
          AND abs((pool_summary(scaled)).log_score + ln(scale) - (pool_summary(model)).log_score) < 1e-11,
          method || ': data scaled by ' || scale)
FROM plain, unnest('{1e-9,1e9,1e-200,1e200}'::float8[]) AS scale,
     pg_temp.fit(method, format('SELECT y * s AS y, dist_normal_array(ARRAY[a * s, b * s, c * s], ARRAY[1.7 * s, 1.8 * s, 1.6 * s]) '
                                'AS components FROM raw, CAST(%L AS float8) AS s', scale)) AS scaled;
SELECT ok(pg_temp.model_distance(pg_temp.fit(method, 'SELECT * FROM normal ORDER BY y'), model, 1) < 1e-10,
          method || ' in another order, on ' || set_config('pool.kernel', kernel, true))
FROM plain, pg_temp.kernels() AS kernel;
RESET pool.kernel;

-- Names.
CREATE TEMP VIEW named AS
SELECT y, array_agg(dist_named((ARRAY['B', 'a', 'b'])[place], d) ORDER BY pg_temp.noise(i, place::int)) AS components
FROM cases, unnest(components) WITH ORDINALITY AS u (d, place) WHERE shape = 'ragged' AND d IS NOT NULL GROUP BY i, y;
SELECT ok((SELECT max(abs(p - q)) < 1e-10 FROM unnest(
               pool_weights(pg_temp.fit(method, 'TABLE named', by_name)),
               pool_weights(pg_temp.fit(method, $$SELECT * FROM cases WHERE shape = 'ragged'$$, by_position))) AS u (p, q)),
          format('%s %s: names in any order match positions in byte order', method, by_name))
FROM methods, (VALUES ('{}'::jsonb, '{}'::jsonb), ('{"groups": {"b": 1, "B": 1}}', '{"groups": [1, 2, 1]}'),
                      ('{"weights": {"a": 0, "b": 1, "B": 2}}', '{"weights": [2, 0, 1]}')) AS o (by_name, by_position);

-- Rows that are skipped or left out.
SELECT is(pg_temp.fit(method, 'SELECT * FROM normal WHERE false'), NULL, method || ' of no rows') FROM methods;
SELECT is(blp_fit(components, NULL), NULL, 'only skipped rows') FROM normal;
SELECT is(tlp_fit(ARRAY[dist_point(0)], 1), NULL, 'only impossible rows');
SELECT is((n, n_skipped)::text, '(1,5)', 'NULLs, empty arrays and weight zero are skipped')
FROM pool_summary((SELECT tlp_fit(c::dist[], y, w, o::jsonb) FROM (VALUES
    (NULL, 0, 1, NULL), ('{}', 0, 1, '{}'), ('{NULL,NULL}', 0, 1, '{}'), ('{point(0)}', 0, 1, '{"shrinkage": 1}'),
    ('{point(0)}', 0, NULL, NULL), ('{point(0)}', 0, 0, '{"shrinkage": 1}')) AS v (c, y, w, o)));
SELECT is(n_impossible, expected::bigint, counts.method || ' counts impossible rows')
FROM (VALUES ('tlp', 1), ('blp', 3), ('glp', 3)) AS counts (method, expected),
     pool_summary(pg_temp.fit(method, $$SELECT ARRAY[dist_uniform(0, 1), dist_beta(1, 1)] AS components, y
                                        FROM unnest('{0,1,2,0.3,0.5,0.6}'::float8[]) AS y$$));
SELECT is(n_impossible, 1::bigint, 'an infinite density is left out')
FROM pool_summary((SELECT tlp_fit(ARRAY[dist_gamma(0.5, 1), dist_normal(0, 1)], y) FROM generate_series(0, 3) AS y));

-- Boundaries and degenerate data.
SELECT is((estimate, std_error)::text, '(0,)', method || ': a useless component ends at exactly zero')
FROM methods, pool_coef(pg_temp.fit(method, 'SELECT y, components || dist_normal(-dist_mean(components[1]) - y, 2) AS components FROM normal'))
WHERE component = '4';
SELECT is((pool_weights(pg_temp.fit(method, 'SELECT y, array_append(components, NULL) AS components FROM normal')))[4], 0::float8,
          method || ': so does one that is never present')
FROM methods;
SELECT ok(s.converged AND abs(s.log_score - (pool_summary(model)).log_score) < 1e-12
          AND abs(w[1] + w[4] - (pool_weights(model))[1]) < 1e-9 AND abs(w[1] - w[4]) < 1e-9
          AND ARRAY(SELECT std_error IS NULL FROM pool_coef(twice) WHERE parameter = 'weight') = '{t,f,f,t}',
          plain.method || ': identical components split a weight, and have no standard error')
FROM plain, pg_temp.fit(method, 'SELECT y, components || components[1] AS components FROM normal') AS twice,
     pool_summary(twice) AS s, pool_weights(twice) AS w;
SELECT ok(s.converged AND abs(s.log_score - avg(log_score(pool_predict(model, normal.components), y + 100 * (i = 7)::int))) < 1e-10,
          s.method || ' with an outlier at 60 standard deviations')
FROM methods, pg_temp.fit(method, 'SELECT components, y + 100 * (i = 7)::int AS y FROM normal') AS model,
     pool_summary(model) AS s, normal GROUP BY s.method, s.converged, s.log_score;
SELECT ok(s.converged = (s.method <> 'blp') AND abs(s.log_score - log_score(pool_predict(model, one.components), y)) < 1e-8,
          s.method || ' of one row is usable')
FROM methods, pg_temp.fit(method, 'SELECT components[1:1], y FROM normal WHERE i = 1') AS model,
     pool_summary(model) AS s, (SELECT components[1:1], y FROM normal WHERE i = 1) AS one;
SELECT ok(NOT (pool_summary(pg_temp.fit(method, $$SELECT ARRAY[dist_bernoulli(p)] AS components, (p > 0.5)::int AS y
                                                  FROM unnest('{0.2,0.3,0.6,0.9}'::float8[]) AS p$$))).converged,
          method || ': separated outcomes have no maximum')
FROM unnest('{blp,glp}'::text[]) AS method;

-- The first rows have only two poor components, and want them in the ratio 1 to 3.
SELECT ok((pool_summary(model)).converged AND w[2] > 0 AND w[3] < 1e-9 AND abs(w[3] / w[2] - 3) < 1e-6,
          'weights that vanish in a fixed ratio')
FROM (SELECT tlp_fit(ARRAY[CASE WHEN i > 8 THEN dist_point(0) END, dist_point(1), dist_point(2)],
                     CASE WHEN i <= 2 THEN 1 WHEN i <= 8 THEN 2 ELSE 0 END) AS model
      FROM generate_series(1, 20) AS i) AS fit, pool_weights(model) AS w;

-- Limits.
SELECT ok(s.converged AND s.components = 1000, 'a thousand components')
FROM pool_summary((SELECT tlp_fit(ARRAY(SELECT dist_normal(j / 125.0 - 4, 1) FROM generate_series(1, 1000) AS j), y)
                   FROM raw WHERE i <= 30)) AS s;
SELECT throws_ok($$SELECT tlp_fit(ARRAY[dist_named(i::text, dist_point(0))], 0) FROM generate_series(1, 1001) AS i$$,
                 '54000', NULL, 'but no more names');
SET LOCAL pool.max_fit_memory = '64kB';
SELECT throws_ok($$SELECT blp_fit(components, y) FROM normal, generate_series(1, 10)$$, '53400', NULL, 'pool.max_fit_memory');
SELECT lives_ok($$SELECT blp_fit(components, y) FROM normal, generate_series(1, 10) AS g GROUP BY g$$, 'holds for each group');

CREATE TEMP VIEW mixed_rows AS
SELECT i, CASE i WHEN 51 THEN '{NULL}' ELSE components END AS components, CASE WHEN i <> 52 THEN y END AS y, (i <> 53)::integer AS weight
FROM cases WHERE shape = 'normal' AND i <= 53 ORDER BY i;
SELECT is((SELECT blp_fit(components, y, weight, CASE WHEN i <= 50 THEN '{"symmetric": true}'::jsonb END) FROM mixed_rows),
          (SELECT blp_fit(components, y, weight, '{"symmetric": true}') FROM mixed_rows),
          'rows skipped for any reason may have other options');

SELECT * FROM finish();
ROLLBACK;
