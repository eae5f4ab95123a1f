-- The simulation study of Gneiting and Ranjan's "Combining Predictive Distributions".
-- The outcome is a sum of normal signals. Three forecasters each see two of them, and each is
-- calibrated. Their linear pool is too wide. The spread-adjusted pool mends most of that, and the
-- beta-transformed pool as good as all.
-- The paper draws 500 + 500 cases. Ten times as many make the histograms plain to see.
--
-- Run with psql in a database with the extension. It draws its own data, and makes only temporary objects.
-- For another draw, give psql a seed from -1 to 1, as in -v seed=0.3.

\if :{?seed}
SET seed = :seed;
\else
SET seed = 0;
\endif

CREATE FUNCTION pg_temp.noise() RETURNS float8 LANGUAGE sql
RETURN quantile(dist_normal(0, 1), random());

CREATE TEMP TABLE cases AS
SELECT i <= 5000 AS training,
       x0 + x1 + x2 + 1.1 * x3 + pg_temp.noise() AS y,
       ARRAY[dist_named('f1', dist_normal(x0 + x1, sqrt(3.21))),
             dist_named('f2', dist_normal(x0 + x2, sqrt(3.21))),
             dist_named('f3', dist_normal(x0 + 1.1 * x3, sqrt(3)))] AS components
FROM (SELECT i, pg_temp.noise() AS x0, pg_temp.noise() AS x1, pg_temp.noise() AS x2, pg_temp.noise() AS x3
      FROM generate_series(1, 10000) AS i) AS signals;

CREATE TEMP TABLE models (method text, model pool_model);
INSERT INTO models SELECT 'tlp', tlp_fit(components, y) FROM cases WHERE training;
INSERT INTO models SELECT 'slp', slp_fit(components, y) FROM cases WHERE training;
INSERT INTO models SELECT 'blp', blp_fit(components, y) FROM cases WHERE training;

\echo 'Weights and parameters, fitted to 5,000 cases, with standard errors. The pools are'
\echo 'linear (tlp), spread-adjusted (slp) and beta-transformed (blp).'
\echo
SELECT method, concat_ws(' ', parameter, component) AS parameter,
       format('%s (%s)', estimate::numeric(6, 3), std_error::numeric(6, 3))
FROM models, pool_coef(model) \crosstabview parameter method

-- A pool is a forecast like any other, so one query judges all six.
CREATE TEMP VIEW forecasts AS
SELECT dist_name(d) AS label, d, y FROM cases, unnest(components) AS d WHERE NOT training
UNION ALL
SELECT method, pool_predict(model, components), y FROM cases, models WHERE NOT training;

\echo 'Scores on 5,000 new cases. A higher log score is better; so is a lower CRPS, and a lower'
\echo 'spread (rmv) if the forecast is calibrated, with a PIT variance near 1/12 = 0.083.'
\echo 'A fitted pool has errors in its parameters, which so many cases can sometimes detect.'
\echo
SELECT label, (e).log_score::numeric(6, 3), (e).crps::numeric(6, 3), (e).rmv::numeric(6, 2),
       (e).pit_variance::numeric(6, 3), (e).coverage_90::numeric(6, 2), (v).verdict
FROM (SELECT label, pool_evaluate(d, y) AS e, calibration_verdict(d, y) AS v FROM forecasts GROUP BY label) AS s
ORDER BY (e).log_score;

\echo 'PIT histograms, where 7 marks are a density of 1. Flat is calibrated; a hump is too wide.'
\echo
SELECT format('%s-%s', lower::numeric(2, 1), upper::numeric(2, 1)) AS pit, label,
       repeat('#', round(7 * density)::int), array_position('{f1,f2,f3,tlp,slp,blp}', label)
FROM (SELECT label, pit_histogram(d, y) AS bins FROM forecasts GROUP BY label) AS s, unnest(bins)
ORDER BY bin \crosstabview 1 2 3 4
