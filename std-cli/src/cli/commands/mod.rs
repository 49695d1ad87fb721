//! One module for each command, and the steps that they share.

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

use alphacenter_core::{Distance, Error, Problem, Radius, Repair, Site};
use anyhow::{Context, Result};

use crate::analysis::refine::fit_resolution;
use crate::cli::args::{InputArgs, PlanArgs, ProblemArgs};
use crate::cli::terminal::{note, warn};
use crate::device::Job;
use crate::input::{Input, Options, split_lists};
use crate::request::{Posing, plan_in_force, plan_of};
use crate::result::{Purpose, StoredPlan};

fn posing(args: &InputArgs) -> Posing<'_> {
    Posing { source: &args.path, warn: &warn }
}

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
    let stored = plan_of(&split_lists(&plan.open)?, &input).context("--open")?;
    Ok((input, stored))
}

fn flag_sites(flag: &'static str, lists: &[String], input: &Input) -> Result<Vec<Site>> {
    input.sites.resolve_lists(lists).context(flag)
}

/// The repair of a given plan, for the failures that its file lists.
fn stored_job(
    stored: StoredPlan,
    plan: &PlanArgs,
    flags: &ProblemArgs,
    source: &InputArgs,
    input: &Input,
) -> Result<Job> {
    let stored = plan_in_force(stored, &plan.name())?;
    let mut problem = posing(source).amended(stored.problem(), &flags.conditions()?, input)?;
    input.keep_marked(&mut problem);
    Ok(Job { problem, repair: Repair::new(stored.plan, stored.failed) })
}

/// The problem that the flags and the input pose, without a plan.
fn fresh_problem(args: &ProblemArgs, source: &InputArgs, input: &Input) -> Result<Problem> {
    posing(source).fresh(&args.conditions()?, input)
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

fn refusal(error: Error, args: &InputArgs, input: &Input) -> anyhow::Error {
    posing(args).refusal(error, input)
}
