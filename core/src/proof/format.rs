//! The constants of the format, and how a problem is encoded in it.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;

use super::Refusal;
use crate::model::{MoveLimit, Problem, Site};

/// The version that is written wherever it will do.
pub const FORMAT: u8 = 1;

/// The version for all that format 1 cannot say.
pub(crate) const FORMAT_2: u8 = 2;

pub(crate) const MAGIC: [u8; 4] = *b"ACPF";

/// The claim that stands for "no plan at all".
pub(crate) const INFEASIBLE: u64 = u64::MAX;

/// A multiplier of 1.
pub(crate) const ONE: u64 = 1 << 20;

/// Rows are kept in this many slots.
pub(crate) const SLOTS: usize = 1 << 16;

/// A proof may go on in this many lanes at once.
pub(crate) const LANES: usize = 256;

/// The first number of each step.
pub(crate) mod step {
    pub const COVER_ROW: u64 = 0;
    pub const MOVES_ROW: u64 = 1;
    pub const ASSUME: u64 = 2;
    pub const FIX: u64 = 3;
    pub const REFUTE: u64 = 4;
    pub const CUT_ROW: u64 = 5;
    pub const HAND_OVER: u64 = 6;
    pub const SWITCH: u64 = 7;
    /// These three are from format 2 on, and only as a proof's first step.
    pub const CELLS: u64 = 8;
    pub const DOMINANCE: u64 = 9;
    pub const WEIGHTS: u64 = 10;
}

/// The first number of each step of a proof by weights.
pub(crate) mod weight_step {
    pub const END: u64 = 0;
    pub const LOST: u64 = 1;
    pub const ROW: u64 = 2;
}

/// The first number of each step of a proof by cells. A drop adds its customer.
pub(crate) mod cell_step {
    pub const RESUME: u64 = 0;
    pub const DEFER: u64 = 1;
    pub const BRANCH: u64 = 2;
    pub const REFUTE: u64 = 3;
    pub const COUNT: u64 = 4;
    pub const DROP: u64 = 5;
}

/// The bits of the byte that follows the version from format 2 on.
pub(crate) mod feature {
    pub const BEST_EFFORT: u8 = 1;
    pub const ONE_SITE_FEWER: u8 = 2;
    pub const SHARE: u8 = 4;
    pub const ALL: u8 = BEST_EFFORT | ONE_SITE_FEWER | SHARE;

    /// The bits that the problem itself decides.
    pub fn of(problem: &super::Problem) -> u8 {
        BEST_EFFORT * u8::from(problem.best_effort)
            + SHARE * u8::from(super::share(problem).is_some())
    }
}

/// The bits of a site's flags.
pub(crate) const KEPT: u8 = 1;
pub(crate) const EXCLUDED: u8 = 2;
pub(crate) const CURRENT: u8 = 4;

/// A problem as the header has it. Equal problems give equal values, whatever their lists' order.
#[derive(Clone, Default)]
pub(crate) struct Statement {
    pub p: usize,
    pub alpha: usize,
    /// By site.
    pub flags: Vec<u8>,
    /// How many of the current sites are open in every plan.
    pub must_stay: u64,
}

impl Statement {
    /// `None` if the problem names a site that does not exist.
    pub fn of(problem: &Problem, sites: usize) -> Option<Self> {
        // The header has what concerns the customers beside a statement.
        let Problem {
            p,
            alpha,
            ref keep,
            ref exclude,
            ref move_limit,
            demand: _,
            ignore: _,
            best_effort: _,
            serve: _,
        } = *problem;
        let mut flags = vec![0; sites];
        let mut mark = |list: &[Site], flag| {
            list.iter().try_for_each(|site| flags.get_mut(site.index()).map(|flags| *flags |= flag))
        };
        mark(keep, KEPT)?;
        mark(exclude, EXCLUDED)?;
        let mut must_stay = 0;
        if let Some(MoveLimit { sites, max_moves }) = move_limit {
            mark(sites, CURRENT)?;
            must_stay = flags
                .iter()
                .filter(|&flags| flags & CURRENT != 0)
                .count()
                .saturating_sub(*max_moves);
        }
        if must_stay == 0 {
            flags.iter_mut().for_each(|flags| *flags &= !CURRENT);
        }
        Some(Self { p, alpha, flags, must_stay: must_stay as u64 })
    }

    /// The header's numbers for all of it but p.
    pub fn conditions(&self) -> impl Iterator<Item = u64> {
        [self.alpha as u64, self.must_stay]
            .into_iter()
            .chain(self.flags.iter().map(|&flags| flags.into()))
    }

    /// The sites that every plan opens, and the other usable ones. With no move left, the current
    /// sites are as good as kept.
    pub fn fixed_and_free(&self) -> (Vec<Site>, Vec<Site>) {
        let flags = |site: &Site| self.flags[site.index()];
        let usable = Site::all(self.flags.len()).filter(|site| flags(site) & EXCLUDED == 0);
        let current = usable.clone().filter(|site| flags(site) & CURRENT != 0).count() as u64;
        let holding = if current == self.must_stay { KEPT | CURRENT } else { KEPT };
        usable.partition(|site| flags(site) & holding != 0)
    }

    /// Whether counting the flags leaves room for a set of p sites.
    pub fn has_plans(&self) -> bool {
        let count = |wanted: u8, unwanted: u8| {
            self.flags.iter().filter(|&flags| flags & (wanted | unwanted) == wanted).count() as u64
        };
        let also_staying = self.must_stay.saturating_sub(count(CURRENT | KEPT, 0));
        self.must_stay <= count(CURRENT, EXCLUDED)
            && (count(KEPT, 0) + also_staying..=count(0, EXCLUDED)).contains(&(self.p as u64))
    }
}

/// The numerator and the denominator of the share of the demand, unless the radius is for everyone.
pub(crate) fn share(problem: &Problem) -> Option<[u64; 2]> {
    let (part, whole) = problem.serve.fraction();
    (part < whole).then_some([part.into(), whole.into()])
}

/// The header's numbers for the customers: how many are ignored, each in ascending order, and any
/// share with the sum of the weights.
pub(crate) fn customers(problem: &Problem, count: usize) -> impl Iterator<Item = u64> {
    let mut is_ignored = Vec::new();
    for customer in problem.ignore.iter().filter(|customer| customer.index() < count) {
        is_ignored.resize(count, false);
        is_ignored[customer.index()] = true;
    }
    let ignored =
        (0..).zip(is_ignored).filter_map(|(index, is_ignored)| is_ignored.then_some(index));
    let demand = problem.demand.iter().map(|&weight| u64::from(weight)).sum();
    let share = share(problem).into_iter().flat_map(move |[part, whole]| [part, whole, demand]);
    [ignored.clone().count() as u64].into_iter().chain(ignored).chain(share)
}

/// Reads unsigned LEB128 numbers, so nothing in a certificate can be negative.
pub(super) struct Numbers<I> {
    pub source: I,
    /// How many bytes were read.
    pub read: Rc<Cell<u64>>,
}

impl<I: Iterator<Item = u8>> Numbers<I> {
    pub fn byte(&mut self) -> Result<u8, Refusal> {
        self.read.set(self.read.get() + 1);
        self.source.next().ok_or(Refusal::Incomplete)
    }

    pub fn bytes<const COUNT: usize>(&mut self) -> Result<[u8; COUNT], Refusal> {
        let mut bytes = [0; COUNT];
        bytes.iter_mut().try_for_each(|byte| self.byte().map(|read| *byte = read))?;
        Ok(bytes)
    }

    pub fn number(&mut self) -> Result<u64, Refusal> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f).checked_mul(1 << shift).ok_or(Refusal::Overflow)?;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(Refusal::Overflow)
    }

    /// A number below `count`.
    pub fn index(&mut self, count: usize) -> Result<usize, Refusal> {
        usize::try_from(self.number()?)
            .ok()
            .filter(|&index| index < count)
            .ok_or(Refusal::Malformed)
    }
}
