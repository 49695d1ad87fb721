//! Builds the firmware's images, runs them under QEMU and reads their defmt logs.

extern crate alloc;

#[path = "../../firmware-demo/src/bin/standalone/scenario.rs"]
mod scenario;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use alphacenter_core::{Error, Status, repair, solve};
use defmt_decoder::{DecodeError, Table};
use tempfile::NamedTempFile;
use wait_timeout::ChildExt;

/// An image that runs this long has hung. A sound one needs well under a second.
const PATIENCE: Duration = Duration::from_secs(60);

#[test]
fn the_device_solves_and_repairs_exactly_as_the_desktop_does() -> Result<(), Error> {
    let (region, problem, settings) =
        (scenario::region()?, scenario::problem(), scenario::settings());
    let solution = solve(&region, &problem, &settings, &mut ())?;
    let failure = scenario::failure(solution.plan.clone().expect("the region has a plan"));
    let repaired = repair(&region, &problem, &failure, &settings, &mut ())?;

    assert_eq!((solution.status, repaired.solution.status), (Status::Optimal, Status::Optimal));
    assert_ne!(repaired.solution.plan, solution.plan);
    // Agreement means little unless the tree and its floating-point simplex ran.
    let cost = solution.statistics;
    assert!(cost.nodes > 0 && cost.pivots > 0, "the region is too easy: {cost:?}");

    // defmt prints as `Debug` does, so this compares every field: plans, radii, bounds and counts.
    let expected = [
        format!("solved: {solution:?}"),
        format!("failed: {:?}", failure.failed),
        format!("repaired: {repaired:?}"),
    ];
    let (code, log) = run("standalone");
    assert_eq!(log, expected);
    assert_eq!(code, Some(0));
    Ok(())
}

#[test]
fn a_stack_overflow_faults_and_is_reported() {
    let (code, log) = run("overflow");
    assert_eq!(log, ["the stack overflowed"]);
    assert_eq!(code, Some(1));
}

/// The exit status of `image` and the messages that it logged.
fn run(image: &str) -> (Option<i32>, Vec<String>) {
    let elf = build(image);
    let (code, frames) = emulate(&elf);
    (code, decode(&elf, &frames))
}

fn build(image: &str) -> PathBuf {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../firmware-demo/build.sh");
    let output =
        Command::new(script).arg(image).env_remove("DEFMT_LOG").output().expect("build.sh starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).lines().last().expect("the ELF's path").into()
}

fn emulate(elf: &Path) -> (Option<i32>, Vec<u8>) {
    // A pipe could fill up while this waits.
    let frames = NamedTempFile::new().expect("a temporary file");
    let mut qemu = Command::new("qemu-system-arm")
        .args(["-M", "netduinoplus2", "-display", "none", "-monitor", "none", "-serial", "none"])
        .args(["-semihosting-config", "enable=on,target=native", "-kernel"])
        .arg(elf)
        .stdin(Stdio::null())
        .stdout(frames.reopen().expect("the file opens"))
        .spawn()
        .expect("qemu-system-arm starts (tests/setup.sh installs it)");
    let ended = qemu.wait_timeout(PATIENCE);
    // However the wait went, QEMU is gone before anything can panic.
    let _ = qemu.kill();
    let _ = qemu.wait();
    let status = ended.expect("QEMU can be waited for").expect("the image ends by itself");
    (status.code(), fs::read(frames).expect("the file is there"))
}

fn decode(elf: &Path, frames: &[u8]) -> Vec<String> {
    let elf = fs::read(elf).expect("the ELF is there");
    let table = Table::parse(&elf).expect("a sound ELF").expect("a defmt table");
    let mut decoder = table.new_stream_decoder();
    decoder.received(frames);
    let mut log = Vec::new();
    loop {
        match decoder.decode() {
            Ok(frame) => log.push(frame.display_message().to_string()),
            Err(DecodeError::UnexpectedEof) => return log,
            Err(DecodeError::Malformed) => panic!("a damaged frame after {log:#?}"),
        }
    }
}
