//! One module for each command, and the steps from flags to a problem that they share.

pub mod bake;
pub mod bounds;
pub mod compare;
pub mod completions;
pub mod demo;
pub mod evaluate;
pub mod export;
pub mod repair;
pub mod solve;
pub mod sweep;
pub mod verify;

use alphacenter_core::{Error, Plan, Problem, Repair, Site};
use anyhow::{Context, Result, anyhow, ensure};

use crate::cli::args::{InputArgs, PlanArgs, ProblemArgs};
use crate::cli::terminal::{note, warn};
use crate::device::Job;
use crate::input::Input;
use crate::input::text::excerpt;
use crate::result::plan_file::DEFAULT_ALPHA;
use crate::result::{Objective, StoredPlan};

fn read_input(args: &InputArgs) -> Result<Input> {
    let input = Input::read_with(&args.path, &args.options())?;
    note("read", &input.summary());
    for warning in &input.warnings {
        warn(&format!("{}: {warning}", args.path.display()));
    }
    Ok(input)
}

fn read_plan(args: &PlanArgs, input: &Input) -> Result<StoredPlan> {
    match &args.file {
        Some(path) => StoredPlan::read(path, &input.sites),
        None => {
            let plan = Plan::new(flag_sites("--open", &args.open, input)?)?;
            Ok(StoredPlan { plan, ..StoredPlan::default() })
        }
    }
}

/// The plan that a repair starts from.
fn read_plan_in_force(args: &PlanArgs, input: &Input) -> Result<StoredPlan> {
    let mut stored = read_plan(args, input)?;
    ensure!(
        stored.objective == Objective::Closest,
        "the plan was saved under --objective {}, but repairs know only closest; \
         solve again with --exclude, or give its sites with --open",
        stored.objective.name()
    );
    // After a repair that found no plan, the open sites are still those it started from.
    if stored.plan.sites().is_empty() {
        stored.plan = stored.previous.clone();
    }
    ensure_open_sites(&stored.plan, args)?;
    Ok(stored)
}

fn ensure_open_sites(plan: &Plan, args: &PlanArgs) -> Result<()> {
    let source = args.file.as_ref().map_or("--open".into(), |path| path.display().to_string());
    ensure!(!plan.sites().is_empty(), "{source}: the plan has no open sites");
    Ok(())
}

fn flag_sites(flag: &'static str, lists: &[String], input: &Input) -> Result<Vec<Site>> {
    input.sites.resolve_lists(lists).context(flag)
}

/// The repair of a given plan, for the failures that its file lists.
fn stored_job(plan: &PlanArgs, flags: &ProblemArgs, input: &Input) -> Result<Job> {
    let stored = read_plan_in_force(plan, input)?;
    let problem = with_flags(stored.problem(), flags, input)?;
    Ok(Job { problem, repair: Repair::new(stored.plan, stored.failed) })
}

/// The problem that the flags and the input pose, without a plan.
fn fresh_problem(args: &ProblemArgs, source: &InputArgs, input: &Input) -> Result<Problem> {
    let p = args.p.or(input.p).with_context(|| {
        format!("{} does not say how many sites to open; give -p N", source.path.display())
    })?;
    let mut problem = with_flags(Problem::new(p, DEFAULT_ALPHA), args, input)?;
    let marked = input.keep.iter().filter(|site| !problem.keep.contains(site));
    problem.keep.extend(marked.copied().collect::<Vec<_>>());
    Ok(problem)
}

/// `problem`, with each part that a flag gives replaced.
fn with_flags(mut problem: Problem, args: &ProblemArgs, input: &Input) -> Result<Problem> {
    problem.p = args.p.unwrap_or(problem.p);
    problem.alpha = args.alpha.unwrap_or(problem.alpha);
    if let Some(keep) = &args.keep {
        problem.keep = flag_sites("--keep", keep, input)?;
    }
    if let Some(exclude) = &args.exclude {
        problem.exclude = flag_sites("--exclude", exclude, input)?;
    }
    Ok(problem)
}

/// The solver's refusal, with the input's name and IDs.
fn refusal(error: Error, args: &InputArgs, input: &Input) -> anyhow::Error {
    let cause = match error {
        Error::KeptAndExcluded(site) => {
            format!("site {} is both kept and excluded", excerpt(&input.sites.name(site.index())))
        }
        Error::AlphaExceedsP { alpha, p } => {
            format!("alpha is {alpha}, but p is only {p}; open more sites or lower --alpha")
        }
        other => other.to_string(),
    };
    anyhow!("{}: {cause}", args.path.display())
}
