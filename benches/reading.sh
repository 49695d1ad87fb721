#!/usr/bin/env bash
# Times the reading of a long table with ten million pairs.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
cargo build --quiet --release -p alphacenter
table=$(mktemp)
trap 'rm -f "$table"' EXIT
awk 'BEGIN {
    print "from_id,to_id,travel_time_p50"
    for (c = 0; c < 10000; c++) for (s = 0; s < 1000; s++)
        printf "89a8100c%05dffff,89a8100d%05dffff,%d\n", c, s, (c * 7 + s * 13) % 97 + 1
}' >"$table"
python3 benches/measure.py "${CARGO_TARGET_DIR:-target}/release/alphacenter" \
    evaluate "$table" --alpha 1 --open 89a8100d00001ffff --time-limit 0.001
