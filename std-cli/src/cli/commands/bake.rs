//! `bake`: an instance and a plan as the bytes that a firmware reads from flash.

use std::time::Instant;

use alphacenter_core::link::bake;
use alphacenter_core::{Instance, solve};
use anyhow::{Result, bail, ensure};

use super::{fit, fresh_problem, read_with_plan, refusal, stored_job, warn_of_saturation};
use crate::cli::args::BakeArgs;
use crate::cli::terminal::{note, print, warn};
use crate::cli::{Destination, Exit, Limits};
use crate::device::{Job, cell_bytes};
use crate::input::Input;
use crate::render::words::{counted, grouped};
use crate::render::{outcome_text, reason};
use crate::result::{Question, StoredPlan};

/// The STM32F405's 1 MiB, less 160 KiB for code and 4 KiB for the header and the plan.
const TABLE_BYTES: usize = 860 * 1024;

/// What `firmware-demo` has room for, beside its code and its state.
const DEMO_BYTES: usize = 768 * 1024;

pub fn run(args: &BakeArgs, started: Instant) -> Result<Exit> {
    let inputs = args.input.files_and(&[&args.plan.file]);
    let destination = Destination::check(&args.out, &inputs)?;
    let (mut input, stored) = read_with_plan(&args.plan, &args.input)?;
    ensure_room(&*input.instance, !args.no_lists)?;
    let mut job = pose(args, stored, &input)?;
    if let Some(job) = &job {
        fit(&mut input, &job.problem, &args.input)?;
        warn_of_saturation(&input);
    }

    let instance = &*input.instance;
    let mut plan = String::from("Plan:       none; the device will wait to be given one\n");
    if let Some(job) = &mut job {
        job.setup()?;
        let failed = &job.repair.failed;
        let question = Question { failed, started, ..Question::new(&input, &job.problem) };
        let outcome = if job.is_solve() {
            let mut monitor = Limits::new(started, args.search.time_limit)?.monitor(&input);
            let solution = solve(
                instance,
                &job.problem,
                &args.search.effort().settings(&input),
                &mut monitor,
            )?;
            let outcome = monitor.conclude(question.solved(&solution)?);
            let Some(found) = solution.plan else {
                note("no plan", &reason::no_plan(&outcome));
                return Ok(Exit::NoPlan);
            };
            job.repair.plan = found;
            outcome
        } else {
            let outcome = question.evaluated(&job.repair.plan);
            outcome.map_err(|error| refusal(error, &args.input, &input))?
        };
        plan = outcome_text(&outcome);
    }

    let setup = job.as_ref().map(Job::setup).transpose()?;
    let bytes = bake(instance, !args.no_lists, setup.as_ref())?;
    destination.write(&bytes)?;
    if bytes.len() > DEMO_BYTES {
        let room = grouped(DEMO_BYTES as u64);
        warn(&format!(
            "firmware-demo has room for {room} bytes, so only a smaller image can hold this"
        ));
    }
    print(&format!(
        "{plan}Baked:      {} and {}, {} sorted lists\nSize:       {} bytes of flash, in {}\n",
        counted(instance.customers(), "customer"),
        counted(instance.sites(), "site"),
        if args.no_lists { "without" } else { "with" },
        grouped(bytes.len() as u64),
        args.out.display()
    ))?;
    Ok(Exit::Plan)
}

/// The plan to bake or the problem to solve for one, if the flags or the input give either.
fn pose(args: &BakeArgs, stored: StoredPlan, input: &Input) -> Result<Option<Job>> {
    let flags = &args.problem;
    if args.plan.is_given() {
        return stored_job(stored, &args.plan, flags, &args.input, input).map(Some);
    }
    let is_posed = flags.p.or(flags.alpha).or(input.p).is_some()
        || flags.keep.is_some()
        || flags.exclude.is_some();
    is_posed.then(|| fresh_problem(flags, &args.input, input).map(Job::solve)).transpose()
}

fn ensure_room(instance: &dyn Instance, with_lists: bool) -> Result<()> {
    const SHORT: usize = size_of::<u16>();
    let pairs = instance.customers().saturating_mul(instance.sites());
    let room = grouped(TABLE_BYTES as u64);
    ensure!(
        pairs <= TABLE_BYTES / SHORT,
        "the instance has {} customer-site pairs, but the {room} bytes of flash that the code \
         leaves hold at most {}; use fewer customers or sites",
        grouped(pairs as u64),
        grouped((TABLE_BYTES / SHORT) as u64)
    );
    let cells = pairs * cell_bytes(instance);
    let needed = cells + if with_lists { pairs * SHORT } else { 0 };
    if needed <= TABLE_BYTES {
        return Ok(());
    }
    let advice = if cells <= TABLE_BYTES {
        "it fits with --no-lists"
    } else {
        "it fits with --no-lists if given as a matrix of whole numbers below 65,535"
    };
    bail!(
        "the instance needs {} bytes of flash, but the code leaves {room}; {advice}",
        grouped(needed as u64)
    )
}
