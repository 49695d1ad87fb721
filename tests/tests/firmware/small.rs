//! The project in `firmware-small`. Its memory.x holds it to 64 KiB of code and 32 KiB of RAM.

#[path = "../../../firmware-small/src/planner.rs"]
mod planner;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use alphacenter_core::Status;
use alphacenter_core::link::Baked;
use alphacenter_tests::{Folder, generate};
use planner::Planner;
use serde_json::Value;

use crate::rig::run_to_end;

#[test]
fn the_small_image_proves_repairs_with_two_moves_as_the_desktop_does() {
    let folder = Folder::with("times.csv", generate::matrix(100, 100, 5000, 1));
    folder.run("bake times.csv -p 10 --alpha 2 --out region.baked").exits(0);
    let file = folder.path("region.baked");

    let (code, output) = run_to_end(&build(&file));
    assert_eq!(String::from_utf8_lossy(&output), on_desktop(&std::fs::read(file).unwrap()));
    assert_eq!(code, Some(0));
}

/// What the image must print.
fn on_desktop(file: &[u8]) -> String {
    let baked = Baked::read(file).expect("the allocator aligns a vector to 4");
    let mut planner = Planner::new(baked.instance(), &baked.setup().unwrap()).unwrap();
    let (mut text, mut most_moves) = (String::new(), 0);
    for _ in 0..3 {
        let before = planner.plan().sites().to_vec();
        let solution = planner.fail(before[0], &mut ()).unwrap();
        assert_eq!((solution.status, solution.stop), (Status::Optimal, None));
        let moves = before[1..].iter().filter(|&&site| !planner.plan().contains(site)).count();
        most_moves = most_moves.max(moves);

        let open: String =
            planner.plan().sites().iter().map(|site| format!(" {}", site.0)).collect();
        let (failed, radius) = (before[0].0, solution.radius.unwrap().0);
        writeln!(text, "site {failed} failed: radius {radius}, proven, open{open}").unwrap();
    }
    assert_eq!(most_moves, 2, "the instance is too easy");
    text
}

/// Builds the project where it lies, with its own lock file and profile.
fn build(baked: &Path) -> PathBuf {
    let output = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../firmware-demo/cargo.sh"))
        .args(["build", "--locked", "--release", "--message-format", "json-render-diagnostics"])
        .env("FIRMWARE_PROJECT", "firmware-small")
        .env("ALPHACENTER_BAKED", baked)
        .output()
        .expect("cargo.sh starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let mut paths = messages.flatten().filter_map(|sent| Some(sent["executable"].as_str()?.into()));
    paths.next().expect("cargo names the ELF")
}
