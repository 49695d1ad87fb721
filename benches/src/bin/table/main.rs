//! Runs the release `alphacenter` once for each row of a reference table and compares the results.

mod certificates;
mod reference;
mod report;
mod run;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;

use report::{Layout, Line};

/// Solves each row of a reference table in a process of its own, and prints the results beside it.
///
/// Exits 1 if a result contradicts the table, and 2 if the benchmark cannot run.
#[derive(Parser)]
struct Args {
    /// The folder that holds pmed/NAME.txt and tsplib/NAME.tsp
    data_dir: PathBuf,
    /// A CSV table with the columns instance, p, alpha, best and status
    table: PathBuf,
    /// Seconds for each row
    #[arg(long, value_name = "S", default_value_t = 300.0)]
    time_limit: f64,
    /// Passed to alphacenter
    #[arg(long, value_name = "M")]
    method: Option<String>,
    /// Passed to alphacenter
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
    /// Passed to alphacenter
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Only rows whose INSTANCE:P:ALPHA holds one of these, as in `att48,pmed1:,pr439:50`
    #[arg(long, value_name = "SUBSTRING,...", value_delimiter = ',')]
    only: Vec<String>,
    /// Write a certificate in each run, and verify it
    #[arg(long)]
    certificates: bool,
    /// Print a Markdown table
    #[arg(long)]
    markdown: bool,
    /// Run this binary and do not build one
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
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

/// Returns whether every result agrees with the table.
fn benchmark(args: &Args) -> Result<bool> {
    let mut rows = reference::read(&args.table)?;
    rows.retain(|row| args.only.is_empty() || args.only.iter().any(|s| row.label().contains(s)));
    ensure!(!rows.is_empty(), "no row is selected");
    let files = rows.iter().map(|row| row.file(&args.data_dir)).collect::<Result<Vec<_>>>()?;
    let binary = args.binary.clone().map_or_else(run::build_release, Ok)?;

    let layout = Layout::new(&rows, args.markdown);
    let out = &mut std::io::stdout();
    layout.write_header(out)?;
    let (mut lines, mut certified) = (Vec::new(), Vec::new());
    for (row, file) in rows.into_iter().zip(files) {
        let proof = args.certificates.then(certificates::Files::new).transpose()?;
        let flags = proof.as_ref().map(certificates::Files::flags).unwrap_or_default();
        let line = Line { run: run::solve(&binary, &file, &row, args, &flags)?, row };
        layout.write_line(out, &line)?;
        certified.extend(proof.map(|proof| proof.verify(&binary, &file, &line)).transpose()?);
        lines.push(line);
    }
    report::write_summary(out, &lines)?;
    if args.certificates {
        certificates::write_summary(out, &certified)?;
    }
    Ok(certified.iter().all(|row| row.accepted)
        && lines.iter().all(|line| line.contradiction().is_none()))
}
