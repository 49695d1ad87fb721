//! Best-effort repairs, their status and their certificates, and hosts that only look.

use alphacenter_core::certify::Sink;
use alphacenter_core::link::{
    CertifyOrder, DeviceStatus, Fault, Header, RepairOrder, Reply, Request, Setup, sites_of,
};
use alphacenter_core::proof::check;
use alphacenter_core::{OwnedMatrix, Plan, Problem, Repair, Settings, Status, Stop, repair};

use crate::bench::{Bench, change, frame};
use crate::support::{self, claim};

fn fail(sites: &[u16], max_moves: Option<u16>) -> Request {
    let mut order = RepairOrder::default();
    order.failed.extend(sites.iter().copied());
    order.max_moves = max_moves;
    Request::Repair(order)
}

fn status(bench: &mut Bench<'_>) -> DeviceStatus {
    let Reply::Status(status) = bench.ask(&Request::ReadStatus) else { panic!("no status") };
    status
}

/// The last customer reaches only the first two of four sites, and three are open.
fn island() -> Bench<'static> {
    const NONE: u32 = u32::MAX;
    let cells = vec![1, 2, 3, 4, 8, 7, 6, 5, 20, 30, NONE, NONE];
    let mut bench = Bench::loaded(&OwnedMatrix::new(3, 4, cells).unwrap(), 3);
    let setup = Setup { p: 3, alpha: 2, open: [0, 1, 2].into(), ..Setup::default() };
    bench.ask(&Request::SetPlan(setup));
    bench
}

#[test]
fn a_customer_that_is_cut_off_is_named_and_the_others_are_served() {
    let mut bench = island();
    let outcome = bench.run(&fail(&[0], Some(0)));
    assert_eq!((&outcome.open[..], outcome.radius), (&[1, 2, 3][..], Some(30)));
    let service = status(&mut bench).service.unwrap();
    assert_eq!((&service.short.first[..], service.left_out.count), (&[2][..], 0));
    assert!(!service.below_p);

    let outcome = bench.run(&fail(&[1], Some(0)));
    assert_eq!((&outcome.open[..], outcome.radius), (&[2, 3][..], Some(11)));
    let found = status(&mut bench);
    assert!(found.is_proven());
    let service = found.service.unwrap();
    assert_eq!((&service.left_out.first[..], service.short.count), (&[2][..], 0));
    assert_eq!((service.radius, service.below_p), (Some(11), true));

    assert_eq!(bench.run(&fail(&[2, 3], None)).open, [0; 0]);
    assert_eq!(status(&mut bench).service.unwrap().left_out.count, 3);
}

#[test]
fn the_released_request_still_keeps_the_old_plan_and_the_status_says_so() {
    let mut bench = island();
    assert_eq!(bench.run(&Request::SiteFailed(change(&[0], 0))).status, Status::Infeasible);
    assert_eq!(bench.state().setup.unwrap().open, [0, 1, 2]);
    let found = status(&mut bench);
    assert!(!found.is_proven() && found.service.unwrap().holds_failed);
}

#[test]
fn without_work_or_memory_there_is_still_a_plan_without_the_failed_site() {
    for (work, memory_bytes) in [(Some(0), None), (None, Some(0))] {
        let mut bench = Bench::loaded(&support::scattered_matrix(40, 1), 5);
        let first = bench.run(&fail(&[], None)).open[0];
        let Request::Repair(mut order) = fail(&[first], Some(2)) else { unreachable!() };
        (order.budget.work, order.budget.memory_bytes) = (work, memory_bytes);
        let open = bench.run(&Request::Repair(order)).open;
        assert!(open.len() == 5 && !open.contains(&first));
        assert!(!status(&mut bench).is_proven());
    }
}

#[test]
fn a_second_host_that_attaches_changes_nothing_in_a_run_and_one_that_describes_ends_it() {
    let matrix = support::tangle(50, 1);
    let alone = Bench::loaded(&matrix, 8).run(&fail(&[], None));
    assert_eq!(alone.status, Status::Optimal);
    for (greeting, stop) in [(Request::Attach, None), (Request::Describe, Some(Stop::Observer))] {
        let mut bench = Bench::loaded(&matrix, 8);
        let second = |sequence, request| frame(Header { session: 9, sequence }, request);
        let frames =
            [bench.next(&fail(&[], None)), second(0, &greeting), second(1, &Request::ReadStatus)];
        let replies = bench.exchange(&frames.concat());
        let outcome = replies.iter().find_map(|(_, reply)| match reply {
            Reply::Outcome(outcome) => Some(outcome),
            _ => None,
        });
        assert_eq!(outcome.unwrap().stop, stop);
        assert_eq!(outcome == Some(&alone), stop.is_none());
        let is_under_way =
            |reply: &Reply| matches!(reply, Reply::Status(it) if it.busy && it.pending);
        assert!(replies.iter().any(|(_, reply)| is_under_way(reply)));
    }
}

#[test]
fn a_streamed_certificate_proves_the_bound_of_the_last_repair() {
    let matrix = support::scattered_matrix(50, 2);
    for max_moves in [Some(0), Some(1), Some(2), None] {
        let mut bench = Bench::loaded(&matrix, 8);
        let certify = Request::Certify(CertifyOrder::default());
        assert_eq!(bench.ask(&certify), Reply::Refused(Fault::NoRun));
        let before = bench.run(&fail(&[], None)).open;
        let outcome = bench.run(&fail(&before[..1], max_moves));

        let (bytes, mut certificate) = (bench.next(&certify), Vec::new());
        for (_, reply) in bench.exchange(&bytes) {
            match reply {
                Reply::Piece(end) if end.bytes.is_empty() => certificate.truncate(end.offset as _),
                Reply::Piece(piece) => certificate.write_at(piece.offset, &piece.bytes),
                _ => {}
            }
        }
        let mut problem = Problem::new(8, 2);
        problem.best_effort = true;
        let plan = Plan::new(sites_of(&before)).unwrap();
        let mut failure = Repair::new(plan, sites_of(&before[..1]).collect());
        failure.max_moves = max_moves.map(usize::from);
        let own = repair(&matrix, &problem, &failure, &Settings::default(), &mut ()).unwrap();
        assert_eq!(outcome.lower_bound, own.solution.lower_bound.0);
        assert_eq!(check(&matrix, &own.problem, certificate), Ok(claim(&own.solution)));
        assert_eq!(bench.state().setup.unwrap().open, outcome.open);
    }
}
