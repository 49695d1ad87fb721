//! What breaking ties gains and costs on one thread: `ties FILE P ALPHA`.

use std::path::Path;
use std::time::{Duration, Instant};

use alphacenter::analysis::{Monitor, Search};
use alphacenter::input::Input;
use alphacenter::solver::Problem;
use anyhow::{Context, Result, bail};

/// The least time of so many runs is the one that other processes disturbed least.
const RUNS: usize = 5;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [file, p, alpha] = &arguments[..] else { bail!("usage: ties FILE P ALPHA") };
    let mut input = Input::read(Path::new(file))?;
    let problem = Problem::new(p.parse()?, alpha.parse()?);
    for break_ties in [false, true] {
        let (mut least, mut mean) = (Duration::MAX, None);
        for _ in 0..RUNS {
            let mut search = Search::default();
            search.settings.break_ties = break_ties;
            let started = Instant::now();
            mean = search.solve(&mut input, &problem, Monitor::new(Duration::MAX))?.mean;
            least = least.min(started.elapsed());
        }
        let mean = mean.context("there is no plan")?;
        println!("break_ties = {break_ties}: mean {mean} in {least:.1?}");
    }
    Ok(())
}
