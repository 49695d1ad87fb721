//! The method and the budgets, and their defaults for this machine and this input.

use std::num::NonZeroUsize;
use std::thread::available_parallelism;

use alphacenter_core::assignment::Setting;
use alphacenter_core::{Method, Settings, Share, Unsupported};
use anyhow::{Result, anyhow, ensure};

use crate::analysis::Search;
use crate::input::Input;
use crate::result::Objective;

/// A million points need more than the solver's default memory for their indices.
const BYTES_PER_PLACE: u64 = 400;

/// How to search.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub method: Method,
    pub work_limit: Option<u64>,
    /// For all threads together.
    pub memory_mib: Option<f64>,
    pub seed: u64,
    pub threads: Option<NonZeroUsize>,
}

impl Effort {
    /// Gives the solver's refusal in terms of the flags, before any file is read or created.
    pub fn check(
        self,
        objective: Objective,
        setting: Option<Setting>,
        serve: Option<Share>,
        wants_certificate: bool,
    ) -> Result<()> {
        ensure!(
            self.method != Method::Assignment || serve.is_none_or(|share| share == Share::ALL),
            "--method assignment is for every customer, not for a share; leave out --method or --serve"
        );
        let (settings, mut unused) = (self.for_one_thread(), Vec::new());
        let certificate = wants_certificate.then_some(&mut unused as _);
        let checked = Search { settings, objective, setting, certificate }.check();
        checked.map_err(|unsupported| match unsupported {
            Unsupported::Setting => anyhow!("--setting needs --method assignment"),
            Unsupported::Method => anyhow!(
                "--objective {} works only with the default method; leave out --method",
                objective.name()
            ),
            Unsupported::Certificate => anyhow!(
                "--certificate works with neither --method assignment nor another --objective"
            ),
            other => other.into(),
        })
    }

    /// A search without a certificate.
    pub fn search<'a>(
        self,
        objective: Objective,
        setting: Option<Setting>,
        input: &Input,
    ) -> Search<'a> {
        let has_threads = self.method != Method::Assignment && objective == Objective::Closest;
        let settings = if has_threads { self.settings(input) } else { self.for_one_thread() };
        Search { settings, objective, setting, certificate: None }
    }

    /// For a method that can use threads.
    pub fn settings(self, input: &Input) -> Settings {
        let places = (input.customers.len() + input.sites.len()) as u64;
        self.settings_for(Settings::default().memory_limit.max(BYTES_PER_PLACE * places))
    }

    /// That thread has all the memory.
    fn for_one_thread(self) -> Settings {
        Self { threads: Some(NonZeroUsize::MIN), ..self }
            .settings_for(Settings::default().memory_limit)
    }

    fn settings_for(self, default_memory: u64) -> Settings {
        let mut settings = Settings::default();
        (settings.method, settings.seed) = (self.method, self.seed);
        settings.work_limit = self.work_limit;
        let total = self.memory_mib.map(|limit| (limit * f64::from(1 << 20)) as u64);
        // Unless told, use no more threads than can each have the default memory.
        let affordable = total.map_or(u64::MAX, |total| total / default_memory).max(1);
        let cores = available_parallelism().map_or(1, NonZeroUsize::get);
        let usual =
            if self.work_limit.is_some() { 1 } else { affordable.min(cores as u64) as usize };
        settings.threads = self.threads.map_or(usual, NonZeroUsize::get).min(cores);
        settings.memory_limit =
            total.map_or(default_memory, |total| total / settings.threads as u64);
        settings
    }
}
