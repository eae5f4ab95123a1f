-- What EMOS and the log pool say about bad input.
\set SHOW_CONTEXT never
\pset format unaligned
\pset tuples_only on
SELECT emos_fit('{1}', NULL, 1, '{"family": "gamma"}');
SELECT emos_fit('{1}', NULL, 1, '{"link": "logit"}');
SELECT emos_fit('{1}', NULL, 1, '{"censored": true}');
SELECT emos_fit('{1}', NULL, 1, '{"censored": 0, "truncated": 0}');
SELECT emos_fit('{1}', NULL, 1, '{"score": "crps", "truncated": 0}');
SELECT emos_fit('{1}', NULL, 1, '{"score": "crps", "family": "student_t"}');
SELECT emos_fit('{1}', NULL, -0.1, '{"censored": 0}');
SELECT emos_fit('{NaN}', NULL, 1);
SELECT emos_fit('{1}', '{Infinity}', 1);
SELECT emos_fit('{1}', NULL, 'NaN');
SELECT emos_fit('{1}', NULL, 1, -1, NULL);
SELECT emos_fit('{{1,2},{3,4}}', NULL, 1);
SELECT emos_fit(array_fill(1, '{100}'), '{1}', 1);
SELECT emos_fit(array_fill(1, ARRAY[i]), NULL, 1) FROM generate_series(1, 2) AS i;
SELECT emos_fit('{1}', array_fill(1, ARRAY[i]), 1) FROM generate_series(0, 1) AS i;
SELECT emos_fit('{1}', NULL, 1, jsonb_build_object('censored', -i)) FROM generate_series(1, 2) AS i;
SELECT (pool_summary(emos_fit('{1}', NULL, 1))).converged;
SELECT (pool_summary(emos_fit(ARRAY[i], NULL, 0, '{"censored": 0}'))).converged FROM generate_series(1, 9) AS i;
SELECT emos_predict(emos_fit(ARRAY[i], NULL, sin(i)), '{1,2}', NULL) FROM generate_series(1, 9) AS i;
SELECT emos_predict(emos_fit(ARRAY[i], NULL, 9 * i + sin(i)), '{1e308}', NULL) FROM generate_series(1, 9) AS i;
SELECT emos_predict(dress_fit(i, sin(i)), '{1}', NULL) FROM generate_series(1, 9) AS i;
SELECT pool_predict(emos_fit(ARRAY[i], NULL, sin(i)), '{point(1)}') FROM generate_series(1, 9) AS i;
SELECT log_pool('{"normal(0,1)"}');
SELECT log_pool('{bernoulli(0),bernoulli(1)}');
SELECT log_pool('{bernoulli(0.5)}', '{-1}');
SELECT log_pool('{bernoulli(0.5)}', '{0}');
SELECT log_pool('{bernoulli(0.5)}', '{1,1}');
SELECT log_pool_fit('{poisson(1)}', 1);
SELECT log_pool_fit('{bernoulli(0),bernoulli(0.5)}', 1);
SELECT log_pool_fit('{bernoulli(0.5)}', 1, '{"link": "logit"}');
