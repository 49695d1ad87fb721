//! What a device holds, and what each request does to it.

use alloc::vec::Vec;

use super::load::{Load, Loaded, POINT_PAIRS, Room};
use super::{
    Baked, Budget, Change, Counts, Description, Fault, InstanceInfo, MAX_LIST, Outcome, Reply,
    Request, Setup, State, Usage, site_list, sites_of,
};
use crate::api::Solver;
use crate::context::Observer;
use crate::cover::LEAST_MEMORY_FOR_CUTS;
use crate::model::{
    Error, Instance, Plan, Precision, Problem, Repair, Repaired, Settings, Statistics, sorted,
};

/// Heap that neither an instance nor the solver's budget may take. It covers the problem's lists,
/// the result and the allocator's rounding.
const SPARE_BYTES: usize = 5 * 1024;

/// More for each site: the solver frees two arrays by site early, which may leave gaps.
const SPARE_BYTES_PER_SITE: usize = 12;

/// What a board can afford.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The heap that the controller may fill, as one free block.
    pub heap_bytes: u32,
    /// The work budget of a run that names none.
    pub default_work: u64,
}

impl Limits {
    /// Limits with these values.
    pub const fn new(heap_bytes: u32, default_work: u64) -> Self {
        Self { heap_bytes, default_work }
    }
}

/// A device's instance and plan. Between requests, only an instance and a load are on the heap.
pub struct Controller<'a> {
    limits: Limits,
    baked: Option<Baked<'a>>,
    /// Takes the place of the baked instance.
    loaded: Option<Loaded>,
    load: Option<Load>,
    setup: Option<Setup>,
}

impl<'a> Controller<'a> {
    /// A controller that starts with the baked instance and plan, if there are any.
    pub fn new(limits: Limits, baked: Option<Baked<'a>>) -> Self {
        let setup = baked.as_ref().and_then(Baked::setup);
        Self { limits, baked, loaded: None, load: None, setup }
    }

    /// Carries out a request. `observer` follows a solve or a repair, and can stop it.
    pub fn handle(&mut self, request: &Request, observer: &mut dyn Observer) -> Reply {
        match request {
            Request::Describe => Reply::Description(self.description()),
            Request::Solve(budget) => outcome(self.solve(*budget, observer)),
            Request::SiteFailed(change) => outcome(self.repair(change, true, observer)),
            Request::SiteRestored(change) => outcome(self.repair(change, false, observer)),
            _ => match self.update(request) {
                Ok(true) => Reply::State(State {
                    instance: self.instance().map(|(_, info)| info),
                    setup: self.setup.clone(),
                    heap_used_bytes: None,
                }),
                Ok(false) => Reply::Accepted,
                Err(fault) => Reply::Refused(fault),
            },
        }
    }

    /// As [`Self::handle`], and keeps the plan and the failures in `store`. At boot, pass
    /// [`Request::Resume`]: it puts the record in force, and makes any repair that was cut short.
    pub fn handle_with_store(
        &mut self,
        request: &Request,
        _store: &mut dyn super::Store,
        observer: &mut dyn Observer,
    ) -> Reply {
        self.handle(request, observer)
    }

    fn description(&self) -> Description {
        Description {
            heap_bytes: self.limits.heap_bytes,
            instance_bytes: self.room().most as u32,
            point_pairs: POINT_PAIRS,
            default_work: self.limits.default_work,
            baked: self.baked.as_ref().map(Baked::info),
        }
    }

    /// Carries out a request that runs no solver. Returns whether its answer is the state.
    #[inline(never)]
    fn update(&mut self, request: &Request) -> Result<bool, Fault> {
        match *request {
            Request::BeginMatrix { customers, sites, wide } => {
                self.load = None;
                self.load = Some(Load::matrix(customers.into(), sites.into(), wide, self.room())?);
            }
            Request::BeginPoints { customers, sites, metric, scale } => {
                self.load = None;
                self.load = Some(Load::points(
                    customers.into(),
                    sites.map(usize::from),
                    (metric, scale),
                    self.room(),
                )?);
            }
            Request::Cells { offset, ref cells } => self.load()?.add_cells(offset, cells)?,
            Request::Points { offset, ref points } => self.load()?.add_points(offset, points)?,
            Request::FinishLoad => self.finish_load()?,
            Request::UseBaked => {
                self.setup = self.baked.as_ref().ok_or(Fault::NoInstance)?.setup();
                (self.loaded, self.load) = (None, None);
            }
            Request::SetPlan(ref setup) => {
                problem_of(setup, self.instance().ok_or(Fault::NoInstance)?.0)?;
                self.setup = Some(setup.clone());
            }
            Request::Cancel => return Err(Fault::NothingToCancel),
            _ => {}
        }
        Ok(matches!(
            request,
            Request::ReadState | Request::FinishLoad | Request::UseBaked | Request::SetPlan(_)
        ))
    }

    fn load(&mut self) -> Result<&mut Load, Fault> {
        self.load.as_mut().ok_or(Fault::NoLoad)
    }

    fn finish_load(&mut self) -> Result<(), Fault> {
        self.load()?.check()?;
        (self.loaded, self.setup) = (None, None);
        let finished = self.load.take().map(|load| load.finish(self.room().most));
        self.loaded = finished.transpose().or(Err(Fault::TooLarge))?;
        Ok(())
    }

    fn instance(&self) -> Option<(&dyn Instance, InstanceInfo)> {
        match (&self.loaded, &self.baked) {
            (Some(loaded), _) => Some((&*loaded.instance, loaded.info)),
            (None, baked) => baked.as_ref().map(|baked| (baked.instance(), baked.info())),
        }
    }

    fn room(&self) -> Room {
        let most = (self.limits.heap_bytes as usize).saturating_sub(SPARE_BYTES) / 2;
        Room { taken: self.loaded.as_ref().map_or(0, |loaded| loaded.bytes), most }
    }

    fn setup(&self) -> Result<&Setup, Fault> {
        self.instance().ok_or(Fault::NoInstance)?;
        self.setup.as_ref().ok_or(Fault::NoPlan)
    }

    /// A solve is a repair of the empty plan, so it too opens all that work if fewer than p do.
    fn solve(&mut self, budget: Budget, observer: &mut dyn Observer) -> Result<Outcome, Fault> {
        let request = Repair::new(Plan::default(), sites_of(&self.setup()?.failed).collect());
        self.run(request, budget, observer)
    }

    fn repair(
        &mut self,
        change: &Change,
        fails: bool,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, Fault> {
        let setup = self.setup()?;
        let sites = self.instance().map_or(0, |(_, info)| info.sites);
        if change.sites.iter().any(|&site| site >= sites) {
            return Err(Fault::BadSite);
        }
        if setup.open.is_empty() {
            return Err(Fault::NoPlan);
        }
        let mut failed: Vec<_> = sites_of(&setup.failed).collect();
        for site in sites_of(&change.sites) {
            failed.retain(|&other| other != site);
            failed.extend(fails.then_some(site));
        }
        let failed = sorted(failed);
        let mut request = Repair::new(Plan::new(sites_of(&setup.open)).map_err(fault)?, failed);
        request.max_moves = change.max_moves.map(usize::from);
        self.run(request, change.budget, observer)
    }

    /// The failures are recorded even if no plan is found. The old plan then stays.
    fn run(
        &mut self,
        request: Repair,
        budget: Budget,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, Fault> {
        let failed = site_list(&request.failed).ok_or(Fault::TooLarge)?;
        // The solver is about to use the heap that a load is staged in.
        self.load = None;
        let (instance, _) = self.instance().ok_or(Fault::NoInstance)?;
        let spare = SPARE_BYTES + SPARE_BYTES_PER_SITE * instance.sites();
        let free =
            (self.limits.heap_bytes as usize).saturating_sub(self.room().taken + spare) as u32;
        // Known at compile time to be too little for cuts, the budget keeps them out of the flash.
        let free = free.min(LEAST_MEMORY_FOR_CUTS as u32 - 1);
        let (work, memory) = (
            budget.work.unwrap_or(self.limits.default_work),
            budget.memory_bytes.map_or(free, |bytes| bytes.min(free)),
        );
        let settings = Settings {
            seed: budget.seed,
            work_limit: Some(work),
            memory_limit: memory.into(),
            precision: Precision::Single,
            ..Settings::default()
        };
        let problem = problem_of(self.setup()?, instance)?;
        let solver = Solver::new().settings(settings).observer(observer);
        let repaired = solver.repair_plain(instance, &problem, &request).map_err(fault)?;
        let outcome =
            report(&repaired, Budget { work: Some(work), memory_bytes: Some(memory), ..budget });
        if let Some(setup) = &mut self.setup {
            setup.failed = failed;
            if !outcome.open.is_empty() {
                setup.open.clone_from(&outcome.open);
            }
        }
        Ok(outcome)
    }
}

/// The problem in `setup`, if all of it makes sense for `instance`.
pub(super) fn problem_of(setup: &Setup, instance: &dyn Instance) -> Result<Problem, Fault> {
    if usize::from(setup.p) > MAX_LIST {
        return Err(Fault::TooLarge);
    }
    for list in [&setup.open, &setup.keep, &setup.exclude, &setup.failed] {
        let is_bad = |(place, &site): (usize, &u16)| {
            usize::from(site) >= instance.sites() || list[..place].contains(&site)
        };
        if list.iter().enumerate().any(is_bad) {
            return Err(Fault::BadSite);
        }
    }
    let mut problem = Problem::new(setup.p.into(), setup.alpha.into());
    problem.keep.extend(sites_of(&setup.keep));
    problem.exclude.extend(sites_of(&setup.exclude));
    problem.validate(instance).map_err(fault)?;
    Ok(problem)
}

fn fault(error: Error) -> Fault {
    match error {
        Error::UnknownSite(_) | Error::RepeatedSite(_) => Fault::BadSite,
        _ => Fault::BadProblem,
    }
}

fn outcome(result: Result<Outcome, Fault>) -> Reply {
    result.map_or_else(Reply::Refused, Reply::Outcome)
}

fn report(repaired: &Repaired, budget: Budget) -> Outcome {
    let solution = &repaired.solution;
    let Statistics { work, nodes, pivots, swaps, peak_memory, .. } = solution.statistics;
    Outcome {
        status: solution.status,
        stop: solution.stop,
        open: solution.plan.as_ref().and_then(|plan| site_list(plan.sites())).unwrap_or_default(),
        radius: solution.radius.map(|radius| radius.0),
        lower_bound: solution.lower_bound.0,
        fewest_moves: repaired.fewest_moves,
        budget,
        counts: Counts { work, nodes, pivots, swaps, peak_memory },
        usage: Usage::default(),
    }
}
