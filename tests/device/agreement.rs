//! Device and desktop do the same, step for step, whatever stops them.

use std::collections::HashSet;

use alphacenter::device::{Job, upload};
use alphacenter::input::Input;
use alphacenter_core::link::{Budget, Request};
use alphacenter_core::{Plan, Problem, Repair, Site, Status, Stop};
use alphacenter_tests::generate;
use fastrand::Rng;

use crate::support::{assert_true, connect, run_alike};

const INSTANCES: u64 = 20;
const SCENARIOS_EACH: usize = 10;

fn instance(seed: u64, random: &mut Rng) -> String {
    let (customers, sites) = (random.usize(20..60), random.usize(16..40));
    match seed % 5 {
        // Too many for a table, so that distances are computed during the run.
        _ if seed == 0 => generate::points(115, seed),
        0 => generate::places(sites, seed),
        1 => generate::points(customers, seed),
        2 => generate::matrix(customers, sites, 3_000_000, seed),
        // Short distances tie often, and here each 7 becomes a missing route.
        3 => generate::matrix(customers, sites, 12, seed).replace(",7,", ",,"),
        _ => generate::matrix(customers, sites, 1000, seed) + &islands(sites, random),
    }
}

/// Rows for customers that reach one site or two, so that a failure can cut them off.
fn islands(sites: usize, random: &mut Rng) -> String {
    let row = |island| {
        let routes = [random.usize(..sites), random.usize(..sites)];
        let cell =
            |site| if routes.contains(&site) { format!(",{}", 300 + site) } else { ",".into() };
        format!("island{island}{}\n", String::from_iter((0..sites).map(cell)))
    };
    (0..3).map(row).collect()
}

fn job(sites: usize, random: &mut Rng) -> Job {
    let mut order: Vec<_> = Site::all(sites).collect();
    random.shuffle(&mut order);
    let p = random.usize(4..12);
    let mut problem = Problem::new(p, random.choice([1, 2, 2, 2, 3]).unwrap());
    problem.best_effort = random.bool();
    problem.keep.extend(&order[p - random.usize(..2)..p]);
    problem.exclude.extend(&order[p..p + random.usize(..3)]);
    if random.u8(..3) == 0 {
        return Job::solve(problem);
    }
    let plan = Plan::new(order[..p].iter().copied()).unwrap();
    let mut repair = Repair::new(plan, order[..random.usize(1..3)].into());
    repair.max_moves = random.choice([Some(0), Some(1), Some(2), None]).unwrap();
    Job { problem, repair }
}

fn budget(random: &mut Rng) -> Budget {
    let (work, memory_bytes) = match random.u8(..4) {
        0 => (random.u64(..40_000), None),
        1 => (500_000, Some(random.u32(..8000))),
        _ => (500_000, None),
    };
    Budget { work: Some(work), memory_bytes, seed: random.u64(..) }
}

#[test]
fn two_hundred_seeded_scenarios_give_the_same_plan_bound_and_counts() {
    let (mut client, mut random) = (connect(), Rng::with_seed(3));
    let (mut outcomes, mut storage, mut cut_off) = (Vec::new(), HashSet::new(), 0);
    for seed in 0..INSTANCES {
        let input = Input::parse(&instance(seed, &mut random)).unwrap();
        let held = upload(&mut client, &input).unwrap();
        storage.insert(held.info.tabulated);
        for _ in 0..SCENARIOS_EACH {
            let job = job(input.instance.sites(), &mut random);
            let outcome = run_alike(&mut client, &held, &job, budget(&mut random));
            assert_true(&input, &job, &outcome);
            let service = client.status(&Request::ReadStatus).unwrap().service.unwrap();
            if job.problem.best_effort {
                assert_eq!((service.radius, service.holds_failed), (outcome.radius, false));
                cut_off += usize::from(service.left_out.count + service.short.count > 0);
            }
            outcomes.push(outcome);
        }
    }
    assert_eq!((outcomes.len(), storage.len()), (200, 2));
    assert!(cut_off >= 10, "{cut_off}");
    let stopped = |stop| outcomes.iter().filter(|outcome| outcome.stop == Some(stop)).count();
    let (by_work, by_memory) = (stopped(Stop::WorkLimit), stopped(Stop::MemoryLimit));
    // Agreement means little unless the floating-point simplex ran.
    let proofs = outcomes.iter().filter(|outcome| outcome.status == Status::Optimal);
    let by_simplex = proofs.filter(|outcome| outcome.counts.pivots > 0).count();
    assert!(by_work.min(by_memory).min(by_simplex) >= 10, "{by_work}, {by_memory}, {by_simplex}");
}
