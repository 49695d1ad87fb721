//! The keywords of one call.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use alphacenter::input::Options;
use alphacenter::request::{Conditions, Effort, Failures};
use alphacenter::result::Objective;
use alphacenter::solver::Method;
use alphacenter::solver::assignment::Setting;
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Call {
    pub reading: Options,
    pub conditions: Conditions,
    pub failures: Failures,
    /// The plan to start from, as a file or as its open sites.
    pub plan: Option<PathBuf>,
    pub open: Vec<String>,
    pub radius: Option<f64>,
    pub last_p: usize,
    pub objective: Option<Objective>,
    pub wants_certificate: bool,
    pub wants_coordinates: bool,
    pub certificate: Option<PathBuf>,
    pub cross_check: bool,
    method: MethodName,
    setting: Option<SettingName>,
    time_limit: Option<f64>,
    work_limit: Option<u64>,
    memory_limit: Option<f64>,
    seed: u64,
    threads: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum MethodName {
    #[default]
    Cover,
    Heuristic,
    Assignment,
}

#[derive(Clone, Copy, Deserialize)]
enum SettingName {
    #[serde(rename = "1")]
    Plain,
    #[serde(rename = "1H")]
    Heuristics,
    #[serde(rename = "1HS")]
    Separation,
    #[serde(rename = "1HSL")]
    Lifting,
}

impl Call {
    pub fn effort(&self) -> Effort {
        let Self { work_limit, memory_limit, seed, threads, .. } = *self;
        let method = match self.method {
            MethodName::Cover => Method::Cover,
            MethodName::Heuristic => Method::Heuristic,
            MethodName::Assignment => Method::Assignment,
        };
        Effort { method, work_limit, memory_mib: memory_limit, seed, threads }
    }

    pub fn setting(&self) -> Option<Setting> {
        self.setting.map(|setting| match setting {
            SettingName::Plain => Setting::Plain,
            SettingName::Heuristics => Setting::Heuristics,
            SettingName::Separation => Setting::Separation,
            SettingName::Lifting => Setting::Lifting,
        })
    }

    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
    }
}
