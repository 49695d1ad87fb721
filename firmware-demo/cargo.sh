#!/usr/bin/env bash
# Runs any cargo command for Cortex-M, with the toolchain that build.sh uses (see toolchain.sh).
#
#   firmware-demo/cargo.sh clippy -p alphacenter-firmware
#   FIRMWARE_TARGET=thumbv6m-none-eabi firmware-demo/cargo.sh build -p alphacenter-core
set -euo pipefail
# shellcheck source=firmware-demo/toolchain.sh
source "$(dirname "${BASH_SOURCE[0]}")/toolchain.sh"

(($#)) || die "usage: $0 COMMAND [ARGUMENT...]"
firmware_cargo "$@"
