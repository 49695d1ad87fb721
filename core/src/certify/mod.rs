//! Solving with a record of the proof, which [`proof::check`](crate::proof::check) can check.
//!
//! Recording changes neither the result nor the work counted. Its memory, a 64 KiB buffer and the
//! names of the LP's rows, is outside the budget.

#[cfg(feature = "std")]
mod lanes;
mod scribe;
mod steps;
mod writer;

use alloc::vec::Vec;

use crate::conditions::Domain;
use crate::cover::{CutId, RowName};
use crate::repair::repair_in;
use crate::solve::solve_in;
use crate::{
    Customer, Error, Instance, Memory, Observer, Problem, Repair, Repaired, Run, Settings, Site,
    Solution,
};
#[cfg(feature = "std")]
pub(crate) use lanes::Lane;
pub(crate) use scribe::Scribe;
use writer::Writer;

/// Where a certificate goes. The solver appends, but goes back when it abandons a tree, and fills
/// in the claim last. A sink that fails should remember that, and say so after the run.
pub trait Sink {
    /// Writes `bytes` at `offset`, which is never past the end.
    fn write_at(&mut self, offset: u64, bytes: &[u8]);

    /// Drops all but the first `length` bytes.
    fn truncate(&mut self, length: u64);
}

impl Sink for Vec<u8> {
    fn write_at(&mut self, offset: u64, bytes: &[u8]) {
        let end = offset as usize + bytes.len();
        self.resize(self.len().max(end), 0);
        self[offset as usize..end].copy_from_slice(bytes);
    }

    fn truncate(&mut self, length: u64) {
        Vec::truncate(self, length as usize);
    }
}

/// [`solve`](crate::solve), with a certificate of the lower bound or of infeasibility.
///
/// ```
/// use alphacenter_core::proof::{Claim, check};
/// use alphacenter_core::{Distance, OwnedMatrix, Problem, Radius, Settings, certify};
///
/// let ring: OwnedMatrix = OwnedMatrix::from_fn(9, 9, |i, j| Distance((9 + j.0 - i.0) % 9))?;
/// let (problem, mut certificate) = (Problem::new(3, 2), Vec::new());
/// let solution = certify::solve(&ring, &problem, &Settings::default(), &mut (), &mut certificate)?;
/// assert_eq!(solution.radius, Some(Radius(7)));
/// assert_eq!(check(&ring, &problem, certificate), Ok(Claim::LowerBound(Radius(7))));
/// # Ok::<(), alphacenter_core::Error>(())
/// ```
///
/// # Errors
/// As for [`solve`](crate::solve). Nothing is written then.
pub fn solve(
    instance: &dyn Instance,
    problem: &Problem,
    settings: &Settings,
    observer: &mut dyn Observer,
    sink: &mut dyn Sink,
) -> Result<Solution, Error> {
    let (memory, mut writer) = (Memory::new(settings.memory_limit), Writer::new(sink));
    let mut run = Run::new(instance, &memory, settings, observer);
    run.recorder = Some(&mut writer);
    let solution = solve_in(run, problem, settings)?;
    writer.finish(&solution);
    Ok(solution)
}

/// [`repair`](crate::repair), with a certificate for [`Repaired::problem`]. It speaks of the
/// radius only, not of the fewest moves.
///
/// # Errors
/// As for [`repair`](crate::repair). Nothing is written then.
pub fn repair(
    instance: &dyn Instance,
    problem: &Problem,
    repair: &Repair,
    settings: &Settings,
    observer: &mut dyn Observer,
    sink: &mut dyn Sink,
) -> Result<Repaired, Error> {
    let (memory, mut writer) = (Memory::new(settings.memory_limit), Writer::new(sink));
    let mut run = Run::new(instance, &memory, settings, observer);
    run.recorder = Some(&mut writer);
    let repaired = repair_in(run, problem, repair, settings)?;
    writer.finish(&repaired.solution);
    Ok(repaired)
}

/// A row and its multiplier.
#[derive(Clone, Copy)]
pub(crate) struct Term<'a> {
    /// Where the solver keeps the row. The certificate names it again only when that changes.
    pub slot: u16,
    pub row: RowName<'a>,
    pub multiplier: u64,
}

/// Everything that the solver's lower bound rests on.
pub(crate) enum Step<'a, 't> {
    /// The run starts on this problem.
    Begin(&'a Problem),
    /// This customer's nearest usable sites give the bound.
    TrivialBound(Customer),
    /// These multipliers, at the root, give the bound.
    RootBound(&'a mut dyn Iterator<Item = Term<'t>>),
    /// A tree starts, in place of any before it.
    NewTree,
    /// The whole tree is refuted.
    Proven,
    Assume(Site, Domain),
    /// A cut is half the sum of these rows, with these sites rounded down.
    Cut(CutId, &'a mut dyn Iterator<Item = Term<'t>>, &'a [Site]),
    /// The multipliers force these domains.
    Fix(&'a mut dyn Iterator<Item = Term<'t>>, &'a mut dyn Iterator<Item = (Site, Domain)>),
    /// The multipliers refute the node.
    Refute(&'a mut dyn Iterator<Item = Term<'t>>),
    /// The node's open sites are too many or, with nothing left to choose, are no plan within
    /// the radius.
    Reject(&'a [Domain]),
}

/// Behind a trait, so that a firmware that never certifies does not link the writer.
pub(crate) trait Recorder {
    fn record(&mut self, step: Step<'_, '_>, instance: &dyn Instance);

    /// What spells the steps of the tree.
    #[cfg(feature = "std")]
    fn scribe(&mut self) -> &mut Scribe;
}
