//! The link's real server on a pty, with a hand on its replies.

use std::fs::File;
use std::io::{Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use alphacenter_core::link::{
    Board, Controller, Decoder, Limits, MAX_FRAME, Reply, Server, encode,
};
use alphacenter_tests::{Folder, Run};
use rustix::fs::{OFlags, fcntl_setfl};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

/// What becomes of a reply.
pub enum Fate {
    Sent,
    Lost,
    /// The device resets instead.
    Reset,
}

struct Mock<F> {
    pty: File,
    tamper: F,
    must_reset: bool,
}

impl<F: FnMut(&mut Reply) -> Fate> Board for Mock<F> {
    fn read(&mut self) -> Option<u8> {
        let mut byte = [0];
        (!self.must_reset && self.pty.read_exact(&mut byte).is_ok()).then_some(byte[0])
    }

    fn write(&mut self, bytes: &[u8]) {
        let mut decoder = Decoder::default();
        let (header, reply) = bytes.iter().find_map(|&byte| decoder.push(byte)).unwrap();
        let mut reply = reply.unwrap();
        match (self.tamper)(&mut reply) {
            // Like a UART, it does not care whether anyone listens.
            Fate::Sent => {
                _ = self.pty.write_all(encode(header, &reply, &mut [0; MAX_FRAME]).unwrap())
            }
            Fate::Lost => {}
            Fate::Reset => self.must_reset = true,
        }
    }
}

/// Runs `compare in.txt` with `flags` against a mock device.
pub fn compare(folder: &Folder, flags: &str, tamper: impl FnMut(&mut Reply) -> Fate + Send) -> Run {
    let [result] = run(folder, [&format!("compare in.txt {flags}")], tamper);
    result
}

/// Runs the commands in turn against one mock device, which has no store.
pub fn run<const N: usize>(
    folder: &Folder,
    commands: [&str; N],
    tamper: impl FnMut(&mut Reply) -> Fate + Send,
) -> [Run; N] {
    let pty = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&pty).and_then(|()| unlockpt(&pty)).unwrap();
    fcntl_setfl(&pty, OFlags::NONBLOCK).unwrap();
    let port = ptsname(&pty, Vec::new()).unwrap().into_string().unwrap();
    let commands = commands.map(|command| folder.command(&format!("{command} --port {port}")));
    let mut board = Mock { pty: pty.into(), tamper, must_reset: false };
    let done = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| {
            let boot = || Server::new(Controller::new(Limits::new(90_000, 10_000_000), None));
            let mut server = boot();
            while !done.load(Ordering::Relaxed) {
                server.poll(&mut board);
                if std::mem::take(&mut board.must_reset) {
                    server = boot();
                }
                thread::sleep(Duration::from_millis(1));
            }
        });
        let outputs = commands.map(|mut command| command.output());
        done.store(true, Ordering::Relaxed);
        outputs.map(|output| output.unwrap().into())
    })
}
