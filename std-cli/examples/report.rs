//! Reads a file, solves it, asks what each failure would do, and writes a report.
//!
//! ```text
//! cargo run -p alphacenter --example report -- times.csv 4 plan.html
//! ```

use std::path::Path;
use std::time::Duration;
use std::{env, fs};

use alphacenter::analysis::{Monitor, Search, what_if};
use alphacenter::input::Input;
use alphacenter::render::{PlanView, outcome_text};
use alphacenter::solver::Problem;
use anyhow::{Context, Result, bail};

/// Each customer counts the distances to this many open sites.
const ALPHA: usize = 2;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [source, p, report] = &arguments[..] else { bail!("usage: report INPUT P REPORT.html") };
    let source = Path::new(source);
    let mut input = Input::read(source)?;
    for warning in &input.warnings {
        eprintln!("warning: {warning}");
    }

    let problem = Problem::new(p.parse().context("P must be a whole number")?, ALPHA);
    let monitor = Monitor::new(Duration::from_secs(60));
    let mut outcome = Search::default().solve(&mut input, &problem, monitor)?;

    what_if(&input, &mut outcome, &mut Monitor::new(Duration::from_secs(5)))?;
    print!("{}", outcome_text(&outcome));
    let page = PlanView::new(&input, &outcome)?.html(source)?;
    fs::write(report, page).with_context(|| format!("cannot write {report}"))
}
