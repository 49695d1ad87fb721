//! The scripts that install system packages, against a mock of apt.

#![cfg(target_os = "linux")]

use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::{env, fs};

use alphacenter_tests::{Folder, Run};

/// Knows the package `mock-emulator`, which needs `libmock` and conflicts with `$CONFLICT`. Like
/// apt, it removes that package unless it is told not to. An archive holds its program's text.
const APT_GET: &str = r#"
case " $* " in
    *" --simulate "*)
        [ -z "$CONFLICT" ] || echo "Remv $CONFLICT [10.0]"
        printf 'Inst %s (7.2)\n' libmock mock-emulator ;;
    *" install "*)
        case "$CONFLICT: $* " in
            :*) ;;
            *" --no-remove "*) exit 100 ;;
            *) echo "removed $CONFLICT" >>"$MOCK/changes" ;;
        esac
        echo installed >>"$MOCK/changes" ;;
    *" download libmock mock-emulator ")
        [ -n "$PROGRAM" ] || exit 100
        echo downloaded >>"$MOCK/changes"
        printf '#!/bin/sh\n%s\n' "$PROGRAM" >mock-emulator.deb ;;
esac"#;

const DPKG_DEB: &str = r#"mkdir -p "$3/usr/lib" && install -D "$2" "$3/usr/bin/mock-emulator""#;

const PROVIDE: &str = "tests/provide.sh mock-emulator";
const CONFLICT: (&str, &str) = ("CONFLICT", "mock-utils");

/// A folder of mock programs, which note in `changes` what they did.
fn machine() -> Folder {
    let folder = Folder::with("changes", "");
    for (name, script) in [("apt-get", APT_GET), ("dpkg-deb", DPKG_DEB), ("sudo", r#"exec "$@""#)] {
        folder.write(name, format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(folder.path(name), PermissionsExt::from_mode(0o755)).unwrap();
    }
    folder
}

/// Runs a shell command at the root of the repository, with the mocks first on the path.
fn run(machine: &Folder, script: &str, variables: &[(&str, &str)]) -> Run {
    let mut shell = Command::new("bash");
    shell.args(["-c", script]).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."));
    shell.env_clear().envs(variables.iter().copied());
    shell.env("PATH", format!("{}:{}", machine.path("").display(), env::var("PATH").unwrap()));
    shell.env("MOCK", machine.path("")).env("CARGO_TARGET_DIR", machine.path("a target"));
    shell.output().unwrap().into()
}

/// One test, since a script that one thread is writing cannot be run while another thread forks.
#[test]
fn no_package_is_ever_removed() {
    a_package_without_a_conflict_is_installed();
    a_conflict_stops_an_install_and_is_named();
    a_conflicting_program_is_unpacked_once_and_runs();
    a_failure_to_unpack_names_the_conflict();
}

fn a_package_without_a_conflict_is_installed() {
    let machine = machine();
    run(&machine, PROVIDE, &[]).exits(0);
    assert_eq!(machine.read("changes"), "installed\n");
}

fn a_conflict_stops_an_install_and_is_named() {
    let machine = machine();
    let install = "source firmware-demo/toolchain.sh && apt_install mock-emulator";
    let refused = run(&machine, install, &[CONFLICT]);
    assert_eq!(machine.read("changes"), "");
    refused.exits(1).reports("could not install mock-emulator without removing mock-utils");
}

fn a_conflicting_program_is_unpacked_once_and_runs() {
    let machine = machine();
    let program = ("PROGRAM", r#"echo "$1 with $LD_LIBRARY_PATH""#);
    for _ in 0..2 {
        run(&machine, PROVIDE, &[CONFLICT, program]).exits(0);
    }
    assert_eq!(machine.read("changes"), "downloaded\n");
    let launch = r#""$CARGO_TARGET_DIR/unpacked/bin/mock-emulator" 'two words'"#;
    run(&machine, launch, &[]).exits(0).prints("two words with /").prints("mock-emulator/usr/lib");
}

fn a_failure_to_unpack_names_the_conflict() {
    for (program, cause) in [("", "it could not be downloaded"), ("exit 1", "the unpacked copy")] {
        let failed = run(&machine(), PROVIDE, &[CONFLICT, ("PROGRAM", program)]).exits(1);
        failed.reports(&format!("would remove mock-utils, and {cause}"));
    }
}
