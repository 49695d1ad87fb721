//! Showing and saving an outcome.

mod reason;
mod save;
pub mod terminal;
pub mod text;
pub mod words;

use std::path::Path;

use anyhow::Result;

use crate::Exit;
use crate::args::OutputArgs;
use crate::outcome::Outcome;
use save::Destination;

/// Where an outcome will go.
pub struct Output {
    json: bool,
    plan_file: Option<Destination>,
}

impl Output {
    /// Fails now, before any work is done, if the plan file cannot be written.
    pub fn prepare(args: &OutputArgs, input: &Path) -> Result<Self> {
        let plan_file = args.out.as_deref().map(|path| Destination::check(path, input));
        Ok(Self { json: args.json, plan_file: plan_file.transpose()? })
    }

    /// Saves and prints `outcome`. If either fails, the other still happens.
    pub fn deliver(&self, outcome: &Outcome) -> Result<Exit> {
        let json = serde_json::to_string_pretty(outcome)? + "\n";
        let json = terminal::printable_lines(&json);
        if let Some(Err(error)) = self.plan_file.as_ref().map(|file| file.write(&json)) {
            terminal::print(&json)?;
            return Err(error.context("the plan is on standard output instead"));
        }
        terminal::print(&if self.json { json } else { text::describe(outcome) })?;
        if outcome.objective.is_some() {
            return Ok(Exit::Plan);
        }
        if self.json {
            terminal::note("no plan", &reason::no_plan(outcome));
        }
        Ok(Exit::NoPlan)
    }
}
