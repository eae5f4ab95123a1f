-- The aggregates that make a forecast from one row for each level, draw, category or bin.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT no_plan();

CREATE FUNCTION pg_temp.made(call text, rows text) RETURNS dist LANGUAGE plpgsql AS $$
DECLARE
    d dist;
BEGIN
    EXECUTE format('SELECT %s FROM (VALUES %s) AS v', call, rows) INTO d;
    RETURN d;
END
$$;

CREATE TEMP TABLE calls (kind, call) AS VALUES
    ('quantiles', 'dist_quantiles_agg(column1, column2)'),
    ('rearranged', 'dist_quantiles_agg(column1, column2, column3)'),
    ('sample', 'dist_sample_agg(column1)'),
    ('categorical', 'dist_categorical_agg(column1, column2)'),
    ('histogram', 'dist_histogram_agg(column1, column2, column3)');

SELECT is(pg_temp.made(call, rows), expected::dist, kind || ': ' || what)
FROM calls JOIN (VALUES
    ('quantiles', 'any order', '(0.9, 3), (0.1, 1), (0.5, 2)', 'quantiles([0.1,0.5,0.9],[1,2,3])'),
    ('quantiles', 'copies', '(0.1, 1), (0.9, 3), (0.1, 1)', 'quantiles([0.1,0.9],[1,3])'),
    ('quantiles', 'two spellings of a level', '(0.15000000000000002, 1), (0.15, 1), (0.9, 3)',
     'quantiles([0.15,0.9],[1,3])'),
    ('quantiles', 'NULLs', '(0.1, 1), (NULL, 7), (0.5, NULL), (0.9, 3)', 'quantiles([0.1,0.9],[1,3])'),
    ('quantiles', 'no rows', '(0.5, NULL::float8)', NULL),
    ('rearranged', 'crossing', '(0.1, 3, true), (0.9, 1, true)', 'quantiles([0.1,0.9],[1,3])'),
    ('sample', 'ties and a missing member', '(3), (NULL), (1), (3)', 'sample([1,3,3])'),
    ('sample', 'real', '(0.5::real)', 'sample([0.5])'),
    ('categorical', 'per cent', '(2, 75), (1, 25)', 'categorical([1,2],[0.25,0.75])'),
    ('categorical', 'cases to count', '(1, 1), (2, 1), (2, 1), (2, 1)', 'categorical([1,2],[0.25,0.75])'),
    ('categorical', 'a point in two parts', '(1, 0.125), (1, 0.375), (2, 0.5)', 'categorical([1,2],[0.5,0.5])'),
    ('categorical', 'a tie, in per cent', '(1, 25), (1, 25), (2, 75)', 'categorical([1,2],[0.4,0.6])'),
    ('categorical', 'a tie', '(1, 0.25), (1, 0.25), (2, 0.75)', 'categorical([1,2],[0.4,0.6])'),
    ('categorical', 'every row copied', '(1, 25), (2, 75), (1, 25), (2, 75)', 'categorical([1,2],[0.25,0.75])'),
    ('categorical', 'equal parts that sum to 1', '(1, 0.0078125), (1, 0.0078125), (2, 0.984375)',
     'categorical([1,2],[0.015625,0.984375])'),
    ('histogram', 'a gap', '(3, 4, 0.75), (0, 1, 0.25)', 'histogram([0,1,3,4],[0.25,0,0.75])'),
    ('histogram', 'a sum of 0.98', '(0, 1, 0.49), (1, 2, 0.49)', 'histogram([0,1,2],[0.5,0.5])'),
    ('histogram', 'every row copied', '(0, 1, 25), (1, 2, 75), (0, 1, 25), (1, 2, 75)',
     'histogram([0,1,2],[0.25,0.75])'),
    ('histogram', 'one row copied', '(0, 1, 0.3), (0, 1, 0.3), (1, 2, 0.7)', 'histogram([0,1,2],[0.3,0.7])'),
    ('histogram', 'edges made by arithmetic', '(0.2, 0.2::float8 + 0.1, 1), (0.3, 0.4, 1)',
     'histogram([0.2,0.3,0.4],[0.5,0.5])'),
    ('histogram', 'an edge that was a real', '(13, 13.1::real::float8, 1), (13.1, 14, 1)',
     'histogram([13,13.1,14],[0.5,0.5])'),
    ('histogram', 'a true gap far from zero', '(1e9, 1e9 + 1, 1), (1e9 + 2, 1e9 + 3, 1)',
     'histogram([1000000000,1000000001,1000000002,1000000003],[0.5,0,0.5])'),
    ('histogram', 'an open bin with nothing in it', '(0, 1, 1), (1, NULL, 0)', 'histogram([0,1],[1])'),
    ('histogram', 'open bins', '(3, NULL, 1), (1, 3, 2), (NULL, 1, 1)',
     'open_histogram([-Infinity,1,3,Infinity],[0.25,0.5,0.25],2,2)'),
    ('histogram', 'an open bin, copied', '(0, 1, 0.5), (1, NULL, 0.5), (1, NULL, 0.5)',
     'open_histogram([0,1,Infinity],[0.5,0.5],0,1)'),
    ('histogram', 'open bins across gaps', '(NULL, 0, 1), (1, 5, 1), (6, 9, 1), (10, NULL, 1)',
     'open_histogram([-Infinity,0,1,5,6,9,10,Infinity],[0.25,0,0.25,0,0.25,0,0.25],4,3)'),
    ('histogram', 'an open bin at an edge that was a real', '(12.5, 13.1::real::float8, 1), (13.1, NULL, 1)',
     'histogram([12.5,13.1,Infinity],[0.5,0.5])'),
    ('histogram', 'a NULL probability', '(0, 1, 1), (1, 2, NULL)', 'histogram([0,1],[1])')
) AS cases (kind, what, rows, expected) USING (kind);

SELECT throws_ok(format('SELECT pg_temp.made(%L, %L)', call, rows), code, message, kind || ': ' || message)
FROM calls JOIN (VALUES
    ('quantiles', '(5, 1), (95, 2)', '22023', 'level must be between 0 and 1, not 5'),
    ('quantiles', '(0.5, 1), (0.5, 1)', '22023', 'a quantile forecast needs at least two levels'),
    ('quantiles', '(0.1, 1), (0.1, 2), (0.9, 3)', '22023', 'a level must have only one quantile'),
    ('quantiles', '(0.1, 2), (0.9, 1)', '22023', 'quantiles must not decrease'),
    ('rearranged', '(0.1, 1, true), (0.9, 2, false)', '22023',
     'rearrange must be the same in every row of a forecast'),
    ('sample', $$('NaN'::float8)$$, '22023', 'draw must not be NaN'),
    ('sample', $$('Infinity'::float8)$$, '22023', 'draw must be finite'),
    ('categorical', '(1, -0.1), (2, 1)', '22023', 'prob must not be negative'),
    ('categorical', '(1, 0), (2, 0)', '22023', 'probs must not all be zero'),
    ('histogram', '(0, 2, 1), (1, 3, 1)', '22000', 'bins must not overlap'),
    ('histogram', '(0, 1, 0.2), (0, 1, 0.3), (1, 2, 0.5)', '22000', 'a bin must have only one row'),
    ('histogram', '(1, 1, 1)', '22023', 'lower must be less than upper'),
    ('histogram', '(0, 2, 0.9), (1, NULL, 0.1)', '22000', 'bins must not overlap'),
    ('histogram', '(0, NULL::float8, 0.9), (1, NULL, 0.1)', '22000', 'bins must not overlap'),
    ('histogram', '(NULL, 0, 0.9), (1, NULL, 0.1)', '22023', 'an open bin needs a closed bin next to it')
) AS cases (kind, rows, code, message) USING (kind);

SELECT throws_ok('SELECT dist_sample_agg(i) FROM (SELECT generate_series(0, 1000000)) AS s (i)',
                 '54000', 'too many draws');

SELECT results_eq(
    $$SELECT dist_sample_agg(x) OVER w, dist_categorical_agg(x, 1) OVER w
      FROM unnest(ARRAY[3, 1, 2]) WITH ORDINALITY AS v (x, i) WINDOW w AS (ORDER BY i ROWS 1 PRECEDING)$$,
    $$VALUES ('sample([3])'::dist, 'categorical([3],[1])'::dist),
             ('sample([1,3])', 'categorical([1,3],[0.5,0.5])'),
             ('sample([1,2])', 'categorical([1,2],[0.5,0.5])')$$,
    'they work in a moving window');

-- Each group's rows are spread over the table, and one group has only NULLs.
CREATE TABLE long_rows AS
SELECT i % 7 AS task, i AS x, (i + 0.5) / 20000 AS level, NULLIF(i % 7, 0) * (1 + i % 5) AS p
FROM generate_series(0, 19999) AS i ORDER BY md5(i::text);
ANALYZE long_rows;
CREATE VIEW long_forecasts AS
SELECT task, dist_quantiles_agg(level, x + 0 * p, true) AS q, dist_sample_agg(p) AS s,
       dist_categorical_agg(x % 11, p) AS c, dist_histogram_agg(x, x + 1, p) AS h,
       dist_histogram_agg(CASE WHEN x >= 7 THEN x END, x + 7, p) AS o, dist_cdf_agg(x + 0 * p, level) AS f
FROM long_rows GROUP BY task;

SET LOCAL max_parallel_workers_per_gather = 0;
CREATE TABLE serial_forecasts AS TABLE long_forecasts;
SET LOCAL max_parallel_workers_per_gather = 2;
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
CREATE TABLE parallel_forecasts AS TABLE long_forecasts;

CREATE FUNCTION pg_temp.plan_of(query text) RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE 'EXPLAIN ' || query;
END
$$;
SELECT matches(string_agg(line, ' '), 'Partial \w*Aggregate', 'workers aggregate their own rows')
FROM pg_temp.plan_of('TABLE long_forecasts') AS line;
SELECT set_eq('TABLE parallel_forecasts', 'TABLE serial_forecasts', 'and the forecasts are the same');

SELECT * FROM finish();
ROLLBACK;
