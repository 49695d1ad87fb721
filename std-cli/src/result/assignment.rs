//! The command's side of `--method assignment`: its settings, and what it adds to a result.

use std::panic;

use alphacenter_core::assignment::{Setting, Solved};
use clap::ValueEnum;
use serde::Serialize;

use crate::input::{Length, Resolution};

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum SettingName {
    /// Branch-and-bound on the formulation F1
    #[value(name = "1")]
    Plain,
    /// Adds the heuristics and variable fixing
    #[value(name = "1H")]
    Heuristics,
    /// Also separates the linking rows
    #[value(name = "1HS")]
    Separation,
    /// Also adds upper-bound and lifted inequalities
    #[default]
    #[value(name = "1HSL")]
    Lifting,
}

impl From<SettingName> for Setting {
    fn from(name: SettingName) -> Self {
        match name {
            SettingName::Plain => Self::Plain,
            SettingName::Heuristics => Self::Heuristics,
            SettingName::Separation => Self::Separation,
            SettingName::Lifting => Self::Lifting,
        }
    }
}

#[derive(Debug, Serialize)]
pub struct Report {
    pub setting: String,
    pub root_bound: Option<Length>,
    pub nodes: u64,
    pub cuts: Cuts,
    pub failed_lps: u64,
}

#[derive(Debug, Serialize)]
pub struct Cuts {
    pub fixing: u64,
    pub linking: u64,
    pub simple_upper_bound: u64,
    pub general_upper_bound: u64,
    pub lifted: u64,
}

impl Report {
    pub fn new(setting: SettingName, solved: &Solved, resolution: Resolution) -> Self {
        let cuts = solved.cuts;
        Self {
            setting: setting.to_possible_value().iter().map(|value| value.get_name()).collect(),
            root_bound: solved.root_bound.map(|bound| resolution.length(bound)),
            nodes: solved.solution.statistics.nodes,
            cuts: Cuts {
                fixing: cuts.fixing,
                linking: cuts.linking,
                simple_upper_bound: cuts.simple_upper_bound,
                general_upper_bound: cuts.general_upper_bound,
                lifted: cuts.lifted,
            },
            failed_lps: solved.failed_lps,
        }
    }
}

/// minilp panics on a singular basis. The solver catches that and goes on, so it is not printed.
pub fn hush_minilp() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let file = info.location().map_or("", |location| location.file());
        if !["minilp-0.", "sprs-0."].iter().any(|name| file.contains(name)) {
            usual(info);
        }
    }));
}
