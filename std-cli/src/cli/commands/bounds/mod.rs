//! `bounds`: the lower bounds of the paper's formulations, beside the default method's.

mod report;

use std::time::{Duration, Instant};

use alphacenter_core::assignment::{Failure, Formulation, Lifting, lifted_bound, lp_bound};
use alphacenter_core::{Problem, Radius, Settings, Stop, root_bound};
use anyhow::Result;
use clap::Args;

use super::{fit, fresh_problem, read_input, warn_of_saturation};
use crate::analysis::Monitor;
use crate::cli::args::{InputArgs, NoShareArgs, ProblemArgs, seconds};
use crate::cli::{Exit, Limits, terminal};
use crate::input::Input;
use crate::render;
use crate::result::StopReason;
use report::{Bound, Report};

#[derive(Debug, Args)]
pub struct BoundsArgs {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    no_share: NoShareArgs,
    /// Leave out the bounds not reached after this long, reading included
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    #[arg(allow_negative_numbers = true)]
    time_limit: Duration,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &BoundsArgs, started: Instant) -> Result<Exit> {
    let mut input = read_input(&args.input)?;
    let problem = fresh_problem(&args.problem, &args.input, &input)?;
    fit(&mut input, &problem, &args.input)?;
    warn_of_saturation(&input);

    let monitor = Limits::new(started, args.time_limit)?.monitor(&input);
    let mut bounds = Bounds { input: &input, problem: &problem, monitor };
    // In case time runs out, cheap bounds come first and those that only confirm another last.
    let cover = bounds.cover()?;
    let [f1, f2] = [Formulation::F1, Formulation::F2].map(|model| bounds.plain(model));
    let fasc_v = bounds.lifted(Lifting::FascV, cover.radius());
    let fasc = bounds.lifted(Lifting::Fasc, None);
    let lifted_f1 = bounds.lifted(Lifting::F1, fasc_v.radius());
    let [f3v, f3] = [Formulation::F3V, Formulation::F3].map(|model| bounds.plain(model));
    let lifted_f3v = bounds.lifted(Lifting::F3V, fasc_v.radius());
    let lifted_f3 = bounds.lifted(Lifting::F3, fasc.radius());
    let is_interrupted = bounds.monitor.cause() == Some(StopReason::Interrupted);
    // The progress line is erased before the result is printed.
    drop(bounds);

    let stopped = if is_interrupted { "interrupted" } else { "the time limit was reached" };
    let mut report = Report::new(&problem, input.resolution, stopped);
    report.add("f1", "LP of F1", f1);
    report.add("f2", "LP of F2", f2);
    report.add("f3", "LP of F3", f3);
    report.add("f3v", "LP of F3-V", f3v);
    report.add("lifted_f1", "Lifted F1", lifted_f1);
    report.add_both("lifted_f3", "Lifted F3", lifted_f3, ("FASC", fasc));
    report.add_both("lifted_f3v", "Lifted F3-V", lifted_f3v, ("FASC-V", fasc_v));
    report.add("cover", "Cover root", cover);
    let text = if args.json { render::json(&report)? } else { report.text() };
    terminal::print(&text)?;
    if report.has_disagreement {
        terminal::warn("two routes to one bound disagree, so at least one LP was solved wrongly");
        return Ok(Exit::Disagreement);
    }
    Ok(if report.is_infeasible { Exit::NoPlan } else { Exit::Plan })
}

struct Bounds<'a> {
    input: &'a Input,
    problem: &'a Problem,
    monitor: Monitor<'a>,
}

impl Bounds<'_> {
    fn plain(&mut self, formulation: Formulation) -> Bound {
        match lp_bound(&*self.input.instance, self.problem, formulation, &mut self.monitor) {
            Ok(value) => value.map_or(Bound::Infeasible, Bound::Fraction),
            Err(failure) => left_out(failure),
        }
    }

    fn lifted(&mut self, lifting: Lifting, guess: Option<Radius>) -> Bound {
        lifted_bound(&*self.input.instance, self.problem, lifting, guess, &mut self.monitor)
            .map_or_else(left_out, whole)
    }

    fn cover(&mut self) -> Result<Bound> {
        let root = root_bound(
            &*self.input.instance,
            self.problem,
            &Settings::default(),
            &mut self.monitor,
        )?;
        Ok(match root.stop {
            None => whole(root.radius),
            Some(Stop::Observer) => Bound::Stopped,
            Some(_) => Bound::LeftOut("too large for the solver's default memory limit".into()),
        })
    }
}

fn whole(radius: Option<Radius>) -> Bound {
    radius.map_or(Bound::Infeasible, Bound::Radius)
}

fn left_out(failure: Failure) -> Bound {
    if failure == Failure::Stopped { Bound::Stopped } else { Bound::LeftOut(failure.to_string()) }
}
