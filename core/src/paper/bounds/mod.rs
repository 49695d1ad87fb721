//! The LP bounds of the formulations, and the best bounds that lifting gives.
//!
//! minilp only proposes. That an LP can reach a value is shown by a [solution](primal) that is
//! checked against its rows, and that it cannot by [multipliers](dual) that are evaluated here.

mod dual;
pub(super) mod lifted_cut;
mod optimum;
pub(super) mod primal;
mod program;
mod relaxation;
mod solver;

use super::frame::Scale;
use super::sets::{Sets, trivial_bound};
use super::{Failure, Formulation};
use crate::context::Observer;
use crate::model::{Instance, Problem, Radius};
use program::{Kind, Program};
use relaxation::Relaxation;

/// An LP value in a model's units that counts as zero.
const TOLERANCE: f64 = 1e-7;

/// The paper's iteration runs where all customers together have at most this many sets. Its steps
/// shrink as α-distances crowd, so elsewhere the search for its fixed point does all the work.
const MAX_ITERATED_SETS: usize = 3_000;
const MAX_STEPS: usize = 100;

/// A way to a best lifted bound. In theory `F1`, `F3V` and `FascV` agree, as do `F3` and `Fasc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lifting {
    /// The least fixed point of F1 with separated lifted inequalities.
    F1,
    /// The least fixed point of lifted F3.
    F3,
    /// The least fixed point of lifted F3-V.
    F3V,
    /// The least radius at which the fractional α set cover problem needs at most p sites.
    Fasc,
    /// The same for FASC-V, in which each customer's sets share out each site.
    FascV,
}

/// The optimum of a formulation's LP relaxation, in the instance's units, or `None` if the LP is
/// infeasible. The observer is called before each LP.
///
/// It is proven outside minilp that no plan has a smaller radius or, for `None`, that there is no
/// plan. The value is within one part in 100,000 of the LP's optimum.
///
/// # Errors
/// If the problem is invalid or too large, the observer stops the run, or minilp gives no
/// answer that can be confirmed.
pub fn lp_bound(
    instance: &dyn Instance,
    problem: &Problem,
    formulation: Formulation,
    observer: &mut dyn Observer,
) -> Result<Option<f64>, Failure> {
    formulation.admit(instance, problem, false)?;
    solver::ask(observer, 0)?;
    let sets = formulation.link().map(|_| Sets::new(instance, problem));
    let kind = match (formulation.link(), &sets) {
        (Some(link), Some(sets)) => Kind::Subsets(sets, link),
        _ if formulation == Formulation::F1 => Kind::F1,
        _ => Kind::F2,
    };
    let scale = Scale::conditioning(instance);
    let program = Program { instance, problem, kind, scale };
    let Some(trivial) = trivial_bound(instance, problem) else { return Ok(None) };
    optimum::enclose(&mut Relaxation::new(program, observer), trivial)
}

/// The best lifted bound, which is an α-distance, or `None` if the LP is infeasible. The
/// observer is called before each LP.
///
/// It is proven outside minilp that no plan has a smaller radius or, for `None`, that there is no
/// plan. A checked solution shows that lifting does not raise the bound.
///
/// A `guess`, such as another route's result, changes only the time taken.
///
/// ```
/// use alphacenter_core::assignment::{Lifting, lifted_bound};
/// use alphacenter_core::{Distance, OwnedMatrix, Problem, Radius};
///
/// let line: OwnedMatrix = OwnedMatrix::from_fn(3, 3, |from, to| Distance(from.0.abs_diff(to.0)))?;
/// let bound = lifted_bound(&line, &Problem::new(2, 2), Lifting::FascV, None, &mut ())?;
/// assert_eq!(bound, Some(Radius(2)));
/// # Ok::<(), alphacenter_core::assignment::Failure>(())
/// ```
///
/// # Errors
/// If the problem is invalid or too large for F3-V, the observer stops the run, or minilp gives no
/// answer that can be confirmed.
pub fn lifted_bound(
    instance: &dyn Instance,
    problem: &Problem,
    lifting: Lifting,
    guess: Option<Radius>,
    observer: &mut dyn Observer,
) -> Result<Option<Radius>, Failure> {
    Formulation::F3V.admit(instance, problem, false)?;
    solver::ask(observer, 0)?;
    let sets = Sets::new(instance, problem);
    let mut relaxation = lifted(instance, problem, &sets, lifting, observer);
    let radii = sets.radii();
    let iterates =
        !matches!(lifting, Lifting::Fasc | Lifting::FascV) && sets.count() <= MAX_ITERATED_SETS;
    let open = if iterates { iterate(&mut relaxation, &radii)? } else { &[] };
    let guesses = open.first().copied().map(Radius).into_iter().chain(guess);
    Ok(search(&mut relaxation, &radii, guesses)?.map(Radius))
}

pub(super) fn lifted<'a>(
    instance: &'a dyn Instance,
    problem: &'a Problem,
    sets: &'a Sets,
    lifting: Lifting,
    observer: &'a mut dyn Observer,
) -> Relaxation<'a> {
    use super::f3::Link::{Each, Summed};
    let kind = match lifting {
        Lifting::F1 => Kind::LiftedF1(sets),
        Lifting::F3 => Kind::Subsets(sets, Each),
        Lifting::F3V => Kind::Subsets(sets, Summed),
        Lifting::Fasc => Kind::Cover(sets, Each),
        Lifting::FascV => Kind::Cover(sets, Summed),
    };
    Relaxation::new(
        Program { instance, problem, kind, scale: Scale::conditioning(instance) },
        observer,
    )
}

/// The paper's iteration: lift with the bound, solve, and round up to an α-distance, until the
/// bound stays. Returns the `radii` from that bound on. Its steps are not proven, so the search that
/// follows takes the bound only as a guess.
pub(super) fn iterate<'r>(
    relaxation: &mut Relaxation<'_>,
    mut radii: &'r [u64],
) -> Result<&'r [u64], Failure> {
    for _ in 0..MAX_STEPS {
        let Some(&bound) = radii.first() else { break };
        let rise = match relaxation.rise(bound) {
            Ok(Some(rise)) if rise > 0.0 => rise,
            // The search that follows has better conditioned LPs, and the last word.
            Ok(_) | Err(Failure::Numerical) => break,
            Err(failure) => return Err(failure),
        };
        radii = &radii[radii.partition_point(|&radius| ((radius - bound) as f64) < rise)..];
    }
    Ok(radii)
}

/// The least of `radii` that lifting does not raise. The LPs grow with the radius, so the search
/// tries the least, climbs by an eighth at a time, and bisects once it has overshot. Before that
/// it tries each of `guesses` and the radius below it, which settles the matter if one is right.
pub(super) fn search(
    relaxation: &mut Relaxation<'_>,
    mut radii: &[u64],
    guesses: impl IntoIterator<Item = Radius>,
) -> Result<Option<u64>, Failure> {
    let mut guesses = guesses.into_iter().peekable();
    let unguided = guesses.peek().is_none().then_some(Radius(0));
    let mut targets =
        guesses.chain(unguided).flat_map(|guess| [guess.0.saturating_sub(1), guess.0]);
    let mut least = None;
    while let Some(&low) = radii.first() {
        let target = targets.next().unwrap_or(radii[radii.len() / 2].min(low + low / 8));
        let probe = radii.partition_point(|&radius| radius <= target).saturating_sub(1);
        if relaxation.is_fixed_point(radii[probe])? {
            (least, radii) = (Some(radii[probe]), &radii[..probe]);
        } else {
            radii = &radii[probe + 1..];
        }
    }
    Ok(least)
}
