#!/usr/bin/env bash
# Builds a debug wheel, installs it beside the tools of tests/setup.sh, and checks it. Arguments go
# to pytest.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
target=${CARGO_TARGET_DIR:-target}
[[ $target == /* ]] || target=$PWD/$target
export PATH=$target/python/bin:$PATH CARGO_TARGET_DIR=$target

# The tests compare with the command.
[[ -n ${ALPHACENTER_BIN:-} ]] || cargo build --locked --package alphacenter
cd bindings/python
rm -rf "$target/wheels"
# The tests are small, and optimising the solver would take longer than they do.
maturin build --config profile.dev.package.alphacenter-core.opt-level=0 \
    --auditwheel skip --out "$target/wheels"
pip install --quiet --disable-pip-version-check --force-reinstall --no-deps "$target"/wheels/*.whl
mypy
python -m mypy.stubtest alphacenter._native
pytest --quiet "$@"
