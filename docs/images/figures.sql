-- Draws the manual's figures into the working directory. scripts/figures runs it.

\o /dev/null
\ir ../../examples/simulation.sql
\o
\pset format unaligned
\pset tuples_only

SELECT pool_plot(pit_histogram(d, y), 'The linear pool of three calibrated forecasts is too wide')
FROM forecasts WHERE label = 'tlp' \g pit-linear.svg

SELECT pool_plot(pit_histogram(d, y), 'The beta-transformed pool is calibrated')
FROM forecasts WHERE label = 'blp' \g pit-beta.svg

SELECT pool_plot(quantile_coverage(d, y), 'Quantile coverage of the linear pool', count(*))
FROM forecasts WHERE label = 'tlp' \g coverage.svg

SELECT pool_plot(marginal_calibration(d, y, ARRAY(SELECT generate_series(-6, 6, 0.5))),
                 'Marginal calibration of the linear pool', count(*))
FROM forecasts WHERE label = 'tlp' \g marginal.svg

SELECT pool_plot(reliability_diagram(survival(d, 0), y > 0), 'Reliability of the linear pool for y > 0')
FROM forecasts WHERE label = 'tlp' \g reliability.svg

SELECT pool_plot(model) FROM models WHERE method = 'blp' \g weights.svg

SELECT pool_plot(components || ARRAY[
           dist_named('linear pool', pool_predict((SELECT model FROM models WHERE method = 'tlp'), components)),
           dist_named('beta-transformed pool', pool_predict((SELECT model FROM models WHERE method = 'blp'), components))],
       'Three forecasts and two of their pools')
FROM (SELECT ARRAY[dist_named('f1', dist_normal(-1.5, sqrt(3.21))), dist_named('f2', dist_normal(-0.4, sqrt(3.21))),
                   dist_named('f3', dist_normal(1.8, sqrt(3)))] AS components) AS one_case \g densities.svg
