//! Reads a file, solves it, asks what each failure would do, and writes a report.
//!
//! ```text
//! cargo run -p alphacenter --example report -- times.csv 4 plan.html
//! ```

use std::path::Path;
use std::time::Duration;
use std::{env, fs};

use alphacenter::analysis::{Monitor, what_if};
use alphacenter::input::Input;
use alphacenter::render::{PlanView, outcome_text};
use alphacenter::result::Question;
use alphacenter::solver::{Problem, Solver};
use anyhow::{Context, Result, bail};

/// Each customer counts the distances to this many open sites.
const ALPHA: usize = 2;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [source, p, report] = &arguments[..] else { bail!("usage: report INPUT P REPORT.html") };
    let source = Path::new(source);
    let input = Input::read(source)?;
    for warning in &input.warnings {
        eprintln!("warning: {warning}");
    }

    let mut problem = Problem::new(p.parse().context("P must be a whole number")?, ALPHA);
    problem.keep.clone_from(&input.keep);
    let question = Question::new(&input, &problem);
    let mut monitor = Monitor::new(Duration::from_secs(60));
    let solution = Solver::new().observer(&mut monitor).solve(&*input.instance, &problem)?;
    let mut outcome = monitor.conclude(question.solved(&solution)?);

    what_if(&input, &mut outcome, &mut Monitor::new(Duration::from_secs(5)))?;
    print!("{}", outcome_text(&outcome));
    let page = PlanView::new(&input, &outcome)?.html(source)?;
    fs::write(report, page).with_context(|| format!("cannot write {report}"))
}
