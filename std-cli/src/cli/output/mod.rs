//! Showing and saving results.

mod certificate;
mod plan;
mod save;

use std::path::Path;

use anyhow::Result;
use serde::Serialize;

use super::args::OutputArgs;
use super::terminal;
use crate::render;
pub use certificate::CertificateFile;
pub use plan::PlanOutput;
pub use save::Destination;

/// Where a result will go.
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
        let json = render::json(result)?;
        if let Some(Err(error)) = self.plan_file.as_ref().map(|file| file.write(json.as_bytes())) {
            terminal::print(&json)?;
            return Err(error.context("the plan is on standard output instead"));
        }
        terminal::print(if self.json { &json } else { text })
    }
}
