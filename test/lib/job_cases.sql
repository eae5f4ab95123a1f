-- A table of forecasts for three stations, and two sources on it. A negative spread makes the views
-- raise an error, and an observed NaN makes the fit raise one.
CREATE TABLE forecasts AS
SELECT i, 's' || i % 3 AS station, sin(i) AS a, cos(3 * i) AS b, 1::float8 AS spread,
	sin(i) + cos(3 * i) + sin(7 * i) AS observed
FROM generate_series(1, 300) AS i;

CREATE VIEW cases AS
SELECT ARRAY[dist_normal(a, spread), dist_normal(b, spread)] AS components, observed AS y FROM forecasts;

CREATE VIEW station_cases AS
SELECT station AS group_key, ARRAY[dist_normal(a, spread), dist_normal(b, spread)] AS components, observed AS y
FROM forecasts;
