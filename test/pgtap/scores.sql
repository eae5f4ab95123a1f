-- The scores of quantiles, events and ensembles, and the ensembles that are made level by level.
BEGIN;
SELECT no_plan();

CREATE TEMP TABLE shapes (d) AS VALUES
    ('normal(1,2)'::dist), ('poisson(3)'), ('sample([0,1,1,5])'), ('histogram([0,1,4],[0.5,0.5])'),
    ('quantiles([0,0.25,0.5,0.75,1],[0,1,1,3,9])'), ('tlp([gamma(2,1),point(0)],[0.5,0.5])'),
    (dist_quantiles('{0.025,0.975}'::real[], '{1,2}'));

SELECT cmp_ok(abs(actual - expected), '<', 1e-12::float8, what) FROM (VALUES
    ('pinball loss above', pinball_loss('uniform(0,1)', 2, 0.25), 0.25 * 1.75),
    ('pinball loss below', pinball_loss('uniform(0,1)', 0, 0.25), 0.75 * 0.25),
    ('no loss at an infinite end', pinball_loss('normal(0,1)', 2, 1), 0),
    ('WIS at the median is the absolute error', wis('normal(1,5)', 4, '{0.5}'), 3),
    ('WIS of a point', wis('point(1)', 4), 3),
    ('WIS over own levels, through a name', wis('named("a",quantiles([0.25,0.75],[1,3]))', 5), 2.5),
    ('a repeated level counts once', wis('uniform(0,1)', 1, '{0.5,0.25,0.5}'), 0.4375),
    ('WIS over the hubs'' levels', wis('uniform(0,1)', 1),
     (SELECT 2 * avg(p * (1 - p))
      FROM unnest(ARRAY(SELECT generate_series(0.05, 0.95, 0.05)) || '{0.01,0.025,0.975,0.99}') AS p)),
    ('Brier score of an event', brier_score(dist_bernoulli(0.2), 1), 0.64),
    ('Brier score of none', brier_score(dist_bernoulli(0.2), 0), 0.04),
    ('the threshold itself is no event', brier_score('sample([1,2,3,4])', 3, threshold => 3), 0.0625),
    ('fair CRPS skips a missing member', fair_crps('{1,NULL,2,4}', 0), 7 / 3.0 - 1)
) AS cases (what, actual, expected);

SELECT is(wis_parts('quantiles([0.25,0.75],[1,3])', y), expected::pool_wis_parts, 'the parts at ' || y)
FROM (VALUES (0, '(0.5,1,0)'), (2, '(0.5,0,0)'), (5, '(0.5,0,2)')) AS cases (y, expected);

SELECT ok(bool_and(abs((dispersion + overprediction + underprediction) / wis(d, y) - 1) < 1e-14
                   AND least(dispersion, overprediction, underprediction) >= 0),
          'the parts sum to the WIS of ' || d::text)
FROM shapes, unnest(ARRAY[-1e9, 0, 1, 2.5, 1e9]) AS y, wis_parts(d, y) GROUP BY d;

SELECT ok(bool_and(interval_covers(d, y, c) = (y BETWEEN q[1] AND q[2])),
          'interval_covers agrees with the quantiles of ' || left(d::text, 20))
FROM (TABLE shapes UNION ALL SELECT dist_sample_agg(i) FROM generate_series(1, 1000) AS i) AS s,
     unnest(ARRAY[0, 0.5, 0.7, 0.9, 0.98, 0.99, 0.998, 1]) AS c,
     quantiles(d, ARRAY[(1 - c) / 2, (1 + c) / 2]) AS q,
     unnest(q || ARRAY[q[1] - 1e-9, q[2] + 1e-9]) AS y
GROUP BY d;

SELECT is(wis('normal(0,1)', 'Infinity'), 'Infinity', 'an infinite outcome has an infinite WIS');
SELECT is(num_nonnulls(wis(NULL, 1), wis('point(1)', NULL), wis_parts(NULL, 1), fair_crps('{NULL}', 1),
                       quantile_mean(NULL), quantile_median('{NULL}')), 0, 'NULL gives NULL');

CREATE TEMP TABLE teams AS
SELECT 'quantiles([0.1,0.25,0.75],[0,1,3])'::dist AS a,
       'named("b",quantiles([0.25,0.5,0.75000001],[2,3,7]))'::dist AS b,
       'quantiles([0.25,0.75],[9,11])'::dist AS c, 'uniform(0,4)'::dist AS u;

SELECT is(actual, expected::dist, what) FROM teams, LATERAL (VALUES
    ('the mean at the shared levels', quantile_mean(ARRAY[a, b, c]), 'quantiles([0.25,0.75],[4,7])'),
    ('in any order', quantile_mean(ARRAY[b, c, a]), 'quantiles([0.25,0.75],[4,7])'),
    ('the median', quantile_median(ARRAY[c, a, b]), 'quantiles([0.25,0.75],[2,7])'),
    ('the median of two', quantile_median(ARRAY[a, NULL, c]), 'quantiles([0.25,0.75],[5,7])'),
    ('weights', quantile_mean(ARRAY[a, c], weights => '{75,25}'), 'quantiles([0.25,0.75],[3,5])'),
    ('an absent component', quantile_mean(ARRAY[a, NULL, c], NULL, '{3,9,1}'), 'quantiles([0.25,0.75],[3,5])'),
    ('only zero weights present', quantile_mean(ARRAY[a, NULL, c], NULL, '{0,1,0}'),
     'quantiles([0.25,0.75],[5,7])'),
    ('a zero weight drops a component and its say in the levels',
     quantile_mean(ARRAY[a, u], NULL, '{1,0}'), 'quantiles([0.1,0.25,0.75],[0,1,3])'),
    ('given levels, and any shape', quantile_mean(ARRAY[u, dist_point(2)], '{1,0,0.5}'),
     'quantiles([0,0.5,1],[1,2,3])')
) AS cases (what, actual, expected);

SELECT is(jsonb_array_length(quantile_mean(ARRAY[a, u])::jsonb -> 'levels'), 23,
          'with no shared levels, the hubs'' are used') FROM teams;

SELECT * FROM finish();
ROLLBACK;
