#!/usr/bin/env bash
# A backend's memory stays flat, within one query and from each to the next.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

cluster_start memory 'jit = off' 'client_min_messages = error' 'log_min_messages = error' 'max_parallel_workers_per_gather = 0'
sql -c 'CREATE EXTENSION pool' -f "$POOL_ROOT/test/lib/backend.sql" -f "$POOL_ROOT/test/lib/calls.sql"

sql <<'SQL'
-- Sharper than the kernel's figure, but blind to malloc.
CREATE FUNCTION context_kb() RETURNS bigint LANGUAGE sql VOLATILE
RETURN (SELECT sum(used_bytes) / 1024 FROM pg_backend_memory_contexts WHERE name <> 'CacheMemoryContext');

-- The growth of both figures while one query works out `call` on `n` rows or groups, after the first fifth of them.
CREATE FUNCTION growth_over(call text, n int, is_aggregate boolean DEFAULT false, OUT contexts bigint, OUT process bigint)
LANGUAGE plpgsql SET enable_hashagg = off SET work_mem = '64kB' AS $$
BEGIN
	EXECUTE format($query$
		SELECT sum(sign * kb[1]), sum(sign * kb[2]), count(result)
		FROM (SELECT result, CASE turn WHEN %2$s THEN 1 ELSE -1 END AS sign,
				CASE WHEN turn IN (%2$s / 5, %2$s) THEN ARRAY[context_kb(), memory_kb('RssAnon')] END AS kb
			FROM (SELECT turn, %1$s AS result FROM (SELECT generate_series(1, %2$s) AS turn) AS turns, LATERAL %3$s OFFSET 0) AS results
			OFFSET 0) AS samples $query$,
		call, n, CASE WHEN is_aggregate THEN 'generate_series(turn, turn + 9) AS i GROUP BY turn' ELSE '(SELECT turn AS i) AS t' END)
	INTO contexts, process;
END $$;

CREATE FUNCTION growth_over_errors(queries text[], n int) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
	start bigint;
BEGIN
	FOR i IN 1 .. n + n / 10 LOOP
		IF i = n / 10 THEN
			start := memory_kb('RssAnon');
		END IF;
		BEGIN
			EXECUTE queries[1 + i % cardinality(queries)];
			RAISE 'no error from %', queries[1 + i % cardinality(queries)];
		EXCEPTION WHEN data_exception OR program_limit_exceeded OR feature_not_supported OR undefined_object THEN
			NULL;
		END;
	END LOOP;
	RETURN memory_kb('RssAnon') - start;
END $$;
SQL

is "$(sql -c "SELECT contexts > 64 FROM growth_over('set_config(''leak.n'' || i, ''x'', false)', 2000)")" t 'a leak would be seen'

# Sixteen calls on each of the 800,000 rows that are measured.
is "$(sql <<'SQL'
SELECT * FROM growth_over($$cdf(dist_normal(i, 1), 0) + log_score(dist_student_t(0, i, 5), 1) + quantile(dist_logistic(i, 1), 0.3)
	+ crps(dist_sample(ARRAY[i, 0, 7]), 1) + pit(tlp(ARRAY[dist_poisson(2), dist_point(i)]), 1)
	+ pdf(pool_predict(pool_current('job'), ARRAY[dist_laplace(0, i), dist_normal(0, 1)]), 1)$$, 1000000)
WHERE (contexts < 64 AND process < 512) IS NOT TRUE;
SQL
)" '' 'over ten million calls in one query'

is "$(sql <<'SQL'
SELECT signature, growth FROM calls.routines AS r,
	growth_over(format(CASE WHEN returns_set THEN 'ARRAY(SELECT %s)' ELSE '%s' END, calls.call_of(r)),
		CASE WHEN name ~ '^pool_(compare|report|plot|fit_table)' THEN 100 ELSE 2000 END, kind = 'a') AS growth
WHERE volatility <> 'v' AND kind <> 'w' AND (contexts < 32 AND process < 1024) IS NOT TRUE;
SQL
)" '' 'each function on many rows, and each aggregate on many groups'

is "$(sql <<'SQL'
SELECT growth FROM growth_over_errors(ARRAY[
	$$SELECT dist_normal(0, -1)$$,
	$$SELECT 'blp([normal(0,1),sample([1,2,x])],[1,1],1,1)'::dist$$,
	$$SELECT '{"family": "gamma", "shape": 1}'::jsonb::dist$$,
	$$SELECT '{"version": 1}'::pool_model$$,
	$$SELECT dist_quantiles('{0.25,0.5,0.75}', '{3,2,1}')$$,
	$$SELECT crps(blp(components, NULL, 2, 3), y) / 0 FROM calls.cases WHERE i = 1$$,
	$$SELECT blp_fit(components, CASE i WHEN 5 THEN 'NaN' ELSE y END) FROM calls.cases$$,
	$$SELECT slp_fit(components, y, '{"weights": [1, 2, 3]}') FROM calls.cases$$,
	$$SELECT pit_histogram(components[1], y, i) FROM calls.cases$$,
	$$SELECT pool_current('no such job')$$], 100000) AS growth
WHERE growth >= 512;
SQL
)" '' '100,000 errors'

is "$(sql <<'SQL'
CREATE PROCEDURE refit_often(INOUT growth bigint) LANGUAGE plpgsql AS $$
BEGIN
	FOR i IN 1 .. 2500 LOOP
		growth := CASE i WHEN 500 THEN -memory_kb('RssAnon') ELSE growth END;
		UPDATE calls.cases AS c SET y = CASE y WHEN 'NaN' THEN 0 ELSE 'NaN'::float8 END WHERE ctid = (SELECT max(ctid) FROM calls.cases);
		PERFORM pool_refit('job');
		COMMIT;
	END LOOP;
	growth := growth + memory_kb('RssAnon');
END $$;
CALL refit_often(NULL) \gset
SELECT :growth WHERE :growth >= 512;
SQL
)" '' 'refits that succeed and fail in turn'

# The manual's bound on a fit's working space: pool.max_fit_memory, and so many bytes for each pair of parameters.
sql <<'SQL'
CREATE TABLE broad AS
SELECT to_timestamp(i) AS issued, 2 * sin(i * sqrt(i)) AS y, members, dist_normal_array(members, array_fill(1, '{500}')) AS components
FROM generate_series(1, 24) AS i, LATERAL (SELECT array_agg(sin(i * sqrt(j))) FROM generate_series(1, 500) AS j) AS t(members);
SELECT pool_register('broad', 'broad', 'blp') \gset
SQL

# stays_within PARAMETERS QUERY [BYTES]
stays_within() {
	is "$(sql -v query="$2" -v p="$1" -v bytes="${3:-100}" <<-'SQL'
		SET pool.max_fit_memory = '1MB';
		SELECT blp_fit(components[:2], y), pool_refit('job') FROM broad \gset
		SELECT memory_kb('VmHWM') AS start \gset
		SELECT count(result) FROM (SELECT :query) AS t(result) \gset
		SELECT kb FROM (SELECT memory_kb('VmHWM') - :start) AS t(kb) WHERE kb > 1024 + :bytes * :p * :p / 1024;
	SQL
	)" '' "working space of $2"
}

stays_within 502 'blp_fit(components, y) FROM broad'
stays_within 1000 "slp_fit(components, y, '{\"spread\": \"per_component\", \"max_iterations\": 8}') FROM broad"
stays_within 501 'bma_fit(members, y) FROM broad'
stays_within 502 'blp_fit(components, y) OVER (ORDER BY issued ROWS 12 PRECEDING) FROM broad'
stays_within 502 "pool_refit('broad')"
stays_within 500 "pool_compare(components, y, issued, issued, '{\"folds\": 2}') FROM broad" 200

finish
