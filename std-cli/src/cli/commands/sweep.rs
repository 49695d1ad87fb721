//! `sweep`: the radius over a range of p.

use std::time::Instant;

use anyhow::Result;

use super::{fresh_problem, read_input, refusal};
use crate::analysis::monitor::Watch;
use crate::analysis::sweep::Sweep;
use crate::cli::Exit;
use crate::cli::args::{OutputArgs, SweepArgs};
use crate::cli::output::{Destination, Output};
use crate::render::html as report;
use crate::render::tables;

pub fn run(args: &SweepArgs, started: Instant) -> Result<Exit> {
    let inputs = args.input.files();
    let output = Output::prepare(&OutputArgs { json: args.json, out: None }, &inputs)?;
    let page = args.report.as_deref().map(|path| Destination::check(path, &inputs)).transpose()?;
    let input = read_input(&args.input)?;
    let refuse = |error| refusal(error, &args.input, &input);
    let mut problem = fresh_problem(&args.problem(*args.p.start()), &args.input, &input)?;
    for p in [args.p.start(), args.p.end()] {
        problem.p = *p;
        problem.validate(&*input.instance).map_err(refuse)?;
    }

    let watch = Watch::new(started, args.search.time_limit, input.resolution)?;
    let settings = args.search.settings();
    let sweep = Sweep::run(&input, &problem, args.p.clone(), &settings, &watch).map_err(refuse)?;

    let written = page.map_or(Ok(()), |file| {
        file.write(report::sweep_page(&args.input.path, &input, &sweep).as_bytes())
    });
    output.show(&sweep, &tables::sweep(&sweep).text())?;
    let has_plan = sweep.results.iter().any(|entry| entry.objective.is_some());
    written.map(|()| if has_plan { Exit::Plan } else { Exit::NoPlan })
}
