//! The flags of `sweep`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use alphacenter_core::Share;
use clap::Args;

use super::{InputArgs, SearchArgs, ids};
use crate::request::Conditions;
use crate::result::share::parse_percentage;

#[derive(Debug, Args)]
pub struct SweepArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// The numbers of sites to try, both ends included, as in 3..8 or 3-8
    #[arg(short, value_name = "FROM..TO", value_parser = range)]
    pub p: RangeInclusive<usize>,
    /// How many open sites serve each customer [default: 2]
    #[arg(long, value_name = "N")]
    alpha: Option<usize>,
    /// Sites that must be open, comma-separated
    #[arg(long, value_name = "IDS")]
    keep: Option<Vec<String>>,
    /// Sites that must not be open, comma-separated
    #[arg(long, value_name = "IDS")]
    exclude: Option<Vec<String>>,
    /// Customers to leave out, comma-separated
    #[arg(long, value_name = "IDS")]
    ignore: Option<Vec<String>>,
    /// The radius need hold only for this share of the demand [default: 100]
    #[arg(long, value_name = "PERCENT", value_parser = parse_percentage, allow_negative_numbers = true)]
    serve: Option<Share>,
    #[command(flatten)]
    pub search: SearchArgs,
    /// Print the result as one JSON object
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Save a page with the table and its plot, which works offline
    #[arg(long, value_name = "FILE.html", help_heading = "Output")]
    pub report: Option<PathBuf>,
}

impl SweepArgs {
    /// All but p.
    pub fn conditions(&self) -> anyhow::Result<Conditions> {
        let (keep, exclude, ignore) = (ids(&self.keep)?, ids(&self.exclude)?, ids(&self.ignore)?);
        let Self { alpha, serve, .. } = *self;
        Ok(Conditions { alpha, keep, exclude, ignore, serve, ..Conditions::default() })
    }
}

fn range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let ends = ["..=", "..", "-"].iter().find_map(|between| text.split_once(between));
    let (from, to) = ends.unwrap_or((text, text));
    match (from.trim().parse(), to.trim().parse()) {
        (Ok(from), Ok(to)) if from <= to => Ok(from..=to),
        (Ok(_), Ok(_)) => Err("the smaller number comes first"),
        _ => Err("expected two whole numbers, as in 3..8"),
    }
}
