-- Will it rain in Niamey tomorrow? Four forecasts of that probability, for 92 days of 2016.
--
-- The data are Vogel and others', with ECMWF's ensemble, in the R package reliabilitydiag on CRAN.
-- niamey.csv is its table precip_Niamey_2016, whole. In R:
--
--     write.csv(reliabilitydiag::precip_Niamey_2016, "niamey.csv", row.names = FALSE)
--
-- Run with psql from that folder, in a database with the extension. It makes only temporary tables.

CREATE TEMP TABLE niamey (
    date date, logistic float8, emos float8, ens float8, epc float8, obs integer
);
\copy niamey FROM 'niamey.csv' (FORMAT csv, HEADER)

-- A probability is a forecast of an outcome that is 0 or 1.
CREATE TEMP VIEW cases AS
SELECT date, obs AS y,
       ARRAY[dist_named('logistic', dist_bernoulli(logistic)),
             dist_named('emos', dist_bernoulli(emos)),
             dist_named('ens', dist_bernoulli(ens)),
             dist_named('epc', dist_bernoulli(epc))] AS components
FROM niamey;

CREATE TEMP TABLE models (method text, model pool_model);
INSERT INTO models SELECT 'tlp', tlp_fit(components, y) FROM cases;
INSERT INTO models SELECT 'blp', blp_fit(components, y) FROM cases;

-- 92 days say little: look at the standard errors.
SELECT method, parameter, component,
       round(estimate::numeric, 3) AS estimate, round(std_error::numeric, 3) AS std_error
FROM models, pool_coef(model);

-- The BLP scores higher on the days that it was fitted to, as it must. The AIC, which charges for
-- its two further parameters, prefers the linear pool.
SELECT s.method, round(log_score::numeric, 4) AS log_score, round(aic::numeric, 1) AS aic
FROM models, pool_summary(model) AS s;

-- The pooled probability of rain is the mass at 1.
SELECT date, y, round(pdf(pool_predict(model, components), 1)::numeric, 2) AS probability
FROM cases, models WHERE method = 'tlp' ORDER BY date LIMIT 7;
