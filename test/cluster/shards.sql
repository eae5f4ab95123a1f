-- The coordinator of shards.t. The variables shard0 and shard1 are the folders of their sockets.
CREATE SCHEMA "Forecasting";
CREATE EXTENSION pool SCHEMA "Forecasting";
CREATE EXTENSION postgres_fdw;
\ir ../lib/models.sql

CREATE SERVER shard0 FOREIGN DATA WRAPPER postgres_fdw
    OPTIONS (host :'shard0', dbname 'postgres', extensions 'pool', batch_size '1000');
CREATE SERVER shard1 FOREIGN DATA WRAPPER postgres_fdw
    OPTIONS (host :'shard1', dbname 'postgres', extensions 'pool', batch_size '1000');
CREATE USER MAPPING FOR CURRENT_USER SERVER shard0 OPTIONS (user 'postgres');
CREATE USER MAPPING FOR CURRENT_USER SERVER shard1 OPTIONS (user 'postgres');

-- Only a few rows of one station have the component "rare".
CREATE TABLE local_forecasts AS
SELECT i % 20 AS station, signal + pg_temp.noise(i, 1) AS y, a, b,
       ARRAY[dist_named('a', dist_normal(a, 1.4)), dist_named('b', dist_normal(b, 1.6)),
             CASE WHEN i % 1000 = 19 THEN dist_named('rare', dist_normal(signal + pg_temp.noise(i, 4), 1.4)) END
       ] AS named
FROM generate_series(1, 40000) AS i,
     LATERAL (SELECT 2 * pg_temp.noise(i, 0) AS signal) AS s,
     LATERAL (SELECT signal + pg_temp.noise(i, 2) AS a, signal + 1.2 * pg_temp.noise(i, 3) AS b) AS m;

CREATE TABLE forecasts (LIKE local_forecasts) PARTITION BY RANGE (station);
CREATE FOREIGN TABLE forecasts0 PARTITION OF forecasts FOR VALUES FROM (0) TO (10)
    SERVER shard0 OPTIONS (table_name 'forecasts');
CREATE FOREIGN TABLE forecasts1 PARTITION OF forecasts FOR VALUES FROM (10) TO (20)
    SERVER shard1 OPTIONS (table_name 'forecasts');
INSERT INTO forecasts TABLE local_forecasts;

CREATE VIEW cases AS
SELECT station, y, a, b, ARRAY[dist_normal(a, 1.4), dist_normal(b, 1.6)] AS components FROM forecasts;
CREATE VIEW local_cases AS
SELECT station, y, a, b, ARRAY[dist_normal(a, 1.4), dist_normal(b, 1.6)] AS components FROM local_forecasts;
CREATE VIEW named_cases AS SELECT station, y, named AS components FROM forecasts;
CREATE VIEW local_named_cases AS SELECT station, y, named AS components FROM local_forecasts;
