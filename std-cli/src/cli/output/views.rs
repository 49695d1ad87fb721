//! The files that show a plan to people and to their tools: report, assignments and GeoJSON.

use std::path::{Path, PathBuf};
use std::time::Duration;

use alphacenter_core::{Distance, Metric, Plan, Point, Points, Site};
use anyhow::{Result, bail, ensure};

use super::Destination;
use crate::analysis::coverage::{Coverage, Route};
use crate::analysis::monitor::Watch;
use crate::analysis::what_if;
use crate::cli::args::ViewArgs;
use crate::cli::terminal::warn;
use crate::input::Input;
use crate::render::html as report;
use crate::render::{assignments, geojson};
use crate::result::objective::Objective;
use crate::result::outcome::{Outcome, Question};

/// The least time that a report spends on replacements, even if the search used up the limit.
const WHAT_IF_GRACE: Duration = Duration::from_secs(1);

/// A finished run.
pub struct Subject<'a> {
    pub source: &'a Path,
    pub question: Question<'a>,
    pub outcome: &'a Outcome,
    pub plan: Option<&'a Plan>,
    /// The plan that a repair started from.
    pub previous: Option<&'a Plan>,
    pub watch: &'a Watch,
}

/// What became of a site.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Open,
    Opened,
    Closed,
    Failed,
    Unused,
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Opened => "opened",
            Self::Closed => "closed",
            Self::Failed => "failed",
            Self::Unused => "unused",
        }
    }
}

impl Subject<'_> {
    pub fn state(&self, site: Site) -> State {
        let was_open = self.previous.map(|plan| plan.contains(site));
        match (self.plan.map(|plan| plan.contains(site)), was_open) {
            (Some(true), Some(false)) => State::Opened,
            (Some(true), _) => State::Open,
            _ if self.question.failed.contains(&site) => State::Failed,
            (Some(false), Some(true)) => State::Closed,
            _ => State::Unused,
        }
    }

    pub fn coverage<'p>(&self, plan: &'p Plan) -> Result<Coverage<'p>> {
        let Outcome { objective_name, alpha, .. } = *self.outcome;
        Ok(Coverage::new(&*self.question.input.instance, objective_name, alpha, plan)?)
    }

    /// Each site of a customer's route with the point from where its distance counts.
    pub fn legs(
        &self,
        route: &Route,
        home: Point,
        points: &Points,
    ) -> impl Iterator<Item = ((Site, Distance), Point)> {
        let goes_on = self.outcome.objective_name == Objective::Next;
        route.sites.iter().scan(home, move |from, &leg| {
            let next = if goes_on { points.site_points()[leg.0.index()] } else { home };
            Some((leg, std::mem::replace(from, next)))
        })
    }
}

pub struct Views {
    report: Option<Destination>,
    assignments: Option<Destination>,
    geojson: Option<Destination>,
}

impl Views {
    /// Fails now, before any work is done, if a file cannot be written or has another use: as one
    /// of the `inputs`, or for one of the `other` flags.
    pub fn prepare(
        args: &ViewArgs,
        inputs: &[&Path],
        other: &[(&'static str, &Option<PathBuf>)],
    ) -> Result<Self> {
        let mut taken = Vec::new();
        for &(flag, path) in other {
            if let Some(path) = path {
                taken.push((flag, Destination::check(path, &[])?));
            }
        }
        let mut claim = |flag, path: &Option<PathBuf>| {
            let Some(path) = path else { return Ok(None) };
            let file = Destination::check(path, inputs)?;
            if let Some((other, _)) = taken.iter().find(|(_, other)| *other == file) {
                bail!("{flag} and {other} name the same file");
            }
            taken.push((flag, file.clone()));
            Ok(Some(file))
        };
        Ok(Self {
            report: claim("--report", &args.report)?,
            assignments: claim("--assignments", &args.assignments)?,
            geojson: claim("--geojson", &args.geojson)?,
        })
    }

    /// Refuses, before the search, what `input` cannot give.
    pub fn check(&self, input: &Input) -> Result<()> {
        if self.geojson.is_some() {
            let metric = input.points.as_ref().map(Points::metric);
            ensure!(metric.is_some(), "--geojson needs coordinates, but the input has none");
            if metric != Some(Metric::GreatCircle) {
                warn("--geojson: the coordinates are planar, so set the layer's CRS in your GIS");
            }
        }
        Ok(())
    }

    /// Writes every file, even if one fails.
    pub fn write(&self, subject: &Subject<'_>) -> Result<()> {
        if self.report.is_none() && self.assignments.is_none() && self.geojson.is_none() {
            return Ok(());
        }
        let (input, no_plan) = (subject.question.input, Plan::default());
        let coverage = subject.coverage(subject.plan.unwrap_or(&no_plan))?;
        let table = self
            .assignments
            .as_ref()
            .map(|file| file.write(&assignments::csv(input, subject.outcome.alpha, &coverage)?));
        let layer = self.geojson.as_ref().zip(input.points.as_ref()).map(|(file, points)| {
            file.write(geojson::collection(subject, points, &coverage).as_bytes())
        });
        let page =
            self.report.as_ref().map(|file| file.write(page(subject, &coverage)?.as_bytes()));
        [table, layer, page].into_iter().flatten().collect()
    }
}

fn page(subject: &Subject<'_>, coverage: &Coverage<'_>) -> Result<String> {
    let Subject { question, outcome, watch, .. } = *subject;
    if outcome.what_if.is_some() || !outcome.has_what_if() {
        return report::plan_page(subject, coverage, outcome.what_if.as_deref());
    }
    let mut watch =
        watch.next(watch.time_left().clamp(WHAT_IF_GRACE, what_if::USUAL_TIME)).silent();
    let failures = what_if::failures(question, coverage.plan, &mut watch)?;
    report::plan_page(subject, coverage, Some(&failures))
}
