//! The modules `certify` and `proof`.

use std::cell::Cell;

use alphacenter_core::certify::{Sink, repair, solve};
use alphacenter_core::proof::{Claim, FORMAT, Refusal, check};
use alphacenter_core::{
    Error, Instance, Observer, Problem, Radius, Repair, Repaired, Settings, Solution,
};

use crate::macros::Data;

signatures! {
    solve: fn(&dyn Instance, &Problem, &Settings, &mut dyn Observer, &mut dyn Sink)
        -> Result<Solution, Error>;
    repair: fn(&dyn Instance, &Problem, &Repair, &Settings, &mut dyn Observer, &mut dyn Sink)
        -> Result<Repaired, Error>;
    Sink::write_at: fn(&mut (dyn Sink + 'static), u64, &[u8]);
    Sink::truncate: fn(&mut (dyn Sink + 'static), u64);
    Claim::LowerBound: fn(Radius) -> Claim;
}

/// It keeps only the length, and is not `Send`, `Sync` or `'static`.
struct Outside<'a>(&'a Cell<u64>);

impl Sink for Outside<'_> {
    fn write_at(&mut self, offset: u64, bytes: &[u8]) {
        self.0.set(self.0.get().max(offset + bytes.len() as u64));
    }

    fn truncate(&mut self, length: u64) {
        self.0.set(length);
    }
}

compiles! {
    fn any_bytes<B: IntoIterator<Item = u8>>() {
        let _: fn(&dyn Instance, &Problem, B) -> Result<Claim, Refusal> = check;
    }
    fn exhaustive(claim: Claim) -> Option<Radius> {
        match claim {
            Claim::LowerBound(radius) => Some(radius),
            Claim::Infeasible => None,
        }
    }
}

constants! { FORMAT: u8 = 1; }

variants! {
    Refusal: NotACertificate, NewerFormat, OtherInstance, OtherProblem, Incomplete, Malformed,
    InvalidRow, WeakBound, Overflow,
}

implements!([Vec<u8>, Outside<'_>]: Sink);
implements!([Claim]: Data + Copy + Eq);
implements!([Refusal]: Data + Copy + Eq + std::error::Error);
