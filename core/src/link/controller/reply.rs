//! Writing a reply from what the controller holds. What only a board knows is left empty.

use super::{Answer, Controller};
use crate::link::load::POINT_PAIRS;
use crate::link::{
    Baked, Counts, Description, DeviceStatus, Fault, Outcome, Reply, State, Storage, Usage, Version,
};

impl Controller<'_> {
    #[inline(never)]
    pub(in crate::link) fn reply(&self, answer: Answer) -> Reply {
        match answer {
            Answer::Refused(fault) => Reply::Refused(fault),
            Answer::Accepted => Reply::Accepted,
            Answer::Description => Reply::Description(self.description()),
            Answer::State => Reply::State(State {
                instance: self.shelf.info(),
                setup: self.ledger.setup.clone(),
                heap_used_bytes: None,
            }),
            Answer::Status => Reply::Status(self.status()),
            Answer::Certified(certified) => Reply::Certified(certified),
            Answer::Outcome { has_plan, radius, counts, must_be_saved } => {
                let is_unsaved = !self.is_in_trial() && self.keeper.storage() == Storage::Unsaved;
                match self.outcome(has_plan, radius, counts) {
                    Some(outcome) if must_be_saved && is_unsaved => Reply::Unsaved(outcome),
                    Some(outcome) => Reply::Outcome(outcome),
                    None => Reply::Refused(Fault::NoRun),
                }
            }
        }
    }

    fn description(&self) -> Description {
        Description {
            heap_bytes: self.limits.heap_bytes,
            instance_bytes: self.shelf.room().most as u32,
            point_pairs: POINT_PAIRS,
            default_work: self.limits.default_work,
            baked: self.shelf.baked.as_ref().map(Baked::info),
        }
    }

    fn status(&self) -> DeviceStatus {
        DeviceStatus {
            version: Version::CURRENT,
            pending: self.ledger.pending,
            service: self.ledger.service.clone(),
            origin: self.ledger.origin.clone(),
            storage: if self.is_in_trial() { Storage::Absent } else { self.keeper.storage() },
            recorded: self.keeper.recorded(),
            ..DeviceStatus::default()
        }
    }

    fn outcome(&self, has_plan: bool, radius: Option<u64>, counts: Counts) -> Option<Outcome> {
        let (setup, origin) = (self.ledger.setup.as_ref()?, self.ledger.origin.as_ref()?);
        Some(Outcome {
            status: origin.status,
            stop: origin.stop,
            open: if has_plan { setup.open.clone() } else { Default::default() },
            radius,
            lower_bound: origin.lower_bound,
            fewest_moves: origin.fewest_moves,
            budget: origin.budget,
            counts,
            usage: Usage::default(),
        })
    }
}
