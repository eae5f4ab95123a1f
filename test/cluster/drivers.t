#!/usr/bin/env bash
# The views of docs/bi.md, a fit and a prediction, through real drivers and as a read-only role.
# Each must print what psql does.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"
need_packages python3-psycopg python3-pyodbc odbc-postgresql libpostgresql-jdbc-java default-jdk-headless

cluster_start main
sql -c 'CREATE EXTENSION pool'
awk '/^```/ { inside = $0 == "```sql"; next } inside' "$POOL_ROOT/docs/bi.md" | sql >/dev/null

DASHBOARD_PASSWORD=$(od -An -N16 -tx1 /dev/urandom | tr -d ' ')
export DASHBOARD_PASSWORD
sql <<SQL
ALTER ROLE dashboard PASSWORD '$DASHBOARD_PASSWORD';
CREATE VIEW cases AS
SELECT day, y, ARRAY[d, dist_logistic(dist_mean(d) + sin(day - date '2024-01-01'), 2)] AS components
FROM forecasts WHERE model = 'bold';
GRANT SELECT ON cases TO dashboard;
INSERT INTO forecasts VALUES ('2024-01-01', 'impossible', dist_uniform(0, 1), 2),
    ('2024-01-01', 'heavy', dist_student_t(0, 1, 0.4), 2), ('2026-01-01', 'heavy', dist_point(1), NULL);
SQL

is "$(sql -c "SELECT model, log_score IS NULL, log_score_unbounded, crps IS NULL, crps_unbounded
	FROM bi_scores WHERE model <> 'bold' ORDER BY 1")" \
	$'heavy|f|f|t|t\nhonest|f|f|f|f\nimpossible|t|t|f|f' 'infinite scores are NULL, and flagged'

# A view's rows, with six decimals.
view_rows() {
	sql -c "SELECT $(sql -c "SELECT string_agg(format(CASE atttypid WHEN 'float8'::regtype
		THEN '%I::numeric(20, 6)' ELSE '%I' END, attname), ', ' ORDER BY attnum)
		FROM pg_attribute WHERE attrelid = '$1'::regclass")
		FROM (SELECT * FROM $1 WHERE model <> 'honest' ORDER BY 1, 2, 3) AS s"
}

expected=$(
	for view in bi_scores bi_pit_histogram bi_reliability bi_fan; do view_rows $view; done
	sql <<'SQL'
CREATE TEMP TABLE model AS
SELECT blp_fit(components, y, '{"symmetric": true}') AS m FROM cases WHERE day < '2025-01-01';
TABLE model;
SELECT quantile(pool_predict(m, ARRAY[dist_normal(1.5, 2), dist_logistic(2, 1)]), level / 10.0)::numeric(20, 6)
FROM model, generate_series(1, 9) AS level;
SQL
	echo 25006 # read_only_sql_transaction
)

# JDBC needs TCP. Only the read-only role may come that way, and only with its password.
printf '%s\n' 'local all all trust' 'host all dashboard 127.0.0.1/32 scram-sha-256' \
	>"$(cluster_folder main)/data/pg_hba.conf"
port=$(/usr/bin/python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
sql -c "ALTER SYSTEM SET listen_addresses = '127.0.0.1'" -c "ALTER SYSTEM SET port = $port"
cluster_ctl main restart

agrees() {
	is "$("${@:2}" "$port" 2>&1 | diff <(echo "$expected") - | head -n 20)" '' "$1 gets what psql does"
}

clients=$POOL_ROOT/test/clients
agrees psycopg /usr/bin/python3 "$clients/client.py" psycopg
agrees ODBC /usr/bin/python3 "$clients/client.py" odbc
agrees JDBC java -cp /usr/share/java/postgresql.jar "$clients/Client.java"

finish
