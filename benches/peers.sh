#!/usr/bin/env bash
# Installs HiGHS and spopt from PyPI and runs them beside alphacenter. Arguments go to peers.py.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
cargo build --quiet --release --manifest-path "$root/Cargo.toml" -p alphacenter
if ! "$target/peers/bin/python" -c 'import highspy, spopt' &>/dev/null; then
    python3 -m venv --clear "$target/peers"
    "$target/peers/bin/python" -m pip install --quiet --disable-pip-version-check \
        'highspy>=1.8,<2' 'spopt>=0.7,<0.8' 'pulp>=3,<4'
fi
exec "$target/peers/bin/python" "$root/benches/peers.py" "$target/release/alphacenter" "$@"
