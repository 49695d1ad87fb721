//! Building an image, starting it under QEMU and talking to it.

use std::fs;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::thread;
use std::time::Duration;

use alphacenter_core::link::{Decoder, Header, MAX_FRAME, Reply, Request, encode};
use defmt_decoder::{DecodeError, Table};
use tempfile::{NamedTempFile, TempDir};
use wait_timeout::ChildExt;

/// An image that runs this long has hung. A sound one needs a second or two.
const PATIENCE: Duration = Duration::from_secs(60);

/// A device that has started, and its UART.
pub fn connect(elf: &Path, flash: Option<&Path>) -> (Qemu, UnixStream) {
    let (mut line, far_end) = UnixStream::pair().expect("a socket pair");
    line.set_read_timeout(Some(PATIENCE)).expect("a timeout");
    let mut command = qemu(elf);
    if let Some(file) = flash {
        command.args(["-semihosting-config", &format!("arg={}", file.display())]);
    }
    command.args(["-chardev", "socket,id=line,fd=0", "-serial", "chardev:line"]);
    let qemu = Qemu::start(command.stdin(OwnedFd::from(far_end)).stdout(Stdio::null()));
    drop(command);
    assert_eq!(receive(&mut line), Reply::Started);
    (qemu, line)
}

/// Sends from a thread, since the device stops reading while its replies go unread.
pub fn send(line: &UnixStream, bytes: Vec<u8>) {
    let mut sender = line.try_clone().expect("a second handle");
    thread::spawn(move || sender.write_all(&bytes));
}

pub fn frame(sequence: u16, request: &Request) -> Vec<u8> {
    let header = Header { session: 1, sequence };
    encode(header, request, &mut [0; MAX_FRAME]).expect("every request fits").to_vec()
}

/// The answer to `request`, which is the session's `sequence`th.
pub fn ask(line: &mut UnixStream, sequence: u16, request: &Request) -> Reply {
    line.write_all(&frame(sequence, request)).expect("the device listens");
    let mut replies = std::iter::repeat_with(|| receive(line));
    replies.find(|reply| !matches!(reply, Reply::Better { .. } | Reply::Working)).expect("no end")
}

pub fn receive(line: &mut UnixStream) -> Reply {
    let (mut decoder, mut byte) = (Decoder::default(), [0]);
    loop {
        line.read_exact(&mut byte).expect("the device answers");
        if let Some((_, reply)) = decoder.push(byte[0]) {
            return reply.expect("a whole frame");
        }
    }
}

/// The exit status of `image` and the messages that it logged.
pub fn run(image: &str) -> (Option<i32>, Vec<String>) {
    let elf = build(image);
    let (code, frames) = run_to_end(&elf);
    (code, decode(&elf, &frames))
}

/// The exit status of `elf` and its output.
pub fn run_to_end(elf: &Path) -> (Option<i32>, Vec<u8>) {
    // A pipe could fill up while this waits.
    let frames = NamedTempFile::new().expect("a temporary file");
    let log = frames.reopen().expect("the file opens");
    let mut qemu =
        Qemu::start(qemu(elf).args(["-serial", "none"]).stdin(Stdio::null()).stdout(log));
    let ended = qemu.0.wait_timeout(PATIENCE).expect("QEMU can be waited for");
    let code = ended.expect("the image ends by itself").code();
    (code, fs::read(frames).expect("the file is there"))
}

fn script() -> Command {
    let mut script =
        Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../firmware-demo/build.sh"));
    script.env_remove("DEFMT_LOG").env_remove("ALPHACENTER_BAKED");
    script
}

pub fn build(image: &str) -> PathBuf {
    built(script().arg(image).output().expect("build.sh starts"))
}

/// Names the file by a relative path, from outside the repository.
pub fn build_baked(bytes: &[u8]) -> Output {
    let folder = TempDir::new().expect("a temporary folder");
    fs::write(folder.path().join("region.baked"), bytes).expect("the folder is writable");
    let mut script = script();
    script.current_dir(&folder).env("ALPHACENTER_BAKED", "region.baked");
    script.output().expect("build.sh starts")
}

pub fn built(output: Output) -> PathBuf {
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
pub struct Qemu(Child);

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
