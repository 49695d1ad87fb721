//! The facts and rows of one line of argument.

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::rows::Row;

/// A site is open, or it is closed.
#[derive(Clone, Copy)]
pub(super) struct Fact {
    pub site: usize,
    pub open: bool,
}

#[derive(Clone, Default)]
pub(super) struct Lane {
    pub rows: Vec<Rc<Row>>,
    /// Whether each site is open, where that is known.
    pub known: Vec<Option<bool>>,
    /// The facts in the order learned, and whether each is an assumption.
    trail: Vec<(Fact, bool)>,
    is_open: bool,
}

impl Lane {
    pub fn new(known: Vec<Option<bool>>) -> Self {
        Self { known, is_open: true, ..Self::default() }
    }

    /// Whether the lane has cases left to refute.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn learn(&mut self, fact: Fact, is_assumption: bool) {
        self.known[fact.site] = Some(fact.open);
        self.trail.push((fact, is_assumption));
    }

    /// No plan agrees with the facts. So the last assumption is false or, without one, the lane ends.
    pub fn refute(&mut self) {
        match self.trail.iter().rposition(|&(_, is_assumption)| is_assumption) {
            Some(last) => self.turn(last),
            None => *self = Self::default(),
        }
    }

    /// Takes the first assumption as given, and returns a lane for its opposite.
    pub fn split(&mut self) -> Option<Self> {
        let first = self.trail.iter().position(|&(_, is_assumption)| is_assumption)?;
        let mut other = self.clone();
        other.turn(first);
        self.trail[first].1 = false;
        Some(other)
    }

    /// Forgets the assumption at `place` and all after it, and learns its opposite.
    fn turn(&mut self, place: usize) {
        let (assumed, _) = self.trail[place];
        self.trail.drain(place..).for_each(|(fact, _)| self.known[fact.site] = None);
        self.learn(Fact { open: !assumed.open, ..assumed }, false);
    }
}
