#!/usr/bin/env bash
# The extension's owner and schema may have any names.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

owner="o'neil\$"
cluster_start main
sql -v owner="$owner" <<'SQL'
CREATE ROLE :"owner" LOGIN;
CREATE DATABASE original OWNER :"owner";
CREATE DATABASE restored OWNER :"owner";
SQL
export PGUSER=$owner

succeeds 'the owner installs it and runs a job' sql -d original <<'SQL'
CREATE SCHEMA "it's ""$$\";
CREATE EXTENSION pool SCHEMA "it's ""$$\";
SET search_path = public, "it's ""$$\";
CREATE TABLE cases AS SELECT ARRAY[dist_normal(0, 1), dist_normal(1, 1)] AS components, i / 9.0 AS y
FROM generate_series(1, 9) AS i;
SELECT pool_register('job', 'cases', 'tlp'), pool_refit('job');
SQL

pg_dump -d original | sql -d restored >/dev/null
is "$(sql -d restored <<<'SELECT owner, last_status FROM "it'\''s ""$$\".pool_jobs')" "$owner|ok" 'which survives a dump'

finish
