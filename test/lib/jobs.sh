# shellcheck shell=bash
# For the cluster tests of jobs: a database that its owner has set up, with pool in a schema of its own.

# shellcheck source=test/lib/tap.sh
. "$(dirname "${BASH_SOURCE[0]}")/tap.sh"

# as ROLE ARG...: psql as that role, without warnings.
as() {
	PGOPTIONS='-c search_path=public,ext -c client_min_messages=error' sql -U "$@"
}

make_roles() {
	sql -d postgres -c 'CREATE ROLE keeper LOGIN; CREATE ROLE alice LOGIN; CREATE ROLE bob LOGIN'
}

# The role keeper owns the database and the extension, and alice the forecasts.
make_database() {
	sql -d postgres -c "CREATE DATABASE $1 OWNER keeper"
	export PGDATABASE=$1
	as keeper -c 'CREATE SCHEMA ext; CREATE EXTENSION pool SCHEMA ext' \
		-c 'GRANT USAGE ON SCHEMA ext TO PUBLIC; GRANT CREATE ON SCHEMA public TO PUBLIC'
	as alice -f "$POOL_ROOT/test/lib/job_cases.sql"
}
