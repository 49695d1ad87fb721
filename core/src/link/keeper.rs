//! Moving the ledger to and from a store, and knowing how the two relate.

use super::ledger::{Ledger, check_list, problem_of};
use super::record::{self, Body, Unreadable};
use super::shelf::Shelf;
use super::{InstanceInfo, MAX_RECORD, Recorded, Storage, Store};

#[derive(Default)]
pub(super) struct Keeper {
    /// What the store holds, once it has been read.
    content: Option<Result<Option<Recorded>, Unreadable>>,
    relation: Relation,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Relation {
    /// The ledger is empty or as baked, so a record has more to tell.
    #[default]
    Unrelated,
    Equal,
    /// The ledger has changes that the record lacks.
    Ahead,
}

impl Keeper {
    pub fn storage(&self) -> Storage {
        match (self.content, self.relation) {
            (None, _) => Storage::Absent,
            (_, Relation::Equal) => Storage::Saved,
            (_, Relation::Ahead) => Storage::Unsaved,
            (Some(Ok(None)), _) => Storage::Empty,
            (Some(Ok(Some(_))), _) => Storage::Unapplied,
            (Some(Err(Unreadable::Newer)), _) => Storage::Newer,
            (Some(Err(Unreadable::Damaged)), _) => Storage::Damaged,
        }
    }

    pub fn recorded(&self) -> Option<Recorded> {
        self.content?.ok()?
    }

    pub fn has_read(&self) -> bool {
        self.content.is_some()
    }

    /// Whether the record may be newer than the ledger.
    pub fn may_restore(&self) -> bool {
        !self.has_read() || self.relation == Relation::Unrelated
    }

    pub fn note_change(&mut self) {
        self.relation = Relation::Ahead;
    }

    /// The record stays, so that loading its instance again can bring it back.
    pub fn note_new_instance(&mut self) {
        self.relation = Relation::Unrelated;
    }

    /// Not inlined, so that its buffer is not on the stack during a run.
    #[inline(never)]
    pub fn save(&mut self, ledger: &Ledger, info: InstanceInfo, store: &mut dyn Store) {
        let Some(body) = Body::of(ledger, info) else { return };
        if body.write(&mut [0; MAX_RECORD]).is_some_and(|record| store.save(record).is_ok()) {
            (self.content, self.relation) = (Some(Ok(Some(body.summary()))), Relation::Equal);
        }
    }

    /// Reads the record into `ledger` if it is for the instance in force. Returns whether it was.
    #[inline(never)]
    pub fn restore(
        &mut self,
        ledger: &mut Ledger,
        shelf: &Shelf<'_>,
        store: &mut dyn Store,
    ) -> bool {
        let mut buffer = [0; MAX_RECORD];
        let applied = match store.load(&mut buffer).map(|length| length.map(|to| buffer.get(..to)))
        {
            Ok(None) => Ok(None),
            Ok(Some(Some(bytes))) => apply(bytes, ledger, shelf).map(Some),
            _ => Err(Unreadable::Damaged),
        };
        self.content = Some(applied.map(|found| found.map(|(summary, _)| summary)));
        let is_applied = matches!(applied, Ok(Some((_, true))));
        if is_applied {
            self.relation = Relation::Equal;
        }
        is_applied
    }
}

/// Returns what the record holds, and whether that is now in `ledger`.
#[inline(never)]
fn apply(
    bytes: &[u8],
    ledger: &mut Ledger,
    shelf: &Shelf<'_>,
) -> Result<(Recorded, bool), Unreadable> {
    let read = record::read(bytes);
    let body = read.as_ref().map_err(|&cause| cause)?;
    let summary = body.summary();
    let Some((instance, _)) = shelf.instance().ok().filter(|(_, info)| summary.is_for(info)) else {
        return Ok((summary, false));
    };
    let before = body.origin.as_ref().map_or(&[][..], |origin| &origin.before);
    problem_of(&body.setup, instance)
        .and(check_list(before, instance))
        .or(Err(Unreadable::Damaged))?;
    ledger.reset(Some(&body.setup));
    ledger.origin.clone_from(&body.origin);
    ledger.pending = body.pending && body.origin.is_some();
    Ok((summary, true))
}
