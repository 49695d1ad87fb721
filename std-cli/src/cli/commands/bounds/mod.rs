//! `bounds`: the lower bounds of the paper's formulations, beside the default method's.

mod report;

use std::time::{Duration, Instant};

use alphacenter_core::assignment::{Failure, Formulation, Lifting, lifted_bound, lp_bound};
use alphacenter_core::{Problem, Radius, Settings, Stop, root_bound};
use anyhow::Result;
use clap::Args;

use super::{fresh_problem, read_input, refusal};
use crate::analysis::monitor::Watch;
use crate::cli::Exit;
use crate::cli::args::{InputArgs, ProblemArgs, seconds};
use crate::cli::terminal;
use crate::input::Input;
use crate::result::assignment::hush_minilp;
use crate::result::outcome::StopReason;
use report::{Bound, Report};

#[derive(Debug, Args)]
pub struct BoundsArgs {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    problem: ProblemArgs,
    /// Leave out the bounds not reached after this long, reading included
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    #[arg(allow_negative_numbers = true)]
    time_limit: Duration,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &BoundsArgs, started: Instant) -> Result<Exit> {
    let input = read_input(&args.input)?;
    let problem = fresh_problem(&args.problem, &args.input, &input)?;
    problem.validate(&*input.instance).map_err(|error| refusal(error, &args.input, &input))?;

    hush_minilp();
    let watch = Watch::new(started, args.time_limit, input.resolution)?;
    let mut solver = Solver { input: &input, problem: &problem, watch };
    // The cheap ones first, and the second routes last, so that a time limit costs least.
    let cover = solver.cover()?;
    let [f1, f2] = [Formulation::F1, Formulation::F2].map(|model| solver.plain(model));
    let fasc_v = solver.lifted(Lifting::FascV, cover.radius());
    let fasc = solver.lifted(Lifting::Fasc, None);
    let lifted_f1 = solver.lifted(Lifting::F1, fasc_v.radius());
    let [f3v, f3] = [Formulation::F3V, Formulation::F3].map(|model| solver.plain(model));
    let lifted_f3v = solver.lifted(Lifting::F3V, fasc_v.radius());
    let lifted_f3 = solver.lifted(Lifting::F3, fasc.radius());
    let stop = solver.watch.finish(Some(Stop::Observer));

    let stopped = if stop == Some(StopReason::Interrupted) {
        "interrupted"
    } else {
        "the time limit was reached"
    };
    let mut report = Report::new(&problem, input.resolution, stopped);
    report.add("f1", "LP of F1", f1);
    report.add("f2", "LP of F2", f2);
    report.add("f3", "LP of F3", f3);
    report.add("f3v", "LP of F3-V", f3v);
    report.add("lifted_f1", "Lifted F1", lifted_f1);
    report.add_both("lifted_f3", "Lifted F3", lifted_f3, ("FASC", fasc));
    report.add_both("lifted_f3v", "Lifted F3-V", lifted_f3v, ("FASC-V", fasc_v));
    report.add("cover", "Cover root", cover);
    let text =
        if args.json { serde_json::to_string_pretty(&report)? + "\n" } else { report.text() };
    terminal::print(&text)?;
    if report.has_disagreement() {
        terminal::warn("two routes to one bound disagree, so at least one LP was solved wrongly");
        return Ok(Exit::Disagreement);
    }
    Ok(if report.is_infeasible() { Exit::NoPlan } else { Exit::Plan })
}

struct Solver<'a> {
    input: &'a Input,
    problem: &'a Problem,
    watch: Watch,
}

impl Solver<'_> {
    fn plain(&mut self, formulation: Formulation) -> Bound {
        match lp_bound(&*self.input.instance, self.problem, formulation, &mut self.watch) {
            Ok(value) => value.map_or(Bound::Infeasible, Bound::Fraction),
            Err(failure) => left_out(failure),
        }
    }

    fn lifted(&mut self, lifting: Lifting, guess: Option<Radius>) -> Bound {
        lifted_bound(&*self.input.instance, self.problem, lifting, guess, &mut self.watch)
            .map_or_else(left_out, whole)
    }

    fn cover(&mut self) -> Result<Bound> {
        let root =
            root_bound(&*self.input.instance, self.problem, &Settings::default(), &mut self.watch)?;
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
