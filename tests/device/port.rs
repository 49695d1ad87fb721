//! A device on a serial port: one that works, one that is silent and one that resets.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::thread;

use alphacenter::device::{Client, LinkError, Patience, Qemu, open_port};
use alphacenter_core::link::{Fault, Reply, Request};
use alphacenter_tests::Folder;

use crate::mock::{self, Fate};
use crate::support::{PATIENCE, small, with_firmware};

/// QEMU with its UART on a pty and its monitor on standard input.
struct PtyQemu {
    child: Child,
    port: String,
}

impl PtyQemu {
    fn start(folder: &Folder) -> Self {
        let mut command = Qemu::command(&folder.path("fw.elf"));
        command.args(["-serial", "pty", "-monitor", "stdio"]);
        let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut qemu = Self { child, port: String::new() };
        let mut output = BufReader::new(qemu.child.stdout.take().unwrap());
        let mut words = (&mut output).split(b' ').map(Result::unwrap);
        qemu.port =
            String::from_utf8(words.find(|word| word.starts_with(b"/dev/")).unwrap()).unwrap();
        thread::spawn(move || io::copy(&mut output, &mut io::sink()));
        qemu
    }
}

impl Drop for PtyQemu {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn qemus_pty_serves_as_a_port_and_keeps_its_instance() {
    let folder = with_firmware(small());
    let qemu = PtyQemu::start(&folder);
    for place in ["loaded onto the device", "already on the device"] {
        let run = folder.run(&format!("compare in.txt -p 4 --port {}", qemu.port));
        run.exits(0).prints(place).prints("Identical");
    }
}

#[test]
fn the_client_notices_a_reset_of_the_board() {
    let folder = with_firmware(small());
    let mut qemu = PtyQemu::start(&folder);
    let port = open_port(&qemu.port, 115_200).unwrap();
    let mut client = Client::open(Box::new(port), Patience::new(PATIENCE)).unwrap();
    writeln!(qemu.child.stdin.as_ref().unwrap(), "system_reset").unwrap();
    let error = (0..10_000).find_map(|_| client.state(&Request::ReadState).err());
    assert!(matches!(error, Some(LinkError::Reset)), "{error:?}");
    assert!(qemu.child.try_wait().unwrap().is_none());
}

#[test]
fn a_reset_is_reported_even_if_its_announcement_is_lost() {
    for announces in [true, false] {
        let run = mock::compare(&small(), "-p 4", |reply| match reply {
            Reply::Outcome(_) => Fate::Reset,
            Reply::Started if !announces => Fate::Lost,
            Reply::Refused(Fault::UnknownSession) if announces => Fate::Lost,
            _ => Fate::Sent,
        });
        run.refuses("the device was reset");
    }
}

#[test]
fn a_silent_device_times_out() {
    let run = mock::compare(&small(), "-p 4 --time-limit 0.3", |_| Fate::Lost);
    run.refuses("the device did not answer within 300ms");
}

#[test]
fn a_lost_answer_is_asked_for_again() {
    let mut answers = 0;
    let run = mock::compare(&small(), "-p 4", |reply| {
        let is_answer = matches!(reply, Reply::Outcome(_));
        answers += usize::from(is_answer);
        if is_answer && answers == 1 { Fate::Lost } else { Fate::Sent }
    });
    run.exits(0).prints("Identical");
    assert!(answers >= 2);
}
