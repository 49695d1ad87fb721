#!/usr/bin/env bash
# Builds an image and prints the ELF's path as the last line. Installs a toolchain for Cortex-M if
# there is none (see toolchain.sh).
set -euo pipefail
# shellcheck source=firmware-demo/toolchain.sh
source "$(dirname "${BASH_SOURCE[0]}")/toolchain.sh"

usage="usage: [ALPHACENTER_BAKED=FILE] $0 [--hardware | --flash | BIN]

  ALPHACENTER_BAKED  a file from \`alphacenter bake\`, to put in flash
  --hardware         build for a real STM32F405, and not for QEMU
  --flash            build for a real STM32F405, then run it there with probe-rs
  BIN                another image for QEMU: meters or overflow"

(($# <= 1)) || die "$usage"
bin=alphacenter-firmware
image=$bin
features=qemu
case ${1:-} in
    "") ;;
    -h | --help) echo "$usage" && exit ;;
    --hardware | --flash) features=hardware image+=-hardware ;;
    -*) die "$usage" ;;
    *) bin=$1 image=$1 ;;
esac
[[ ${1:-} != --flash ]] || have probe-rs || die "--flash needs probe-rs: see https://probe.rs"

if [[ -n ${ALPHACENTER_BAKED:-} ]]; then
    [[ $bin == alphacenter-firmware ]] || die "$bin takes no baked instance: unset ALPHACENTER_BAKED"
    [[ -f $ALPHACENTER_BAKED && -r $ALPHACENTER_BAKED ]] ||
        die "ALPHACENTER_BAKED is '$ALPHACENTER_BAKED', which is not a readable file"
    [[ $ALPHACENTER_BAKED == /* ]] || ALPHACENTER_BAKED=$PWD/$ALPHACENTER_BAKED
    ALPHACENTER_BAKED_SUM=$(cksum <"$ALPHACENTER_BAKED" | cut -d ' ' -f 1)
    export ALPHACENTER_BAKED ALPHACENTER_BAKED_SUM
    features+=,baked
    image+=-baked-$ALPHACENTER_BAKED_SUM
fi

# Cargo writes every variant to one path. So builds take turns, and each is copied to a path of its
# own, by a rename that cannot disturb a reader.
elf=$firmware_dir/images/$image
mkdir -p "$firmware_dir/images"
{
    if have flock; then flock 9; fi
    # The lock is closed for cargo, or a compiler cache's daemon would inherit it.
    firmware_cargo build --locked --package alphacenter-firmware --profile firmware --bin "$bin" \
        --no-default-features --features "$features" 9>&-
    built=$firmware_dir/$firmware_target/firmware/$bin
    if ! cmp -s "$built" "$elf"; then
        cp "$built" "$elf.$$"
        mv "$elf.$$" "$elf"
    fi
} 9>"$firmware_dir/images.lock"

echo "$elf"
[[ ${1:-} != --flash ]] || exec "${firmware_runner[@]}" "$elf"
