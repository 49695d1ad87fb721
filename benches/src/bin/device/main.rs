//! Measures the firmware under QEMU, and prints the figures as Markdown.

mod flash;
mod parts;
mod rig;

use std::path::PathBuf;
use std::process::ExitCode;

use alphacenter_tests::image;
use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};

use rig::Rig;

/// Measures the firmware under QEMU, with alpha = 2. Every run is checked against the desktop.
///
/// Exits 2 if a run disagrees with the desktop, or the benchmark cannot run.
#[derive(Parser)]
struct Args {
    /// The folder that holds pmed/NAME.txt and tsplib/NAME.tsp
    data_dir: PathBuf,
    /// Only these parts
    #[arg(long, value_name = "PART,...", value_delimiter = ',')]
    only: Vec<Part>,
    /// Only rows whose name holds one of these, as in `att48,pmed1`
    #[arg(long, value_name = "SUBSTRING,...", value_delimiter = ',')]
    instances: Vec<String>,
    /// The work budget of each run [default: the device's own]
    #[arg(long, value_name = "UNITS")]
    work_limit: Option<u64>,
    /// Run this image and do not build one, except for the baked instance
    #[arg(long, value_name = "PATH")]
    elf: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Part {
    /// The image's size
    Flash,
    /// Every single failure of an optimal plan, with no moves
    Failures,
    /// The same with two moves
    Moves,
    /// Solving from nothing
    Solves,
    /// Memory against instance size
    Memory,
}

impl Args {
    fn selects(&self, name: &str) -> bool {
        self.instances.is_empty() || self.instances.iter().any(|part| name.contains(part))
    }
}

fn main() -> ExitCode {
    benchmark(&Args::parse()).map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn benchmark(args: &Args) -> Result<()> {
    let elf = match &args.elf {
        Some(path) => std::fs::read(path).with_context(|| path.display().to_string())?,
        None => image::PLAIN.clone(),
    };
    let mut rig = Rig::start(&elf, args.work_limit)?;
    println!("Instructions are QEMU's, not cycles on hardware. M is a million.");
    let parts = if args.only.is_empty() { Part::value_variants() } else { &args.only };
    for part in parts {
        match part {
            Part::Flash => flash::report(&elf)?,
            Part::Failures => parts::repairs(args, &mut rig, 0)?,
            Part::Moves => parts::repairs(args, &mut rig, 2)?,
            Part::Solves => parts::solves(args, &mut rig)?,
            Part::Memory => parts::memory(args, &elf)?,
        }
    }
    if rig.longest_gap > 0 {
        println!(
            "\nThe longest gap between two looks at the link: {} instructions.",
            rig.longest_gap
        );
    }
    Ok(())
}

/// Starts a Markdown table whose columns are separated by ` | `.
fn table(title: &str, columns: &str) {
    let rule = "---:|".repeat(columns.matches(" | ").count());
    println!("\n### {title}\n\n| {columns} |\n|---|{rule}");
}
