//! What the paper's branch-and-cut adds to an outcome.

use alphacenter_core::assignment;
use serde::Serialize;

use crate::input::{Length, Resolution};

#[derive(Debug, Serialize)]
pub struct Report {
    pub setting: &'static str,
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
    pub fn new(
        setting: assignment::Setting,
        solved: &assignment::Report,
        nodes: u64,
        resolution: Resolution,
    ) -> Self {
        let cuts = solved.cuts;
        Self {
            setting: setting_name(setting),
            root_bound: solved.root_bound.map(|bound| resolution.length(bound)),
            nodes,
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

/// As the paper calls it.
fn setting_name(setting: assignment::Setting) -> &'static str {
    match setting {
        assignment::Setting::Plain => "1",
        assignment::Setting::Heuristics => "1H",
        assignment::Setting::Separation => "1HS",
        _ => "1HSL",
    }
}
