#!/usr/bin/env bash
# Installs whatever the tests need and this machine lacks, and removes no package. The Cortex-M
# toolchain is left to firmware-demo/toolchain.sh, which installs it on first use.
set -euo pipefail
# shellcheck source=firmware-demo/toolchain.sh
source "$(dirname "${BASH_SOURCE[0]}")/../firmware-demo/toolchain.sh"
cd "$root"

# Installs a rustup component or the Debian package that stands for it, unless its command works.
need_component() {
    local command=$1 component=$2 package=$3
    if cargo "$command" --version &>/dev/null; then
        return
    elif have rustup; then
        rustup component add "$component"
    else
        apt_install "$package"
    fi
}

have cc || apt_install gcc libc6-dev
have size || apt_install binutils
have cargo || apt_install ca-certificates cargo-web rustc-web
need_component fmt rustfmt rustfmt-web
need_component clippy clippy rust-web-clippy
tests/provide.sh qemu-system-arm
have "${CHROMIUM:-chromium}" || apt_install chromium

# HiGHS reads the exported models. It goes into a Python environment of its own.
highs=${CARGO_TARGET_DIR:-target}/highs
if ! "$highs/bin/python" -c 'import highspy' &>/dev/null; then
    python3 -c 'import ensurepip' &>/dev/null || apt_install ca-certificates python3 python3-venv
    python3 -m venv --clear "$highs"
    "$highs/bin/python" -m pip install --quiet --disable-pip-version-check --only-binary :all: 'highspy>=1.8,<2'
fi
