-- What the pool fits say about bad input, and when they warn.
\set SHOW_CONTEXT never
\pset format unaligned
\pset tuples_only on

CREATE TEMP VIEW cases AS
SELECT i, sin(i) AS y, ARRAY[dist_normal(0, 1), dist_normal(1, 1)] AS components,
       ARRAY[dist_named('a', dist_normal(0, 1)), dist_named('b', dist_normal(1, 1))] AS named
FROM generate_series(1, 20) AS i;

-- Arguments.
SELECT tlp_fit(components, 'NaN') FROM cases;
SELECT tlp_fit(components, 'Infinity') FROM cases;
SELECT tlp_fit(components, y, -1, NULL) FROM cases;
SELECT tlp_fit(components, y, 1e308, NULL) FROM cases;
SELECT tlp_fit(ARRAY[components, components], y) FROM cases;

-- Matching components.
SELECT tlp_fit(components[1:i], y) FROM cases;
SELECT tlp_fit(components || named, y) FROM cases;
SELECT tlp_fit(CASE WHEN i < 5 THEN named ELSE components END, y) FROM cases;
SELECT tlp_fit(named || named[2], y) FROM cases;

-- Options.
SELECT tlp_fit(components, y, '[]') FROM cases;
SELECT tlp_fit(components, y, '{"symmetric": true}') FROM cases;
SELECT blp_fit(components, y, '{"symmetric": "yes"}') FROM cases;
SELECT slp_fit(components, y, '{"spread": "each"}') FROM cases;
SELECT glp_fit(components, y, '{"link": "log"}') FROM cases;
SELECT tlp_fit(components, y, '{"weights": "same"}') FROM cases;
SELECT tlp_fit(components, y, '{"weights": []}') FROM cases;
SELECT tlp_fit(components, y, '{"weights": [1]}') FROM cases;
SELECT tlp_fit(components, y, '{"weights": [1, -1]}') FROM cases;
SELECT tlp_fit(components, y, '{"weights": [0, 0]}') FROM cases;
SELECT tlp_fit(components, y, '{"weights": {"a": 1}}') FROM cases;
SELECT tlp_fit(named, y, '{"weights": [1, 1]}') FROM cases;
SELECT tlp_fit(named, y, '{"weights": {"a": 1, "B": 1}}') FROM cases;
SELECT tlp_fit(components, y, '{"groups": 1}') FROM cases;
SELECT tlp_fit(components, y, '{"groups": [1, true]}') FROM cases;
SELECT tlp_fit(components, y, '{"shrinkage": -1}') FROM cases;
SELECT tlp_fit(components, y, '{"max_iterations": 0.5}') FROM cases;
SELECT tlp_fit(components, y, '{"tolerance": 0}') FROM cases;
SELECT tlp_fit(components, y, jsonb_build_object('shrinkage', i)) FROM cases;

-- Forecasts that a method cannot take.
SELECT slp_fit(ARRAY[dist_poisson(2)], 1);
SELECT slp_fit(ARRAY[dist_normal(0, 1), dist_uniform(0, 2)], 1);
SELECT glp_fit(ARRAY[dist_bernoulli(0), dist_bernoulli(0.5)], 1);
SELECT glp_fit(ARRAY[dist_bernoulli(1), dist_bernoulli(0.5)], 0, '{"link": "geometric"}');

SET pool.max_fit_memory = '64kB';
SELECT blp_fit(components, y) FROM cases, generate_series(1, 100);
RESET pool.max_fit_memory;

-- Each warning comes once in a query, and again in the next.
SELECT count(a), count(b)
FROM (SELECT blp_fit(components, y) AS a, blp_fit(named, y) AS b FROM cases GROUP BY i) AS fits;
SELECT count((SELECT blp_fit(components, y) FROM cases WHERE i = j)) FROM generate_series(1, 5) AS j;
SELECT count(model)
FROM (SELECT tlp_fit(ARRAY[dist_uniform(0, 12)], i) AS model FROM cases GROUP BY i % 4) AS fits;
SELECT tlp_fit(ARRAY[dist_point(0)], 1) IS NULL;

-- A long fit stops when it is cancelled.
SET statement_timeout = '300ms';
SELECT blp_fit(ARRAY(SELECT dist_normal(sin(j), 1 + j / 1000.0) FROM generate_series(1, 1000) AS j), y)
FROM cases, generate_series(1, 2000);
