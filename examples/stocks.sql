-- Daily returns of the S&P 500, 1962 to 1995, as in Gneiting and Ranjan's "Combining Predictive
-- Distributions". A GARCH model forecasts the spread and an MA model the mean; pools combine them.
-- The days to the end of 1978 train the models, and the rest test them.
--
-- Run with psql from the folder that holds stock_returns.csv (from the R package FinTS), in a
-- database with the extension. It makes only temporary tables.

CREATE TEMP TABLE stock_returns (date date, sp float8, vw float8);
\copy stock_returns FROM 'stock_returns.csv' (FORMAT csv, HEADER)

CREATE TEMP VIEW returns AS
SELECT date, ln(1 + sp) AS y, date <= '1978-12-31' AS training FROM stock_returns;

-- A series has an order, so these aggregates need ORDER BY.
CREATE TEMP TABLE models (method text, model pool_model);
INSERT INTO models SELECT 'garch', garch_fit(y ORDER BY date) FROM returns WHERE training;
INSERT INTO models SELECT 'ma', ma_fit(y ORDER BY date) FROM returns WHERE training;
INSERT INTO models
SELECT 'ma_garch', garch_fit(y, '{"ma": true}' ORDER BY date) FROM returns WHERE training;

-- Each day's forecast uses only the days before it. The recursion runs on into the test period.
CREATE TEMP TABLE forecasts AS
SELECT method, date, training, y,
       series_predict(model, y) OVER (PARTITION BY method ORDER BY date) AS d
FROM models, returns;

CREATE TEMP TABLE cases AS
SELECT date, training, y, array_agg(dist_named(method, d)) AS components
FROM forecasts WHERE method IN ('garch', 'ma')
GROUP BY date, training, y;

INSERT INTO models SELECT 'tlp', tlp_fit(components, y) FROM cases WHERE training;
INSERT INTO models SELECT 'slp', slp_fit(components, y) FROM cases WHERE training;
INSERT INTO models SELECT 'blp', blp_fit(components, y) FROM cases WHERE training;

INSERT INTO forecasts
SELECT method, date, training, y, pool_predict(model, components)
FROM models, cases WHERE method IN ('tlp', 'slp', 'blp');

SELECT method, parameter, component, estimate::real, std_error::real FROM models, pool_coef(model);

-- The one model with both features wins in training, but every pool beats it in the test.
SELECT method,
       round(avg(log_score(d, y)) FILTER (WHERE training)::numeric, 4) AS training,
       round(avg(log_score(d, y)) FILTER (WHERE NOT training)::numeric, 4) AS test
FROM forecasts GROUP BY method ORDER BY test DESC;
