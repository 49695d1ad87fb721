//! An emulated device as a wire: its UART is a socket, and its log is QEMU's standard output.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread;

use anyhow::{Context, Result, bail, ensure};
use tempfile::NamedTempFile;

use super::client::is_idle;
use super::flash;
use super::log::Log;
use super::{POLL, Wire};

const PROGRAM: &str = "qemu-system-arm";

/// `-icount shift=0` makes the emulated clock count instructions.
const MACHINE: &str = "-M netduinoplus2 -display none -monitor none -icount shift=0 \
                       -semihosting-config enable=on,target=native";

/// How many polls QEMU has to finish exiting once its socket has closed.
const EXIT_POLLS: usize = 100;

/// A running QEMU. It ends when this is dropped and, on Linux, when the thread that started it ends.
pub struct Qemu {
    child: Child,
    uart: Box<dyn Wire>,
    log: Log,
    stderr: NamedTempFile,
    /// Locked for as long as QEMU may write to it.
    _flash: Option<File>,
}

impl Qemu {
    /// Boots `elf`. With `show_log`, its log goes to standard error.
    pub fn start(elf: &Path, show_log: bool) -> Result<Self> {
        Self::with_flash(elf, None, show_log)
    }

    /// As [`Self::start`]. The device keeps its state in the file `flash`, which may be new.
    pub fn with_flash(elf: &Path, flash: Option<&Path>, show_log: bool) -> Result<Self> {
        let name = || elf.display().to_string();
        let image = read_image(elf).with_context(|| format!("cannot run {}", name()))?;
        let (log_reader, log_writer) = io::pipe()?;
        let log = Log::follow(&image, log_reader, show_log).with_context(name)?;
        let stderr = NamedTempFile::new().context("cannot make a temporary file")?;

        let mut command = Self::command(elf);
        let _flash = flash.map(|path| flash::attach(path, &mut command)).transpose()?;
        command.stdout(log_writer).stderr(stderr.reopen()?);
        let uart = attach_uart(&mut command)?;
        match command.spawn() {
            Ok(child) => Ok(Self { child, uart, log, stderr, _flash }),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                bail!("{PROGRAM} is not on the PATH; install QEMU (on Debian: {PROGRAM})")
            }
            Err(error) => Err(error).with_context(|| format!("cannot start {PROGRAM}")),
        }
    }

    /// The command that boots `elf`, with the UART still to be connected.
    pub fn command(elf: &Path) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(MACHINE.split_whitespace()).arg("-kernel").arg(elf).stdin(Stdio::null());
        #[cfg(target_os = "linux")]
        die_with_parent(&mut command);
        command
    }

    /// Ends QEMU, and returns the last line of its log.
    fn stop(&mut self) -> Option<String> {
        // These fail only if it is gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
        self.log.finish()
    }

    /// If the socket has closed, returns an error that says how QEMU ended.
    fn explain(&mut self, moved: io::Result<usize>) -> io::Result<usize> {
        if moved.as_ref().map_or_else(is_idle, |&count| count > 0) {
            return moved;
        }
        let status = (0..EXIT_POLLS).find_map(|_| {
            thread::sleep(POLL);
            self.child.try_wait().ok().flatten()
        });
        let mut account = vec![match status {
            Some(status) => format!("QEMU ended ({status})"),
            None => "QEMU closed the UART".into(),
        }];
        let log = self.stop();
        let stderr = fs::read_to_string(&self.stderr).unwrap_or_default();
        account.extend(stderr.lines().next().map(String::from));
        account.extend(log.map(|line| format!("the firmware's last words: {line}")));
        Err(io::Error::other(account.join("; ")))
    }
}

impl Read for Qemu {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let moved = self.uart.read(buffer);
        self.explain(moved)
    }
}

impl Write for Qemu {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let moved = self.uart.write(bytes);
        self.explain(moved)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.uart.flush()
    }
}

impl Drop for Qemu {
    fn drop(&mut self) {
        self.stop();
    }
}

/// QEMU would run any other file as raw machine code.
fn read_image(elf: &Path) -> Result<Vec<u8>> {
    const ARM: [u8; 2] = 40u16.to_le_bytes();
    ensure!(fs::metadata(elf)?.is_file(), "it is not a file");
    let image = fs::read(elf)?;
    ensure!(
        image.starts_with(b"\x7fELF") && image.get(18..20) == Some(&ARM),
        "it is not an ELF file for Arm; firmware-demo/build.sh builds one"
    );
    Ok(image)
}

/// Hands QEMU one end of a socket pair, which needs no name and which nobody else can reach.
#[cfg(unix)]
fn attach_uart(command: &mut Command) -> Result<Box<dyn Wire>> {
    use std::os::unix::process::CommandExt;

    let (ours, theirs) = std::os::unix::net::UnixStream::pair()?;
    ours.set_read_timeout(Some(POLL))?;
    ours.set_write_timeout(Some(POLL))?;
    command.args(["-chardev", "socket,id=uart,fd=0", "-serial", "chardev:uart"]);
    // In a group of its own, QEMU does not receive Ctrl-C, so the run can be cancelled in order.
    command.stdin(std::os::fd::OwnedFd::from(theirs)).process_group(0);
    Ok(Box::new(ours))
}

#[cfg(not(unix))]
fn attach_uart(_command: &mut Command) -> Result<Box<dyn Wire>> {
    bail!("--qemu needs a Unix system; start QEMU on a serial port and use --port")
}

/// Ends QEMU even if this process runs no destructor, as after SIGKILL.
#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "only the child itself can ask for this, between fork and exec")]
fn die_with_parent(command: &mut Command) {
    use std::os::unix::process::CommandExt;

    use rustix::process::{Signal, getpid, getppid, set_parent_process_death_signal};

    let parent = getpid();
    let request = move || {
        set_parent_process_death_signal(Some(Signal::KILL))?;
        // The parent may have died just before.
        if getppid() == Some(parent) { Ok(()) } else { Err(ErrorKind::BrokenPipe.into()) }
    };
    // SAFETY: the closure makes two system calls, and neither allocates nor takes a lock.
    unsafe { command.pre_exec(request) };
}
