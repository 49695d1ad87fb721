#!/usr/bin/env bash
# Runs every check and test, after installing what is missing (as root, or through sudo).
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# A shell that is not a login shell may not have rustup on its path.
rustup_bin=${CARGO_HOME:-${HOME:-}/.cargo}/bin
[[ :$PATH: == *":$rustup_bin:"* ]] || PATH=$rustup_bin:$PATH

# The plain image is the one under test.
unset ALPHACENTER_BAKED

# Most runs start from nothing, and keeping the compiler's state only slows those.
export CARGO_INCREMENTAL=${CARGO_INCREMENTAL:-0}

target=${CARGO_TARGET_DIR:-target}
[[ $target == /* ]] || target=$PWD/$target

step() {
    echo "==> $*"
    "$@"
}

# In build.sh's profile, so that macros and build scripts are compiled once.
cortex_m() {
    firmware-demo/cargo.sh "$1" --profile firmware "${@:2}"
}

# Code, constants and the first values of statics, without a baked instance.
check_flash() {
    local elf bytes most=$((208 * 1024))
    elf=$(firmware-demo/build.sh "$@")
    bytes=$(size "$elf" | awk 'NR == 2 { print $1 + $2 }')
    echo "The image takes $bytes bytes of flash, and may take $most."
    ((bytes > 0 && bytes <= most))
}

# With each feature alone, so that no released item moves behind another feature.
check_released_api() {
    local feature
    for feature in "" defmt flash link minilp std; do
        cargo check "${core[@]}" --test released_api --features "$feature"
    done
}

# It includes the file that it is given, and reads it only when it runs.
lint_small_firmware() {
    FIRMWARE_PROJECT=firmware-small ALPHACENTER_BAKED=$PWD/core/tests/golden/baked-1.bin \
        firmware-demo/cargo.sh clippy --locked --release -- -D warnings
}

# Cargo unifies features across one command, so the firmware and core alone get their own.
desktop=(--locked --workspace --exclude alphacenter-firmware)
core=(--locked --package alphacenter-core)
firmware=(--locked --package alphacenter-firmware)

check_desktop() {
    step cargo check "${desktop[@]}" --all-targets
    step cargo clippy "${desktop[@]}" --all-targets -- -D warnings
    # The workspace has every feature that the other tests of core need.
    step cargo clippy "${core[@]}" --lib --test released_api --all-features -- -D warnings
    step cargo clippy --locked --package alphacenter --no-default-features -- -D warnings
    step check_released_api
    step env RUSTDOCFLAGS="-D warnings" cargo doc "${core[@]}" --all-features --no-deps
    # Built with the tests, the command shares their build of the solver.
    step cargo build "${desktop[@]}" --bins --tests
}

check_cortex_m() {
    step cortex_m clippy "${core[@]}" --no-default-features -- -D warnings
    step cortex_m clippy "${firmware[@]}" -- -D warnings
    step cortex_m clippy "${firmware[@]}" --no-default-features --features hardware -- -D warnings
    step cortex_m clippy "${firmware[@]}" --example snippets --features snippets -- -D warnings
    step lint_small_firmware
    FIRMWARE_PROJECT=bindings/c step cortex_m clippy --locked -- -D warnings
    # The smallest Cortex-M has no FPU and no compare-and-swap.
    FIRMWARE_TARGET=thumbv6m-none-eabi step cortex_m check "${core[@]}" --features flash
    step check_flash
    step check_flash --hardware
}

step tests/setup.sh
step cargo fmt --all --check
step cargo fmt --manifest-path firmware-small/Cargo.toml --check
step cargo fmt --manifest-path bindings/c/Cargo.toml --check
step "$target/python/bin/ruff" format --check --quiet
step "$target/python/bin/ruff" check --quiet

# Each often waits on one core, so they run side by side. The second may install its toolchain, and
# must be able to ask for a password.
(check_desktop) >"$target/desktop.log" 2>&1 &
desktop_checks=$!
trap 'kill "$desktop_checks" 2>/dev/null || true' EXIT
check_cortex_m
status=0
wait "$desktop_checks" || status=$?
trap - EXIT
cat "$target/desktop.log"
((status == 0))

export ALPHACENTER_BIN=$target/debug/alphacenter
step cargo test "${desktop[@]}" --no-fail-fast
step bindings/python/test.sh
echo "All checks and tests passed in $SECONDS s."
