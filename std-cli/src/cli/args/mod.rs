//! The command line. Scripts rely on these names: add to them, never rename them.

mod choices;
mod device;
mod examples;
mod input;
mod sweep;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use alphacenter_core::assignment::Setting;
use alphacenter_core::{Method, Settings, Share};
use clap::builder::{EnumValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::input::split_lists;
use crate::request::{Conditions, Effort, MaxMoves};
use crate::result::Objective;
use crate::result::share::parse_percentage;
pub use choices::Choices;
pub use device::{
    BakeArgs, ChangeArgs, CompareArgs, DeviceArgs, DeviceCommand, LoadArgs, StatusArgs,
};
pub use input::InputArgs;
pub use sweep::SweepArgs;

const MIB: f64 = (1 << 20) as f64;

/// Places facilities that may fail.
///
/// Opens p sites so that the radius is least: the largest sum, over all customers, of the
/// distances to their alpha nearest open sites.
#[derive(Debug, Parser)]
#[command(name = "alphacenter", version, after_help = examples::ALL)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Plan a small built-in region, fail a site and repair the plan
    #[command(after_help = examples::DEMO)]
    Demo,
    /// Find the best plan and prove it
    #[command(after_help = examples::SOLVE)]
    Solve(SolveArgs),
    /// Find the radius for each number of sites in a range
    #[command(after_help = examples::SWEEP)]
    Sweep(SweepArgs),
    /// Find the best plan after sites fail or come back
    #[command(after_help = examples::REPAIR)]
    Repair(RepairArgs),
    /// Find the radius of a given plan, and what each site's failure would do
    #[command(after_help = examples::EVALUATE)]
    Evaluate(EvaluateArgs),
    /// Check a plan file, and its certificate, against the input
    #[command(after_help = examples::VERIFY)]
    Verify(crate::cli::commands::verify::VerifyArgs),
    /// Compare the lower bounds of the formulations and of the default method
    #[command(after_help = examples::BOUNDS)]
    Bounds(crate::cli::commands::bounds::BoundsArgs),
    /// Write a formulation as an LP or MPS file for another solver
    #[command(after_help = examples::EXPORT)]
    Export(crate::cli::commands::export::ExportArgs),
    /// Read a device's plan, give it one, or report a failure to it
    #[command(subcommand, after_help = examples::DEVICE)]
    Device(DeviceCommand),
    /// Solve or repair on a device and on the desktop, and check that they agree
    #[command(after_help = examples::COMPARE)]
    Compare(CompareArgs),
    /// Write an instance and a plan for a firmware image to read from flash
    #[command(after_help = examples::BAKE)]
    Bake(BakeArgs),
    /// Print the script that lets a shell complete commands and flags
    #[command(after_help = examples::COMPLETIONS)]
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Args)]
#[command(mut_arg("method", |method| method.value_parser(EnumValueParser::<MethodName>::new())))]
pub struct SolveArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
    /// In place of -p: open the fewest sites that keep every customer, or the share, within this radius
    #[arg(long, value_name = "R", value_parser = finite_amount, conflicts_with = "p", allow_negative_numbers = true)]
    pub radius: Option<f64>,
    #[command(flatten)]
    pub needs: NeedArgs,
    /// What a customer's distance is
    #[arg(long, default_value = "closest", value_parser = Objective::parser())]
    pub objective: Objective,
    #[command(flatten)]
    pub search: SearchArgs,
    /// How much of the paper's algorithm --method assignment uses [default: 1HSL]
    #[arg(long, value_parser = Setting::parser(), ignore_case = true, help_heading = "Search")]
    pub setting: Option<Setting>,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub views: ViewArgs,
    /// Save a proof of the lower bound, for `verify`
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub certificate: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct RepairArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub plan: PlanArgs,
    /// Sites that have failed, besides those the plan file lists
    #[arg(long, value_name = "IDS")]
    pub failed: Vec<String>,
    /// Failed sites that work again
    #[arg(long, value_name = "IDS")]
    pub restored: Vec<String>,
    /// How many working sites of the plan may close [default: 0, or what -p and kept sites need]
    #[arg(long, value_name = "K|any", value_parser = max_moves)]
    pub max_moves: Option<MaxMoves>,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub needs: NeedArgs,
    #[command(flatten)]
    pub search: SearchArgs,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub views: ViewArgs,
    /// Save a proof of the lower bound, for `verify`
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub certificate: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct EvaluateArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub plan: PlanArgs,
    /// Score the plan without these sites
    #[arg(long, value_name = "IDS")]
    pub failed: Vec<String>,
    #[command(flatten)]
    pub needs: NeedArgs,
    /// How many open sites serve each customer [default: the plan's, else 2]
    #[arg(long, value_name = "N")]
    pub alpha: Option<usize>,
    /// What a customer's distance is [default: the plan's, else closest]
    #[arg(long, value_parser = Objective::parser())]
    pub objective: Option<Objective>,
    /// Stop looking for replacements after this long, reading included [default: 5 after reading]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub views: ViewArgs,
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub struct PlanArgs {
    /// A plan saved with --out
    #[arg(long = "plan", value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// The plan's open sites, comma-separated
    #[arg(long, value_name = "IDS")]
    pub open: Vec<String>,
}

impl PlanArgs {
    pub fn is_given(&self) -> bool {
        self.file.is_some() || !self.open.is_empty()
    }

    /// What messages call the plan.
    pub fn name(&self) -> String {
        self.file.as_ref().map_or("--open".into(), |path| path.display().to_string())
    }
}

#[derive(Debug, Args)]
pub struct ProblemArgs {
    /// How many sites to open [default: the plan's, else the value in a pmed file]
    #[arg(short, value_name = "N")]
    pub p: Option<usize>,
    /// How many open sites serve each customer [default: the plan's, else 2]
    #[arg(long, value_name = "N")]
    pub alpha: Option<usize>,
    /// Sites that must be open, comma-separated [default: the plan's, else none]
    #[arg(long, value_name = "IDS")]
    pub keep: Option<Vec<String>>,
    /// Sites that must not be open, comma-separated [default: the plan's, else none]
    #[arg(long, value_name = "IDS")]
    pub exclude: Option<Vec<String>>,
}

impl ProblemArgs {
    pub fn conditions(&self) -> anyhow::Result<Conditions> {
        let (keep, exclude) = (ids(&self.keep)?, ids(&self.exclude)?);
        Ok(Conditions { p: self.p, alpha: self.alpha, keep, exclude, ..Conditions::default() })
    }
}

#[derive(Debug, Args)]
pub struct NeedArgs {
    /// Customers to leave out, comma-separated [default: the plan's, else none]
    #[arg(long, value_name = "IDS")]
    pub ignore: Option<Vec<String>>,
    /// Serve those who can be served, if some customers reach too few sites [default: the plan's]
    #[arg(long, value_name = "false", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    pub best_effort: Option<bool>,
    /// The radius need hold only for this share of the demand [default: the plan's, else 100]
    #[arg(long, value_name = "PERCENT", value_parser = parse_percentage, allow_negative_numbers = true)]
    pub serve: Option<Share>,
}

impl NeedArgs {
    pub fn added_to(&self, conditions: Conditions) -> anyhow::Result<Conditions> {
        let Self { best_effort, serve, .. } = *self;
        Ok(Conditions { ignore: ids(&self.ignore)?, best_effort, serve, ..conditions })
    }
}

// Lets a command that is always for every customer say so, where clap would call `--serve` unknown.
#[derive(Debug, Args)]
pub struct NoShareArgs {
    #[arg(long, value_name = "PERCENT", value_parser = no_share, hide = true)]
    serve: Option<Share>,
}

fn no_share(text: &str) -> Result<Share, &'static str> {
    parse_percentage(text).ok().filter(|&share| share == Share::ALL).ok_or(
        "this command is for every customer; solve, repair, evaluate and sweep can serve a share",
    )
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// How to search
    #[arg(long, default_value = "cover", value_parser = common_methods())]
    pub method: MethodName,
    /// Stop with the best plan so far after this long, reading included
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    #[arg(allow_negative_numbers = true)]
    pub time_limit: Duration,
    /// Stop after about this much work, which gives the same result on every machine
    #[arg(long, value_name = "UNITS")]
    work_limit: Option<u64>,
    /// The most memory the solver may hold, besides the distances [default: 192 a thread, or more]
    #[arg(long, value_name = "MIB", value_parser = amount, allow_negative_numbers = true)]
    memory_limit: Option<f64>,
    /// Seeds the heuristics
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,
    /// At most one a core; only 1 repeats its plan [default: all cores, or 1 with --work-limit]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl SearchArgs {
    pub fn effort(&self) -> Effort {
        let Self { work_limit, memory_limit: memory_mib, seed, threads, .. } = *self;
        let method = match self.method {
            MethodName::Cover => Method::Cover,
            MethodName::Assignment => Method::Assignment,
            MethodName::Heuristic => Method::Heuristic,
        };
        Effort { method, work_limit, memory_mib, seed, threads }
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// Print the result as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Save that object as a plan file
    #[arg(long, value_name = "PLAN.json")]
    pub out: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub struct ViewArgs {
    /// Save a page for a client, which works offline; for any output, - is standard output
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    /// Save each customer's sites and distances, for a spreadsheet
    #[arg(long, value_name = "FILE.csv")]
    pub assignments: Option<PathBuf>,
    /// Save sites, customers and assignments for a GIS; needs coordinates
    #[arg(long, value_name = "FILE")]
    pub geojson: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum MethodName {
    /// Find the best plan and prove it by branch-and-cut
    Cover,
    /// Only search for good plans
    Heuristic,
    /// The branch-and-cut of Gaar, Joosten and Sinnl, which is far slower
    Assignment,
}

/// The methods that every command has. Only `solve` has more.
fn common_methods() -> impl TypedValueParser<Value = MethodName> {
    let methods = [MethodName::Cover, MethodName::Heuristic];
    PossibleValuesParser::new(methods.iter().filter_map(ValueEnum::to_possible_value))
        .try_map(|name| MethodName::from_str(&name, false))
}

/// The IDs in a flag's comma-separated lists, if it was given.
fn ids(lists: &Option<Vec<String>>) -> anyhow::Result<Option<Vec<String>>> {
    lists.as_deref().map(split_lists).transpose()
}

fn max_moves(text: &str) -> Result<MaxMoves, &'static str> {
    if text.eq_ignore_ascii_case("any") {
        return Ok(MaxMoves(None));
    }
    text.parse().map(|moves| MaxMoves(Some(moves))).or(Err("expected a whole number, or 'any'"))
}

fn amount(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&value| value >= 0.0).ok_or("expected a number, 0 or more")
}

fn finite_amount(text: &str) -> Result<f64, &'static str> {
    amount(text).ok().filter(|value| value.is_finite()).ok_or("expected a number, 0 or more")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    Ok(Duration::try_from_secs_f64(amount(text)?).unwrap_or(Duration::MAX))
}
