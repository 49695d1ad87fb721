//! Showing and saving an outcome.

mod certificate;
mod save;
pub mod views;

use std::path::Path;

use anyhow::Result;
use serde::Serialize;

use crate::cli::Exit;
use crate::cli::args::OutputArgs;
use crate::cli::terminal;
use crate::render::{reason, text};
use crate::result::outcome::Outcome;
pub use certificate::CertificateFile;
pub use save::Destination;

/// Where an outcome will go.
pub struct Output {
    json: bool,
    plan_file: Option<Destination>,
}

impl Output {
    /// Fails now, before any work is done, if the plan file cannot be written.
    pub fn prepare(args: &OutputArgs, inputs: &[&Path]) -> Result<Self> {
        let plan_file = args.out.as_deref().map(|path| Destination::check(path, inputs));
        Ok(Self { json: args.json, plan_file: plan_file.transpose()? })
    }

    /// Saves and prints `result`, which reads as `text`. If either fails, the other still happens.
    pub fn show(&self, result: &impl Serialize, text: &str) -> Result<()> {
        let json = serde_json::to_string_pretty(result)? + "\n";
        let json = terminal::printable_lines(&json);
        if let Some(Err(error)) = self.plan_file.as_ref().map(|file| file.write(json.as_bytes())) {
            terminal::print(&json)?;
            return Err(error.context("the plan is on standard output instead"));
        }
        terminal::print(if self.json { &json } else { text })
    }

    /// Shows `outcome`, and tells how the process should end.
    pub fn deliver(&self, outcome: &Outcome) -> Result<Exit> {
        self.show(outcome, &text::describe(outcome))?;
        if outcome.objective.is_some() {
            return Ok(Exit::Plan);
        }
        if self.json {
            terminal::note("no plan", &reason::no_plan(outcome));
        }
        Ok(Exit::NoPlan)
    }
}
