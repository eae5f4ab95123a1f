-- What models and the component fits say about bad input.
\set SHOW_CONTEXT never
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE fits AS
SELECT tlp_fit(ARRAY[dist_normal(0, 1), dist_normal(1, 1)], sin(i)) AS by_position,
       tlp_fit(ARRAY[dist_named('a', dist_normal(0, 1)), dist_named('b', dist_normal(1, 1))], sin(i)) AS by_name,
       dress_fit(cos(i), sin(i)) AS dress, bma_fit(ARRAY[cos(i), sqrt(i)], sin(i)) AS bma,
       ma_fit(sin(i * i) ORDER BY i) AS ma
FROM generate_series(1, 50) AS i;

-- Reading a model in.
SELECT 'blp'::text::pool_model;
SELECT '[]'::jsonb::pool_model;
SELECT (dress::jsonb || '{"version": 3}')::pool_model FROM fits;
SELECT (dress::jsonb || '{"method": "ols"}')::pool_model FROM fits;
SELECT (dress::jsonb || '{"method": "ma"}')::pool_model FROM fits;
SELECT (dress::jsonb || '{"link": "logit"}')::pool_model FROM fits;
SELECT (dress::jsonb - 'summary')::pool_model FROM fits;
SELECT (dress::jsonb #- '{coefficients,0}')::pool_model FROM fits;
SELECT jsonb_set(dress::jsonb, '{coefficients,2,estimate}', '0')::pool_model FROM fits;
SELECT jsonb_set(dress::jsonb, '{summary,n}', '1.5')::pool_model FROM fits;
SELECT jsonb_set(ma::jsonb, '{coefficients,0,estimate}', '2')::pool_model FROM fits;
SELECT jsonb_set(by_name::jsonb, '{coefficients,0,component}', '"c"')::pool_model FROM fits;
SELECT jsonb_set(by_position::jsonb, '{coefficients,0,estimate}', '-1')::pool_model FROM fits;

-- Reading its parts.
SELECT pool_param(dress, 'alpha') FROM fits;
SELECT pool_param(by_name, 'weight') FROM fits;
SELECT pool_param(by_name, 'weight', 'c') FROM fits;
SELECT pool_weights(ma) FROM fits;

-- Predicting.
SELECT pool_predict(bma, '{"normal(0,1)"}') FROM fits;
SELECT dress_predict(ma, 1) FROM fits;
SELECT series_predict(by_name, 1) OVER () FROM fits;
SELECT pool_predict(by_position, '{"normal(0,1)"}') FROM fits;
SELECT pool_predict(by_position, ARRAY[dist_named('a', dist_point(0))]) FROM fits;
SELECT pool_predict(by_name, '{"normal(0,1)"}') FROM fits;
SELECT pool_predict(by_name, array_fill(dist_named('a', dist_point(0)), '{2}')) FROM fits;
SELECT bma_predict(bma, '{1,2,3}') FROM fits;
SELECT bma_predict(bma, '{1,NaN}') FROM fits;
SELECT dress_predict(dress, 'Infinity') FROM fits;
SELECT series_predict(ma, 'NaN') OVER () FROM fits;

-- Fitting.
SELECT dress_fit('NaN', 1);
SELECT bma_fit('{1,Infinity}', 1);
SELECT bma_fit('{1,2}', 1, -1, NULL);
SELECT bma_fit(array_fill(1, ARRAY[i]), 1) FROM generate_series(1, 2) AS i;
SELECT bma_fit(array_fill(1, '{1001}'), 1);
SELECT bma_fit('{1,2}', 1, '{"symmetric": true}');
SELECT bma_fit('{1,2}', 1, '{"groups": [1, 1, 2]}');
SELECT bma_fit('{1,2}', 1, jsonb_build_object('shrinkage', i)) FROM generate_series(1, 2) AS i;
SELECT garch_fit('NaN');
SELECT garch_fit(1, '{"innovations": "laplace"}');
SELECT ma_fit(1, '{"ma": true}');
SELECT garch_fit(i, jsonb_build_object('ma', i = 1)) FROM generate_series(1, 2) AS i;
SELECT garch_fit(1e200 * (-1) ^ i) FROM generate_series(1, 50) AS i;

-- One warning, however many groups have no maximum.
SELECT count(m) FROM (SELECT dress_fit(i, i) AS m FROM generate_series(1, 9) AS i GROUP BY i % 3) AS f;
