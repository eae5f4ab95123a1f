#!/usr/bin/env bash
# Nothing depends on the locale. In Turkish, "I" is not the capital of "i", and decimals follow a comma.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"
need_packages locales

export LOCPATH=$SCRATCH/locales
(umask 022 && mkdir "$LOCPATH" && localedef -i tr_TR -f UTF-8 "$LOCPATH/tr_TR.UTF-8")
cluster_start main
sql -c "CREATE DATABASE turkish TEMPLATE template0 LOCALE 'tr_TR.UTF-8'" \
	-c "ALTER DATABASE turkish SET lc_numeric = 'tr_TR.UTF-8'" -c 'CREATE EXTENSION pool'
sql -d turkish -c 'CREATE EXTENSION pool'
is "$(sql -d turkish -c "SELECT lower('I'), to_char(0.5, 'FM0D0')")" 'ı|0,5' 'the database is Turkish'

while read -r expression; do
	expected=$(sql -c "SELECT $expression")
	is "$(sql -d turkish -c "SELECT $expression" 2>&1)" "$expected" "$expression"
done <<'END'
'{"family": "LOGISTIC", "location": 0.5, "scale": 1}'::jsonb::dist
'{"family": "DIST_POINT", "x": 0.5}'::jsonb::dist
(glp('{"normal(0,1)"}', NULL, 'logit')::jsonb || '{"link": "LOGIT"}')::dist
'TRUNCATED(DIST_LOGISTIC(0.5, 1.5e-1), -INFINITY, 2.5)'::dist::jsonb
glp_fit('{"normal(0,1)"}', 0.5, '{"link": "probit"}')
md5(pool_plot(ARRAY[dist_normal(0.5, 0.25)]))
END

finish
