//! `sweep`: the radius over a range of p.

use std::time::Instant;

use anyhow::Result;

use super::{posing, read_input, refusal};
use crate::analysis::Sweep;
use crate::cli::args::{OutputArgs, SweepArgs};
use crate::cli::{Exit, Kind, Limits, Output};
use crate::render::{sweep_html, sweep_text};

pub fn run(args: &SweepArgs, started: Instant) -> Result<Exit> {
    let inputs = args.input.files();
    let mut output = Output::prepare(&OutputArgs { json: args.json, out: None }, &inputs)?;
    let page = output.claim(Kind::Report, args.report.as_deref(), &inputs)?;
    let input = read_input(&args.input)?;
    let problem = posing(&args.input).sweep(&args.conditions()?, &args.p, &input)?;

    let mut monitor = Limits::new(started, args.search.time_limit)?.monitor(&input);
    let settings = args.search.effort().settings(&input);
    let sweep = Sweep::run(&input, &problem, args.p.clone(), &settings, &mut monitor)
        .map_err(|error| refusal(error, &args.input, &input))?;
    // The progress line is erased before the result is printed.
    drop(monitor);

    let written = page
        .map_or(Ok(()), |file| file.write(sweep_html(&args.input.path, &input, &sweep).as_bytes()));
    output.show(&sweep, &sweep_text(&sweep))?;
    let has_plan = sweep.results.iter().any(|entry| entry.objective.is_some());
    written.map(|()| if has_plan { Exit::Plan } else { Exit::NoPlan })
}
