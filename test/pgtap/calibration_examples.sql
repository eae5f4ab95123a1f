-- Gneiting and Ranjan's examples, whose calibration is known.
BEGIN;
SELECT no_plan();
SET LOCAL seed = 0.3;

CREATE FUNCTION noise() RETURNS float8 LANGUAGE sql RETURN quantile(dist_normal(0, 1), random());

CREATE TABLE world AS
SELECT mu, mu + noise() AS y, sign(random() - 0.5) AS tau
FROM (SELECT noise() AS mu FROM generate_series(1, 40000)) AS s;

-- The sampling error of a share is at most 0.0025. The unfocused forecaster's largest gap is 0.027.
CREATE TABLE judged AS
SELECT name, uniform, marginal, pit_test(d, y) AS test, marginal_calibration(d, y, '{-2,-1,0,1,2}') AS margins
FROM world, LATERAL (VALUES
    ('perfect', true, true, dist_normal(mu, 1)),
    ('climatological', true, true, dist_normal(0, sqrt(2))),
    ('unfocused', true, false, tlp(ARRAY[dist_normal(mu, 1), dist_normal(mu + tau, 1)])),
    ('sign-reversed', false, true, dist_normal(-mu, 1))) AS f (name, uniform, marginal, d)
GROUP BY name, uniform, marginal;

SELECT is((test).p_value > 0.001, uniform, name || ' forecaster: whether the PIT is uniform') FROM judged;
SELECT is((SELECT max(abs(forecast - observed)) < 0.012 FROM unnest(margins)), marginal,
          name || ' forecaster: whether it is marginally calibrated') FROM judged;

-- The errors are evenly spaced quantiles, so there is no sampling error to allow for.
SELECT ok(abs((e).pit_variance - asin(1 / (1 + sigma ^ 2)) / (2 * pi())) < 1e-6 AND (e).dispersion = dispersion,
          format('a spread of %s is %s', sigma, dispersion))
FROM (SELECT sigma, dispersion,
             pool_evaluate(dist_normal(i, sigma), i + quantile(dist_normal(0, 1), (i - 0.5) / 5000)) AS e
      FROM generate_series(1, 5000) AS i,
           (VALUES (0.75, 'underdispersed'), (1, 'neutral'), (1.25, 'overdispersed')) AS v (sigma, dispersion)
      GROUP BY sigma, dispersion) AS s;

-- Three outcomes, in their exact proportions: neither forecast is right, yet the PIT is uniform.
CREATE TABLE three AS
SELECT dist_categorical('{0,1,2}', probs::float8[]) AS d, y
FROM (VALUES ('{0.5,0.5,0}', 0, 6), ('{0.5,0.5,0}', 1, 2), ('{0.5,0.25,0.25}', 0, 2), ('{0.5,0.25,0.25}', 1, 3),
             ('{0.5,0.25,0.25}', 2, 3)) AS v (probs, y, times), generate_series(1, times);

SELECT ok(bool_and(abs(density - 1) < 1e-14), 'three outcomes: the histogram is flat')
FROM unnest((SELECT pit_histogram(d, y, 7) FROM three));
SELECT ok(bool_and(abs(observed - level) < 1e-14), 'three outcomes: every level is covered')
FROM unnest((SELECT quantile_coverage(d, y) FROM three));
SELECT ok((pit_test(d, y)).statistic < 1e-14 AND abs((pool_evaluate(d, y)).pit_variance - 1 / 12.0) < 1e-14,
          'three outcomes: no gap, and a variance of 1/12') FROM three;

-- Each of two forecasters sees one of two signals.
CREATE TABLE signals AS
SELECT a, b, a + b + noise() AS y FROM (SELECT noise() AS a, 1.5 * noise() AS b FROM generate_series(1, 10000)) AS s;

CREATE VIEW densities AS SELECT dist_normal(a, sqrt(3.25)) AS first, dist_normal(b, sqrt(2)) AS second, y FROM signals;

SELECT ok(least((pit_test(first, y)).p_value, (pit_test(second, y)).p_value) > 0.001, 'both are calibrated')
FROM densities;
SELECT is((pool_evaluate(tlp(ARRAY[first, second], ARRAY[w, 1 - w]), y)).dispersion, 'overdispersed',
          format('their linear pool with weight %s is not', w))
FROM densities, unnest('{0.25,0.5,0.75}'::float8[]) AS w GROUP BY w;

-- The same for the event y > 0.
SELECT is(max(abs(observed - forecast)) FILTER (WHERE n > 1000) < 0.04, calibrated,
          name || ': whether it is reliable')
FROM (SELECT name, calibrated, reliability_diagram(pdf(d, 1), y > 0, 5) AS diagram
      FROM (SELECT dist_bernoulli(survival(first, 0)) AS p, dist_bernoulli(survival(second, 0)) AS q, y
            FROM densities) AS s,
           LATERAL (VALUES ('first probability', true, p), ('second probability', true, q),
                           ('linear pool', false, tlp(ARRAY[p, q])),
                           ('probit pool', true, glp(ARRAY[p, q], ARRAY[sqrt(3.25), sqrt(2)], 'probit'))
                   ) AS f (name, calibrated, d)
      GROUP BY name, calibrated) AS s, unnest(diagram)
GROUP BY name, calibrated;

SELECT * FROM finish();
ROLLBACK;
