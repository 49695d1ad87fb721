//! QEMU killed in the middle of its work, and started again on the same flash.

use std::collections::BTreeSet;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Child, Stdio};
use std::thread;
use std::time::Duration;

use alphacenter::device::{Client, LinkError, POLL, Patience, Qemu};
use alphacenter_core::link::{RepairOrder, Request, SiteList};
use alphacenter_tests::Folder;
use fastrand::Rng;

use crate::support::{PATIENCE, region};

const KILLS: usize = 100;

/// The test holds the process itself, so that it can kill it while the client waits.
fn switch_on(folder: &Folder) -> (Child, Client) {
    let (ours, theirs) = UnixStream::pair().unwrap();
    ours.set_read_timeout(Some(POLL)).unwrap();
    let mut command = Qemu::command(&folder.path("fw.elf"));
    command.args(["-chardev", "socket,id=uart,fd=0", "-serial", "chardev:uart"]);
    command.args(["-semihosting-config", "arg=flash.bin"]).current_dir(folder.path(""));
    let child = command.stdin(OwnedFd::from(theirs)).stdout(Stdio::null()).spawn().unwrap();
    let mut client = Client::new(Box::new(ours), Patience::new(PATIENCE));
    client.attach().unwrap();
    (child, client)
}

/// The failures that the device has acknowledged, and those of the last request.
#[derive(Default)]
struct Told {
    acknowledged: BTreeSet<u16>,
    sent: BTreeSet<u16>,
}

/// Fails open sites, and restores older failures, until the device is gone.
fn report_failures(client: &mut Client, mut open: SiteList, told: &mut Told, random: &mut Rng) {
    loop {
        let mut order = RepairOrder::default();
        order.failed.extend(random.choice(open.iter().copied()));
        order.restored.extend(told.acknowledged.iter().copied().skip(5));
        order.max_moves = Some(random.u16(..2));
        told.sent = told.acknowledged.iter().take(5).chain(&order.failed).copied().collect();
        match client.run(&Request::Repair(order), &mut |_, _| ()) {
            Ok(outcome) => (open, told.acknowledged) = (outcome.open, told.sent.clone()),
            Err(error) => return assert!(matches!(error, LinkError::Lost(_)), "{error}"),
        }
        assert!(open.iter().all(|site| !told.acknowledged.contains(site)));
    }
}

#[test]
fn a_hundred_kills_lose_no_acknowledged_failure_and_leave_none_in_the_plan() {
    let (folder, mut random) = (region(), Rng::with_seed(1));
    let (mut told, mut recovered) = (Told::default(), 0);
    for kill in 0..=KILLS {
        let (mut qemu, mut client) = switch_on(&folder);
        let setup = client.state(&Request::ReadState).unwrap().setup.unwrap();
        let failed = BTreeSet::from_iter(setup.failed);
        assert!(failed == told.acknowledged || failed == told.sent, "after {kill} kills");
        assert_eq!(setup.open.len(), usize::from(setup.p));
        assert!(setup.open.iter().all(|site| !failed.contains(site)), "after {kill} kills");
        recovered += usize::from(failed != told.acknowledged);
        told.acknowledged = failed;

        let lifetime = Duration::from_micros(random.u64(..60_000));
        thread::scope(|scope| {
            scope.spawn(|| {
                thread::sleep(lifetime);
                qemu.kill().unwrap();
            });
            report_failures(&mut client, setup.open, &mut told, &mut random);
        });
        qemu.wait().unwrap();
    }
    assert!(recovered > 0, "no kill came between the record of a failure and its answer");
}
