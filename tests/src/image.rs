//! Building the firmware that serves the link.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::{LazyLock, Mutex};

/// The ELF without a baked instance.
pub static PLAIN: LazyLock<Vec<u8>> = LazyLock::new(|| build(None));

/// The ELF with the output of `alphacenter bake` in its flash.
pub fn baked(file: &Path) -> Vec<u8> {
    build(Some(file))
}

fn build(baked: Option<&Path>) -> Vec<u8> {
    // The next build may replace the file, so it is read before that one starts.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    let mut script =
        Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../firmware-demo/build.sh"));
    script.env_remove("DEFMT_LOG").env_remove("ALPHACENTER_BAKED");
    script.envs(baked.map(|file| ("ALPHACENTER_BAKED", file)));
    let output = script.output().expect("build.sh starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8_lossy(&output.stdout);
    fs::read(printed.lines().last().expect("the ELF's path")).expect("the ELF is there")
}
