//! Starting QEMU, cancelling a run in it, and never leaving it behind.

use std::io::{BufRead, BufReader, read_to_string};
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use alphacenter_tests::{Folder, Run};
use rustix::process::{Pid, Signal, kill_process};

use crate::support::{ENDLESS, PATIENCE, hard, small, with_firmware};

/// Runs `compare` and calls `meanwhile` with its and QEMU's process once the device has a plan.
/// Asserts that QEMU is gone afterwards.
fn supervise(folder: &Folder, arguments: &str, meanwhile: impl FnOnce(Pid, Pid)) -> Run {
    let path = env::var("PATH").unwrap();
    let shim = "#!/bin/sh\necho $$ >pid\nPATH=${PATH#*:} exec qemu-system-arm \"$@\"\n";
    folder.write("qemu-system-arm", shim);
    fs::set_permissions(folder.path("qemu-system-arm"), PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = folder.command(&format!("{arguments} --log"));
    command.env("PATH", format!("{}:{path}", folder.path("").display()));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();

    let mut log = BufReader::new(child.stderr.take().unwrap());
    let has_plan = (&mut log).lines().any(|line| line.unwrap().contains("better plan"));
    let qemu = Pid::from_raw(folder.read("pid").trim().parse().unwrap()).unwrap();
    meanwhile(Pid::from_child(&child), qemu);
    let stderr = read_to_string(log).unwrap();
    let run = Run { stderr, ..child.wait_with_output().unwrap().into() };
    assert!(has_plan, "{run:?}");

    let (stat, ended) = (format!("/proc/{}/stat", qemu.as_raw_nonzero()), Instant::now());
    // An orphan stays a zombie until something collects it.
    while fs::read_to_string(&stat).is_ok_and(|stat| !stat.contains(") Z ")) {
        if ended.elapsed() > PATIENCE / 10 {
            kill_process(qemu, Signal::KILL).unwrap();
            panic!("QEMU was left running");
        }
        thread::sleep(Duration::from_millis(10));
    }
    run
}

#[test]
fn qemu_is_gone_after_a_comparison() {
    supervise(&with_firmware(small()), "compare in.txt -p 4 --qemu fw.elf", |_, _| ()).exits(0);
}

#[test]
fn the_time_limit_cancels_the_run() {
    let run = supervise(&hard(), &format!("{ENDLESS} --time-limit 5"), |_, _| ());
    run.reports("cancelled with radius").refuses("cannot be compared; raise --time-limit");
}

#[test]
fn ctrl_c_and_sigterm_cancel_the_run() {
    for signal in [Signal::INT, Signal::TERM] {
        let run = supervise(&hard(), ENDLESS, |compare, _| kill_process(compare, signal).unwrap());
        run.reports("cancelled with radius").refuses("cannot be compared; it was interrupted");
    }
}

#[test]
fn qemu_is_gone_after_sigkill() {
    let kill = |compare, _| kill_process(compare, Signal::KILL).unwrap();
    assert_eq!(supervise(&hard(), ENDLESS, kill).code, None);
}

#[test]
fn a_qemu_that_dies_is_reported() {
    let run = supervise(&hard(), ENDLESS, |_, qemu| kill_process(qemu, Signal::KILL).unwrap());
    run.reports("last words: INFO").refuses("lost the device: QEMU ended (signal: 9");
}

#[test]
fn a_missing_qemu_or_image_is_named() {
    let folder = with_firmware(small());
    let compare = |elf: &str| folder.command(&format!("compare in.txt -p 4 --qemu {elf}"));
    let run = |command: &mut std::process::Command| Run::from(command.output().unwrap());
    run(compare("fw.elf").env("PATH", folder.path(""))).refuses("install QEMU");
    run(&mut compare("none.elf")).refuses("cannot run none.elf: No such file");
    run(&mut compare("in.txt")).refuses("not an ELF file for Arm");
}
