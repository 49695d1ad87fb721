//! Merging the steps of several threads into one certificate.
//!
//! Each thread writes in a *lane* of its own, and a step of the format switches between lanes.

use alloc::vec::Vec;

use super::Encoder;
use super::steps::push;
use crate::proof::format::step;

/// One thread's place in a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lane(pub u8);

impl Lane {
    /// The caller's, in which the proof starts.
    pub const FIRST: Self = Self(0);
}

impl Encoder {
    /// Writes that the other side of the first assumption goes to `lane`, and returns the encoder
    /// that goes with it.
    pub fn hand_over(&mut self, lane: Lane) -> Self {
        self.with_lane(step::HAND_OVER, lane);
        let bytes = core::mem::take(&mut self.steps.bytes);
        let other = self.clone();
        self.steps.bytes = bytes;
        other
    }

    /// Moves what was written to `log`, as the steps of `lane`.
    pub fn drain_into(&mut self, log: &mut Vec<u8>, lane: Lane) {
        if !self.steps.bytes.is_empty() {
            push(log, [step::SWITCH, lane.0.into()]);
            log.append(&mut self.steps.bytes);
        }
    }

    /// Takes in the `log` of the other lanes, and goes back to the first if that `is_open`.
    pub fn splice(&mut self, log: &mut Vec<u8>, is_open: bool) {
        let must_switch = is_open && !log.is_empty();
        self.steps.bytes.append(log);
        if must_switch {
            self.with_lane(step::SWITCH, Lane::FIRST);
        }
    }

    /// Goes on in `lane`, where `other` was handed over.
    pub fn follow(&mut self, mut other: Self, lane: Lane) {
        other.steps.bytes = core::mem::take(&mut self.steps.bytes);
        *self = other;
        self.with_lane(step::SWITCH, lane);
    }

    fn with_lane(&mut self, step: u64, lane: Lane) {
        push(&mut self.steps.bytes, [step, lane.0.into()]);
    }
}
