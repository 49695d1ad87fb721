//! A noisy line, an impatient host and a device that resets.

use alphacenter_core::link::{Budget, Fault, Header, MAX_FRAME, Reply, Request, encode};
use alphacenter_core::{Status, Stop};
use fastrand::Rng;

use crate::bench::{Bench, change, frame, load_requests};
use crate::support;

const SOLVE: Request = Request::Solve(Budget { work: None, memory_bytes: None, seed: 0 });

fn without_progress(replies: Vec<(Header, Reply)>) -> Vec<(Header, Reply)> {
    replies.into_iter().filter(|(_, reply)| !matches!(reply, Reply::Better { .. })).collect()
}

#[test]
fn damaged_frames_are_refused_and_cost_no_good_one() {
    let mut bench = Bench::loaded(&support::scattered_matrix(12, 0), 4);
    bench.run(&SOLVE);
    let (before, mut rng) = (bench.state(), Rng::with_seed(0));
    for round in 0..2000 {
        let mut bytes = bench.next(&Request::SiteFailed(change(&[rng.u16(..12)], 0)));
        let (place, mut fault) = (rng.usize(1..bytes.len() - 1), Fault::Damaged);
        match round % 4 {
            0 => bytes[place] ^= 1 << rng.u8(..8),
            1 => bytes.truncate(place.max(2)),
            2 => bytes = (0..rng.usize(1..300)).map(|_| rng.u8(..)).chain([1]).collect(),
            _ => (bytes, fault) = (vec![0x55; MAX_FRAME + place], Fault::Oversized),
        }
        bytes.extend(bench.next(&Request::ReadState));
        let mut replies = bench.exchange(&bytes);
        assert_eq!(replies.pop(), Some((bench.header, Reply::State(before.clone()))));
        assert!(
            !replies.is_empty() && replies.iter().all(|(_, reply)| *reply == Reply::Refused(fault))
        );
    }
}

#[test]
fn a_repeated_request_is_answered_again_but_carried_out_once() {
    let matrix = support::scattered_matrix(14, 0);
    let mut bench = Bench::loaded(&matrix, 4);
    let old = bench.next(&SOLVE);
    bench.exchange(&old);
    for request in [Request::SiteFailed(change(&[3], 1))].into_iter().chain(load_requests(&matrix))
    {
        let (bytes, begun) = (bench.next(&request), bench.wire.begun);
        let first = without_progress(bench.exchange(&bytes));
        assert_eq!(bench.exchange(&bytes), first);
        bench.exchange(&old);
        assert_eq!(bench.wire.begun, begun + 1);
    }
    assert_eq!(bench.exchange(&old)[0].1, Reply::Refused(Fault::Stale));
}

#[test]
fn requests_that_arrive_during_a_run_wait_their_turn() {
    let mut bench = Bench::loaded(&support::scattered_matrix(60, 1), 8);
    let (solve, read, third) =
        (bench.next(&SOLVE), bench.next(&Request::ReadState), bench.next(&Request::Describe));
    let replies =
        without_progress(bench.exchange(&[&solve[..], &solve, &read, &read, &third].concat()));
    let replies: Vec<Reply> = replies.into_iter().map(|(_, reply)| reply).collect();
    let [
        Reply::Working,
        Reply::Working,
        Reply::Working,
        Reply::Refused(Fault::Busy),
        Reply::Outcome(outcome),
        Reply::State(state),
    ] = &replies[..]
    else {
        panic!("{replies:?}");
    };
    assert_eq!(
        (outcome.status, &outcome.open),
        (Status::Optimal, &state.setup.as_ref().unwrap().open)
    );
    assert_eq!(bench.exchange(&solve)[0].1, Reply::Outcome(outcome.clone()));
    assert!(matches!(bench.exchange(&third)[..], [(_, Reply::Description(_))]));
}

#[test]
fn a_cancel_or_a_new_session_ends_a_run_with_its_best_plan() {
    let mut bench = Bench::loaded(&support::scattered_matrix(60, 1), 8);
    for new_session in [false, true] {
        let solve = bench.next(&SOLVE);
        let ending = if new_session {
            frame(Header { session: 8, sequence: 0 }, &Request::Describe)
        } else {
            frame(bench.header, &Request::Cancel)
        };
        let replies = without_progress(bench.exchange(&[solve, ending].concat()));
        let Reply::Outcome(outcome) = &replies[1].1 else { panic!("{replies:?}") };
        assert_eq!(
            (outcome.status, outcome.stop, outcome.open.len()),
            (Status::Feasible, Some(Stop::Observer), 8)
        );
        assert_eq!(matches!(replies.last(), Some((_, Reply::Description(_)))), new_session);
    }
}

#[test]
fn a_half_loaded_instance_leaves_the_old_one_working() {
    let mut bench = Bench::loaded(&support::scattered_matrix(20, 0), 4);
    let (solved, load) = (bench.run(&SOLVE), load_requests(&support::scattered_matrix(30, 1)));
    load[..3].iter().for_each(|request| assert_eq!(bench.ask(request), Reply::Accepted));
    assert_eq!(bench.run(&SOLVE), solved);
    assert_eq!(bench.ask(&load[3]), Reply::Refused(Fault::NoLoad));
}

#[test]
fn a_device_that_has_reset_says_so() {
    let mut bench = Bench::cold(None);
    let request = bench.next(&Request::ReadState);
    let expected = [
        (Header::default(), Reply::Started),
        (bench.header, Reply::Refused(Fault::UnknownSession)),
    ];
    assert_eq!(bench.exchange(&request), expected);
}

#[test]
fn a_waiting_run_can_be_cancelled() {
    let mut bench = Bench::loaded(&support::scattered_matrix(60, 1), 8);
    let frames = [bench.next(&SOLVE), bench.next(&SOLVE), frame(bench.header, &Request::Cancel)];
    let stops = bench.exchange(&frames.concat()).into_iter().filter_map(|(_, reply)| match reply {
        Reply::Outcome(outcome) => Some(outcome.stop),
        _ => None,
    });
    assert_eq!(stops.collect::<Vec<_>>(), [None, Some(Stop::Observer)]);
}

#[test]
fn an_echo_of_the_device_is_not_answered() {
    let mut bench = Bench::connected(None);
    let mut buffer = [0; MAX_FRAME];
    assert_eq!(
        bench.exchange(encode(Header::default(), &Reply::Started, &mut buffer).unwrap()),
        []
    );
}
