//! Opening a plan file together with its input, which is read as it was when the plan was made.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::StoredPlan;
use super::plan_file::NOT_A_PLAN;
use crate::input::source::{Source, is_standard_input};
use crate::input::{Input, MetricName, Options, text};

/// Standard input is held in memory here, since it may be read more than once.
const MAX_HELD_BYTES: u64 = 2 << 30;

/// Why a plan is opened. It matters only for a plan file that records no reading, and whose input
/// is now read otherwise than when it was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// To check its claims, which are about the input as it was read then.
    Verify,
    /// To repair or evaluate it, under today's reading if its sites are found there.
    Reuse,
}

/// What a plan file says of how its input was read.
#[derive(Deserialize)]
struct Record {
    reading: Option<Options>,
    metric: Option<serde_json::Value>,
    /// Every plan of ours has one.
    resolution: Option<IgnoredAny>,
}

struct Files<'a> {
    input: &'a Path,
    held: Option<Vec<u8>>,
    plan: &'a Path,
    plan_text: &'a str,
}

type Opened = (Input, StoredPlan);

impl StoredPlan {
    /// Reads the plan file `plan`, and the file `input` with the options that the plan records.
    /// Options that are `given` take the place of those.
    pub fn open(
        plan: &Path,
        input: &Path,
        given: &Options,
        purpose: Purpose,
    ) -> Result<(Input, Self)> {
        let in_plan = || plan.display().to_string();
        let text = text::read(plan).with_context(in_plan)?;
        let result = Self::result_in(text.trim_end()).with_context(in_plan)?;
        let record: Record =
            serde_json::from_str(result).context(NOT_A_PLAN).with_context(in_plan)?;
        let hold = || Source::open(input)?.into_bytes(MAX_HELD_BYTES);
        let held = is_standard_input(input).then(hold).transpose().context("-")?;
        let files = Files { input, held, plan, plan_text: result };
        let metric = record.metric.as_ref().and_then(|metric| metric.as_str());
        match record.reading {
            Some(recorded) if given.format.is_none() || given.format == recorded.format => {
                files.as_recorded(recorded.beside(input), given, metric)
            }
            None if record.resolution.is_some() => files.without_record(given, metric, purpose),
            _ => files.read(given),
        }
    }
}

impl Files<'_> {
    fn read(&self, options: &Options) -> Result<Opened> {
        let source = self.held.as_deref().map_or_else(|| Source::open(self.input), Source::of);
        let input = Input::read_from(source, self.input, options)?;
        let stored = StoredPlan::parse(self.plan_text, &input.sites).and_then(|stored| {
            Ok(StoredPlan { ignore: stored.ignored(&input.customers)?, ..stored })
        });
        Ok((input, stored.with_context(|| self.plan.display().to_string())?))
    }

    fn as_recorded(
        &self,
        mut recorded: Options,
        given: &Options,
        metric: Option<&str>,
    ) -> Result<Opened> {
        let mut warning = None;
        if let Some((flag, path)) = missing_file(&recorded, given) {
            let cause =
                format!("the plan was made with {flag} {}, which is no file here", path.display());
            ensure!(
                !recorded.has_defining_files(),
                "{}: {cause}; give {flag}",
                self.plan.display()
            );
            warning = Some(format!("{cause}; give {flag} for a map"));
            recorded = recorded.without_map_files();
        }
        let error = match self.read(&given.clone().or(recorded.clone())) {
            Ok(opened) => return Ok(warned(opened, warning)),
            Err(error) => error,
        };
        // The same data may since have been saved in another layout. What changes the meaning of
        // the numbers cannot be detected again, so it is never dropped unasked.
        let changes_meaning =
            recorded.transpose || !recorded.no_route.is_empty() || recorded.has_defining_files();
        let afresh = (given.format.is_some() || !changes_meaning).then(|| self.read(given));
        match afresh {
            Some(Ok(opened)) if given.format.is_some() || has_metric(&opened.0, metric) => {
                let warning = "the reading that the plan records does not fit, so the file is read afresh";
                Ok(warned(opened, Some(warning.into())))
            }
            Some(Err(cause)) => Err(cause),
            _ => Err(error.context(format!(
                "the reading that {} records does not fit; to read the input afresh, give --format and your other flags",
                self.plan.display()
            ))),
        }
    }

    /// A plan of ours that records no reading had its input read as `as_given` does.
    fn without_record(
        &self,
        given: &Options,
        metric: Option<&str>,
        purpose: Purpose,
    ) -> Result<Opened> {
        let today = self.with_metric(given, metric);
        if given.as_given || (today.is_ok() && purpose == Purpose::Reuse) {
            return today;
        }
        match (today, self.with_metric(&Options { as_given: true, ..given.clone() }, metric)) {
            (Ok(today), Ok(then)) if today.0.is_same_as(&then.0) => Ok(today),
            (_, Ok(then)) => {
                let warning = "the plan is from a release that read this file otherwise, so it is \
                    read as then, with --as-given; solve again for today's reading";
                Ok(warned(then, Some(warning.into())))
            }
            (today, Err(_)) => today,
        }
    }

    /// Forces the plan's metric if the input has another by itself.
    fn with_metric(&self, options: &Options, metric: Option<&str>) -> Result<Opened> {
        let forced = match metric.filter(|_| options.metric.is_none()) {
            Some("euclidean") => MetricName::Euclidean,
            Some("great_circle") => MetricName::GreatCircle,
            Some("tsplib") => MetricName::Tsplib,
            _ => return self.read(options),
        };
        match self.read(options) {
            Ok(opened) if has_metric(&opened.0, metric) => Ok(opened),
            // Planar may have been a guess, which must not pass for the user's choice.
            Err(error) if forced == MetricName::Euclidean && !options.as_given => Err(error),
            unforced => {
                self.read(&Options { metric: Some(forced), ..options.clone() }).or(unforced)
            }
        }
    }
}

/// A recorded file that the user has not replaced, and that cannot be read again.
fn missing_file<'a>(recorded: &'a Options, given: &Options) -> Option<(&'static str, &'a Path)> {
    let files = [
        ("--sites", &recorded.sites, &given.sites),
        ("--customers", &recorded.customers, &given.customers),
    ];
    files.into_iter().find_map(|(flag, recorded, given)| {
        let path = recorded.as_deref().filter(|path| given.is_none() && !path.is_file())?;
        Some((flag, path))
    })
}

fn has_metric(input: &Input, metric: Option<&str>) -> bool {
    metric.is_none_or(|metric| serde_json::json!(input.measure) == metric)
}

fn warned((mut input, stored): Opened, warning: Option<String>) -> Opened {
    input.warnings.extend(warning);
    (input, stored)
}
