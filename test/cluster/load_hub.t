#!/usr/bin/env bash
# scripts/load-hub, on small hubs made here and on a season of a real one.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"
cd "$SCRATCH"

HEADER=reference_date,horizon,location,output_type,output_type_id,value
GOOD=2024-01-13,1,06,quantile,0.5,7
PLAIN="$HEADER
2024-01-13,-1,06,quantile,0.025,1234.5
2024-01-13,0,US,pmf,large_increase,1e-05
2024-01-13,NA,NA,mean,,NA"
EXPECTED='2024-01-13|-1|06|quantile|0.025|1234.5
2024-01-13|0|US|pmf|large_increase|1e-05
2024-01-13|null|null|mean|null|null'

# Prints what the command says, then its status.
load() {
	local status=0
	/usr/bin/python3 "$POOL_ROOT/scripts/load-hub" "$@" 2>&1 || status=$?
	echo "status $status"
}

# put HUB/MODEL/FILE, from the standard input
put() {
	local path=${1%%/*}/model-output/${1#*/}
	mkdir -p "${path%/*}"
	cat >"$path"
}

start_afresh() {
	rm -rf a b
	sql -c 'SET client_min_messages = warning' -c 'DROP TABLE IF EXISTS hub, hub_files'
}

rows() {
	sql -P null=null -c "SELECT $HEADER FROM hub ORDER BY horizon"
}

count() {
	sql -c "SELECT count(*) FROM ${1:-hub}"
}

# resaved DESCRIPTION COMMAND...: the command turns the plain file into one that means the same.
resaved() {
	"${@:2}" <<<"$PLAIN" | put a/team/round.csv
	is "$(load --replace a | tail -n 1) $(rows)" "status 0 $EXPECTED" "$1"
}

# refused MESSAGE LINE...: of a file with these lines, which printf's %b expands.
refused() {
	printf '%b\n' "${@:2}" | put a/team/round.csv
	like "$(load a)" "a/model-output/team/round.csv, $1.*nothing was loaded.*status 1" "refused: $1"
}

test_spellings() {
	start_afresh
	resaved 'a plain file' cat
	is "$(sql -c 'SELECT DISTINCT model_id, pg_typeof(reference_date), pg_typeof(horizon), pg_typeof(location),
		pg_typeof(output_type_id), pg_typeof(value) FROM hub')" 'team|date|integer|text|text|double precision' 'its types'
	resaved 'a byte-order mark' sed '1s/^/\xef\xbb\xbf/'
	for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32; do resaved "$encoding" iconv -t "$encoding"; done
	resaved 'CRLF' sed 's/$/\r/'
	resaved 'CR' tr '\n' '\r'
	resaved 'no last line end' head -c -1
	resaved 'every cell quoted' sed 's/[^,]*/"&"/g'
	resaved 'a header in capitals, with spaces' sed '1{s/.*/\U&/;s/_/ /g}'
	resaved 'an output type in capitals' sed 's/quantile/Quantile/'
	resaved 'spaces round cells' sed 's/,/ , /g'
	resaved 'no-break spaces' sed 's/,/\xc2\xa0,/g;s/1234/1\xc2\xa0234/'
	resaved 'semicolons' tr , ';'
	resaved 'semicolons and decimal commas' tr ,. ';,'
	resaved 'and grouped digits' sed 'y/,./;,/;s/1234/1.234/'
	resaved 'quoted decimal commas' sed -E 's/([0-9]+)\.([0-9]+)/"\1,\2"/g'
	resaved 'tabs' tr , '\t'
	resaved 'blank lines' sed 's/^/\n/;s/$/\n,,,,,/'
	resaved 'another order' sed -E 's/([^,]*),(.*)/\2,\1/'
	resaved 'row numbers and an empty column' sed '1s/^/"",/;1!s/^/12,/;s/$/,/'
	resaved 'a column for model_id' sed '1s/^/model_id,/;1!s/^/team,/'
	resaved 'horizons with decimals' sed 's/,-1,/,-1.0,/'
	for date in 1/13/2024 13/01/2024 13.01.2024 '2024-01-13 00:00:00'; do
		resaved "the date $date" sed "s,2024-01-13,$date,"
	done

	start_afresh
	printf '%s\n' "$HEADER" 1/2/24,1,06,mean,,7 | gzip | put a/team/2024-02-01-team.csv.gz
	load a >/dev/null
	is "$(rows)" '2024-02-01|1|06|mean|null|7' "gzip, and a date that the file's name settles"
	printf '%s\n2024-01-13,2,Z\xfcrich,mean,,7\n' "$HEADER" | put a/team/old.csv
	load --encoding cp1252 a >/dev/null
	is "$(sql -c "SELECT location = U&'Z\\00FCrich' FROM hub WHERE horizon = 2")" t 'an encoding by option'
}

test_bad_files() {
	start_afresh
	put a/first/round.csv <<<"$PLAIN"
	put a/team/round.csv <<<"$HEADER,value"
	load a >/dev/null
	is "$(sql -c "SELECT to_regclass('hub'), to_regclass('hub_files')")" '|' 'a first load that fails makes no table'
	put a/team/round.csv <<<"$HEADER"
	load a >/dev/null
	put a/first/round.csv <<<"$HEADER"$'\n'"$GOOD"

	refused 'line 1: the file is empty' ''
	refused 'line 1: the header lacks value' "${HEADER%,value}"
	refused 'line 1: the header has the column "value" twice' "$HEADER,Value"
	refused 'line 1: the column name "file_id" is reserved' "$HEADER,file_id"
	refused 'line 2: column 7 holds "x", but has no name' "$HEADER," "$GOOD,x"
	refused 'line 4: the header has 6 columns, but this row has 2' "$HEADER" "$GOOD" '' 2024-01-13,1
	refused 'line 2: the header has 6 columns, but this row has 7' "$HEADER" "$GOOD,5"
	refused 'line 3: a quote is not closed' "$HEADER" "$GOOD" '2024-01-13,1,"06,mean,,7' "$GOOD"
	refused 'line 3: value "seven" is not a number' "$HEADER" "$GOOD" "${GOOD%7}seven"
	refused 'line 3: value "7e999" is out of the range' "$HEADER" "$GOOD" "${GOOD}e999"
	refused 'line 2: horizon "1.5" is not an integer' "$HEADER" 2024-01-13,1.5,06,mean,,7
	refused 'line 3: "2023-02-30" is not a date' "$HEADER" "$GOOD" 2023-02-30,1,06,mean,,7
	refused 'line 2: "today" is not a date' "$HEADER" today,1,06,mean,,7
	refused 'line 2: the date "01/02/2024" is ambiguous' "$HEADER" 01/02/2024,1,06,mean,,7
	refused 'line 2: value "1.234" is ambiguous' "${HEADER//,/;}" '2024-01-13;1;06;mean;;1.234'
	refused 'line 2: value "1,234" is ambiguous' "$HEADER" '2024-01-13,1,06,quantile,0.5,"1,234"'
	refused 'line 3: value mixes decimal points and commas' "$HEADER" "$GOOD.5" "${GOOD%7}\"7,5\""
	refused 'line 2: byte 0xfc is not valid UTF-8' "$HEADER" '2024-01-13,1,Z\xfcrich,mean,,7'
	refused 'line 2: a zero byte' "$HEADER" "$GOOD\\x00"
	is "$(rows)" "$EXPECTED" 'none of these changed the table, even by the good file before them'

	put a/other/round.csv </dev/null
	like "$(load a)" 'other/round.csv.*team/round.csv.*2 bad files' 'every bad file is named'
	gzip -k a/model-output/first/round.csv
	like "$(load a)" 'two forms of one submission.*status 1' 'a file beside its gzip is not loaded twice'
	rm -r a/model-output/first
	like "$(load .)" 'has no folder model-output.*status 1' 'a folder that is no hub'
	like "$(PGDATABASE=absent load a)" \
		'database "absent" does not exist.*status 1' "psql's reason for not connecting"
}

test_running_again() {
	local before
	start_afresh
	for file in one/1 one/2 two/1; do put "a/$file.csv" <<<"$PLAIN"; done
	like "$(load a)" 'Read 3 of 3 files.*9 rows from 3 files of 2 models: 3 loaded' 'progress and a summary'
	before=$(sql -c 'SELECT DISTINCT xmin::text FROM hub')
	like "$(load a/model-output)" '0 loaded, 3 unchanged' 'nothing changed'
	is "$(sql -c 'SELECT DISTINCT xmin::text FROM hub')" "$before" 'and no row was written'
	sed -i 's/1234.5/4321.5/' a/model-output/one/2.csv
	like "$(load a) $(count) $(count 'hub WHERE value = 4321.5')" '1 loaded, 2 unchanged.* 9 1$' 'a changed file'
	rm a/model-output/one/1.csv
	like "$(load a) $(count)" '1 removed.* 6$' 'a removed file'
	mv a b
	like "$(load b) $(count)" '0 loaded, 2 unchanged.* 6$' 'a moved checkout'
	for change in 'DELETE FROM hub WHERE value = 4321.5' 'TRUNCATE hub' 'DROP TABLE hub' 'ALTER TABLE hub DROP horizon'; do
		sql -c "$change"
		load b >/dev/null
		is "$(sql -c 'SELECT count(*), count(horizon) FROM hub')" '6|4' "after $change"
	done
	sql -c 'DROP TABLE hub_files'
	like "$(load b) $(count)" 'does not list.*--replace.*status 1 6$' 'rows whose files are unknown are kept'
	like "$(load --replace b) $(count)" 'status 0 6$' 'until they are replaced'

	put a/three/1.csv <<<"$PLAIN"
	like "$(load a) $(count)" 'another hub.*--table.*status 1 6$' 'a second hub does not displace the first'
	like "$(load --replace a) $(count)" 'status 0 3$' 'unless it is told to'
}

test_two_at_once() {
	local waiting="SELECT count(*) = 2 FROM pg_locks WHERE NOT granted" first second
	start_afresh
	put a/team/1.csv <<<"$PLAIN"
	load a >/dev/null
	put a/team/2.csv <<<"$PLAIN"
	coproc sql
	echo 'BEGIN; LOCK hub IN SHARE MODE; SELECT 1;' >&"${COPROC[1]}"
	read -r <&"${COPROC[0]}"
	load a >first.log &
	first=$!
	load --table public.hub a >second.log &
	second=$!
	wait_until "$waiting"
	echo '\q' >&"${COPROC[1]}"
	wait $first $second
	is "$(cat first.log second.log | grep -c 'status 0') $(count)" '2 6' 'two loads at once take turns'
}

test_names_and_tables() {
	local model=$'o\'Brien, "x" \\ :USER `id`\n\\.' heading='x"); drop table hub; -- \! :user' said
	start_afresh
	printf '%s\n' "$HEADER,\"${heading//\"/\"\"}\"" "$GOOD,\"a," '\.' 'SELECT 1/0;"' | put "a/$model/it's \$(x).csv"
	printf '%s\n' 'origin_date,age group,output_type,output_type_id,value' 2024-01-13,0-4,mean,NA,7 | put a/NA/$'\xff'.CSV
	printf '%s\n' "$HEADER" "${GOOD/06/6}" "${GOOD/quantile/quantil}" | put a/team/round.csv
	for file in 1.parquet 2.parquet 3.arrow 4.xlsx README.md ._5.csv; do put "a/team/$file" <<<x; done
	said=$(load a)
	like "$said" '4 rows from 3 files.*status 0' 'odd names load'
	is "$(sql -v model="$model" -v heading="$heading" <<<"SELECT :\"heading\" FROM hub WHERE model_id = :'model'")" \
		$'a,\n\\.\nSELECT 1/0;' 'folders, headers and cells are data'
	is "$(sql -c "SELECT origin_date + 1, age_group, horizon FROM hub WHERE model_id = 'NA'")" '2024-01-14|0-4|' \
		'other task columns are added'
	like "$said" 'warning: the column "age_group" is in 1 file.*NULL for 2' 'with a warning'
	like "$said" 'skipped 3 files in the Parquet or Arrow.*skipped 1 file not named' 'other formats are counted'
	like "$said" 'location has both "06" and "6"' 'a lost zero is noticed'
	like "$said" 'line 3: output_type "quantil"' 'and a misspelt output type'
	like "$(load a)" '0 loaded, 3 unchanged' 'odd names are known again'

	sql -c 'CREATE SCHEMA "My Hubs"' -c 'CREATE TABLE mine AS SELECT 1 AS value' -c 'CREATE TABLE its_files (name text)'
	load --table '"My Hubs"."a.b; c"' a >/dev/null
	is "$(count '"My Hubs"."a.b; c"')" 4 'a table in a schema'
	like "$(load --table 'x; DROP TABLE hub' a) $(count)" 'not a valid identifier.*status 1 4$' 'a name is not SQL'
	like "$(load --table mine a) $(count mine)" 'did not load.*status 1 1$' "another's rows are left alone"
	like "$(load --table its a)" 'its_files.*another table.*status 1' "and so is another's table of files"

	PATH=$POOL_ROOT/scripts:$PATH load --table found a >/dev/null
	is "$(count found)" 4 'scripts/psql on the PATH is not taken for psql'

	sql -c 'CREATE TABLE typed (horizon float8, value float8 CHECK (value > 0))'
	printf '%s\n' "$HEADER" 2024-01-13,1.5,06,mean,,7 | put b/team/round.csv
	load --table typed b >/dev/null
	is "$(sql -c 'SELECT horizon, location FROM typed')" '1.5|06' 'an empty table keeps its types'
	sed -i 's/,7$/,-7/' b/model-output/team/round.csv
	like "$(load --table typed b) $(count typed)" 'violates check constraint.*status 1 1$' 'and its constraints'
}

# Python's csv module reads the files independently.
test_real_hub() {
	start_afresh
	tar -xf "$1"
	like "$(load hub)" '870,690 rows from 1,006 files of 39 models.*status 0' 'a real hub loads whole'
	sql -c 'CREATE TABLE expected (LIKE hub)' -c 'ALTER TABLE expected DROP file_id'
	local columns=model_id,target,target_end_date,$HEADER
	/usr/bin/python3 - "$columns" <<-'END' | sql -c "COPY expected ($columns) FROM STDIN (FORMAT csv)"
		import csv, pathlib, sys
		out = csv.DictWriter(sys.stdout, sys.argv[1].split(","))
		for path in pathlib.Path("hub/model-output").glob("*/*.csv"):
		    rows = csv.DictReader(path.open(encoding="utf-8-sig", newline=""))
		    out.writerows({**row, "model_id": path.parent.name} for row in rows)
	END
	local digest="SELECT count(*), sum(hashtextextended(($columns)::text, 0)) FROM"
	is "$(sql -c "$digest hub")" "$(sql -c "$digest expected")" 'with the rows of its files'

	sed -i 'y/,./;,/;s/$/\n/' hub/model-output/[A-F]*/*.csv
	like "$(load hub)" '870,690 rows.*status 0' 'and again with semicolons and decimal commas'
	is "$(sql -c "$digest hub")" "$(sql -c "$digest expected")" 'which changes no row'
}

test_readme() {
	sql -c 'CREATE EXTENSION pool'
	awk '$0 == "```" { inside = 0 } inside; /^git clone/ { inside = 1 }' "$POOL_ROOT/README.md" >readme.sh
	ln -s "$POOL_ROOT/scripts" scripts
	succeeds "the README's commands run" bash -e readme.sh
	like "$(grep -o 'our ensemble\|</html>' report.html)" 'our ensemble.*</html>' 'and report on the ensemble'
}

cluster_start main
test_spellings
test_bad_files
test_running_again
test_two_at_once
test_names_and_tables
archive=$POOL_ROOT/../shared/data/hub.tar.xz
if [ -f "$archive" ]; then
	test_real_hub "$archive"
	test_readme
else
	pass 'a real hub # SKIP it needs ../shared/data'
fi

finish
