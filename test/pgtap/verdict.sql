-- Rank histograms, the verdict, and the report that shows it. test/c/test_verdicts.c simulates error rates.
BEGIN;
SELECT no_plan();
SET LOCAL seed = 0.3;

CREATE FUNCTION counts(bins pool_pit_bin[]) RETURNS numeric[] LANGUAGE sql
RETURN ARRAY(SELECT round(count::numeric, 9) FROM unnest(bins));

-- Ranks

SELECT is(counts(rank_histogram(d::dist, y, 4)), expected::numeric[], format('the rank of %s in %s', y, d))
FROM (VALUES ('sample([1,2,3])', '-Infinity'::float8, '{1,0,0,0}'), ('sample([1,2,3])', 2.5, '{0,0,1,0}'),
             ('sample([1,2,3])', 3, '{0,0,0.5,0.5}'), ('sample([0,0,0])', 0, '{0.25,0.25,0.25,0.25}'),
             ('sample([7])', 8, '{0,0,0.5,0.5}'), ('affine(sample([1,2,3]),10,2)', 13, '{0,1,0,0}'),
             ('censored(sample([-1,2,3]),0)', 0, '{0.5,0.5,0,0}'),
             ('transformed(sample([1,4,9]),sqrt)', 2, '{0,0.5,0.5,0}'),
             ('tlp([sample([1]),sample([2,3])],[1,2])', 1.5, '{0,1,0,0}')) AS v (d, y, expected)
GROUP BY d, y, expected;

SELECT is(counts(rank_histogram(dist_named('a', dist_sample('{1,2,3,4,5,6,7,8,9,10,11}')), i + 0.5)), array_fill(1.2, '{10}'),
          'twelve ranks fill ten bins evenly') FROM generate_series(0, 11) AS i;
SELECT is(rank_histogram(d::dist, y), pit_histogram(d::dist, y), d || ' counts as in pit_histogram')
FROM unnest('{"normal(2,1)",poisson(2),bernoulli(0.3),"quantiles([0.1,0.9],[1,3])","truncated(sample([1,2,3]),1.5)"}'::text[]) AS d, generate_series(0, 5) AS y
GROUP BY d;

-- Probabilities on the edges of bins

SELECT is(ARRAY(SELECT n FROM unnest(diagram)), array_fill(1::bigint, ARRAY[bins]), format('%s falls in its own bin of %s', how, bins))
FROM (SELECT bins, how, reliability_diagram(p, true, bins) AS diagram
      FROM unnest('{10,20,100}'::int[]) AS bins, generate_series(0, bins - 1) AS i, LATERAL (SELECT i::float8 / bins AS x) AS s,
           LATERAL (VALUES ('a real', x::real::float8), ('the complement of a real', 1 - (1 - x)::real::float8),
                           ('a complement', 1 - (1 - x))) AS v (how, p)
      GROUP BY bins, how) AS s;
SELECT is((reliability_diagram(0.6999999, true, 10))[7].n, 1::bigint, 'what is truly below an edge stays there');
SELECT is(counts(pit_histogram(dist_quantiles('{0.1,0.7,0.9}'::real[], '{1,2,3}'), y)), '{0,0,0,0,0,0,0,1,0,1}',
          'so does a PIT at a level that was a real') FROM generate_series(2, 3) AS y;

-- Verdicts. The outcomes are spread as evenly as can be.

CREATE TABLE grid AS
SELECT i, u, quantile(dist_normal(0, 1), u) AS z, (i % 9 + 1) / 10.0 AS p
FROM generate_series(0, 1799) AS i, LATERAL (SELECT (i + 0.5) / 1800 AS u) AS s;

CREATE TABLE cases AS
SELECT v.* FROM grid, LATERAL (VALUES
    ('normal', 'calibrated', dist_normal(0, 1), z),
    ('far off', 'too low', dist_normal(0, 1), 9 + 3 * z),
    ('high and wide', 'too high', dist_normal(0.5, 3), z),
    ('overdispersed counts', 'too narrow', dist_poisson(5), quantile(dist_negative_binomial(5, 2), u)),
    ('always the median', 'too wide', dist_normal(0, 1), 0),
    ('ensemble', 'calibrated', dist_sample('{1,2,3,4,5,6,7,8,9,10,11}'), i % 12 + 0.5),
    ('narrow ensemble', 'too narrow', dist_sample('{-0.5,-0.2,0,0.2,0.5}'), z),
    ('ensemble of yes or no', 'calibrated', dist_sample(ARRAY[(i % 2 = 1)::int]), (i % 4 IN (1, 2))::int),
    ('quantiles', 'calibrated', dist_quantiles('{0.1,0.5,0.9}', ARRAY[exp(-1.2815516), 1, exp(1.2815516)]), exp(z)),
    ('quantiles of counts', 'calibrated', dist_quantiles('{0.1,0.5,0.9}', '{0,0,1}'), quantile(dist_poisson(0.5), u)),
    ('bins', 'calibrated', dist_histogram('{0,1,50}', ARRAY[1 - exp(-1), exp(-1)]), -ln(u)),
    ('bins in other units', 'calibrated', dist_affine(dist_histogram('{0,1,50}', ARRAY[1 - exp(-1), exp(-1)]), 32, 1.8), 32 - 1.8 * ln(u)),
    ('bins met at their edges', 'calibrated', dist_affine(dist_histogram('{0,1,2,3}', '{0.3,0,0.7}'), 0.1, 0.7),
     0.1 + 0.7 * CASE WHEN u < 0.3 THEN 0 ELSE 2 + i % 2 END),
    ('open bins', 'calibrated', dist_histogram('{-Infinity,-1,1,Infinity}', '{0.158655,0.68269,0.158655}'), 1 / 3.0 * (z ^ 3 + 2 * z)),
    ('cdf', 'calibrated', dist_cdf('{1,3}', ARRAY[1 - exp(-1), 1 - exp(-3)]), -ln(u)),
    ('cdf of counts', 'calibrated', dist_cdf('{0,1,2,3}', '{0.3,0.8,0.8,1}'), CASE WHEN u < 0.3 THEN 0 WHEN u < 0.8 THEN 1 ELSE 3 END),
    ('cdf with an atom in its tail', 'calibrated', dist_transformed(dist_cdf('{0.1,1}', '{0.6,0.7}'), 'sqrt'), CASE WHEN u < 0.6 THEN 0 ELSE u + 0.3 END),
    ('cdf with a long tail', 'calibrated', dist_cdf('{0,1}', '{0.5,1}'), CASE WHEN u < 0.5 THEN -100 ELSE 1 END),
    ('cdf that misses', 'too low', dist_cdf('{0,1}', '{0.5,1}'), CASE WHEN u < 0.5 THEN 0 ELSE 2 END),
    ('transformed ensemble', 'calibrated', dist_transformed(dist_sample('{1,2,3,4,5}'), 'log'), ln(i % 6 + 0.5)),
    ('transformed ensemble with ties', 'calibrated', dist_transformed(dist_sample('{-1,0,2,3,4}'), 'log1p'), ln(1 + ('{0,0,0,2.5,3.5,5}'::float8[])[i % 6 + 1])),
    ('bins that miss', 'too narrow', dist_histogram('{-1,0,1}', '{0.5,0.5}'), z),
    ('event', 'calibrated', dist_bernoulli(p), (u < p)::int),
    ('event too high', 'too high', dist_bernoulli(p), (u < p * p)::int),
    ('event pool', 'too timid', tlp(ARRAY[dist_bernoulli(p), dist_bernoulli(0.5)]), (u < p)::int),
    ('event classes', 'too bold', dist_categorical('{0,1}', ARRAY[1 - p, p]), (u < 0.25 + p / 2)::int),
    ('event of two labels', 'too timid', tlp(ARRAY[dist_categorical('{1,2}', ARRAY[1 - p, p]), dist_categorical('{1,2}', '{1,1}')]),
     1 + (u < p)::int),
    ('event certain', 'calibrated', dist_bernoulli(i % 2), i % 2),
    ('event ruled out', 'too bold', dist_bernoulli(CASE WHEN i = 0 THEN 0 ELSE p END), (u < p)::int),
    ('event never forecast', 'too low', dist_bernoulli(0), (u < 0.2)::int),
    ('mixed', 'too timid', CASE WHEN i % 2 = 0 THEN dist_normal(0, 1) ELSE dist_bernoulli(0.25 + p / 2) END,
     CASE WHEN i % 2 = 0 THEN z ELSE (u < p)::int END)) AS v (label, expected, d, y);

CREATE TABLE judged AS
SELECT label, expected, calibration_verdict(d, y) AS v, pool_report('a', d, y) AS page FROM cases GROUP BY 1, 2;

SELECT is((v).verdict, expected, format('%s: %s', label, (v).detail)) FROM judged ORDER BY label;
SELECT ok(bool_and((v).n = 1800 AND strpos(page, format('>%s: %s<', (v).verdict, (v).detail)) > 0), 'the report says the same') FROM judged;
SELECT ok(bool_and(xml_is_well_formed_document(substring(page FROM '<html.*')) AND page ~ '^[\n -~]*$'), 'in sound ASCII') FROM judged;
SELECT ok(bool_and((page ~ 'Rank histogram of a') = (label ~ 'ensemble')), 'ensembles get rank histograms') FROM judged;
SELECT ok(bool_and(page ~ 'Reliability diagram of a' AND page ~ 'Brier score' AND page !~ '90%|PIT'), 'events get their own figures')
FROM judged WHERE label ~ '^event';

SELECT is(calibration_verdict(dist_bernoulli(p), y),
          (500, 'too timid', 'where the event was given about 80%, it happened in 96% of 50 cases')::pool_verdict,
          'timid forecasts are found among many that are nearly certain')
FROM (SELECT CASE WHEN i <= 400 THEN i % 2 * 0.998 + 0.001 WHEN i % 2 = 1 THEN 0.8 ELSE 0.2 END AS p,
             CASE WHEN i IN (401, 402, 403, 404, 406) THEN 1 - i % 2 ELSE i % 2 END AS y FROM generate_series(1, 500) AS i) AS s;

-- Of 3,000 fair coins, more than 1,590 show heads in one trial of 2,000.
SELECT matches(pool_report('a', dist_uniform(0, 1), CASE WHEN i <= inside THEN 0.25 + 0.5 * (i - 0.5) / inside
                                                         ELSE (0.75 + 0.5 * (i - inside - 0.5) / (3000 - inside)) % 1 END),
               'In 50% interval</th>' || cells, 'the digits show which side of its range a figure is on: ' || inside)
FROM (VALUES (1590, '<td>53.0%</td>[^\n]*;53.0%'), (1591, '<td class="key">53.03%</td>[^\n]*;53.00%')) AS v (inside, cells),
     generate_series(1, 3000) AS i
GROUP BY inside, cells;

SELECT is(ARRAY(SELECT m[1]::numeric FROM regexp_matches(page, '(?:score|Miscalibration|Discrimination|Uncertainty)</th><td>([\d.]+)', 'g') AS m),
          ARRAY(SELECT round(x::numeric, 4) FROM unnest(ARRAY[(b).brier, (b).miscalibration, (b).discrimination, (b).uncertainty]) AS x),
          'for whole percentages the report has the parts of brier_decomposition')
FROM (SELECT pool_report('a', dist_bernoulli(p), y::int) AS page, brier_decomposition(p, y) AS b
      FROM (SELECT i % 101 / 100.0 AS p, random() < (i % 101 / 100.0) ^ 2 AS y FROM grid) AS s) AS s;

CREATE AGGREGATE verdict_state(dist, float8) (SFUNC = _pool_verdict_step, STYPE = pool_tally);
CREATE AGGREGATE merged_verdict(pool_tally) (SFUNC = _pool_tally_combine, STYPE = pool_tally, FINALFUNC = _pool_verdict_final);
SELECT is(merged_verdict(state::pool_tally), (SELECT calibration_verdict(d, y) FROM cases), 'states of all kinds merge through text')
FROM (SELECT verdict_state(d, y)::text AS state FROM cases GROUP BY label) AS shards;
SELECT throws_ok(format('SELECT %L::pool_tally', replace(verdict_state(dist_normal(0, 1), 0)::text, '"n":1', '"n":2')),
                 '22P02', NULL, 'a state whose counts disagree is refused');

-- Ranks that may be chance

CREATE FUNCTION close_ranks(page text) RETURNS text LANGUAGE sql RETURN substring(page FROM 'may be chance at ranks ([^.]*)');

SELECT is(close_ranks(pool_report(mean::text, dist_normal(mean, 1), z)), '1 and 2', 'only the close pair may be chance')
FROM grid, unnest('{0.01,-0.02,0.3,1}'::float8[]) AS mean;

-- The scores differ by 0.01 on average, and vary a hundred times as much; but they vary together.
SELECT is(close_ranks(pool_report(sd::text, dist_normal(0, sd), z)), NULL, 'the scores are paired')
FROM grid, unnest('{1.3,1.32}'::float8[]) AS sd;

SELECT is(close_ranks(pool_report(shift::text, dist_bernoulli(p * (1 - shift)), (u < p)::int)), '1 and 2', 'so it is for events')
FROM grid, unnest('{0,0.01,0.5}'::float8[]) AS shift;

SELECT ok(close_ranks(page) IS NULL AND page ~ 'not scored on the same cases', 'equal numbers of different cases bring a warning')
FROM (SELECT pool_report((i % 2)::text, dist_normal(0, 1), z) AS page FROM grid) AS s;

SELECT * FROM finish();
ROLLBACK;
