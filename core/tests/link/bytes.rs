//! The exact bytes, which other programs and stored files rely on.

use std::fmt::Debug;

use alphacenter_core::link::{
    BakeError, Baked, Budget, Change, Counts, Decoder, Description, Fault, Header, InstanceInfo,
    MAX_FRAME, MAX_LIST, MAX_SITES, Outcome, Reply, Request, Setup, SiteList, State, Usage, bake,
    digest, encode,
};
use alphacenter_core::{MatrixView, Metric, Point, Status, Stop};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::support::aligned;

const HEADER: Header = Header { session: 0x0403_0201, sequence: 0x0605 };
const CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
const INFO: InstanceInfo = InstanceInfo {
    customers: 300,
    sites: 2,
    digest: 5,
    tabulated: true,
    sorted: false,
    baked: true,
};

pub fn unhex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

/// A frame put together as the documentation says.
pub fn framed(version: u8, body: &[u8]) -> Vec<u8> {
    let mut plain = [&[version, 1, 2, 3, 4, 5, 6], body].concat();
    plain.extend(CRC.checksum(&plain).to_le_bytes());
    let blocks =
        plain.split(|&byte| byte == 0).flat_map(|block| [&[block.len() as u8 + 1], block].concat());
    [0].into_iter().chain(blocks).chain([0]).collect()
}

pub fn decode<M: DeserializeOwned>(frame: &[u8]) -> Option<(Header, Result<M, Fault>)> {
    let mut decoder = Decoder::default();
    frame.iter().find_map(|&byte| decoder.push(byte))
}

pub fn pin<M: Serialize + DeserializeOwned + PartialEq + Debug>(message: M, body: &str) {
    let frame = framed(1, &unhex(body));
    assert_eq!(encode(HEADER, &message, &mut [0; MAX_FRAME]), Ok(&frame[..]), "{message:?}");
    assert_eq!(decode(&frame), Some((HEADER, Ok(message))));
}

fn setup() -> Setup {
    Setup {
        p: 2,
        alpha: 1,
        open: [0, 2].into(),
        keep: [2].into(),
        exclude: [].into(),
        failed: [1].into(),
    }
}

#[test]
fn requests() {
    let budget = Budget { work: Some(300), memory_bytes: None, seed: 9 };
    pin(Request::Describe, "00");
    pin(Request::ReadState, "01");
    pin(Request::BeginMatrix { customers: 205, sites: 16, wide: true }, "02 cd 01 10 01");
    pin(
        Request::Cells { offset: 128, cells: [7, u32::MAX].into() },
        "03 80 01 02 07 ff ff ff ff 0f",
    );
    let begin = |metric| Request::BeginPoints { customers: 3, sites: Some(2), metric, scale: 1.0 };
    pin(begin(Metric::Euclidean), "04 03 01 02 00  00 00 00 00 00 00 f0 3f");
    pin(begin(Metric::GreatCircle), "04 03 01 02 01  00 00 00 00 00 00 f0 3f");
    let points = [Point { x: 2.0, y: -1.0 }].into();
    pin(
        Request::Points { offset: 4, points },
        "05 04 01  00 00 00 00 00 00 00 40  00 00 00 00 00 00 f0 bf",
    );
    pin(Request::FinishLoad, "06");
    pin(Request::UseBaked, "07");
    pin(Request::SetPlan(setup()), "08 02 01  02 00 02  01 02  00  01 01");
    pin(Request::Solve(budget), "09 01 ac 02 00 09");
    pin(
        Request::SiteFailed(Change { sites: [4].into(), max_moves: Some(2), budget }),
        "0a 01 04 01 02 01 ac 02 00 09",
    );
    pin(Request::SiteRestored(Change::default()), "0b 00 00 00 00 00");
    pin(Request::Cancel, "0c");
}

#[test]
fn replies() {
    pin(Reply::Started, "01");
    let description = Description {
        heap_bytes: 1,
        instance_bytes: 2,
        point_pairs: 3,
        default_work: 4,
        baked: Some(INFO),
    };
    pin(Reply::Description(description), "02 01 02 03 04 01  ac 02 02 05 01 00 01");
    let state = State { instance: None, setup: Some(setup()), heap_used_bytes: Some(8) };
    pin(Reply::State(state), "03 00 01  02 01 02 00 02 01 02 00 01 01  01 08");
    pin(Reply::Accepted, "04");
    pin(Reply::Working, "05");
    pin(Reply::Better { open: [3].into(), radius: 9, lower_bound: 8 }, "06 01 03 09 08");
    let statuses = [Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unknown];
    let stops = [Stop::WorkLimit, Stop::MemoryLimit, Stop::Observer, Stop::Stalled];
    for (code, (status, stop)) in statuses.into_iter().zip(stops).enumerate() {
        let outcome = Outcome {
            status,
            stop: Some(stop),
            open: [3].into(),
            radius: Some(9),
            lower_bound: 8,
            fewest_moves: true,
            budget: Budget { work: Some(10), memory_bytes: Some(11), seed: 12 },
            counts: Counts { work: 1, nodes: 2, pivots: 3, swaps: 4, peak_memory: 5 },
            usage: Usage {
                peak_heap_bytes: Some(6),
                peak_stack_bytes: Some(7),
                instructions: None,
            },
        };
        let rest = "01 03  01 09  08  01  01 0a 01 0b 0c  01 02 03 04 05  01 06 01 07 00";
        pin(Reply::Outcome(outcome), &format!("07 {code:02x} 01 {code:02x} {rest}"));
    }
}

#[test]
fn faults() {
    use Fault::*;
    let link = [
        Damaged,
        Oversized,
        WrongProtocol,
        Malformed,
        UnknownSession,
        Stale,
        Busy,
        NothingToCancel,
    ];
    let device = [
        NoLoad,
        BadChunk,
        Incomplete,
        TooLarge,
        BadInstance,
        NoInstance,
        NoPlan,
        BadSite,
        BadProblem,
    ];
    for (code, fault) in link.into_iter().chain(device).enumerate() {
        pin(Reply::Refused(fault), &format!("00 {code:02x}"));
    }
}

#[test]
fn the_documented_frame() {
    let frame = unhex("00 0d 01 01 02 03 04 05 06 01 34 cd 63 ad 00");
    assert_eq!(decode(&frame), Some((HEADER, Ok(Request::ReadState))));
}

#[test]
fn other_versions_and_unknown_messages_are_told_from_damage() {
    assert_eq!(decode::<Request>(&framed(2, &[1])), Some((HEADER, Err(Fault::WrongProtocol))));
    for body in [&[99][..], &[1, 1], &[]] {
        assert_eq!(decode::<Request>(&framed(1, body)), Some((HEADER, Err(Fault::Malformed))));
    }
}

#[test]
fn the_longest_message_fits_a_frame() {
    let full = || -> SiteList { [MAX_SITES as u16 - 1; MAX_LIST].into() };
    let setup = Setup {
        p: u16::MAX,
        alpha: u16::MAX,
        open: full(),
        keep: full(),
        exclude: full(),
        failed: full(),
    };
    let instance =
        Some(InstanceInfo { customers: u16::MAX, sites: u16::MAX, digest: u32::MAX, ..INFO });
    let state =
        Reply::State(State { instance, setup: Some(setup), heap_used_bytes: Some(u32::MAX) });
    assert_eq!(
        decode(encode(HEADER, &state, &mut [0; MAX_FRAME]).unwrap()),
        Some((HEADER, Ok(state)))
    );
}

#[test]
fn baked_format_1_opens_and_is_still_what_we_write() {
    let golden = include_bytes!("../golden/baked-1.bin");
    let matrix = MatrixView::new(2, 3, &[5u32, 0, u32::MAX, 9, 300, 1][..]).unwrap();
    let baked = Baked::read(aligned(golden)).unwrap();
    assert_eq!((digest(baked.instance()), baked.setup()), (digest(&matrix), Some(setup())));
    assert_eq!(bake(&matrix, true, Some(&setup())).unwrap(), golden);

    let mut newer = golden[..golden.len() - 4].to_vec();
    newer[4] = 2;
    newer.extend(CRC.checksum(&newer).to_le_bytes());
    assert_eq!(Baked::read(aligned(&newer)).err(), Some(BakeError::NewerFormat));
}
