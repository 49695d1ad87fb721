//! Solves each row of a table of p-next-center instances on one thread, and compares the results.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use alphacenter::input::Input;
use alphacenter_core::{
    Objective, OwnedMatrix, Problem, Progress, Radius, Settings, Solution, Solver, Status,
};
use anyhow::{Context, Result, ensure};
use clap::Parser;
use rustix::time::{ClockId, clock_gettime};
use serde::Deserialize;

/// Solves each row of a p-next-center table, and prints the results beside it.
///
/// Times are the solver's CPU time, without reading. Exits 1 if a row misses its reference value,
/// and 2 if the benchmark cannot run.
#[derive(Parser)]
struct Args {
    /// The folder that holds pmed/NAME.txt
    data_dir: PathBuf,
    /// A CSV table with the columns instance, nodes, p and best
    table: PathBuf,
    /// Seconds for each row
    #[arg(long, value_name = "S", default_value_t = 3.0)]
    time_limit: f64,
    /// Seeds the search for plans
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Only rows whose INSTANCE:NODES:P holds one of these, as in `pmed6,pmed1:100`
    #[arg(long, value_name = "SUBSTRING,...", value_delimiter = ',')]
    only: Vec<String>,
    /// End a row once it reaches its reference value
    #[arg(long)]
    until_reached: bool,
}

#[derive(Deserialize)]
struct Row {
    instance: String,
    /// The instance is the shortest paths of the whole graph, among its first so many nodes.
    nodes: usize,
    p: usize,
    /// The best published radius.
    best: f64,
}

impl Row {
    fn label(&self) -> String {
        format!("{}:{}:{}", self.instance, self.nodes, self.p)
    }
}

struct Outcome {
    radius: f64,
    bound: f64,
    is_below: bool,
    solution: Solution,
    /// The seconds until the reference value was reached, and until the run ended.
    reached: Option<f64>,
    seconds: f64,
}

fn main() -> ExitCode {
    match benchmark(&Args::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

/// Returns whether every row reached its reference value.
fn benchmark(args: &Args) -> Result<bool> {
    let mut rows = read_table(&args.table)?;
    rows.retain(|row| args.only.is_empty() || args.only.iter().any(|s| row.label().contains(s)));
    ensure!(!rows.is_empty(), "no row is selected");
    let (out, mut outcomes) = (&mut std::io::stdout(), Vec::new());
    writeln!(
        out,
        "row                 best  radius   bound  reached  seconds     nodes     swaps"
    )?;
    for row in &rows {
        let outcome = solve(row, args).with_context(|| row.label())?;
        write_line(out, row, &outcome)?;
        outcomes.push(outcome);
    }
    write_summary(out, &outcomes)?;
    Ok(outcomes.iter().all(|outcome| outcome.reached.is_some()))
}

fn read_table(path: &Path) -> Result<Vec<Row>> {
    let rows = csv::Reader::from_path(path).and_then(|mut table| table.deserialize().collect());
    rows.with_context(|| path.display().to_string())
}

fn solve(row: &Row, args: &Args) -> Result<Outcome> {
    let input = Input::read(&args.data_dir.join(format!("pmed/{}.txt", row.instance)))?;
    let (graph, nodes) = (&*input.instance, row.nodes);
    ensure!(nodes <= graph.sites().min(graph.customers()), "the graph has too few nodes");
    let matrix: OwnedMatrix = OwnedMatrix::from_fn(nodes, nodes, |i, j| graph.distance(i, j))?;
    let length = |radius: Radius| input.resolution.length(radius).to_f64();
    let mut settings = Settings::default();
    settings.seed = args.seed;

    let (started, mut reached) = (cpu_seconds(), None);
    let mut observer = |progress: &Progress<'_>| {
        let seconds = cpu_seconds() - started;
        if progress.radius.is_some_and(|radius| length(radius) <= row.best) {
            reached.get_or_insert(seconds);
        }
        let is_done = seconds >= args.time_limit || (args.until_reached && reached.is_some());
        if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let solver = Solver::new().settings(settings).objective(Objective::Next);
    let solution = solver.observer(&mut observer).solve(&matrix, &Problem::new(row.p, 2))?;
    let seconds = cpu_seconds() - started;
    let (radius, bound) =
        (solution.radius.map_or(f64::INFINITY, length), length(solution.lower_bound));
    Ok(Outcome { radius, bound, is_below: radius < row.best, solution, reached, seconds })
}

fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

fn write_line(out: &mut dyn Write, row: &Row, outcome: &Outcome) -> std::io::Result<()> {
    let Outcome { radius, bound, seconds, .. } = outcome;
    let (label, best, counts) = (row.label(), row.best, outcome.solution.statistics);
    let reached = outcome.reached.map_or("missed".into(), |seconds| format!("{seconds:.3}"));
    write!(out, "{label:<16}{best:>8}{radius:>8}{bound:>8}{reached:>9}{seconds:>9.3}")?;
    writeln!(out, "{:>10}{:>10}", counts.nodes, counts.swaps)
}

fn write_summary(out: &mut dyn Write, outcomes: &[Outcome]) -> std::io::Result<()> {
    let reached = outcomes.iter().filter_map(|outcome| outcome.reached);
    let (count, slowest) = (reached.clone().count(), reached.fold(0.0, f64::max));
    let below = outcomes.iter().filter(|outcome| outcome.is_below).count();
    let proven = outcomes.iter().filter(|outcome| outcome.solution.status == Status::Optimal);
    let seconds: f64 = outcomes.iter().map(|outcome| outcome.seconds).sum();
    writeln!(out, "\nReached: {count} of {}, the slowest in {slowest:.3} s", outcomes.len())?;
    writeln!(out, "Below the reference: {below}")?;
    writeln!(out, "Proven: {}", proven.count())?;
    writeln!(out, "All rows together: {seconds:.1} s")
}
