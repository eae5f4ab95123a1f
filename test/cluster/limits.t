#!/usr/bin/env bash
# Past a limit comes a quick error; within the limits, statement_timeout stops any call. Each process of
# the server is held to 1 GB of address space, and to 30 s of processor time in case a call never stops.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

(ulimit -v 1000000 -t 30 -c 0 && cluster_start limits 'shared_buffers = 64MB' 'jit = off' 'max_parallel_workers_per_gather = 0')
cluster_use limits
sql -c 'CREATE EXTENSION pool' -f "$POOL_ROOT/test/lib/backend.sql" -f "$POOL_ROOT/test/lib/large_values.sql"

# run TIMEOUT QUERY: sets `state` to its SQLSTATE and `is_quick` to whether it took under a second more than the timeout.
run() {
	local output
	output=$(psql -XqAt 2>&1 <<-SQL || true
		SET client_min_messages = error;
		SELECT processor_seconds() AS start \gset
		SET statement_timeout = '$1s';
		SELECT count(result) FROM (SELECT $2) AS t(result);
		\set state :SQLSTATE
		RESET statement_timeout;
		SELECT :'state', spent < $1 + 1, spent FROM (SELECT processor_seconds() - :start) AS t(spent);
	SQL
	)
	IFS='|' read -r state is_quick _ <<<"${output##*$'\n'}"
	details=$output
	until pg_isready -q; do sleep 0.1; done
}

# refused QUERY [SQLSTATE]
refused() {
	run 0 "$1"
	if [ "$state $is_quick" = "${2:-54000} t" ]; then pass "refused: $1"; else fail "refused: $1" "$details"; fi
}

# stopped QUERY [TIMEOUTS]
# Several timeouts, to meet the call in different phases. A call that ends in time is as good as one that is stopped.
stopped() {
	local timeout
	for timeout in ${2:-0.1 0.8}; do
		run "$timeout" "$1"
		[[ "$state $is_quick" =~ ^(57014|00000)\ t$ ]] || { fail "stopped: $1" "$details" && return; }
		[ "$state" = 57014 ] || break
	done
	pass "stopped: $1"
}

# Components
for call in 'tlp(components)' 'slp(components, NULL, 1)' 'blp(components, NULL, 1, 1)' "glp(components, NULL, 'logit')" \
	'quantile_mean(components)' 'quantile_median(components)' 'tlp_cdf(components, 0)' 'tlp_fit(components, 0)' \
	'blp_fit(components, 0)' 'pool_compare(components, 0, now(), now())' 'bma_fit(numbers[:1001], 0)' \
	'log_pool(components)' 'emos_fit(numbers[:100], numbers[:1], 0)'; do
	refused "$call FROM too_many"
done
refused "('tlp([' || repeat('normal(0,1),', 1000000) || 'point(0)])')::dist"
refused 'tlp_fit(ARRAY[dist_named(i::text, dist_normal(0, 1))], 0) FROM generate_series(1, 1001) AS i'

# Draws, bins and levels
for call in 'dist_sample(numbers)' 'dist_kernel(numbers)' 'dist_quantiles(numbers, numbers)' \
	'dist_cdf(numbers, numbers)' 'dist_categorical(numbers, numbers)' 'dist_histogram(0::float8 || numbers, numbers)'; do
	refused "$call FROM too_many"
done
for call in 'dist_sample_agg(i)' 'dist_quantiles_agg(1 / i, -i)' 'dist_cdf_agg(i, 1)' \
	'dist_categorical_agg(i, 1)' 'dist_histogram_agg(i, i + 1, 1)'; do
	refused "$call FROM (SELECT generate_series(1, 1000000000)::float8) AS t(i)"
done
refused "('sample([' || repeat('1,', 5000000) || '1])')::dist"

# Nesting
refused 'tlp(ARRAY[blp, blp]) FROM deepest'
refused 'dist_affine(blp, 0, 2) FROM deepest'
refused "(repeat('affine(', 1000000) || 'normal(0,1)' || repeat(',0,2)', 1000000))::dist"
refused "(repeat('{\"family\": \"rounded\", \"d\": ', 2000) || 'null' || repeat('}', 2000))::jsonb::dist"

# Memory of a fit
for call in 'tlp_fit(components, y)' 'slp_fit(components, y)' 'blp_fit(components, y)' 'glp_fit(components, y)' \
	'bma_fit(members, y)' 'emos_fit(members, NULL, y)' 'garch_fit(y)' 'pool_compare(components, y, now(), now())'; do
	PGOPTIONS='-c pool.max_fit_memory=4MB' refused "$call FROM endless" 53400
done

for forecast in 'blp FROM deepest' 'slp FROM deepest' 'glp FROM deepest' 'mixed FROM deepest' 'kernels FROM widest' 'counts FROM widest'; do
	for call in 'quantile(d, 0.3)' 'crps(d, 0)' 'dist_variance(d)' 'log_score(d, 0)'; do
		stopped "$call FROM (SELECT $forecast) AS t(d)"
	done
done
for call in 'quantiles(dist_gamma(0.3, 1), numbers)' 'wis(kernel, 0, numbers)' 'crps(kernel, 0)' 'crps(dist_rounded(kernel, 1e-6), 0)' \
	'dist_kernel(shuffled)' 'fair_crps(shuffled, 0)' 'dist_categorical(shuffled, numbers)' 'kernel::text::dist' 'kernel::jsonb' \
	'quantile_mean(array_fill(dist_gamma(2, 1), ARRAY[1000]), numbers)' 'marginal_calibration(kernel, 0, numbers[:1000])' \
	'pool_plot(ARRAY[kernel, kernel])' "pool_report('a', kernel, 0)"; do
	stopped "$call FROM longest"
done

# Left to run, the server's own conversions of these would use up the address space.
stopped 'tlp(array_fill(dist_sample(array_fill(1, ARRAY[999999]) || 2), ARRAY[7]))::jsonb' '0.1 0.4 0.8 1.6 3.2'
sql -c 'CREATE TABLE digits AS SELECT jsonb_agg(1e100000) AS list FROM generate_series(1, 20000)'
run 0.02 'list::dist FROM digits'
is "$state $is_quick" '57014 t' 'stopped: reading a jsonb whose text has 2 GB'

stopped 'crps(dist_negative_binomial(1e15, 0.01), 0)'
for call in 'tlp_fit(components, y)' "slp_fit(components, y, '{\"spread\": \"per_component\"}')" 'blp_fit(components, y)' \
	'glp_fit(components, y)' 'bma_fit(members, y)' 'pool_compare(components, y, issued, issued)'; do
	stopped "$call FROM broad"
done
for call in "garch_fit(y, '{\"ma\": true}')" 'ma_fit(y)' \
	"emos_fit(ARRAY[i], ARRAY[i], greatest(y, 0), '{\"family\": \"student_t\", \"censored\": 0}')" 'score_test(y, 0, 400000)' 'pit_test(dist_normal(0, 1), y)' \
	'reliability_diagram(abs(y), y > 0)' 'relative_skill((i % 1000)::text, (i / 1000)::text, abs(y))'; do
	stopped "$call FROM (SELECT i, sin(i * sqrt(i)) AS y FROM generate_series(1, 500000) AS i) AS t"
done

is "$(grep -cE 'terminated by signal|out of memory' "$(cluster_folder limits)/log")" 0 'no process was killed or ran out of memory'

finish
