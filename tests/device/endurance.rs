//! A device that runs for long on a bad line stays right, and keeps its heap whole.

use std::cell::Cell;
use std::io::{self, Read, Write};
use std::rc::Rc;
use std::time::Duration;

use alphacenter::device::{Client, Job, Patience, Qemu, fetch_certificate, upload};
use alphacenter::input::Input;
use alphacenter_core::link::{Budget, Change, MAX_FRAME, Request, site_list, sites_of};
use alphacenter_core::{Plan, Problem, Site, Status};
use alphacenter_tests::generate;
use fastrand::Rng;

use crate::support::{PATIENCE, assert_alike, boot, connect, run_alike};

/// Damages about one frame in eight on the way in, and a few on the way out.
struct BadLine {
    qemu: Qemu,
    random: Rng,
    damaged: Rc<Cell<usize>>,
}

impl BadLine {
    fn flip_a_bit(&mut self, bytes: &mut [u8]) {
        bytes[self.random.usize(..bytes.len())] ^= 1 << self.random.u8(..8);
    }
}

impl Write for BadLine {
    fn write(&mut self, frame: &[u8]) -> io::Result<usize> {
        let mut bytes = frame.to_vec();
        match self.random.u8(..200) {
            0..8 => self.flip_a_bit(&mut bytes),
            8..12 => bytes.truncate(self.random.usize(..frame.len())),
            12..18 => _ = bytes.splice(..0, (0..20).map(|_| self.random.u8(..))),
            18..24 => bytes.extend(frame),
            24 => _ = bytes.splice(2..2, [0x55; MAX_FRAME]),
            _ => {}
        }
        self.damaged.set(self.damaged.get() + usize::from(bytes != frame));
        self.qemu.write_all(&bytes).map(|()| frame.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.qemu.flush()
    }
}

impl Read for BadLine {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.qemu.read(buffer)?;
        if self.random.usize(..2000) < count {
            self.flip_a_bit(&mut buffer[..count]);
        }
        Ok(count)
    }
}

#[test]
fn a_thousand_rounds_on_a_bad_line_leave_the_state_right_and_the_heap_as_it_was() {
    let ((_folder, qemu), damaged) = (boot(), Rc::default());
    let line = BadLine { qemu, random: Rng::with_seed(1), damaged: Rc::clone(&damaged) };
    let patience = Patience { resend: Duration::from_millis(50), ..Patience::new(PATIENCE) };
    let mut client = Client::open(Box::new(line), patience).unwrap();
    let held = upload(&mut client, &Input::parse(&generate::matrix(16, 10, 1000, 1)).unwrap());
    let (held, mut random) = (held.unwrap(), Rng::with_seed(2));

    // `job` follows what the device should hold. The device is never told its plan again.
    let mut job = Job::solve(Problem::new(4, 2));
    job.repair.plan = Plan::new(Site::all(4)).unwrap();
    let start = client.state(&Request::SetPlan(job.setup().unwrap())).unwrap();
    assert!(start.heap_used_bytes.is_some_and(|bytes| bytes > 0));
    for round in 0..1000 {
        let site = *random.choice(job.repair.plan.sites()).unwrap();
        for fails in [true, false] {
            let moves = random.u16(..2);
            job.repair.max_moves = Some(moves.into());
            job.repair.failed = Vec::from_iter(fails.then_some(site));
            let sites = site_list(&[site]).unwrap();
            let change = Change { sites, max_moves: Some(moves), ..Change::default() };
            let request = if fails { Request::SiteFailed } else { Request::SiteRestored };
            let outcome = client.run(&request(change), &mut |_, _| ()).unwrap();
            assert_eq!(outcome.status, Status::Optimal);
            assert_alike(&held, &job, &outcome);
            job.repair.plan = Plan::new(sites_of(&outcome.open)).unwrap();
        }
        if round % 100 == 99 {
            let state = client.state(&Request::ReadState).unwrap();
            assert_eq!(state.setup, Some(job.setup().unwrap()));
            assert_eq!(state.instance, start.instance);
            assert_eq!(state.heap_used_bytes, start.heap_used_bytes);
        }
    }
    assert!(damaged.get() > 100);
}

#[test]
fn after_large_loads_replace_each_other_a_solve_can_use_its_whole_budget() {
    let mut client = connect();
    let most = client.describe().unwrap().instance_bytes as usize;
    let files = [
        generate::matrix(most / 2 / 100, 100, 5000, 1),
        generate::points(60, 2),
        generate::matrix(most / 4 / 60, 60, 3_000_000, 3),
        generate::points((most / 4).isqrt(), 4),
        generate::matrix(most / 4 / 100, 100, 5000, 5),
    ];
    let mut fullest = 0;
    for file in files {
        let held = upload(&mut client, &Input::parse(&file).unwrap()).unwrap();
        let before = client.state(&Request::ReadState).unwrap().heap_used_bytes;
        let budget = Budget { work: Some(4_000_000), ..Budget::default() };
        let outcome = run_alike(&mut client, &held, &Job::solve(Problem::new(12, 2)), budget);
        assert!(outcome.radius.is_some());
        assert_eq!(client.state(&Request::ReadState).unwrap().heap_used_bytes, before);
        let granted = u64::from(outcome.budget.memory_bytes.unwrap());
        fullest += usize::from(outcome.counts.peak_memory * 100 >= granted * 95);
    }
    assert!(fullest >= 3, "only {fullest} solves filled their budget");
}

/// With many customers, the heuristics free a large block just before the cell search needs one.
#[test]
fn a_repair_and_its_certificate_find_the_heap_in_one_piece() {
    let mut client = connect();
    for (customers, sites) in [(600, 40), (1000, 24)] {
        let input = Input::parse(&generate::matrix(customers, sites, 5000, 1)).unwrap();
        let held = upload(&mut client, &input).unwrap();
        let mut job = Job::solve(Problem::new(4, 2));
        (job.repair.plan, job.repair.failed) = (Plan::new(Site::all(4)).unwrap(), vec![Site(0)]);
        job.repair.max_moves = Some(1);
        let outcome = run_alike(&mut client, &held, &job, Budget::default());
        let end = fetch_certificate(&mut client, Budget::default(), &mut Vec::new()).unwrap();
        assert_eq!((outcome.status, end.lower_bound), (Status::Optimal, outcome.lower_bound));
    }
}
