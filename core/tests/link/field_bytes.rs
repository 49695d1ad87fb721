//! The exact bytes of the requests from code 13 on, and of their replies.

use alphacenter_core::link::{
    Budget, CertifyOrder, Counts, Fault, Outcome, Piece, RepairOrder, Reply, Request, ResetReason,
    Storage, Usage, Version,
};
use alphacenter_core::{Status, Stop};

use crate::bytes::{decode, framed, pin, unhex};

const BUDGET: Budget = Budget { work: Some(300), memory_bytes: None, seed: 9 };

/// For the types that only a device can build.
fn read(body: &str) -> Reply {
    decode(&framed(1, &unhex(body))).unwrap().1.unwrap()
}

#[test]
fn requests() {
    pin(Request::Attach, "0d");
    pin(Request::ReadStatus, "0e");
    pin(Request::PeekState, "0f");
    let mut order = RepairOrder::default();
    (order.failed, order.restored) = ([4].into(), [5, 6].into());
    (order.max_moves, order.budget) = (Some(2), BUDGET);
    pin(Request::Repair(order), "10  01 04  02 05 06  01 02  01 ac 02 00 09  00");
    pin(Request::Resume, "11");
    let mut order = CertifyOrder::default();
    (order.budget, order.first_piece) = (BUDGET, 7);
    pin(Request::Certify(order), "12  01 ac 02 00 09  07  00");
    pin(Request::BeginTrial, "13");
    pin(Request::EndTrial, "14");
}

#[test]
fn short_replies() {
    pin(Reply::Refused(Fault::NoRun), "00 11");
    pin(
        Reply::Piece(Piece { number: 3, offset: 128, bytes: [0, 200].into() }),
        "0a 03 80 01 02 00 c8",
    );
    let outcome = Outcome {
        status: Status::Feasible,
        stop: None,
        open: [3].into(),
        radius: None,
        lower_bound: 8,
        fewest_moves: false,
        budget: BUDGET,
        counts: Counts { work: 1, nodes: 2, pivots: 3, swaps: 4, peak_memory: 5 },
        usage: Usage::default(),
    };
    let counts = outcome.counts;
    pin(
        Reply::Unsaved(outcome),
        "09 01 00 01 03 00 08 00  01 ac 02 00 09  01 02 03 04 05  00 00 00",
    );

    let body = "0b 06 01 01 00 08  01 ac 02 00 09  01 02 03 04 05  00";
    let Reply::Certified(end) = read(body) else { panic!("another reply") };
    assert_eq!((end.pieces, end.status, end.stop), (6, Status::Feasible, Some(Stop::WorkLimit)));
    assert_eq!((end.lower_bound, end.budget, end.counts), (8, BUDGET, counts));
    pin(Reply::Certified(end), body);
}

/// With the codes of its storage and reset reason, and its extension.
fn status(storage: u8, reset: u8, extension: &str) -> String {
    let service = "01  01 09  02 01 07  03 01 08  01 00";
    let origin = "01  01 04  01 02  01  01 ac 02 00 09  01  01 01  06  00";
    let recorded = "01  0a 0b 0c 0d";
    format!(
        "08 01 02 03 01 00 {service} {origin} {storage:02x} {recorded} {reset:02x} 01 01 0e {extension}"
    )
}

#[test]
fn the_status() {
    let Reply::Status(found) = read(&status(3, 3, "00")) else { panic!("another reply") };
    pin(Reply::Status(found.clone()), &status(3, 3, "00"));
    assert_eq!((found.version, found.busy, found.pending), (Version(1, 2, 3), true, false));
    let service = found.service.unwrap();
    assert_eq!((service.radius, service.below_p, service.holds_failed), (Some(9), true, false));
    assert_eq!((service.left_out.count, &service.left_out.first[..]), (2, &[7][..]));
    assert_eq!((service.short.count, &service.short.first[..]), (3, &[8][..]));
    let run = found.origin.unwrap();
    assert_eq!((&run.before[..], run.max_moves, run.best_effort), (&[4][..], Some(2), true));
    assert_eq!(
        (run.budget, run.status, run.stop),
        (BUDGET, Status::Feasible, Some(Stop::MemoryLimit))
    );
    assert_eq!((run.lower_bound, run.fewest_moves), (6, false));
    let record = found.recorded.unwrap();
    assert_eq!((record.customers, record.sites, record.digest, record.failures), (10, 11, 12, 13));
    assert_eq!((found.health.clock_fell_back, found.health.longest_gap), (true, Some(14)));
}

#[test]
fn codes_and_fields_from_a_later_release_are_skipped() {
    use {ResetReason as Reset, Storage::*};
    let storages = [Unknown, Absent, Empty, Saved, Unsaved, Unapplied, Newer, Damaged, Unknown];
    let known = [Reset::PowerOn, Reset::Pin, Reset::Watchdog, Reset::Software, Reset::BrownOut];
    let reasons =
        [&[Reset::Unknown][..], &known, &[Reset::LowPower], &[Reset::Unknown; 2]].concat();
    for (code, expected) in (0..).zip(storages.into_iter().zip(reasons)) {
        let Reply::Status(found) = read(&status(code, code, "02 aa bb")) else { panic!() };
        assert_eq!((found.storage, found.health.reset_reason), expected);
    }
}
