//! Builds the firmware's images, runs them under QEMU and reads their defmt logs.

extern crate alloc;

#[path = "../../firmware-demo/src/bin/standalone/scenario.rs"]
mod scenario;

use std::fs;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::thread;
use std::time::Duration;

use alphacenter_core::link::{
    Budget, Change, Decoder, Header, MAX_FRAME, Reply, Request, Setup, bake, encode, site_list,
};
use alphacenter_core::{Distance, Error, Metric, OwnedMatrix, Point, Site, Status, repair, solve};
use defmt_decoder::{DecodeError, Table};
use tempfile::{NamedTempFile, TempDir};
use wait_timeout::ChildExt;

/// An image that runs this long has hung. A sound one needs a second or two.
const PATIENCE: Duration = Duration::from_secs(60);

/// The stack in memory.x, and what must stay free of it for paths deeper than those tested.
const STACK_BYTES: u32 = 24 * 1024;
const STACK_MARGIN: u32 = 2 * 1024;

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

#[test]
fn the_meters_read_known_amounts() {
    let (code, log) = run("meters");
    assert_eq!((code, log.len()), (Some(0), 6), "{log:#?}");
    for line in log {
        let words: Vec<_> = line.split(' ').collect();
        let [spent, read] = [1, 2].map(|word| words[word].parse::<u64>().expect("a number"));
        // The calls to the stopwatch count too, as does the stack of the image's `main`.
        let slack = if words[0] == "heap" { 0 } else { 256 };
        assert!((spent..=spent + slack).contains(&read), "{line}");
    }
}

#[test]
fn a_baked_image_repairs_at_power_on_and_answers_while_it_works() {
    let plain = build("alphacenter-firmware");
    let before = fs::read(&plain).expect("the ELF is there");
    let elf = built(build_baked(&baked_region()));
    assert!(fs::read(&plain).is_ok_and(|after| after == before), "the plain image changed");

    let (_qemu, mut line) = connect(&elf);

    // Each repeat is answered once: with `Working` during the run, and with the outcome after it.
    // Answering during a run takes the stack to its deepest.
    const REPEATS: usize = 500;
    let budget = Budget { work: Some(3_000_000), ..Budget::default() };
    let sites = site_list(&[Site(0)]).expect("one site fits");
    let failure = frame(2, &Request::SiteFailed(Change { sites, max_moves: None, budget }));
    send(&line, [frame(1, &Request::Describe), failure.repeat(1 + REPEATS)].concat());

    let Reply::Description(description) = receive(&mut line) else { panic!("no description") };
    assert_eq!(description.baked.map(|baked| (baked.customers, baked.sites)), Some((40, 25)));
    let replies = std::iter::repeat_with(|| receive(&mut line));
    let answers = replies.filter(|reply| !matches!(reply, Reply::Better { .. }));
    let answers: Vec<_> = answers.take(1 + REPEATS).collect();
    let working = answers.iter().take_while(|&answer| *answer == Reply::Working).count();
    assert!(working > 0, "the run ended before a repeat came");
    let Reply::Outcome(outcome) = &answers[working] else { panic!("{:?}", answers[working]) };
    assert!(answers[working..].iter().all(|answer| *answer == answers[working]));

    assert!(outcome.open.len() == 6 && !outcome.open.contains(&0), "{outcome:?}");
    assert!(outcome.counts.pivots > 0, "the simplex did not run: {outcome:?}");
    let stack = outcome.usage.peak_stack_bytes.expect("the board measures its stack");
    assert!(stack <= STACK_BYTES - STACK_MARGIN, "a stack of {stack} bytes is too near the end");
}

#[test]
fn no_byte_is_lost_when_the_ring_is_full() {
    // The device reads nothing while it measures these 160,000 pairs, and the repeats that follow
    // are three times the ring.
    const REPEATS: usize = 420;
    let mut requests = vec![
        Request::Describe,
        Request::BeginPoints { customers: 400, sites: None, metric: Metric::Euclidean, scale: 1.0 },
    ];
    let points = (0..25).map(|step| Point { x: step.into(), y: 0.5 }).collect();
    let chunk = |offset| Request::Points { offset, points: Clone::clone(&points) };
    requests.extend((0..400).step_by(25).map(chunk));
    let mut bytes: Vec<_> = (1..).zip(&requests).flat_map(|(n, sent)| frame(n, sent)).collect();
    bytes.extend(frame(100, &Request::FinishLoad).repeat(REPEATS));

    let (_qemu, mut line) = connect(&build("alphacenter-firmware"));
    send(&line, bytes);
    let replies = std::iter::repeat_with(|| receive(&mut line));
    for reply in replies.skip(requests.len()).take(REPEATS) {
        assert!(matches!(reply, Reply::State(_)), "{reply:?}");
    }
}

#[test]
fn a_baked_file_that_the_device_could_not_use_stops_the_build() {
    let mut damaged = baked_region();
    damaged[100] ^= 1;
    for (bytes, cause) in [(damaged, "are damaged"), (vec![0; 1 << 20], "flash has room for")] {
        let output = build_baked(&bytes);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success(), "{errors}");
        assert!(errors.contains("region.baked") && errors.contains(cause), "{errors}");
    }
}

/// Random distances, which are hard for their size, and a poor plan.
fn baked_region() -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let region = OwnedMatrix::<u16>::from_fn(40, 25, |_, _| Distance(random.u32(..100)));
    let setup = Setup { p: 6, alpha: 2, open: (0..6).collect(), ..Setup::default() };
    bake(&region.expect("a sound size"), true, Some(&setup)).expect("the plan fits")
}

/// A device that has started, and its UART.
fn connect(elf: &Path) -> (Qemu, UnixStream) {
    let (mut line, far_end) = UnixStream::pair().expect("a socket pair");
    line.set_read_timeout(Some(PATIENCE)).expect("a timeout");
    let mut command = qemu(elf);
    command.args(["-chardev", "socket,id=line,fd=0", "-serial", "chardev:line"]);
    let qemu = Qemu::start(command.stdin(OwnedFd::from(far_end)).stdout(Stdio::null()));
    drop(command);
    assert_eq!(receive(&mut line), Reply::Started);
    (qemu, line)
}

/// Sends from a thread, since the device stops reading while its replies go unread.
fn send(line: &UnixStream, bytes: Vec<u8>) {
    let mut sender = line.try_clone().expect("a second handle");
    thread::spawn(move || sender.write_all(&bytes));
}

fn frame(sequence: u16, request: &Request) -> Vec<u8> {
    let header = Header { session: 1, sequence };
    encode(header, request, &mut [0; MAX_FRAME]).expect("every request fits").to_vec()
}

fn receive(line: &mut UnixStream) -> Reply {
    let (mut decoder, mut byte) = (Decoder::default(), [0]);
    loop {
        line.read_exact(&mut byte).expect("the device answers");
        if let Some((_, reply)) = decoder.push(byte[0]) {
            return reply.expect("a whole frame");
        }
    }
}

/// The exit status of `image` and the messages that it logged.
fn run(image: &str) -> (Option<i32>, Vec<String>) {
    let elf = build(image);
    // A pipe could fill up while this waits.
    let frames = NamedTempFile::new().expect("a temporary file");
    let log = frames.reopen().expect("the file opens");
    let mut qemu =
        Qemu::start(qemu(&elf).args(["-serial", "none"]).stdin(Stdio::null()).stdout(log));
    let ended = qemu.0.wait_timeout(PATIENCE).expect("QEMU can be waited for");
    let code = ended.expect("the image ends by itself").code();
    (code, decode(&elf, &fs::read(frames).expect("the file is there")))
}

fn script() -> Command {
    let mut script =
        Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../firmware-demo/build.sh"));
    script.env_remove("DEFMT_LOG").env_remove("ALPHACENTER_BAKED");
    script
}

fn build(image: &str) -> PathBuf {
    built(script().arg(image).output().expect("build.sh starts"))
}

/// Names the file by a relative path, from outside the repository.
fn build_baked(bytes: &[u8]) -> Output {
    let folder = TempDir::new().expect("a temporary folder");
    fs::write(folder.path().join("region.baked"), bytes).expect("the folder is writable");
    let mut script = script();
    script.current_dir(&folder).env("ALPHACENTER_BAKED", "region.baked");
    script.output().expect("build.sh starts")
}

fn built(output: Output) -> PathBuf {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).lines().last().expect("the ELF's path").into()
}

fn qemu(elf: &Path) -> Command {
    let mut qemu = Command::new("qemu-system-arm");
    qemu.args([
        "-M",
        "netduinoplus2",
        "-display",
        "none",
        "-monitor",
        "none",
        "-icount",
        "shift=0",
    ]);
    qemu.args(["-semihosting-config", "enable=on,target=native", "-kernel"]).arg(elf);
    qemu
}

/// Ends QEMU however the test goes.
struct Qemu(Child);

impl Qemu {
    fn start(command: &mut Command) -> Self {
        Self(command.spawn().expect("qemu-system-arm starts (tests/setup.sh installs it)"))
    }
}

impl Drop for Qemu {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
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
