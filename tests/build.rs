//! Tells the tests where the public instances and an unpacked QEMU are.

use std::env;
use std::path::{Path, PathBuf};

fn main() {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    let root = package.parent().expect("the package is in the workspace");
    locate_data(root);
    extend_path(root);
}

/// Sets `has_data`, without which the tests of public instances are ignored.
fn locate_data(root: &Path) {
    println!("cargo::rustc-check-cfg=cfg(has_data)");
    let chosen = setting("ALPHACENTER_DATA");
    let folder = root.join(chosen.as_deref().unwrap_or("../shared/data"));
    println!("cargo::rustc-env=ALPHACENTER_DATA_FOLDER={}", folder.display());
    if chosen.is_some() {
        // If the user chose a wrong folder, the tests must run and fail.
        println!("cargo::rustc-cfg=has_data");
    } else if folder.is_dir() {
        println!("cargo::rustc-cfg=has_data");
        println!("cargo::rerun-if-changed={}", folder.display());
    } else {
        // Watching the folder would miss one that is moved into place with old timestamps.
        // Watching a file that never exists runs the script at every build.
        println!("cargo::rerun-if-changed=never-exists");
    }
}

/// Appends the launchers of `provide.sh` to `PATH`. Cargo runs the tests with this value, which
/// spares them from changing their own environment while other threads read it.
fn extend_path(root: &Path) {
    let target = root.join(setting("CARGO_TARGET_DIR").as_deref().unwrap_or("target"));
    let path = setting("PATH").unwrap_or_default();
    let folders = env::split_paths(&path).chain([target.join("unpacked/bin")]);
    let path = env::join_paths(folders).expect("the target folder's name can stand in PATH");
    println!("cargo::rustc-env=PATH={}", path.display());
}

/// Reads an environment variable, and has the script run again when it changes.
fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var_os(name).map(|value| value.to_string_lossy().into_owned())
}
