#!/usr/bin/env bash
# Builds an image (default: standalone) and prints the ELF's path as the last line.
# Installs a toolchain for Cortex-M if there is none (see toolchain.sh).
set -euo pipefail
# shellcheck source=firmware-demo/toolchain.sh
source "$(dirname "${BASH_SOURCE[0]}")/toolchain.sh"

image=${1:-standalone}
[[ $# -le 1 && $image != -* ]] || die "usage: $0 [BIN]"
firmware_cargo build --locked --package alphacenter-firmware --profile firmware --bin "$image"
echo "$firmware_dir/$firmware_target/firmware/$image"
