//! The module `link` and the serde implementations, of the feature `link`.

use std::cell::Cell;
use std::fmt::Debug;

use alphacenter_core::link::{
    BAKED_FORMAT, BakeError, Baked, Board, Budget, CHUNK_CELLS, CHUNK_POINTS, Change, Controller,
    Counts, Decoder, Description, Fault, Frame, Header, InstanceInfo, Limits, MAX_FRAME, MAX_LIST,
    MAX_SITES, Outcome, PROTOCOL, Reply, Request, Server, Setup, SiteList, State, Usage, bake,
    digest, encode, site_list, sites_of,
};
use alphacenter_core::{Instance, Metric, Observer, Point, Site, Status, Stop};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::macros::{Auto, Data};

type AnyBoard = dyn Board;

signatures! {
    digest: fn(&dyn Instance) -> u32;
    bake: fn(&dyn Instance, bool, Option<&Setup>) -> Result<Vec<u8>, BakeError>;
    site_list: fn(&[Site]) -> Option<SiteList>;
    Limits::new: fn(u32, u64) -> Limits;
    Board::read: fn(&mut AnyBoard) -> Option<u8>;
    Board::write: fn(&mut AnyBoard, &[u8]);
    Board::begin: fn(&mut AnyBoard, &Request);
    Board::usage: fn(&mut AnyBoard) -> Usage;
    Board::heap_used: fn(&mut AnyBoard) -> Option<u32>;
    Board::replying: fn(&mut AnyBoard, &Reply);
}

compiles! {
    fn borrowing<'a>(_: &'a [u8]) {
        let _: fn(&'a [u8]) -> Result<Baked<'a>, BakeError> = Baked::read;
        let _: for<'b> fn(&'b Baked<'a>) -> &'b dyn Instance = Baked::instance;
        let _: fn(&Baked<'a>) -> Option<Setup> = Baked::setup;
        let _: fn(&Baked<'a>) -> InstanceInfo = Baked::info;
        let _: fn(Limits, Option<Baked<'a>>) -> Controller<'a> = Controller::new;
        let _: fn(&mut Controller<'a>, &Request, &mut dyn Observer) -> Reply = Controller::handle;
        let _: fn(Controller<'a>) -> Server<'a> = Server::new;
        let _: for<'b> fn(&'b mut Server<'a>) -> &'b mut Controller<'a> = Server::controller;
        let _: fn(&mut Server<'a>, &mut dyn Board) = Server::poll;
    }
    fn framing<Sent: Serialize, Received: DeserializeOwned>() {
        let _: for<'b> fn(Header, &Sent, &'b mut [u8; 1152]) -> Result<&'b [u8], Fault> = encode;
        let _: fn(&mut Decoder, u8) -> Option<Frame<Received>> = Decoder::push::<Received>;
    }
    fn frame<M>(frame: Frame<M>) -> (Header, Result<M, Fault>) {
        frame
    }
    fn list(list: SiteList) -> heapless::Vec<u16, 128> {
        list
    }
    fn listed_sites(list: &[u16]) -> impl Iterator<Item = Site> + Auto {
        sites_of(list)
    }
    const fn in_constants() -> Limits {
        Limits::new(1, 1)
    }
}

/// A wire of one byte. It is not `Send`, `Sync` or `'static`.
struct Outside<'a>(&'a Cell<Option<u8>>);

impl Board for Outside<'_> {
    fn read(&mut self) -> Option<u8> {
        self.0.take()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0.set(bytes.last().copied());
    }
}

constants! {
    BAKED_FORMAT: u32 = 1;
    PROTOCOL: u8 = 1;
    MAX_FRAME: usize = 1152;
    MAX_LIST: usize = 128;
    MAX_SITES: usize = 16_384;
    CHUNK_CELLS: usize = 128;
    CHUNK_POINTS: usize = 32;
}

fields! { Limits { heap_bytes: u32, default_work: u64, .. } }
fields! { Header { session: u32, sequence: u16 } }
fields! { Budget { work: Option<u64>, memory_bytes: Option<u32>, seed: u64 } }
fields! { Change { sites: SiteList, max_moves: Option<u16>, budget: Budget } }
fields! { Counts { work: u64, nodes: u64, pivots: u64, swaps: u64, peak_memory: u64 } }
fields! { Description {
    heap_bytes: u32, instance_bytes: u32, point_pairs: u32, default_work: u64,
    baked: Option<InstanceInfo>,
} }
fields! { InstanceInfo {
    customers: u16, sites: u16, digest: u32, tabulated: bool, sorted: bool, baked: bool,
} }
fields! { Outcome {
    status: Status, stop: Option<Stop>, open: SiteList, radius: Option<u64>, lower_bound: u64,
    fewest_moves: bool, budget: Budget, counts: Counts, usage: Usage,
} }
fields! { Setup {
    p: u16, alpha: u16, open: SiteList, keep: SiteList, exclude: SiteList, failed: SiteList,
} }
fields! { State {
    instance: Option<InstanceInfo>, setup: Option<Setup>, heap_used_bytes: Option<u32>,
} }
fields! { Usage {
    peak_heap_bytes: Option<u32>, peak_stack_bytes: Option<u32>, instructions: Option<u64>,
} }

variants! { BakeError: BadSize, BadPlan, Damaged, NewerFormat, Misaligned }
variants! {
    Fault: Damaged, Oversized, WrongProtocol, Malformed, UnknownSession, Stale, Busy,
    NothingToCancel, NoLoad, BadChunk, Incomplete, TooLarge, BadInstance, NoInstance, NoPlan,
    BadSite, BadProblem,
}
variants! {
    Request: Describe, ReadState, BeginMatrix { customers: u16, sites: u16, wide: bool },
    Cells { offset: u32, cells: heapless::Vec<u32, 128> },
    BeginPoints { customers: u16, sites: Option<u16>, metric: Metric, scale: f64 },
    Points { offset: u32, points: heapless::Vec<Point, 32> }, FinishLoad, UseBaked, SetPlan(Setup),
    Solve(Budget), SiteFailed(Change), SiteRestored(Change), Cancel,
}
variants! {
    Reply: Refused(Fault), Started, Description(Description), State(State), Accepted, Working,
    Better { open: SiteList, radius: u64, lower_bound: u64 }, Outcome(Outcome),
}

implements!([Outside<'_>]: Board);
implements!([Baked<'_>]: Auto + Clone + Debug);
implements!([Controller<'_>, Server<'_>]: Sync + Unpin);
implements!([Decoder]: Auto + Debug + Default);
implements!([Request]: Data);
implements!([Reply, Outcome, State]: Data + Eq);
implements!([Change, Setup]: Data + Eq + Default);
implements!([Limits, Description, InstanceInfo]: Data + Copy + Eq);
implements!([Header, Budget, Counts, Usage]: Data + Copy + Eq + Default);
implements!([BakeError, Fault]: Data + Copy + Eq + std::error::Error);
implements!([
    Request, Reply, Fault, Budget, Change, Counts, Description, InstanceInfo, Outcome, Setup, State,
    Usage, Metric, Point, Status, Stop,
]: Serialize + DeserializeOwned);
#[cfg(feature = "defmt")]
implements!([
    Request, Reply, Fault, Budget, Change, Counts, Description, InstanceInfo, Outcome, Setup, State,
    Usage, Header, BakeError,
]: defmt::Format);
