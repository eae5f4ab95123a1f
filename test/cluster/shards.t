#!/usr/bin/env bash
# A coordinator and two shards, joined by postgres_fdw: the work runs on the shards, and the answers
# are those of one table.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

for shard in shard0 shard1; do
	cluster_start "$shard" "log_statement = 'all'" 'log_parameter_max_length = 0'
	sql <<-'SQL'
		CREATE SCHEMA "Forecasting";
		CREATE EXTENSION pool SCHEMA "Forecasting";
		CREATE TABLE forecasts (station integer, y float8, a float8, b float8, named "Forecasting".dist[]);
	SQL
done

cluster_start coordinator "search_path = 'public, \"Forecasting\"'"
sql -v shard0="$(cluster_folder shard0)" -v shard1="$(cluster_folder shard1)" \
	-f "$POOL_ROOT/test/cluster/shards.sql"

# Runs one statement, with the helpers that compare models.
compare() {
	sql -f "$POOL_ROOT/test/lib/models.sql" -c 'SET enable_partitionwise_aggregate = on' -c "$1"
}

# pushed_down AGGREGATE ARGUMENTS [SOURCE]; the foreign tables have no statistics.
pushed_down() {
	local query="SELECT station, $1($2) FROM ${3:-cases} GROUP BY station"
	is "$(compare "EXPLAIN VERBOSE $query" | grep -c "Remote SQL: .*$1(.*GROUP BY")" 2 \
		"$1($2) runs on both shards"
}

for fit in tlp_fit slp_fit blp_fit glp_fit; do
	pushed_down "$fit" 'components, y'
done
pushed_down glp_fit "components, y, '{\"link\": \"logit\"}'"
pushed_down blp_fit 'components, y, 1, NULL' named_cases
pushed_down garch_fit 'y ORDER BY a'
pushed_down pit_test 'components[1], y'
pushed_down brier_decomposition 'cdf(components[1], 0), y < 0'
pushed_down dress_fit 'a, y'
pushed_down bma_fit 'ARRAY[a, b], y'
pushed_down emos_fit 'ARRAY[a, b], NULL, y'
pushed_down pool_evaluate 'tlp(components), y'
pushed_down calibration_verdict "tlp(components), y"
pushed_down rank_histogram "components[1], y, 5"
pushed_down pit_histogram "glp(components, '{0.5,0.5}', 'probit'), y, 5"
pushed_down marginal_calibration "components[1], y, '{-1,0,1}'"
pushed_down quantile_coverage "components[1], y, '{0.1,0.9}'"

# What pg_upgrade does before PostgreSQL 17, and the manual's remedy. Each statement has a new session.
if [ "$(sql -c 'SHOW server_version_num')" -lt 170000 ]; then
	sql -c 'ALTER EXTENSION pool DROP TYPE dist[]'
	is "$(compare 'EXPLAIN VERBOSE SELECT blp_fit(components, y) FROM cases GROUP BY station' | grep -c 'Remote SQL: .*blp_fit')" 0 \
		'no fit is sent while dist[] is outside the extension'
	sql -c 'ALTER EXTENSION pool ADD TYPE dist[]'
	pushed_down blp_fit 'components, y'
fi

per_station() {
	echo "(SELECT station, blp_fit(components, y) AS model, pool_evaluate(components[1], y) AS e,
	              pit_histogram(components[1], y) AS h
	       FROM $1 GROUP BY station)"
}
is "$(compare "SELECT count(*) FROM $(per_station cases) AS s JOIN $(per_station local_cases) AS l USING (station)
	WHERE pg_temp.model_distance(s.model, l.model, 0.01) < 1e-8 AND pg_temp.same_summary(s.model, l.model)
	  AND abs((s.e).crps - (l.e).crps) < 1e-12 AND (s.e).n = (l.e).n AND s.h = l.h")" 20 \
	'fits and diagnostics by station equal those of one table'

# agrees SOURCE METHOD SHARD_KEY
agrees() {
	is "$(compare "SELECT pg_temp.model_distance(sharded, whole, 0.01) < 1e-6 AND pg_temp.same_summary(sharded, whole)
		FROM pool_fit_table('$1', '$2', shard_key => $3) AS sharded,
		     (SELECT $2_fit(components, y) AS whole FROM local_$1) AS l")" t \
		"pool_fit_table of $1 by $2 with the shard key $3 equals the fit of one table"
}

log=$(cluster_folder shard1)/log
seen=$(wc -l <"$log")
agrees cases blp "'station'"
queries=$(tail -n "+$((seen + 1))" "$log" | grep 'FROM public.forecasts')
is "$(grep -vc 'GROUP BY' <<<"$queries")" 0 'a shard is asked only for aggregates'
like "$(grep -c '_pool_pass(' <<<"$queries")" '^[2-5]$' 'in at most five passes after the count'

plans=$(sql -c "LOAD 'auto_explain'" -c 'SET auto_explain.log_min_duration = 0' \
	-c 'SET auto_explain.log_nested_statements = on' -c 'SET auto_explain.log_verbose = on' \
	-c 'SET auto_explain.log_level = notice' -c "SELECT pool_fit_table('cases', 'tlp', shard_key => 'station')" 2>&1)
is "$(grep -c 'Remote SQL: .*_pool_pass(' <<<"$plans")" "$((2 * $(grep -c 'Query Text: .*_pool_pass(' <<<"$plans")))" \
	'the plan of every pass has it on both shards'

agrees cases slp "'station'"
agrees cases glp "'station'"
agrees named_cases blp "'station'"
agrees cases tlp NULL

fails_without_a_model() {
	local output
	if output=$(sql -c "SELECT pool_fit_table('$1', shard_key => 'station')" 2>&1); then
		fail "$3" "$output"
	else
		like "$output" "$2" "$3"
	fi
}

# The shard ends its own session in the third query that reads this view.
cluster_use shard1
sql <<-'SQL'
	ALTER TABLE forecasts RENAME TO kept;
	CREATE SEQUENCE scans;
	CREATE VIEW forecasts AS SELECT * FROM kept
	WHERE (SELECT CASE nextval('scans') WHEN 3 THEN pg_terminate_backend(pg_backend_pid()) ELSE true END);
SQL
cluster_use coordinator
fails_without_a_model cases 'terminating connection|server closed' 'a shard lost between passes is an error'

cluster_ctl shard1 stop -m immediate
fails_without_a_model cases 'could not connect to server "shard1"' 'a shard that is down is an error'

finish
