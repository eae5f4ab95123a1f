-- pool_screen.
BEGIN;
SELECT plan(19);

-- The positions that are NULL afterwards.
CREATE FUNCTION pg_temp.absent(components dist[], fence float8 DEFAULT 3) RETURNS integer[]
RETURN array_positions(pool_screen(components, fence), NULL);

-- A uniform of length 10 has a 90% width of 9, so the fence is 27 from the medians.
SELECT is(pg_temp.absent(components::dist[]), expected::integer[], what)
FROM (VALUES
    ('just inside the fence', '{"uniform(0,10)","uniform(0,10)","uniform(26.9,36.9)"}', '{}'),
    ('just above it', '{"uniform(0,10)","uniform(0,10)","uniform(27.1,37.1)"}', '{3}'),
    ('just below it', '{"uniform(-27.1,-17.1)","uniform(0,10)","uniform(0,10)"}', '{1}'),
    ('wild in the tails alone', '{"uniform(0,10)","uniform(-100,110)","uniform(0,10)"}', '{2}'),
    ('an even count takes the mean of the middle two',
     '{"uniform(-18,-8)","uniform(0,10)","uniform(20,30)","uniform(36,46)"}', '{1}'),
    ('points do not narrow the fence', '{point(5),point(5),point(30),point(40),"uniform(0,10)"}', '{4}'),
    ('no width is positive', '{point(0),point(0),point(1e9)}', '{}'),
    ('two are present', '{"normal(0,1)",NULL,"normal(1e9,1)"}', '{2}'),
    ('all would be dropped', '{"normal(0,1)","normal(1,1)","normal(1000,1)","normal(1001,1)"}', '{}'),
    ('quantiles that overflow', '{"normal(0,1)","normal(1,1)","lognormal(700,100)"}', '{3}'),
    ('an empty array', '{}', '{}')
) AS cases (what, components, expected);

SELECT is(pg_temp.absent('{"uniform(0,10)","uniform(0,10)","uniform(10,20)"}', 1), '{3}', 'a nearer fence');
SELECT is(pg_temp.absent('{"normal(0,1)","normal(0,1)","normal(1e88,1)"}', 'Infinity'), '{}', 'no fence');
SELECT is(pool_screen(ARRAY[dist_named('a', 'normal(0,1)'), NULL, dist_named('b', 'normal(1e88,1)'), dist_named('c', 'poisson(1)')]),
          ARRAY[dist_named('a', 'normal(0,1)'), NULL, NULL, dist_named('c', 'poisson(1)')],
          'the others keep their names and places');
SELECT is(array_dims(pool_screen('[0:2]={"normal(0,1)","normal(0,1)","normal(99,1)"}')), '[0:2]', 'and the array its bounds');
SELECT is(pool_screen(NULL), NULL, 'NULL gives NULL');
SELECT throws_ok(format($$SELECT pool_screen('{point(0)}', %L)$$, fence), '22023', NULL, 'a fence of ' || fence)
FROM unnest('{0,-1,NaN}'::text[]) AS fence;

SELECT * FROM finish();
ROLLBACK;
