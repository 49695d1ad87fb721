#!/usr/bin/env bash
# Installs the peers from PyPI and runs them beside alphacenter: HiGHS and spopt or, if the first
# argument is `scip`, SCIP. The other arguments go to peers.py or peers_scip.py.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
script=peers.py
if [[ ${1:-} == scip ]]; then
    script=peers_scip.py
    shift
fi
cargo build --quiet --release --manifest-path "$root/Cargo.toml" -p alphacenter
if ! "$target/peers/bin/python" -c 'import highspy, pyscipopt, spopt' &>/dev/null; then
    python3 -m venv --clear "$target/peers"
    "$target/peers/bin/python" -m pip install --quiet --disable-pip-version-check \
        'highspy>=1.8,<2' 'spopt>=0.7,<0.8' 'pulp>=3,<4' 'pyscipopt>=5.5,<7'
fi
exec "$target/peers/bin/python" "$root/benches/$script" "$target/release/alphacenter" "$@"
