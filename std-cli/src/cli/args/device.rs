//! The flags of the commands that deal with a device.

use std::path::PathBuf;
use std::time::Duration;

use alphacenter_core::link::Budget;
use clap::{ArgGroup, Args, Subcommand};

use super::{
    InputArgs, MIB, MaxMoves, NoShareArgs, OutputArgs, PlanArgs, ProblemArgs, SearchArgs, amount,
    max_moves, seconds,
};

#[derive(Debug, Args)]
#[command(mut_group("PlanArgs", |plan| plan.required(false)))]
#[command(mut_arg("out", |out| out.value_name("FILE").help("Save that object")))]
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
    /// Serve those who can be served, as `device fail` does [default: the plan's]
    #[arg(long, value_name = "false", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    pub best_effort: Option<bool>,
    /// Leave the device's instance, plan and failures as they were
    #[arg(long)]
    pub preserve: bool,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    no_share: NoShareArgs,
    #[command(flatten)]
    pub device: DeviceArgs,
    #[command(flatten)]
    pub output: OutputArgs,
}

#[derive(Debug, Subcommand)]
pub enum DeviceCommand {
    /// Show the plan in force, how good it is and which sites are down
    Status(StatusArgs),
    /// Give the device an instance and a plan; the sites that it knows to be down stay down
    Load(LoadArgs),
    /// Report that sites have failed, and have the plan repaired
    Fail(ChangeArgs),
    /// Report that sites work again, and have the plan repaired
    Restore(ChangeArgs),
}

/// What every `device` command takes.
#[derive(Debug, Args)]
pub struct StatusArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub device: DeviceArgs,
    #[command(flatten)]
    pub output: OutputArgs,
    /// Have the device prove its bound, and save the proof for `verify`
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub certificate: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[command(mut_group("PlanArgs", |plan| plan.required(false)))]
pub struct LoadArgs {
    #[command(flatten)]
    pub plan: PlanArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    no_share: NoShareArgs,
    #[command(flatten)]
    pub common: StatusArgs,
}

#[derive(Debug, Args)]
pub struct ChangeArgs {
    /// The sites, comma-separated
    #[arg(value_name = "IDS")]
    pub ids: String,
    /// How many working sites of the plan may close
    #[arg(long, value_name = "K|any", default_value = "0", value_parser = max_moves)]
    pub max_moves: MaxMoves,
    #[command(flatten)]
    pub common: StatusArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Device")]
#[command(group(ArgGroup::new("device").required(true).args(["qemu", "port"])))]
pub struct DeviceArgs {
    /// Run this firmware under QEMU; firmware-demo/build.sh builds it
    #[arg(long, value_name = "ELF")]
    pub qemu: Option<PathBuf>,
    /// Under QEMU, keep the device's flash in this file from one start to the next
    #[arg(long, value_name = "FILE", conflicts_with = "port")]
    pub flash: Option<PathBuf>,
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
