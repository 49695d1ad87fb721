//! What the `device` commands show: the plan in force, and the condition of the device. As JSON it
//! is a plan file, so fields are only added.

use alphacenter_core::link::{DeviceStatus, Outcome as Run, ResetReason, Storage};
use alphacenter_core::{Radius, Status};
use serde::Serialize;

use super::Snapshot;
use crate::input::Input;
use crate::render::outcome_text;
use crate::result::Outcome;
use crate::result::outcome::Task;

#[derive(Debug, Serialize)]
pub struct Report {
    #[serde(flatten)]
    pub outcome: Outcome,
    device: Condition,
}

#[derive(Debug, Serialize)]
struct Condition {
    version: String,
    baked: bool,
    proven: bool,
    /// Whether a repair is under way. Until it ends, the plan is the sites that still work.
    repairing: bool,
    below_p: bool,
    storage: &'static str,
    reset_reason: &'static str,
    clock_fell_back: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    instructions: Option<u64>,
    #[serde(skip)]
    storage_in_words: &'static str,
}

impl Report {
    /// `run` is the one that this command asked for, if any.
    pub fn new(mut outcome: Outcome, snapshot: &Snapshot, run: Option<&Run>) -> Self {
        let status = &snapshot.status;
        if let Some(Run { counts, .. }) = run {
            let cost = &mut outcome.statistics;
            (cost.work, cost.nodes, cost.pivots) = (counts.work, counts.nodes, counts.pivots);
            (cost.swaps, cost.peak_memory_bytes) = (counts.swaps, counts.peak_memory);
        }
        let (storage, storage_in_words) = storage(status.storage);
        let device = Condition {
            version: status.version.to_string(),
            baked: snapshot.state.instance.is_some_and(|info| info.baked),
            proven: outcome.status == Status::Optimal,
            repairing: status.pending,
            below_p: outcome.p < outcome.wanted_p,
            storage,
            reset_reason: reset_reason(status.health.reset_reason),
            clock_fell_back: status.health.clock_fell_back,
            instructions: run.and_then(|run| run.usage.instructions),
            storage_in_words,
        };
        Self { outcome, device }
    }

    pub fn text(&self) -> String {
        let (Self { outcome, device }, mut facts) = (self, Vec::new());
        if device.repairing {
            facts.push((
                "Repairing",
                "these are the sites that work; a new plan is on its way".into(),
            ));
        } else if device.below_p && outcome.command != Task::Repair {
            let fact = format!("{} sites are wanted, but {} are open", outcome.wanted_p, outcome.p);
            facts.push(("Short plan", fact));
        }
        let instance = if device.baked { "baked" } else { "loaded, and lost at a reset" };
        facts.push(("Instance", instance.into()));
        facts.push(("Stored", device.storage_in_words.into()));
        let (version, reason) = (&device.version, device.reset_reason.replace('_', " "));
        facts.push(("Device", format!("solver {version}; cause of the last reset: {reason}")));
        if device.clock_fell_back {
            facts.push((
                "Clock",
                "the crystal is dead, so it runs on the internal oscillator".into(),
            ));
        }
        let line = |(label, fact): (&str, String)| format!("{:12}{fact}\n", format!("{label}:"));
        outcome_text(outcome) + &facts.into_iter().map(line).collect::<String>()
    }
}

/// What the device says of its plan that the desktop's score of it disproves.
pub fn contradiction(outcome: &Outcome, status: &DeviceStatus, input: &Input) -> Option<String> {
    let origin = status.origin.as_ref().filter(|_| outcome.command != Task::Evaluate)?;
    let radius = outcome.raw.worst.map(|(_, radius)| radius);
    let said = status.service.as_ref().and_then(|service| service.radius).map(Radius);
    let show = |radius: Option<Radius>| {
        radius.map_or("none".into(), |radius| input.resolution.length(radius).to_string())
    };
    let (bound, is_best) = (Some(Radius(origin.lower_bound)), origin.status == Status::Optimal);
    if radius.is_some() && said != radius {
        Some(format!("the device gives the radius as {}, but it is {}", show(said), show(radius)))
    } else if is_best && outcome.raw.leaves_needs_unmet {
        Some("the device calls its plan optimal, but leaves out a customer that has a site".into())
    } else if radius.is_some() && (bound > radius || is_best && bound != radius) {
        Some(format!("the device's bound {} does not fit its radius {}", show(bound), show(radius)))
    } else {
        None
    }
}

/// The name in JSON, and a sentence.
fn storage(storage: Storage) -> (&'static str, &'static str) {
    match storage {
        Storage::Saved => ("saved", "yes; the plan and the failures survive a power cut"),
        Storage::Absent => ("absent", "no; the device has no flash for its state"),
        Storage::Empty => ("empty", "nothing yet; the plan is the one that was baked"),
        Storage::Unsaved => ("unsaved", "NO; writing failed, so a reset loses the latest changes"),
        Storage::Unapplied => {
            ("unapplied", "NO; the record is not in force, and the next change replaces it")
        }
        Storage::Newer => {
            ("newer", "NO; the record is from a later firmware, and the next change replaces it")
        }
        Storage::Damaged => {
            ("damaged", "NO; the record is damaged, so failures may be missing here")
        }
        _ => ("unknown", "unknown"),
    }
}

fn reset_reason(reason: ResetReason) -> &'static str {
    match reason {
        ResetReason::PowerOn => "power_on",
        ResetReason::Pin => "pin",
        ResetReason::Watchdog => "watchdog",
        ResetReason::Software => "software",
        ResetReason::BrownOut => "brown_out",
        ResetReason::LowPower => "low_power",
        _ => "unknown",
    }
}
