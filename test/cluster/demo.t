#!/usr/bin/env bash
# scripts/demo tells the paper's story whatever the draw, and writes a report.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

report="$SCRATCH/a folder/it's here.html"

# cell ROW COLUMN: the first number or word in that cell of the printed tables.
cell() {
	awk -F ' *[|] *' -v row=" *$1" -v column="$2" '$1 ~ "^" row "$" { print $column; exit }' <<<"$output" |
		cut -d ' ' -f 1
}

holds() {
	succeeds "seed ${seed:-unset}: $1: $2" awk "BEGIN { exit !($2) }"
}

# Over fresh samples of this size, the standard deviation of c is 0.010, that of alpha and beta 0.030,
# and that of a fitted pool's PIT variance 0.0015. The limits allow four.
check_story() {
	holds 'the weights sum to 1' "($(cell 'weight f1' 4) + $(cell 'weight f2' 4) + $(cell 'weight f3' 4) - 1)^2 < 4e-6"
	holds 'the SLP narrows its components' "($(cell c 3) - 0.79)^2 < 0.04^2"
	holds 'the BLP sharpens' "($(cell alpha 4) - 1.47)^2 < 0.12^2 && ($(cell beta 4) - 1.47)^2 < 0.12^2"
	for component in f1 f2 f3; do
		holds "the linear pool beats $component" "$(cell tlp 2) > $(cell $component 2)"
	done
	holds 'the BLP is better and sharper still' "$(cell blp 2) > $(cell tlp 2) && $(cell blp 4) < $(cell tlp 4)"
	is "$(grep -c '^ tlp .* too wide$' <<<"$output")" 1 "seed ${seed:-unset}: the linear pool is too wide"
	holds 'the SLP closes most of the gap to 1/12' "$(cell slp 5) > ($(cell tlp 5) + 1 / 12) / 2"
	holds 'the BLP closes it' "($(cell blp 5) - 1 / 12)^2 < 0.006^2"
}

for seed in 0.1 0.2 0.3 ''; do
	previous=${output:-}
	output=$(cd / && SEED=$seed "$POOL_ROOT/scripts/demo" "$report" 2>"$SCRATCH/errors")
	succeeds "seed ${seed:-unset}: a new draw" test "$output" != "$previous"
	check_story
done

is "$(grep -cE '^ 0\.[0-9]-[01]\.[0-9] (\| #* *){6}$' <<<"$output")" 10 'six histograms of ten bins'

is "$(tail -n 1 <<<"$output")" "$report" 'the last line says where the report is'
is "$(head -n 1 "$report") $(grep -c '<svg' "$report")" '<!DOCTYPE html> 6' 'which shows all six'
is "$(grep -ciE 'warning|error' "$SCRATCH/errors" || true)" 0 'nothing complains'

finish
