#!/usr/bin/env bash
# Installs the committed sources as a user would, from a git URL and from the packaged crates, and
# runs each binary outside the checkout. It installs the Python package too, from a git URL and from
# a wheel. Arguments go to `cargo install`, such as --debug.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=$scratch/target
cd "$scratch"
git clone --quiet "$root" source

try() {
    printf 'customer,A,B,C\nwest,1,2,9\neast,8,3,1\n' >road.csv
    "$1/bin/alphacenter" demo | grep 'proven optimal' >/dev/null
    "$1/bin/alphacenter" solve road.csv -p 2 --json | grep '"objective": 10,' >/dev/null
    echo "Installed from $1, and it runs."
}

cargo install --quiet --locked --git "file://$scratch/source" alphacenter --root git "$@"
try git

cargo package --quiet --manifest-path source/Cargo.toml --no-verify -p alphacenter-core -p alphacenter
mkdir crates
for crate in target/package/*.crate; do tar -xzf "$crate" -C crates; done
# The core crate is on no registry here, so the unpacked one stands in for it.
core=$(echo "$scratch"/crates/alphacenter-core-*)
cargo install --quiet --path crates/alphacenter-[0-9]* --root packages "$@" \
    --config "patch.crates-io.alphacenter-core.path='$core'"
try packages

try_python() {
    python3 -m venv --clear venv
    venv/bin/pip install --quiet --disable-pip-version-check "$1"
    venv/bin/python -c 'import alphacenter; assert alphacenter.solve("road.csv", p=2).radius == 10'
    echo "Installed $1, and it runs."
}

try_python "git+file://$scratch/source#subdirectory=bindings/python"
venv/bin/pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir wheels source/bindings/python
try_python wheels/*.whl
