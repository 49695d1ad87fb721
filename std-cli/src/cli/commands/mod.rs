//! One module for each command, and the steps from flags to a problem that they share.

pub mod bake;
pub mod bounds;
pub mod compare;
pub mod completions;
pub mod demo;
pub mod device;
pub mod evaluate;
pub mod export;
pub mod repair;
pub mod solve;
pub mod sweep;
pub mod verify;

use std::path::Path;

use alphacenter_core::{Distance, Error, Plan, Problem, Radius, Repair, Share, Site, Unsupported};
use anyhow::{Context, Result, anyhow, ensure};

use crate::analysis::refine::fit_resolution;
use crate::cli::args::{InputArgs, NeedArgs, PlanArgs, ProblemArgs};
use crate::cli::terminal::{note, warn};
use crate::device::Job;
use crate::input::text::excerpt;
use crate::input::{Input, Options, split_lists};
use crate::result::plan_file::DEFAULT_ALPHA;
use crate::result::share::percentage;
use crate::result::{Objective, Purpose, StoredPlan};

fn read_input(args: &InputArgs) -> Result<Input> {
    let input = Input::read_with(&args.path, &args.options())?;
    describe(&input, args);
    Ok(input)
}

fn describe(input: &Input, args: &InputArgs) {
    note("read", &input.summary());
    for warning in &input.warnings {
        warn(&format!("{}: {warning}", args.path.display()));
    }
}

fn read_with_plan(plan: &PlanArgs, args: &InputArgs) -> Result<(Input, StoredPlan)> {
    load(plan, &args.path, &args.options()).inspect(|(input, _)| describe(input, args))
}

/// The input, and the plan of `--plan` or `--open`, which is empty if neither is given.
fn load(plan: &PlanArgs, path: &Path, options: &Options) -> Result<(Input, StoredPlan)> {
    if let Some(file) = &plan.file {
        return StoredPlan::open(file, path, options, Purpose::Reuse);
    }
    let input = Input::read_with(path, options)?;
    let plan = Plan::new(flag_sites("--open", &plan.open, &input)?)?;
    Ok((input, StoredPlan { plan, ..StoredPlan::default() }))
}

/// The plan that a repair starts from.
fn plan_in_force(mut stored: StoredPlan, args: &PlanArgs) -> Result<StoredPlan> {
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
fn stored_job(
    stored: StoredPlan,
    plan: &PlanArgs,
    flags: &ProblemArgs,
    input: &Input,
) -> Result<Job> {
    let stored = plan_in_force(stored, plan)?;
    let mut problem = with_flags(stored.problem(), flags, input)?;
    input.keep_marked(&mut problem);
    Ok(Job { problem, repair: Repair::new(stored.plan, stored.failed) })
}

/// The problem that the flags and the input pose, without a plan.
fn fresh_problem(args: &ProblemArgs, source: &InputArgs, input: &Input) -> Result<Problem> {
    let p = args.p.or(input.p).with_context(|| {
        format!("{} does not say how many sites to open; give -p N", source.path.display())
    })?;
    let mut problem = with_flags(Problem::new(p, DEFAULT_ALPHA), args, input)?;
    input.keep_marked(&mut problem);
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

/// `problem`, with the customers' needs as the flags give them.
fn with_needs(mut problem: Problem, args: &NeedArgs, input: &Input) -> Result<Problem> {
    if let Some(ignore) = &args.ignore {
        problem.ignore =
            input.customers.resolve_customers(&split_lists(ignore)?).context("--ignore")?;
        ensure!(problem.ignore.len() < input.customers.len(), "--ignore leaves no customer");
    }
    problem.best_effort = args.best_effort.unwrap_or(problem.best_effort);
    args.serve.into_iter().for_each(warn_of_fraction);
    problem.serve = args.serve.unwrap_or(problem.serve);
    check_demand(&problem, input)?;
    Ok(problem)
}

/// A share of at most 1% was probably meant as a fraction of 1.
fn warn_of_fraction(share: Share) {
    let (part, whole) = share.fraction();
    let meant = part.checked_mul(100).and_then(|part| Share::new(part, whole));
    if let Some((given, meant)) = percentage(share).zip(meant.and_then(percentage)) {
        warn(&format!(
            "--serve {given} means {given}%, not {meant}%; for that, give --serve {meant}"
        ));
    }
}

/// A share needs some demand to be a share of, and is exact only if the weights are.
fn check_demand(problem: &Problem, input: &Input) -> Result<()> {
    if problem.serve != Share::ALL && !input.demand.is_empty() {
        ensure!(
            input.counted_demand(problem).iter().any(|&weight| weight > 0.0),
            "--serve: the customers that are not ignored have no demand"
        );
    }
    if input.rounds_demand(problem) {
        warn(
            "the weights have too many digits to compare exactly, so the share and the status are \
             for weights that are rounded to a billionth of the largest",
        );
    }
    Ok(())
}

/// Gives `input` one resolution for all the work on `problem`.
fn fit(input: &mut Input, problem: &Problem, args: &InputArgs) -> Result<()> {
    fit_resolution(input, problem).map_err(|error| refusal(error, args, input))
}

/// Where distances leave the program as whole numbers, the user must know of those that saturate.
fn warn_of_saturation(input: &Input) {
    if input.saturates() {
        let longest = input.resolution.length(Radius(Distance::MAX.0.into()));
        warn(&format!(
            "to keep the radius precise, distances above {longest} are taken as {longest}"
        ));
    }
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
        Error::Unsupported(Unsupported::LeftOut) => {
            "--ignore and --best-effort work only with the default --objective".into()
        }
        Error::Unsupported(Unsupported::FewestSites) => {
            "--radius works only with the default --objective".into()
        }
        other => other.to_string(),
    };
    anyhow!("{}: {cause}", args.path.display())
}
