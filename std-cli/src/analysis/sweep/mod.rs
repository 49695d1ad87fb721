//! How many sites are needed: the best radius for each p of a range, within one time limit.

mod growth;
mod known;

use std::ops::RangeInclusive;

use alphacenter_core::{Error, Plan, Problem, ProblemParts, Settings, Share, Status};
use serde::Serialize;

use super::Monitor;
use super::search::completed;
use crate::input::{Input, Length, Measure, Scored};
use crate::result::beyond::Beyond;
use crate::result::judgement::Judgement;
use crate::result::outcome::serialize_status;
use crate::result::plan_file::FORMAT;
use crate::result::share::ServedShare;
use crate::result::{Objective, StopReason};
use known::{Known, Range};

/// The best radius for each number of sites in a range.
#[derive(Debug, Serialize)]
pub struct Sweep {
    format: u64,
    command: &'static str,
    pub(crate) alpha: usize,
    pub(crate) keep: Vec<String>,
    pub(crate) exclude: Vec<String>,
    pub(crate) ignore: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) serve: Option<ServedShare>,
    /// One entry for each p, in ascending order.
    pub results: Vec<SweepEntry>,
    /// From which p more sites no longer lower the radius, if the range has one.
    pub(crate) levels_off: Option<Level>,
    /// The coarsest of any entry.
    resolution: Length,
    rounded: bool,
    metric: Measure,
    #[serde(skip)]
    pub(crate) unit: Option<String>,
}

/// The first p whose radius is what `customer` has with every usable site open.
#[derive(Debug, Serialize)]
pub struct Level {
    pub p: usize,
    pub objective: Length,
    pub customer: String,
}

/// The result for one p.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct SweepEntry {
    /// How many sites are opened.
    pub p: usize,
    /// What is known about the radius.
    #[serde(serialize_with = "serialize_status")]
    pub status: Status,
    /// The radius of the best plan, if any was found.
    pub objective: Option<Length>,
    /// Its mean α-distance, weighted by demand.
    pub mean: Option<Length>,
    /// No plan of this size has a smaller radius. `None` if the status is infeasible.
    pub lower_bound: Option<Length>,
    /// The IDs of the best plan's sites.
    pub open: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) beyond: Option<Beyond>,
    /// By how much rounding can have moved the radius, if that is more than one part in 100,000.
    pub rounding_error: Option<Length>,
    /// Why this p is not settled, if it is not.
    pub stop: Option<StopReason>,
}

impl Sweep {
    /// The part of `range` that [`Self::run`] solves: from α and the kept sites, to the usable ones.
    pub fn possible(
        input: &Input,
        problem: &Problem,
        range: &RangeInclusive<usize>,
    ) -> RangeInclusive<usize> {
        let problem = completed(problem, input);
        let count = |sites: &[_]| sites.iter().collect::<std::collections::HashSet<_>>().len();
        let usable = input.sites.len().saturating_sub(count(&problem.exclude));
        *range.start().max(&problem.alpha.max(count(&problem.keep)))..=usable.min(*range.end())
    }

    /// Solves `problem` for each [possible](Self::possible) p in `range`, sharing the monitor's time
    /// among them. It refuses a range that has none, and best effort.
    pub fn run(
        input: &Input,
        problem: &Problem,
        range: RangeInclusive<usize>,
        settings: &Settings,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        let possible = Self::possible(input, problem, &range);
        let mut problem = completed(problem, input);
        problem.p = if possible.is_empty() { *range.start() } else { *possible.start() };
        problem.validate(&*input.instance)?;
        if problem.best_effort {
            return Err(alphacenter_core::Unsupported::LeftOut.into());
        }
        let mut all = Range::new(input, &problem, possible);
        // The second round gives the remaining time to the runs that the first one stopped.
        for _ in 0..2 {
            all.round(settings, monitor)?;
            all.share_findings()?;
        }
        let cause = monitor.cause();
        let used = all.known.iter().filter_map(|known| known.resolution);
        let coarsest = used.reduce(|a, b| if a.is_finer_than(b) { b } else { a });
        let ProblemParts {
            alpha,
            keep,
            exclude,
            ignore,
            p: _,
            move_limit: _,
            best_effort: _,
            demand: _,
            serve: _,
        } = problem.parts();
        Ok(Self {
            format: FORMAT,
            command: "sweep",
            alpha,
            keep: input.sites.names(keep),
            exclude: input.sites.names(exclude),
            ignore: input.customer_names(ignore),
            serve: ServedShare::of(&problem),
            results: all.known.iter().map(|known| entry(&all, known, cause)).collect(),
            levels_off: all.known.iter().find_map(|known| level(&all, known)),
            resolution: coarsest.unwrap_or(input.resolution).step(),
            rounded: !input.resolution.is_exact(),
            metric: input.measure,
            unit: input.reading.unit.clone(),
        })
    }
}

fn entry(all: &Range<'_>, known: &Known, cause: Option<StopReason>) -> SweepEntry {
    let (input, best, problem) = (all.input_of(known), known.best.as_ref(), all.problem);
    let objective = Objective::Closest.into();
    let scored =
        best.map(|best| Scored { plan: &best.plan, objective, problem, radius: best.radius });
    let shared = best.and_then(|best| figures_for_share(input, problem, &best.plan));
    let mean = best.and_then(|best| best.mean).map(|mean| input.mean_length(mean));
    let (mean, beyond) = shared.unwrap_or((mean, None));
    SweepEntry {
        p: known.p,
        status: known.status(),
        objective: best.map(|best| input.resolution.length(best.radius)),
        mean,
        beyond,
        lower_bound: (!known.infeasible).then(|| input.resolution.length(known.bound)),
        open: input.sites.names(best.map_or(&[], |best| best.plan.sites())),
        rounding_error: scored.and_then(|scored| input.rounding_error(scored)),
        stop: known.stop.or(cause).filter(|_| !known.is_settled()),
    }
}

/// If `problem` has a share, the mean and what lies beyond the radius.
fn figures_for_share(
    input: &Input,
    problem: &Problem,
    plan: &Plan,
) -> Option<(Option<Length>, Option<Beyond>)> {
    let judge = || Judgement::new(&*input.instance, Objective::Closest, problem, plan);
    let judged = (problem.serve != Share::ALL).then(judge)?.ok()?;
    Some((judged.mean_length(input, problem, plan), Beyond::of(input, problem, plan, &judged)))
}

fn level(all: &Range<'_>, known: &Known) -> Option<Level> {
    let (input, best) = (all.input_of(known), known.best.as_ref()?);
    let customer = input.customers.name(best.limiting?.index());
    Some(Level { p: known.p, objective: input.resolution.length(best.radius), customer })
}
