//! The flags of the commands that deal with a device.

use std::path::PathBuf;
use std::time::Duration;

use alphacenter_core::link::Budget;
use clap::{ArgGroup, Args};

use super::{
    InputArgs, MIB, MaxMoves, NoShareArgs, OutputArgs, PlanArgs, ProblemArgs, SearchArgs, amount,
    max_moves, seconds,
};

#[derive(Debug, Args)]
#[command(mut_group("PlanArgs", |plan| plan.required(false)))]
#[command(mut_arg("out", |out| out.value_name("FILE").help("Save that object")))]
#[command(group(ArgGroup::new("device").required(true).args(["qemu", "port"])))]
pub struct CompareArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub plan: PlanArgs,
    /// Sites that have failed, besides those the plan file lists
    #[arg(long, value_name = "IDS")]
    pub failed: Vec<String>,
    /// Try each single failure of the plan in turn
    #[arg(long)]
    pub sweep: bool,
    /// How many working sites of the plan may close
    #[arg(long, value_name = "K|any", default_value = "0", value_parser = max_moves)]
    pub max_moves: MaxMoves,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    no_share: NoShareArgs,
    #[command(flatten)]
    pub device: DeviceArgs,
    #[command(flatten)]
    pub output: OutputArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Device")]
pub struct DeviceArgs {
    /// Run this firmware under QEMU; firmware-demo/build.sh builds it
    #[arg(long, value_name = "ELF")]
    pub qemu: Option<PathBuf>,
    /// Talk to a device on this serial port
    #[arg(long, value_name = "DEVICE")]
    pub port: Option<String>,
    /// The serial port's speed
    #[arg(long, value_name = "N", default_value_t = 115_200, conflicts_with = "qemu")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub baud: u32,
    /// Show the firmware's defmt log (under QEMU; a board logs to its debug probe)
    #[arg(long, conflicts_with = "port")]
    pub log: bool,
    /// How long to wait for each answer, and for each run on the desktop
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    #[arg(allow_negative_numbers = true)]
    pub time_limit: Duration,
    /// The device's work budget [default: the device's own]
    #[arg(long, value_name = "UNITS")]
    work_limit: Option<u64>,
    /// The device's memory budget, as in 0.02 or 20KiB [default: all it can spare]
    #[arg(long, value_name = "MIB", value_parser = bytes, allow_negative_numbers = true)]
    memory_limit: Option<u32>,
    /// Seeds the heuristics
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Accepted, but one thread is used
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
}

impl DeviceArgs {
    pub fn budget(&self) -> Budget {
        Budget { work: self.work_limit, memory_bytes: self.memory_limit, seed: self.seed }
    }
}

#[derive(Debug, Args)]
#[command(mut_group("PlanArgs", |plan| plan.required(false)))]
pub struct BakeArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// The file to write
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
    /// Leave out the sorted lists, which take 2 bytes a pair and make runs faster
    #[arg(long)]
    pub no_lists: bool,
    #[command(flatten)]
    pub plan: PlanArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    no_share: NoShareArgs,
    #[command(flatten)]
    pub search: SearchArgs,
}

/// MiB as in the other commands, or KiB, which suit a microcontroller.
fn bytes(text: &str) -> Result<u32, &'static str> {
    let (number, unit) = text.strip_suffix("KiB").map_or((text, MIB), |number| (number, 1024.0));
    Ok((amount(number.trim())? * unit) as u32)
}
