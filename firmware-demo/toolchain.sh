# shellcheck shell=bash
# Finds or installs a Rust toolchain for Cortex-M. For other scripts to source.
#
#   FIRMWARE_TARGET     the target to build for (default: thumbv7em-none-eabihf)
#   FIRMWARE_PROJECT    the folder to run cargo in, from the repository's root (default: the root)
#   FIRMWARE_TOOLCHAIN  `rustup` or `debian` (default: the first of them that works)

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
firmware_target=${FIRMWARE_TARGET:-thumbv7em-none-eabihf}
# A directory of its own, so that a desktop build neither waits for it nor invalidates it.
firmware_dir=${CARGO_TARGET_DIR:-$root/target}/cortex-m
[[ $firmware_dir == /* ]] || firmware_dir=$PWD/$firmware_dir
# Flashes an image, starts it and shows its log.
firmware_runner=(probe-rs run --chip STM32F405RG)

die() {
    echo "error: $*" >&2
    exit 1
}

have() {
    command -v "$1" >/dev/null
}

# Runs apt-get as root.
apt_as_root() {
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get -qq -o DPkg::Lock::Timeout=120 "$@" >&2
}

# Checks that apt can be asked for the given packages, and updates its lists once.
apt_prepare() {
    have apt-get || die "there is no apt-get here; install your system's equivalent of: $*"
    ((EUID == 0)) || have sudo ||
        die "there is no sudo here; as root, run: apt-get install --no-remove $*"
    # One unreachable source fails the update, though the others may have what is needed.
    [[ -n ${apt_is_updated:-} ]] || apt_as_root update || true
    apt_is_updated=yes
}

# Prints, on one line, the packages that an install would add (`Inst`) or remove (`Remv`).
apt_would() {
    apt-get -qq --simulate install --no-install-recommends "${@:2}" |
        awk -v action="$1" '$1 == action { printf "%s%s", gap, $2; gap = " " }'
}

# Installs those of the given Debian packages that are missing, and never removes another.
apt_install() {
    local package removed missing=()
    for package; do
        [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    apt_prepare "${missing[@]}"
    echo "Installing ${missing[*]}" >&2
    if ! apt_as_root install --no-remove --no-install-recommends "${missing[@]}"; then
        removed=$(apt_would Remv "${missing[@]}" 2>/dev/null) || true
        die "could not install ${missing[*]}${removed:+ without removing $removed}"
    fi
}

# Succeeds if the usual rustc has the target's libraries, or rustup can fetch them.
has_prebuilt_target() {
    [[ -d $(rustc --print target-libdir --target "$firmware_target" 2>/dev/null) ]] ||
        { have rustup && rustup target add "$firmware_target" >&2; }
}

# Runs Debian's cargo, which compiles the target's libraries from source.
debian_cargo() {
    apt_install rustc-web rust-web-src cargo-web rust-web-clippy
    local bin linker
    bin=$(dirname "$(dpkg -L rustc-web | grep 'bin/rustc$')")

    # Debian's rustc comes without rust-lld. Borrow rustup's, if there is one.
    linker=$(rustc --print target-libdir)/../bin/rust-lld
    if [[ ! -x $linker ]]; then
        apt_install lld
        linker=ld.lld
    fi

    # Through cargo, `clippy` could resolve to rustup's.
    local program=$bin/cargo
    [[ $1 != clippy ]] || program=$bin/cargo-clippy
    CARGO=$bin/cargo RUSTC=$bin/rustc RUSTDOC=$bin/rustdoc RUSTC_BOOTSTRAP=1 \
        CARGO_UNSTABLE_BUILD_STD=core,alloc \
        env "CARGO_TARGET_$(tr 'a-z.-' 'A-Z__' <<<"$firmware_target")_LINKER=$linker" \
        "$program" "$@"
}

# Runs a cargo command in the project, for the target.
firmware_cargo() (
    cd "$root" && cd "${FIRMWARE_PROJECT:-.}" || exit
    export CARGO_BUILD_TARGET=$firmware_target CARGO_TARGET_DIR=$firmware_dir
    export CARGO_TARGET_THUMBV7EM_NONE_EABIHF_RUNNER=${firmware_runner[*]}
    case ${FIRMWARE_TOOLCHAIN:-} in
        rustup)
            has_prebuilt_target || die "rustup cannot provide $firmware_target"
            cargo "$@"
            ;;
        debian) debian_cargo "$@" ;;
        "") if has_prebuilt_target; then cargo "$@"; else debian_cargo "$@"; fi ;;
        *) die "FIRMWARE_TOOLCHAIN is '$FIRMWARE_TOOLCHAIN', but must be rustup or debian" ;;
    esac
)
