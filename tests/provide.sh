#!/usr/bin/env bash
# Provides a program from the Debian package of the same name. If installing it would remove another
# package, it is unpacked under target/unpacked instead, with a launcher in target/unpacked/bin.
#
# QEMU needs this: a qemu-utils from backports conflicts with the release's qemu-system-arm, and the
# matching version may be in no source that the machine still has.
set -euo pipefail
# shellcheck source=firmware-demo/toolchain.sh
source "$(dirname "${BASH_SOURCE[0]}")/../firmware-demo/toolchain.sh"
cd "$root"

(($# == 1)) && [[ $1 =~ ^[a-z0-9][a-z0-9.+-]+$ ]] || die "usage: $0 PROGRAM"
program=$1
unpacked=${CARGO_TARGET_DIR:-target}/unpacked
[[ $unpacked == /* ]] || unpacked=$root/$unpacked
tree=$unpacked/packages/$program
launcher=$unpacked/bin/$program

# Unpacks the package and those of its dependencies that the system lacks.
unpack() (
    local packages archive
    read -ra packages <<<"$(apt_would Inst "$program")"
    rm -rf "$tree" && mkdir -p "$tree" && cd "$tree" || exit
    # As root, apt would download as a user who cannot write here, and warn.
    apt-get -qq -o APT::Sandbox::User=root download "${packages[@]}" >&2 || exit
    for archive in *.deb; do
        dpkg-deb --extract "$archive" . && rm "$archive" || exit
    done
)

write_launcher() {
    local folder libraries=
    for folder in "$tree"/{usr/,}lib{/*-linux-*,}; do
        [[ ! -d $folder ]] || libraries+=${libraries:+:}$folder
    done
    mkdir -p "$unpacked/bin"
    printf '#!/usr/bin/env bash\nLD_LIBRARY_PATH=%q exec %q "$@"\n' \
        "$libraries" "$tree/usr/bin/$program" >"$launcher"
    chmod +x "$launcher"
}

if have "$program" || "$launcher" --version &>/dev/null; then exit; fi

apt_prepare "$program"
removed=$(apt_would Remv "$program") || die "apt finds no way to install $program"
if [[ -z $removed ]]; then
    apt_install "$program"
    exit
fi

conflict="installing $program would remove $removed"
echo "Unpacking into $unpacked, since $conflict" >&2
unpack || die "$conflict, and it could not be downloaded and unpacked"
write_launcher
"$launcher" --version >/dev/null || die "$conflict, and the unpacked copy does not run"
echo "The tests find it there. To run it yourself, add $unpacked/bin to PATH." >&2
