-- The type dist: its forms, its equality and its life in tables.
BEGIN;
SELECT no_plan();

SELECT is(written::dist::text, canonical, canonical) FROM (VALUES
    (E' DIST_Normal ( +1.50 ,\n\t2e0 ) ', 'normal(1.5,2)'),
    ('normal(-0,1)', 'normal(0,1)'),
    ('normal(3,0)', 'point(3)'),
    ('student_t(1,2,inf)', 'normal(1,2)'),
    ('Named("GFS \"v2\"", named("old", point(1)))', 'named("GFS \"v2\"",point(1))'),
    ('censored(normal(0,1),0)', 'censored(normal(0,1),0,Infinity)'),
    ('rounded(normal(0,1))', 'rounded(normal(0,1),1)'),
    ('tlp([point(0),point(1)])', 'tlp([point(0),point(1)],[0.5,0.5])'),
    ('tlp([point(0),point(1),point(2)],[25,0,75])', 'tlp([point(0),point(2)],[0.25,0.75])'),
    ('glp([normal(0,1)],[2],LOGIT)', 'glp([normal(0,1)],[2],logit)')
) AS v (written, canonical);

SET LOCAL extra_float_digits = -5;
SELECT is(dist_normal(0.1::float8 + 0.2, 5e-324)::text, 'normal(0.30000000000000004,5e-324)',
          'text keeps every digit, whatever extra_float_digits says');
SELECT is(dist_normal(0.1::float8 + 0.2, 1.7976931348623157e308)::jsonb::dist,
          dist_normal(0.1::float8 + 0.2, 1.7976931348623157e308), 'and so does jsonb');
RESET extra_float_digits;

SELECT unnest(ARRAY[is(d::jsonb ->> 'name', name, 'jsonb keeps a name that looks like JSON'), is(d::jsonb::dist, d, 'in both directions')])
FROM (VALUES (E'":,[{\\\n\x01é')) AS v (name), dist_named(name, dist_sample('{-1e-7,0,1e30}')) AS d;

SELECT throws_ok(format('SELECT %L::dist', written), state, NULL, written) FROM (VALUES
    ('', '22P02'), ('normal', '22P02'), ('normal(0)', '22P02'), ('normal(0,1,2)', '22P02'),
    ('normal(0,1) x', '22P02'), ('normal(0;1)', '22P02'), ('gauss(0,1)', '22P02'),
    ('sample([1,2)', '22P02'), ('named("a,point(1))', '22P02'), ('normal(0,-1)', '22023'),
    ('normal(NaN,1)', '22023'), ('normal(Infinity,1)', '22023'), ('tlp([])', '22023'),
    ('tlp([point(0)],[1,2])', '2202E'), ('glp([point(0)],[1],cubic)', '22023')
) AS v (written, state);

SELECT throws_ok(format('SELECT %L::jsonb::dist', written), '22P02', NULL, written) FROM (VALUES
    ('[]'), ('1'), ('"normal"'), ('[[], {}, true]'), ('{"mean": 0, "stddev": 1}'), ('{"family": "normal", "mean": "zero", "stddev": 1}'),
    ('{"family": "normal", "mean": 0, "stddev": 1, "sd": 2}')
) AS v (written);

SELECT lives_ok(format('SELECT %L::dist', repeat('affine(', 16) || 'point(0)' || repeat(',0,1)', 16)),
                'forecasts nest 16 deep');
SELECT throws_ok(format('SELECT %L::dist', repeat('affine(', 17) || 'point(0)' || repeat(',0,1)', 17)),
                 '54000', NULL, 'and no deeper');

-- Small values get a short header, and large ones are compressed or moved out of line.
CREATE TEMP VIEW made AS
SELECT n, dist_sample(ARRAY(SELECT CASE WHEN plain THEN sin(i) ELSE i % 2 END
                            FROM generate_series(1, n) AS i)) AS d, plain
FROM unnest(ARRAY[2, 100, 1000, 100000]) AS n, unnest(ARRAY[true, false]) AS plain;
CREATE TEMP TABLE kept AS SELECT *, ARRAY[d, NULL, dist_point(1)] AS list FROM made;

SELECT ok(kept.d = made.d AND list[1] = made.d AND crps(kept.d, 0.5) = crps(made.d, 0.5)
          AND tlp(list) = tlp(ARRAY[made.d, dist_point(1)]), format('%s draws come back from a table', n))
FROM kept JOIN made USING (n, plain);

CREATE TEMP VIEW doubled AS SELECT d FROM kept UNION ALL SELECT d FROM made;
SET LOCAL enable_sort = off;
SELECT is(count(*), 8::bigint, 'hashing finds the equal values') FROM (SELECT DISTINCT d FROM doubled) AS t;
RESET enable_sort;
SELECT is(count(DISTINCT d), 8::bigint, 'and so does sorting') FROM doubled;

SELECT isnt(dist_named('a', dist_point(0)), dist_point(0), 'a name is part of the value');
SELECT ok(dist_normal(-1, 1) < dist_normal(0, 1) AND dist_normal(0, 1) < dist_normal(0, 2),
          'values of one family sort by their arguments');

SELECT is(dist_normal_array('{0,NULL,2}', '{1,1,0}'), ARRAY[dist_normal(0, 1), NULL, dist_point(2)],
          'a NULL parameter makes an absent component');

SELECT * FROM finish();
ROLLBACK;
