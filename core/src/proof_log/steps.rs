//! The byte encoding of each step.

use alloc::vec::Vec;

use super::Term;
use super::{CoverRow, CutId, Dominance, RowName};
use crate::model::{Customer, Domain, Site};
use crate::proof::format::step;

/// The slots from here on hold cuts. The LP's own slots are fewer.
const FIRST_CUT_SLOT: u16 = 1 << 13;

/// The bytes of some steps, and the rows that the checker will have after reading them.
#[derive(Clone, Default)]
pub(super) struct Steps {
    pub bytes: Vec<u8>,
    /// The step that last filled each slot.
    slots: Vec<Vec<u8>>,
    name: Vec<u8>,
    multipliers: Vec<u8>,
    /// While the solver works on a subset of the customers, who they are in the instance.
    pub subset: Vec<Customer>,
}

impl Steps {
    /// Steps for a checker that starts afresh.
    pub fn blank(&self) -> Self {
        Self { subset: self.subset.clone(), ..Self::default() }
    }

    /// Starts afresh, in the same buffer.
    pub fn restart(&mut self) {
        self.bytes.clear();
        (self.slots, self.name, self.multipliers) = Default::default();
    }

    pub fn cut<'t>(
        &mut self,
        id: CutId,
        parts: impl Iterator<Item = Term<'t>>,
        rounded_down: &[Site],
    ) {
        let slots: Vec<u64> = parts.map(|part| self.define(part.slot, part.row).into()).collect();
        push(&mut self.bytes, [step::CUT_ROW, slots.len() as u64].into_iter().chain(slots));
        push(&mut self.bytes, [rounded_down.len() as u64]);
        push(&mut self.bytes, rounded_down.iter().map(|site| site.0.into()));
        push(&mut self.bytes, [(FIRST_CUT_SLOT + id.0).into()]);
    }

    pub fn dominance(&mut self, Dominance { customers, sites }: &Dominance) {
        let named =
            customers.iter().map(|who| self.subset.get(who.index()).unwrap_or(who).0.into());
        push(&mut self.bytes, [step::DOMINANCE, customers.len() as u64].into_iter().chain(named));
        push(&mut self.bytes, [sites.len() as u64]);
        push(&mut self.bytes, sites.iter().flatten().map(|site| site.0.into()));
    }

    pub fn assume(&mut self, site: Site, domain: Domain) {
        push(&mut self.bytes, [step::ASSUME, fact(site, domain)]);
    }

    pub fn refute<'t>(&mut self, terms: impl Iterator<Item = Term<'t>>) {
        self.with_multipliers(step::REFUTE, terms);
    }

    pub fn fix<'t>(
        &mut self,
        terms: impl Iterator<Item = Term<'t>>,
        facts: impl Iterator<Item = (Site, Domain)>,
    ) {
        let facts: Vec<u64> = facts.map(|(site, domain)| fact(site, domain)).collect();
        if !facts.is_empty() {
            self.with_multipliers(step::FIX, terms);
            push(&mut self.bytes, [facts.len() as u64].into_iter().chain(facts));
        }
    }

    /// Writes the rows that are new, then the step with its multipliers.
    fn with_multipliers<'t>(&mut self, step: u64, terms: impl Iterator<Item = Term<'t>>) {
        let mut count = 0;
        self.multipliers.clear();
        for Term { slot, row, multiplier } in terms {
            let slot = self.define(slot, row);
            push(&mut self.multipliers, [slot.into(), multiplier]);
            count += 1;
        }
        push(&mut self.bytes, [step, count]);
        self.bytes.extend_from_slice(&self.multipliers);
    }

    /// Writes the row unless the checker has it, and returns the slot that it is in.
    fn define(&mut self, slot: u16, row: RowName<'_>) -> u16 {
        self.name.clear();
        match row {
            RowName::Cut(id) => return FIRST_CUT_SLOT + id.0,
            RowName::Moves => push(&mut self.name, [step::MOVES_ROW]),
            RowName::Cover(row) => {
                let customer = *self.subset.get(row.customer.index()).unwrap_or(&row.customer);
                push(&mut self.name, [step::COVER_ROW]);
                push(&mut self.name, CoverRow { customer, ..row }.numbers());
            }
        }
        self.slots.resize(self.slots.len().max(usize::from(slot) + 1), Vec::new());
        let known = &mut self.slots[usize::from(slot)];
        if *known != self.name {
            known.clone_from(&self.name);
            self.bytes.extend_from_slice(known);
            push(&mut self.bytes, [slot.into()]);
        }
        slot
    }
}

fn fact(site: Site, domain: Domain) -> u64 {
    2 * u64::from(site.0) + u64::from(domain == Domain::Open)
}

/// Appends unsigned LEB128 numbers.
#[inline]
pub(super) fn push(bytes: &mut Vec<u8>, numbers: impl IntoIterator<Item = u64>) {
    numbers.into_iter().for_each(|number| push_one(bytes, number));
}

#[cfg_attr(feature = "std", inline)]
#[cfg_attr(not(feature = "std"), inline(never))]
fn push_one(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}
