#!/usr/bin/env bash
# What Chromium makes of the report and the plots: hostile labels, other encodings, phones and print.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

# Ubuntu has Chromium only as a snap.
! grep -qx 'ID=debian' /etc/os-release || need_packages chromium
if ! command -v chromium >/dev/null; then
	echo '1..0 # SKIP chromium is not installed'
	exit
fi
need_packages poppler-utils

browse() {
	timeout 120 chromium --headless --no-sandbox --disable-gpu --allow-file-access-from-files \
		--disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND' \
		--user-data-dir="$SCRATCH/profile" "$@" 2>/dev/null
}

# show DESCRIPTION FILE WIDTH FIGURES: opens the file, checks that it is sound, and sets `seen`.
show() {
	seen=$(browse --dump-dom "file://$POOL_ROOT/test/clients/inspect.html?file=$SCRATCH/$2&width=$3")
	is "$(grep -E '^(fault|figures):' <<<"$seen")" "figures: $4" "$1"
}

facts() {
	sed -n "s/^$1: //p" <<<"$seen"
}

cluster_start main
sql -c "CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1'"
for database in postgres latin; do
	PGCLIENTENCODING=UTF8 sql -d $database <<'SQL'
CREATE EXTENSION pool;
CREATE TABLE outcomes AS
SELECT i, quantile(dist_normal(0, 1), (i - 0.5) / 400) AS y FROM generate_series(1, 400) AS i;
CREATE TABLE labels AS
SELECT label, position, encode(convert_to(label, 'UTF8'), 'hex') AS hex
FROM unnest(ARRAY['<script>document.write(1)</script>', '"><img src=x onerror=alert(1)>', '</title></svg></table>',
                  'R&D &amp; &#60;', '''single'' "double"', ']]> <!-- %s%n \', 'Zürich, São Tomé ÿ', repeat('W', 150)])
     WITH ORDINALITY AS u (label, position);
SQL
done
PGCLIENTENCODING=UTF8 sql <<'SQL'
INSERT INTO labels
SELECT label, 8 + position, encode(convert_to(label, 'UTF8'), 'hex')
FROM unnest(ARRAY['気象庁', 'Прогноз', 'توقعات (2)', '🌧 rain']) WITH ORDINALITY AS u (label, position);
SQL

for setting in 'postgres UTF8' 'postgres LATIN1' 'latin LATIN1'; do
	read -r database encoding <<<"$setting"
	export PGDATABASE=$database PGCLIENTENCODING=$encoding
	expected=$(sql -c 'SELECT hex FROM labels ORDER BY position')

	sql -c 'SELECT pool_report(label, dist_normal(0, 1 + position / 10.0), y) FROM labels, outcomes' >"$SCRATCH/page.html"
	show "$setting: hostile labels on a phone" page.html 320 "$(wc -l <<<"$expected")"
	is "$(facts label)" "$expected" "$setting: they read as written, best first"

	sql -c "SELECT pool_plot(array_agg(dist_named(label, dist_normal(position, 1)) ORDER BY position),
		string_agg(label, '' ORDER BY position) FILTER (WHERE position <> 8)) FROM labels" >"$SCRATCH/plot.svg"
	show "$setting: hostile names and title in a plot" plot.svg 800 1
	is "$(facts series | head -n "$(wc -l <<<"$expected")")" "$expected" "$setting: the names read as written"
	is "$(facts title)" "$(sed 8d <<<"$expected" | tr -d '\n')" "$setting: and so does the title"
done
export PGDATABASE=postgres PGCLIENTENCODING=UTF8

# An interval 1.3 times too wide covers 2 Phi(1.3 * 1.645) - 1 = 96.8%; one 0.6 times as wide, 67.6%.
sql -c "SELECT pool_report(label, d::dist, y) FROM outcomes, (VALUES ('right', 'normal(0,1)'),
	('wide', 'normal(0,1.3)'), ('narrow', 'normal(0,0.6)')) AS v (label, d)" >"$SCRATCH/page.html"
show 'three labels' page.html 1200 3
is "$(facts verdict)" 'calibrated: the 90% intervals cover 90% of outcomes
too wide: the 90% intervals cover 97% of outcomes
too narrow: the 90% intervals cover 68% of outcomes' 'each has its sentence'
is "$(facts warning)" '' 'equal numbers of cases bring no warning'

sql -c "SELECT pool_report(label, dist_sample(quantiles(dist_normal(0, sd), '{0.2,0.4,0.6,0.8}')), y)
	FROM outcomes, (VALUES ('right', 1), ('narrow', 0.5)) AS v (label, sd)" >"$SCRATCH/page.html"
show 'ensembles' page.html 320 2

sql -c "SELECT pool_report(label, dist_bernoulli(cdf(dist_logistic(0, scale), y)), (i * 0.618034 % 1 < cdf(dist_logistic(0, 0.5), y))::int)
	FROM outcomes, (VALUES ('right', 0.5), ('timid', 1.5), ('bold', 0.2)) AS v (label, scale)" >"$SCRATCH/page.html"
for width in 320 768 1200; do show "events at $width pixels" page.html $width 3; done
is "$(facts verdict | cut -d: -f1 | sort | paste -sd,)" 'calibrated,too bold,too timid' 'events have their verdicts'

sql -c "SELECT pool_report('only', dist_normal(0, 1), y) FROM outcomes" >"$SCRATCH/page.html"
show 'one label' page.html 375 1

sql -c "SELECT pool_report('model-' || m, dist_normal(0, 0.5 + m / 40.0), y)
	FROM outcomes, generate_series(1, 40) AS m WHERE i > m" >"$SCRATCH/page.html"
for width in 375 768 1400; do show "forty labels at $width pixels" page.html $width 40; done
like "$(facts warning)" 'different numbers of cases, from 360 to 399' 'unequal numbers of cases bring a warning'

browse --no-pdf-header-footer --print-to-pdf="$SCRATCH/page.pdf" "file://$SCRATCH/page.html" >/dev/null
is "$(pdftotext "$SCRATCH/page.pdf" - | grep -oE 'model-[0-9]+' | sort | uniq -c | grep -c '^ *2 ')" 40 \
	'in print each label is in the table and over its histogram'

while read -r plot; do
	sql -c "SELECT pool_plot($plot) FROM outcomes, dist_normal(0, 1.2) AS d" >"$SCRATCH/plot.svg"
	show "$plot" plot.svg 800 1
done <<'PLOTS'
pit_histogram(d, y)
quantile_coverage(d, y), n => count(*)
marginal_calibration(dist_affine(d, 0, 1e6), 1e6 * y, '{-2e6,0,1e6,2e6}'), n => count(*)
reliability_diagram(cdf(d, y), i % 3 = 0)
ARRAY[dist_sample_agg(y * 1e-9), dist_censored(dist_normal(0, 1e-9), 0, NULL)]
tlp_fit(ARRAY[dist_named(repeat('long name ', 20), d), dist_named('<b>', dist_normal(0, 0.5))], y)
PLOTS

finish
