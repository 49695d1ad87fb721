//! Where the outcome of `solve`, `repair` or `evaluate` goes: the terminal and up to five files.

use std::path::{Path, PathBuf};
use std::time::Duration;

use alphacenter_core::certify::Sink;
use alphacenter_core::{Metric, Points};
use anyhow::{Result, ensure};

use super::{CertificateFile, Destination, Kind, Output};
use crate::analysis::what_if;
use crate::cli::Exit;
use crate::cli::args::{InputArgs, OutputArgs, ViewArgs};
use crate::cli::limits::Limits;
use crate::cli::terminal::{note, warn};
use crate::input::Input;
use crate::render::{PlanView, advice, outcome_text, reason};
use crate::request::WHAT_IF_TIME;
use crate::result::Outcome;

/// The least time that a report spends on replacements, even if the search used up the limit.
const MIN_WHAT_IF_TIME: Duration = Duration::from_secs(1);

pub struct PlanOutput<'a> {
    source: &'a Path,
    output: Output,
    certificate: Option<CertificateFile>,
    report: Option<Destination>,
    assignments: Option<Destination>,
    geojson: Option<Destination>,
}

impl<'a> PlanOutput<'a> {
    /// Fails now, before any work is done, if a file cannot be written or has another use. Only
    /// `--out` may replace the `plan` that was read.
    pub fn prepare(
        input: &'a InputArgs,
        plan: &Option<PathBuf>,
        output: &OutputArgs,
        views: &ViewArgs,
        certificate: Option<&Path>,
    ) -> Result<Self> {
        let mut output = Output::prepare(output, &input.files())?;
        let inputs = input.files_and(&[plan]);
        let mut claim = |kind, path| output.claim(kind, path, &inputs);
        let proof = certificate.zip(claim(Kind::Certificate, certificate)?);
        Ok(Self {
            source: &input.path,
            certificate: proof
                .map(|(path, file)| CertificateFile::create(path, file))
                .transpose()?,
            report: claim(Kind::Report, views.report.as_deref())?,
            assignments: claim(Kind::Assignments, views.assignments.as_deref())?,
            geojson: claim(Kind::GeoJson, views.geojson.as_deref())?,
            output,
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

    /// Where the certificate goes, if one is wanted.
    pub fn certificate(&mut self) -> Option<&mut dyn Sink> {
        self.certificate.as_mut().map(|file| file as _)
    }

    /// Shows `outcome` and writes every file, even if one fails. Tells how the process should end.
    pub fn deliver(mut self, input: &Input, outcome: Outcome, limits: &Limits) -> Result<Exit> {
        let exit = if outcome.objective.is_some() { Exit::Plan } else { Exit::NoPlan };
        let certified = self.certificate.take().map_or(Ok(()), CertificateFile::finish);
        let shown = self.output.show(&outcome, &outcome_text(&outcome));
        if shown.is_ok() && exit == Exit::NoPlan && !self.output.prints_text() {
            note("no plan", &reason::no_plan(&outcome));
            advice::sentences(&outcome).iter().for_each(|sentence| note("hint", sentence));
        }
        if let Some(error) = outcome.rounding_error.filter(|_| !self.output.prints_text()) {
            warn(&reason::rounding(error));
        }
        let written = self.write_views(input, outcome, limits);
        shown.and(certified).and(written).map(|()| exit)
    }

    /// For a report, this first runs the what-if analysis.
    fn write_views(&self, input: &Input, mut outcome: Outcome, limits: &Limits) -> Result<()> {
        if self.report.is_none() && self.assignments.is_none() && self.geojson.is_none() {
            return Ok(());
        }
        if self.report.is_some() && outcome.what_if.is_none() {
            let limits = limits.renewed(limits.time_left().clamp(MIN_WHAT_IF_TIME, WHAT_IF_TIME));
            what_if(input, &mut outcome, &mut limits.silent_monitor())?;
        }
        let view = PlanView::new(input, &outcome)?;
        let table = self.assignments.as_ref().map(|file| file.write(&view.csv()?));
        let layer =
            self.geojson.as_ref().and_then(|file| Some(file.write(view.geojson()?.as_bytes())));
        let page = self.report.as_ref().map(|file| file.write(view.html(self.source)?.as_bytes()));
        [table, layer, page].into_iter().flatten().collect()
    }
}
