//! The firmware reads its link all through its work. The counts are QEMU's, and so repeatable.

use alphacenter::device::{Client, Job, fetch_certificate, upload};
use alphacenter::input::Input;
use alphacenter_core::link::{Budget, Request, sites_of};
use alphacenter_core::{Plan, Problem};
use alphacenter_tests::generate;

use crate::support::connect;

const LONGEST_GAP: u64 = 500_000;

#[track_caller]
fn assert_listened(client: &mut Client, during: &str) {
    let gap = client.status(&Request::ReadStatus).unwrap().health.longest_gap.unwrap();
    assert!((1..=LONGEST_GAP).contains(&gap), "{gap} instructions during {during}");
}

#[test]
fn no_load_solve_repair_or_certificate_is_deaf_for_long() {
    let mut client = connect();
    let budget = Budget { work: Some(1_500_000), ..Budget::default() };
    for file in
        [generate::places(1000, 1), generate::points(100, 2), generate::matrix(150, 150, 5000, 3)]
    {
        let held = upload(&mut client, &Input::parse(&file).unwrap()).unwrap();
        assert_listened(&mut client, "the end of a load");
        let mut job = Job::solve(Problem::new(10, 2));
        job.problem.best_effort = true;
        let open = job.on_device(&mut client, budget, &mut |_, _| ()).unwrap().open;
        assert_listened(&mut client, "a solve");
        job.repair.plan = Plan::new(sites_of(&open)).unwrap();
        job.repair.failed.push(job.repair.plan.sites()[0]);
        for moves in [Some(0), Some(2), None] {
            job.repair.max_moves = moves;
            job.on_device(&mut client, budget, &mut |_, _| ()).unwrap();
            assert_listened(&mut client, "a repair");
            // Each certificate measures every pair again, which is slow without a table.
            if held.info.tabulated || moves == Some(2) {
                fetch_certificate(&mut client, budget, &mut Vec::new()).unwrap();
                assert_listened(&mut client, "a certificate");
            }
        }
    }
}
