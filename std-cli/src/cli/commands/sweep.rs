//! `sweep`: the radius over a range of p.

use std::time::Instant;

use anyhow::Result;

use super::{fresh_problem, read_input, refusal, with_needs};
use crate::analysis::Sweep;
use crate::cli::args::{OutputArgs, SweepArgs};
use crate::cli::terminal::warn;
use crate::cli::{Exit, Kind, Limits, Output};
use crate::render::{sweep_html, sweep_text};

pub fn run(args: &SweepArgs, started: Instant) -> Result<Exit> {
    let inputs = args.input.files();
    let mut output = Output::prepare(&OutputArgs { json: args.json, out: None }, &inputs)?;
    let page = output.claim(Kind::Report, args.report.as_deref(), &inputs)?;
    let input = read_input(&args.input)?;
    let problem = fresh_problem(&args.problem(*args.p.start()), &args.input, &input)?;
    let problem = with_needs(problem, &args.needs(), &input)?;
    let possible = Sweep::possible(&input, &problem, &args.p);
    if possible != args.p && !possible.is_empty() {
        let (from, to) = possible.into_inner();
        warn(&format!(
            "-p is trimmed to {from}..{to}: a plan holds alpha sites and the kept ones, and only usable ones"
        ));
    }

    let mut monitor = Limits::new(started, args.search.time_limit)?.monitor(&input);
    let sweep =
        Sweep::run(&input, &problem, args.p.clone(), &args.search.settings(&input), &mut monitor)
            .map_err(|error| refusal(error, &args.input, &input))?;
    // The progress line is erased before the result is printed.
    drop(monitor);

    let written = page
        .map_or(Ok(()), |file| file.write(sweep_html(&args.input.path, &input, &sweep).as_bytes()));
    output.show(&sweep, &sweep_text(&sweep))?;
    let has_plan = sweep.results.iter().any(|entry| entry.objective.is_some());
    written.map(|()| if has_plan { Exit::Plan } else { Exit::NoPlan })
}
