#!/usr/bin/env bash
# Forecasts and models in generated columns, indexes, materialized views and jobs, through logical replication,
# and through a dump and restore. The extension has a schema of its own, and the search path is empty.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

settings=("search_path = ''" 'extra_float_digits = -5' 'wal_level = logical' 'client_min_messages = error')
cluster_start copy "${settings[@]}"
cluster_start origin "${settings[@]}"

sql <<'SQL'
CREATE SCHEMA "Odd schema";
CREATE EXTENSION pool SCHEMA "Odd schema";
SET search_path = public, "Odd schema";
CREATE TABLE forecasts (
	i int PRIMARY KEY,
	d dist CHECK (cdf(d, 'Infinity') = 1),
	y float8,
	pooled dist GENERATED ALWAYS AS (glp(ARRAY[d, dist_normal(0, 3)], NULL, 'logit')) STORED,
	score float8 GENERATED ALWAYS AS (crps(d, y)) STORED);
CREATE INDEX by_quantile ON forecasts (quantile(pooled, 0.9));
CREATE INDEX by_forecast ON forecasts USING hash (d);
CREATE TABLE keyless (d dist, components dist[], model pool_model);
ALTER TABLE keyless REPLICA IDENTITY FULL;
CREATE MATERIALIZED VIEW models AS
SELECT i % 2 AS half, blp_fit(ARRAY[d, dist_normal(0, 3)], y ORDER BY i) AS model, pit_histogram(d, y ORDER BY i) AS histogram
FROM forecasts GROUP BY 1;
CREATE UNIQUE INDEX ON models (half);
CREATE VIEW cases AS SELECT ARRAY[d, pooled] AS components, y FROM forecasts;
CREATE PUBLICATION everything FOR TABLE forecasts, keyless, _pool_job, _pool_fit;
SQL

# Each subscriber is a database of the other server, and starts empty.
pg_dump --schema-only --no-publications -f "$SCRATCH/schema.sql"
for binary in false true; do
	sql -h "$(cluster_folder copy)" -c "CREATE DATABASE binary_$binary" -c "\\c binary_$binary" -f "$SCRATCH/schema.sql" -c \
		"CREATE SUBSCRIPTION binary_$binary CONNECTION 'host=$PGHOST user=postgres dbname=postgres' PUBLICATION everything
		 WITH (binary = $binary, copy_data = false)" >/dev/null
done

# Each forecast comes twice, and the samples lie out of line.
sql <<'SQL'
SET search_path = public, "Odd schema";
INSERT INTO forecasts SELECT i, CASE n % 6
	WHEN 0 THEN dist_normal(sin(n), pi())
	WHEN 1 THEN dist_quantiles('{0.1,0.5,0.9}', ARRAY[-exp(1), sin(n), sqrt(7)])
	WHEN 2 THEN dist_kernel(ARRAY(SELECT sin(n * j) FROM generate_series(1, 500) AS j))
	WHEN 3 THEN dist_rounded(dist_censored(dist_logistic(1 / n::float8, 1), -9, NULL), 0.1)
	WHEN 4 THEN blp(ARRAY[dist_named(E'é "\\\t', dist_student_t(0, n, 4)), dist_named('b', dist_gamma(2, 1))], '{1,2}', 1.1, 0.9)
	ELSE dist_histogram('{-9,0,9}', ARRAY[1, n]) END, round(20 * sin(i * sqrt(i))) / 10
FROM generate_series(0, 59) AS i, LATERAL (SELECT i / 2 AS n) AS t;
REFRESH MATERIALIZED VIEW models;
INSERT INTO keyless SELECT d, ARRAY[d, NULL, pooled], model FROM forecasts JOIN models ON half = i % 2;
SELECT pool_register('job', 'cases'), pool_refit('job'), pool_grant('job', 'pg_monitor') \gset

RESET search_path;
UPDATE public.forecasts SET y = 0 WHERE i % 7 = 0;
UPDATE public.keyless SET model = NULL WHERE "Odd schema".dist_median(d) > 0.5;
DELETE FROM public.keyless WHERE "Odd schema".dist_median(d) < -0.5;
SQL
succeeds 'a materialized view of models is refreshed concurrently' sql -c 'REFRESH MATERIALIZED VIEW CONCURRENTLY public.models'

for setting in enable_sort enable_hashagg; do
	is "$(sql -c "SET $setting = off" -c 'SELECT count(*) FROM (SELECT DISTINCT d, pooled FROM public.forecasts) AS t')" 30 \
		"DISTINCT, with $setting off"
done

digest() {
	local table
	for table; do sql -c 'SET extra_float_digits = 1' -c "SELECT count(*), md5(string_agg(t::text, '' ORDER BY t::text)) FROM $table AS t"; done
}

through_index() {
	local condition='"Odd schema".quantile(pooled, 0.9) > 2.5'
	sql -c "SET enable_seqscan = $1" -c "SET enable_indexscan = $2" -c 'SET enable_bitmapscan = off' \
		-c "$3 SELECT sum(i) FROM public.forecasts WHERE $condition"
}
like "$(through_index off on EXPLAIN)" 'Index Scan using by_quantile' 'an expression index is used'
is "$(through_index off on '')" "$(through_index on off '')" 'and finds the rows that a scan finds'

published=(public.forecasts public.keyless '"Odd schema"._pool_job' '"Odd schema"._pool_fit')
replicated=$(digest "${published[@]}")
everything=$(digest public.forecasts public.keyless public.models)
written=$(sql -c 'SELECT pg_current_wal_lsn()')
wait_until "SELECT count(*) = 2 FROM pg_stat_replication WHERE replay_lsn >= '$written'"
pg_dump --no-publications -Fc -f "$SCRATCH/dump"

cluster_use copy
for binary in false true; do
	is "$(PGDATABASE=binary_$binary digest "${published[@]}")" "$replicated" \
		"logical replication with binary = $binary carries inserts, updates and deletes"
done

succeeds 'a dump is restored' pg_restore --exit-on-error -d postgres "$SCRATCH/dump"
is "$(digest public.forecasts public.keyless public.models)" "$everything" 'with the same values, computed ones included'
is "$(through_index off on '')" "$(through_index on off '')" 'and a sound index'

finish
