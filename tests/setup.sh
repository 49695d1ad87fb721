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
have make || apt_install make
have valgrind || apt_install valgrind
have arm-none-eabi-gcc || apt_install gcc-arm-none-eabi
have cargo || apt_install ca-certificates cargo-web rustc-web
need_component fmt rustfmt rustfmt-web
need_component clippy clippy rust-web-clippy
tests/provide.sh qemu-system-arm
have "${CHROMIUM:-chromium}" || apt_install chromium

# The tools for Python go into an environment of their own, which notes what it was made from.
python=${CARGO_TARGET_DIR:-target}/python
if ! cmp -s tests/requirements.txt "$python/requirements.txt" || ! "$python/bin/python" -c ''; then
    python3 -c 'import ensurepip' &>/dev/null || apt_install ca-certificates python3 python3-venv
    python3 -m venv --clear "$python"
    "$python/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile \
        --only-binary :all: --requirement tests/requirements.txt
    cp tests/requirements.txt "$python"
fi
