//! The plan in force and the sites that are down.

use alphacenter_core::link::{Setup, sites_of};
use alphacenter_core::{
    Error, Instance, Method, Observer, Plan, Problem, Repair, Settings, Site, Solution, repair,
};

/// How many working sites a repair may move.
const MAX_MOVES: usize = 2;

/// The most that the solver holds. The rest of the heap is for this struct, the result and the gaps
/// between blocks.
pub const SOLVER_BYTES: usize = 18 * 1024;

/// A repair that needs more ends with its best plan, unproven.
const WORK_LIMIT: u64 = 200_000_000;

pub struct Planner<'a> {
    region: &'a dyn Instance,
    problem: Problem,
    /// The plan, and every site that is down. A repair may open any site that is not listed.
    state: Repair,
}

impl<'a> Planner<'a> {
    pub fn new(region: &'a dyn Instance, setup: &Setup) -> Result<Self, Error> {
        let mut problem = Problem::new(setup.p.into(), setup.alpha.into());
        problem.keep.extend(sites_of(&setup.keep));
        problem.exclude.extend(sites_of(&setup.exclude));
        // A customer that is cut off does not stop the others from being served.
        problem.best_effort = true;
        let plan = Plan::new(sites_of(&setup.open))?;
        let mut state = Repair::new(plan, sites_of(&setup.failed).collect());
        state.max_moves = Some(MAX_MOVES);
        Ok(Self { region, problem, state })
    }

    pub fn plan(&self) -> &Plan {
        &self.state.plan
    }

    /// Notes that `site` is down, and puts the repaired plan in force. `observer` is called all
    /// through the repair, so it can feed a watchdog.
    pub fn fail(&mut self, site: Site, observer: &mut dyn Observer) -> Result<Solution, Error> {
        if site.index() >= self.region.sites() {
            return Err(Error::UnknownSite(site));
        }
        if !self.state.failed.contains(&site) {
            self.state.failed.push(site);
        }
        let repaired = repair(self.region, &self.problem, &self.state, &settings(), observer)?;
        // There is no plan only if no site is left to serve anyone.
        self.state.plan = repaired.solution.plan.clone().unwrap_or_default();
        Ok(repaired.solution)
    }
}

/// The method and the memory must be constants where `repair` is called, or the LP is linked too.
#[inline(always)]
fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.method = Method::Cells;
    settings.memory_limit = SOLVER_BYTES as u64;
    settings.work_limit = Some(WORK_LIMIT);
    settings
}
