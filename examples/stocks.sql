-- Daily returns of the S&P 500, 1962 to 1995, as in Gneiting and Ranjan's "Combining Predictive
-- Distributions". A GARCH model forecasts the spread and an MA model the mean; pools combine them.
-- The days to the end of 1978 train the models, and the rest test them.
--
-- The data are from Tsay's "Analysis of Financial Time Series", in the R package FinTS on CRAN.
-- stock_returns.csv has the simple returns of two indices, to the end of 1995. In R:
--
--     library(FinTS); data(d.ibmvwewsp6203)
--     x <- window(d.ibmvwewsp6203, end = as.Date("1995-12-31"))
--     write.csv(data.frame(date = zoo::index(x), zoo::coredata(x)[, c("SP", "VW")]),
--               "stock_returns.csv", row.names = FALSE)
--
-- Run with psql from that folder, in a database with the extension. It makes only temporary tables.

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
