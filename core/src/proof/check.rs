//! Following a certificate's steps.
//!
//! Suppose that some plan has a radius below the claim. The checker holds facts about sites that
//! are true of that plan as long as every assumption on the stack is. Refuting the facts therefore
//! proves the opposite of the last assumption or, with none left, that there is no such plan.
//!
//! A proof from several threads has a *lane* for each. The plan, if there is one, agrees with the
//! facts before the first assumption of some open lane, so the proof is complete when none is open.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::mem::swap;

use super::format::{EXCLUDED, FORMAT_2, KEPT, LANES, Numbers, ONE, SLOTS, Statement, step};
use super::lane::{Fact, Lane};
use super::limits::Limits;
use super::rows::{self, Deriver, Row};
use super::share::{self, Demand};
use super::{Refusal, cells, dominance};
use crate::model::Instance;

/// Reads steps until they have shown that no plan is within `radius`.
pub(super) fn refute(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    instance: &dyn Instance,
    statement: &Statement,
    demand: Option<&Demand>,
    radius: u64,
    format: u8,
) -> Result<(), Refusal> {
    // The header earns no allowance.
    input.read.set(0);
    let limits = Limits::new(instance.sites(), Rc::clone(&input.read));
    let first = input.number()?;
    if first == step::CELLS && format >= FORMAT_2 {
        return cells::refute(input, instance, statement, demand, radius, limits);
    }
    let deriver = Deriver::new(instance, statement.alpha, radius, limits);
    match demand {
        Some(demand) if first == step::WEIGHTS => {
            return share::refute(input, statement, demand, deriver);
        }
        // The other steps take each row to hold.
        Some(_) => return Err(Refusal::Malformed),
        None => {}
    }
    let mut checker = Checker::new(input, statement, deriver);
    if first == step::DOMINANCE && format >= FORMAT_2 {
        let Checker { input, deriver, lane, .. } = &mut checker;
        dominance::close_sites(input, statement, deriver, &mut lane.known)?;
    } else {
        checker.follow(first)?;
    }
    checker.run()
}

struct Checker<'c, I> {
    input: &'c mut Numbers<I>,
    statement: &'c Statement,
    deriver: Deriver<'c>,
    /// p, in units of [`ONE`]: a plan's sites add up to no more.
    budget: i128,
    /// The lane that the steps are about, and its number.
    lane: Lane,
    number: usize,
    /// The others by their numbers. One that was never opened, or is refuted, is the default.
    others: Vec<Lane>,
    /// λ·column for each site, under the last multipliers read.
    loads: Vec<u64>,
}

impl<'c, I: Iterator<Item = u8>> Checker<'c, I> {
    fn new(input: &'c mut Numbers<I>, statement: &'c Statement, deriver: Deriver<'c>) -> Self {
        let given = |&flags: &u8| (flags & (KEPT | EXCLUDED) != 0).then_some(flags & KEPT != 0);
        Self {
            input,
            statement,
            deriver,
            budget: i128::from(statement.p as u64) * i128::from(ONE),
            lane: Lane::new(statement.flags.iter().map(given).collect()),
            number: 0,
            others: vec![Lane::default(); LANES],
            loads: vec![0; statement.flags.len()],
        }
    }

    /// Returns once every lane is refuted.
    fn run(mut self) -> Result<(), Refusal> {
        while self.lane.is_open() || self.others.iter().any(Lane::is_open) {
            let step = self.input.number()?;
            self.follow(step)?;
        }
        Ok(())
    }

    fn follow(&mut self, step: u64) -> Result<(), Refusal> {
        match step {
            step::SWITCH => {
                swap(&mut self.lane, &mut self.others[self.number]);
                self.number = self.input.index(LANES)?;
                swap(&mut self.lane, &mut self.others[self.number]);
            }
            _ if !self.lane.is_open() => return Err(Refusal::Malformed),
            step::COVER_ROW => {
                let (_, row) = self.deriver.cover(self.input)?;
                self.store(row)?;
            }
            step::MOVES_ROW => {
                let row = rows::moves(self.statement, &mut self.deriver.limits)?;
                self.store(row)?;
            }
            step::CUT_ROW => {
                let row = rows::cut(self.input, &self.lane.rows, &mut self.deriver)?;
                self.store(row)?;
            }
            step::ASSUME => {
                let fact = self.new_fact()?;
                self.lane.learn(fact, true);
            }
            step::FIX => self.fix()?,
            step::REFUTE if self.bound()? > self.budget => self.lane.refute(),
            step::REFUTE => return Err(Refusal::WeakBound),
            step::HAND_OVER => self.hand_over()?,
            _ => return Err(Refusal::Malformed),
        }
        Ok(())
    }

    fn store(&mut self, row: Row) -> Result<(), Refusal> {
        let (slot, rows) = (self.input.index(SLOTS)?, &mut self.lane.rows);
        self.deriver.limits.spend(slot.saturating_sub(rows.len()))?;
        // Unused slots hold 0 ≥ 0.
        rows.resize(rows.len().max(slot + 1), Rc::default());
        rows[slot] = Rc::new(row);
        Ok(())
    }

    /// Reads a fact about a site of which nothing is known.
    fn new_fact(&mut self) -> Result<Fact, Refusal> {
        let code = self.input.index(self.lane.known.len().saturating_mul(2))?;
        let fact = Fact { site: code / 2, open: code % 2 == 1 };
        if self.lane.known[fact.site].is_none() { Ok(fact) } else { Err(Refusal::Malformed) }
    }

    fn hand_over(&mut self) -> Result<(), Refusal> {
        let number = self.input.index(LANES)?;
        if number == self.number || self.others[number].is_open() {
            return Err(Refusal::Malformed);
        }
        let limits = &mut self.deriver.limits;
        limits.spend(self.lane.rows.len() + self.lane.known.len())?;
        self.others[number] = self.lane.split().ok_or(Refusal::Malformed)?;
        limits.allow_lanes(1 + self.others.iter().filter(|lane| lane.is_open()).count());
        Ok(())
    }

    /// Learns facts whose opposites would lift the bound above p. The bound only rises with each
    /// new fact, so the value from before them serves for all.
    fn fix(&mut self) -> Result<(), Refusal> {
        let bound = self.bound()?;
        for _ in 0..self.input.number()? {
            let fact = self.new_fact()?;
            let rise = self.term(fact.site, Some(!fact.open)) - self.term(fact.site, None);
            if bound.checked_add(rise).ok_or(Refusal::Overflow)? <= self.budget {
                return Err(Refusal::WeakBound);
            }
            self.lane.learn(fact, false);
        }
        Ok(())
    }

    /// Reads multipliers λ, and returns the least that λ·rhs + Σ (1 − λ·column_j)·y_j can be under
    /// the facts. Since λ ≥ 0 and the plan satisfies the rows, it opens at least that many sites.
    fn bound(&mut self) -> Result<i128, Refusal> {
        let add = |sum: u64, factor: u64, value: u64| {
            factor
                .checked_mul(value)
                .and_then(|product| sum.checked_add(product))
                .ok_or(Refusal::Overflow)
        };
        let mut gained = 0;
        self.deriver.limits.spend(self.loads.len())?;
        self.loads.fill(0);
        for _ in 0..self.input.number()? {
            let (row, multiplier) =
                (&self.lane.rows[self.input.index(self.lane.rows.len())?], self.input.number()?);
            gained = add(gained, multiplier, row.rhs.into())?;
            for &(site, coefficient) in self.deriver.terms(row)?.iter() {
                let load = &mut self.loads[site as usize];
                *load = add(*load, multiplier, coefficient.into())?;
            }
        }
        let mut terms =
            self.lane.known.iter().enumerate().map(|(site, &known)| self.term(site, known));
        terms.try_fold(gained.into(), i128::checked_add).ok_or(Refusal::Overflow)
    }

    /// The least that (1 − λ·column_j)·y_j can be. Both parts have 64 bits, so it cannot overflow.
    fn term(&self, site: usize, open: Option<bool>) -> i128 {
        let if_open = i128::from(ONE) - i128::from(self.loads[site]);
        match open {
            Some(true) => if_open,
            Some(false) => 0,
            None => if_open.min(0),
        }
    }
}
