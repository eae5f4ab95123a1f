-- The interval, multiclass Brier, energy and variogram scores, and score_test on short records.
BEGIN;
\i test/lib/near.sql
SELECT no_plan();

SELECT pg_temp.near(actual, expected, 1e-9, what) FROM (VALUES
    ('inside the interval', interval_score(dist_uniform(0, 10), 5, 0.8), 8),
    ('below it', interval_score(dist_uniform(0, 10), -1, 0.8), 28),
    ('no coverage is twice the error of the median', interval_score(dist_uniform(0, 10), 7, 0), 4),
    ('full coverage', interval_score(dist_uniform(0, 10), 10, 1), 10),
    ('that fails', interval_score(dist_uniform(0, 10), 11, 1), 'Infinity'),
    ('an infinite outcome', interval_score(dist_normal(0, 1), 'Infinity', 0.5), 'Infinity'),
    ('levels as they are written', interval_score(dist_sample(ARRAY(SELECT generate_series(1, 100))), 50, 0.98), 98),
    ('the WIS of one interval', interval_score(dist_gamma(2, 3), 20, 0.9) * 0.05, wis(dist_gamma(2, 3), 20, '{0.05,0.95}')),

    ('two classes count an error twice', multiclass_brier_score(dist_bernoulli(0.3), 1), 0.98),
    ('a sure hit', multiclass_brier_score(dist_point(1), 1), 0),
    ('a sure miss', multiclass_brier_score(dist_point(1), 2), 2),
    ('all but sure', multiclass_brier_score(dist_categorical('{1,2,3}', '{1e-12,1,1e-12}'), 2), 6e-24),
    ('tied draws are one class', multiclass_brier_score(dist_sample('{1,1,2,5}'), 1), 0.375),
    ('a pool shares its classes', multiclass_brier_score(tlp(ARRAY[dist_bernoulli(0.2), dist_sample('{1,2}')]), 0), 0.545),
    ('a geometric count', multiclass_brier_score(dist_negative_binomial(1, 1), 1), 1 / 3.0 + 0.5),
    ('transformed classes', multiclass_brier_score(dist_transformed(dist_binomial(2, 0.5), 'log1p'), ln(3)), 0.875),

    ('one variable is the CRPS', energy_score('{{1},{4},{2}}', '{3}'), crps(dist_sample('{1,4,2}'), 3)),
    ('and may be a list', energy_score('{1,4,NULL,2}', '{3}'), crps(dist_sample('{1,4,2}'), 3)),
    ('one draw is its distance', energy_score('{{3,4}}', '{0,0}'), 5),
    ('a draw with a NULL is skipped', energy_score('{{NULL,1},{3,4},{7,NULL},{NULL,NULL}}', '{0,0}'), 5),
    ('any lower bounds', energy_score('[0:0][5:6]={{3,4}}', '[2:3]={0,0}'), 5),
    ('squares that would overflow', energy_score('{{1e308,0},{-1e308,0}}', '{-1e308,0}'), 5e307),
    ('or underflow', energy_score('{{3e-300,4e-300}}', '{0,0}'), 5e-300),
    ('a perfect ensemble', energy_score('{{1,2},{1,2}}', '{1,2}'), 0),
    ('an infinite outcome', energy_score('{{3,4}}', '{0,Infinity}'), 'Infinity'),
    ('one variable has no pairs', variogram_score('{1,2}', '{5}'), 0),
    ('differences that would overflow', variogram_score('{{1e308,-1e308}}', '{0,0}', 0.25), 2 * sqrt(2) * 1e154),
    ('and powers', variogram_score('{{1e300,0}}', '{0,1e300}', 100), 0),
    ('that do', variogram_score('{{1e300,0}}', '{0,2e300}', 100), 'Infinity'),
    ('an infinite difference', variogram_score('{{3,4}}', '{0,Infinity}'), 'Infinity')
) AS v (what, actual, expected);

-- More draws than one block, against the definitions.
CREATE TEMP TABLE draws AS
SELECT ARRAY[sin(i), 3 * cos(i * i), sin(i) + sin(5 * i)] AS x, ARRAY[0.3, -1, 2]::float8[] AS y
FROM generate_series(1, 301) AS i;
CREATE FUNCTION pg_temp.distance(a float8[], b float8[]) RETURNS float8
RETURN sqrt((a[1] - b[1]) ^ 2 + (a[2] - b[2]) ^ 2 + (a[3] - b[3]) ^ 2);

SELECT pg_temp.near(energy_score(array_agg(x), y),
    avg(pg_temp.distance(x, y)) - (SELECT avg(pg_temp.distance(a.x, b.x)) / 2 FROM draws AS a, draws AS b),
    1e-11, 'the energy score')
FROM draws GROUP BY y;
SELECT pg_temp.near(
    (SELECT variogram_score(array_agg(x), y, p) FROM draws GROUP BY y),
    (SELECT sum(e * e) FROM (SELECT avg(abs(y[i] - y[j]) ^ p - abs(x[i] - x[j]) ^ p) AS e
                             FROM draws, generate_series(1, 3) AS i, generate_series(1, 3) AS j GROUP BY i, j) AS pairs),
    1e-11, 'the variogram score of power ' || p)
FROM unnest('{0.5,1,2,0.7}'::float8[]) AS p;

SELECT is(energy_score('{{1,2}}', '{1,NULL}'), NULL, 'a missing outcome gives NULL');
SELECT is(variogram_score('{{1,NULL},{NULL,2}}', '{1,2}'), NULL, 'and so do draws that are all missing');

SELECT throws_ok('SELECT ' || call, code, message, call) FROM (VALUES
    ($$energy_score('{{1,2,3},{4,5,6}}', '{1,2}')$$, '2202E', 'each draw must have as many variables as y'),
    ($$energy_score('{1,2}', '{1,2}')$$, '2202E', 'draws must be a two-dimensional array'),
    ($$variogram_score('{{{1}}}', '{1}')$$, '2202E', 'draws must be a two-dimensional array'),
    ($$energy_score('{}', '{1}')$$, '22023', 'draws must not be empty'),
    ($$energy_score('{1}', '{}')$$, '22023', 'y must not be empty'),
    ($$energy_score('{{1,Infinity}}', '{1,2}')$$, '22023', NULL),
    ($$variogram_score('{{1,2}}', '{1,NaN}')$$, '22023', NULL),
    ($$variogram_score('{{1,2}}', '{1,2}', 0)$$, '22023', NULL),
    ($$interval_score(dist_normal(0, 1), 0, 90)$$, '22023', NULL),
    ($$multiclass_brier_score(dist_normal(0, 1), 0)$$, '22023', 'multiclass_brier_score needs a forecast of separate points'),
    ($$score_test(i, 0, 0, i > 1) FROM generate_series(1, 2) AS i$$, '22023',
     'small_sample must be the same in every row of score_test')
) AS v (call, code, message);

CREATE TEMP TABLE record AS SELECT t, sin(t) + 0.4 AS a FROM generate_series(1, 12) AS t;
SELECT pg_temp.near((small).statistic, (plain).statistic * sqrt((13 - 2 * h + h * (h - 1) / 12.0) / 12), 1e-12,
                    'the correction at lag ' || h - 1)
FROM (SELECT h, score_test(a, 0, h - 1, true ORDER BY t) AS small, score_test(a, 0, h - 1 ORDER BY t) AS plain
      FROM record, unnest('{1,3,11}'::int[]) AS h GROUP BY h) AS s;
SELECT is(score_test(a, 0, 2, false ORDER BY t), score_test(a, 0, 2 ORDER BY t), 'false is the plain test') FROM record;
SELECT is((score_test(a, 0, lag, true ORDER BY t)).p_value, NULL, 'no test at lag ' || lag)
FROM record, unnest('{11,12,30,2147483647}'::int[]) AS lag GROUP BY lag;

-- Two cases give the statistic 2, and one degree of freedom is Cauchy's law.
SELECT pg_temp.near((score_test(a, 0, 0, true)).p_value, 1 - 2 * atan(2) / pi(), 1e-12, 'Student''s t')
FROM unnest('{1,3}'::float8[]) AS a;

SELECT * FROM finish();
ROLLBACK;
