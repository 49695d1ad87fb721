//! Showing and saving results.

mod certificate;
mod kind;
mod plan;
mod save;

use std::path::Path;

use anyhow::{Result, bail, ensure};
use serde::Serialize;

use super::args::OutputArgs;
use super::terminal;
use crate::render;
pub use certificate::CertificateFile;
pub use kind::Kind;
pub use plan::PlanOutput;
pub use save::Destination;

/// Where a result will go.
pub struct Output {
    json: bool,
    plan_file: Option<Destination>,
    /// Every output of the run.
    claimed: Vec<(Kind, Destination)>,
}

impl Output {
    /// Fails now, before any work is done, if the plan file cannot be written.
    pub fn prepare(args: &OutputArgs, inputs: &[&Path]) -> Result<Self> {
        let mut output = Self { json: args.json, plan_file: None, claimed: Vec::new() };
        output.plan_file = output.claim(Kind::Plan, args.out.as_deref(), inputs)?;
        Ok(output)
    }

    /// Reserves `path`, or standard output for `-`. Fails if it cannot be written or has another use.
    pub fn claim(
        &mut self,
        kind: Kind,
        path: Option<&Path>,
        inputs: &[&Path],
    ) -> Result<Option<Destination>> {
        let Some(path) = path else { return Ok(None) };
        let (flag, destination) = (kind.flag(), Destination::file_or_stdout(path, inputs)?);
        if let Some((other, _)) = self.claimed.iter().find(|(_, other)| *other == destination) {
            let other = other.flag();
            ensure!(
                !destination.is_stdout(),
                "{flag} and {other} cannot both go to standard output"
            );
            bail!("{flag} and {other} name the same file");
        }
        // The plan file is what --json prints, so those two agree.
        let clashes = self.json && destination.is_stdout() && kind != Kind::Plan;
        ensure!(!clashes, "{flag} and --json cannot both go to standard output");
        kind.misnomer(path).inspect(|warning| terminal::warn(warning));
        self.claimed.push((kind, destination.clone()));
        Ok(Some(destination))
    }

    fn is_stdout_claimed(&self) -> bool {
        self.claimed.iter().any(|(_, destination)| destination.is_stdout())
    }

    fn prints_text(&self) -> bool {
        !self.json && !self.is_stdout_claimed()
    }

    /// Saves and prints `result`, which reads as `text`. If either fails, the other still happens.
    /// It is not printed if an output has standard output to itself.
    pub fn show(&self, result: &impl Serialize, text: &str) -> Result<()> {
        let json = render::json(result)?;
        let saved = self.plan_file.as_ref().map_or(Ok(()), |file| file.write(json.as_bytes()));
        match (saved, self.is_stdout_claimed()) {
            (Ok(()), true) => Ok(()),
            (Ok(()), false) => terminal::print(if self.json { &json } else { text }),
            (Err(error), true) => {
                terminal::note("plan", &serde_json::to_string(result)?);
                Err(error.context("the plan is on standard error instead"))
            }
            (Err(error), false) => {
                terminal::print(&json)?;
                Err(error.context("the plan is on standard output instead"))
            }
        }
    }
}
