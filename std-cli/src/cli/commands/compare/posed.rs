//! The input and the job of a comparison, read as the device's baked instance was if it has them.

use alphacenter_core::link::InstanceInfo;
use anyhow::Result;

use crate::cli::args::CompareArgs;
use crate::cli::commands::{
    describe, fit, flag_sites, fresh_problem, load, read_with_plan, stored_job,
};
use crate::cli::terminal::warn;
use crate::device::{Job, take_resolution_of};
use crate::input::source::is_standard_input;
use crate::input::{Input, Options};
use crate::request::add_failures;
use crate::result::StoredPlan;

pub struct Posed {
    pub input: Input,
    pub job: Job,
}

impl Posed {
    pub fn today(args: &CompareArgs) -> Result<Self> {
        Self::new(read_with_plan(&args.plan, &args.input)?, args)
    }

    /// Under the reading of the releases whose baked files record none.
    pub fn as_given(args: &CompareArgs) -> Option<Self> {
        let options = Options { as_given: true, ..args.input.options() };
        let path = Some(&args.input.path).filter(|path| !is_standard_input(path))?;
        load(&args.plan, path, &options).and_then(|read| Self::new(read, args)).ok()
    }

    /// The reading and the resolution at which the input is the `baked` instance, if there are any.
    pub fn matching_baked(mut self, baked: Option<InstanceInfo>, args: &CompareArgs) -> Self {
        let Some(baked) = baked.filter(|&baked| !take_resolution_of(&mut self.input, baked)) else {
            return self;
        };
        Self::as_given(args).and_then(|then| then.if_baked_earlier(baked, args)).unwrap_or(self)
    }

    pub fn if_baked_earlier(mut self, baked: InstanceInfo, args: &CompareArgs) -> Option<Self> {
        take_resolution_of(&mut self.input, baked).then(|| {
            warn("the device's baked instance is this file as --as-given reads it, so it is read so; bake again for today's reading");
            describe(&self.input, &args.input);
            self
        })
    }

    fn new((mut input, stored): (Input, StoredPlan), args: &CompareArgs) -> Result<Self> {
        let job = job(args, stored, &input)?;
        fit(&mut input, &job.problem, &args.input)?;
        job.setup()?;
        Ok(Self { input, job })
    }
}

/// The job that the flags ask for.
fn job(args: &CompareArgs, stored: StoredPlan, input: &Input) -> Result<Job> {
    let mut job = if args.plan.is_given() {
        stored_job(stored, &args.plan, &args.problem, &args.input, input)?
    } else {
        Job::solve(fresh_problem(&args.problem, &args.input, input)?)
    };
    add_failures(&mut job.repair.failed, flag_sites("--failed", &args.failed, input)?);
    job.repair.max_moves = args.max_moves.0;
    job.problem.best_effort = args.best_effort.unwrap_or(job.problem.best_effort);
    Ok(job)
}
