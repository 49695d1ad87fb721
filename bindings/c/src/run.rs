//! Solving and repairing within the caller's memory.

use core::ops::ControlFlow;

use alphacenter_core::{self as solver, Plan, Precision, Radius, Repair, Settings, Solution};

use crate::code::Code;
use crate::heap::{LEAST_BYTES, with_heap};
use crate::instance::{Instance, Table};
use crate::pointers::{Output, read};
use crate::types::{
    ALPHACENTER_ANY_MOVES, ALPHACENTER_NO_RADIUS, Budget, Failure, Outcome, Problem, Progress,
    Status, Stop,
};

/// Below this the solver works as on a device.
const COMPACT_BYTES: u64 = 4 << 20;

/// Finds the p sites of least radius, and writes them to `open` in ascending order.
///
/// # Safety
/// `instance` was opened, and each list has as many items as it says. `outcome`, `capacity` items of
/// `open` and the budget's memory are writable, and that memory holds none of the rest.
// SAFETY: the name has the library's prefix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn alphacenter_solve(
    instance: *const Instance,
    problem: *const Problem,
    budget: *const Budget,
    open: *mut u32,
    capacity: usize,
    outcome: *mut Outcome,
) -> Code {
    // SAFETY: the caller makes the same promises.
    Code::of(|| unsafe {
        run(instance, read(problem)?, None, read(budget)?, (open, capacity), outcome)
    })
}

/// Finds the best plan without the failed sites, and among those the one with the fewest moves.
/// `open` may be the array of the plan in force, which stays as it is if there is no new plan.
///
/// # Safety
/// As for `alphacenter_solve`.
// SAFETY: the name has the library's prefix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn alphacenter_repair(
    instance: *const Instance,
    problem: *const Problem,
    failure: *const Failure,
    budget: *const Budget,
    open: *mut u32,
    capacity: usize,
    outcome: *mut Outcome,
) -> Code {
    // SAFETY: the caller makes the same promises.
    Code::of(|| unsafe {
        let failure = Some(read(failure)?);
        run(instance, read(problem)?, failure, read(budget)?, (open, capacity), outcome)
    })
}

/// # Safety
/// As for [`alphacenter_solve`].
unsafe fn run(
    instance: *const Instance,
    problem: Problem,
    failure: Option<Failure>,
    budget: Budget,
    (open, capacity): (*mut u32, usize),
    outcome: *mut Outcome,
) -> Result<(), Code> {
    // SAFETY: the caller promises all three.
    let (table, open, outcome) =
        unsafe { (Table::of(instance)?, Output::new(open, capacity)?, Output::new(outcome, 1)?) };
    let instance = table.distances();
    if capacity < instance.sites().min(problem.p as usize) {
        return Err(Code::BadSize);
    }
    let reserve = reserve(instance, &problem, failure.as_ref());
    let call = || {
        // SAFETY: the caller promises the lists.
        let (problem, repair) = unsafe { (problem.posed()?, failure.map(|it| it.posed())) };
        let (solution, problem) = answer(instance, problem, repair.transpose()?, &budget, reserve)?;
        outcome.fill([describe(instance, &problem, &solution)?]);
        open.fill(solution.plan.iter().flat_map(Plan::sites).map(|site| site.0));
        Ok(())
    };
    // SAFETY: the caller promises the memory, and the call leaves only numbers behind.
    unsafe { with_heap(budget.memory, reserve, call) }
}

/// The heap that a run takes outside the solver's budget: copies of the lists, a few arrays by
/// site, and under best effort the lists of the customers that are short of sites.
fn reserve(instance: &dyn solver::Instance, problem: &Problem, failure: Option<&Failure>) -> u64 {
    let (customers, sites) = (instance.customers() as u64, instance.sites() as u64);
    let [p, alpha] = [problem.p, problem.alpha].map(|count| sites.min(count.into()));
    let lists = failure.into_iter().flat_map(|failure| [failure.open, failure.failed]);
    let lists = lists.chain([problem.keep, problem.exclude]);
    let listed = lists.fold(p, |sum, list| sum.saturating_add(list.count as u64));
    let for_each_customer = if problem.best_effort { 48 + 12 * alpha } else { 0 };
    let rest = 2 * LEAST_BYTES + 16 * sites + 32 * alpha + for_each_customer * customers;
    rest.saturating_add(listed.saturating_mul(48))
}

/// The solution, and the problem after any failures.
fn answer(
    instance: &dyn solver::Instance,
    problem: solver::Problem,
    repair: Option<Repair>,
    budget: &Budget,
    reserve: u64,
) -> Result<(Solution, solver::Problem), Code> {
    let mut settings = Settings::default();
    settings.memory_limit = solver_share(budget.memory.bytes as u64 - reserve);
    settings.work_limit = (budget.work > 0).then_some(budget.work);
    (settings.seed, settings.precision) = (budget.seed, Precision::Single);
    let observer = &mut |progress: &solver::Progress<'_>| budget.observe(progress);
    Ok(match repair {
        Some(repair) => solver::repair(instance, &problem, &repair, &settings, observer)
            .map(|repaired| (repaired.solution, repaired.problem))?,
        None => (solver::solve(instance, &problem, &settings, observer)?, problem),
    })
}

/// The rest of the `free` bytes is for the gaps between blocks, of which a desktop's methods leave
/// more. On bare metal the compiler sees the cap, and leaves those methods out of the flash.
#[inline(always)]
fn solver_share(free: u64) -> u64 {
    let compact = (free / 4 * 3).min(COMPACT_BYTES - 1);
    if cfg!(target_os = "none") { compact } else { compact.max(free / 2) }
}

fn describe(
    instance: &dyn solver::Instance,
    problem: &solver::Problem,
    solution: &Solution,
) -> Result<Outcome, Code> {
    let partial = solution.plan.as_ref().filter(|_| problem.best_effort);
    let assessed = partial.map(|plan| solver::assess(instance, problem, plan)).transpose()?;
    let (unserved, left_out) = assessed.map_or((0, 0), |it| (it.unserved.len(), it.left_out.len()));
    Ok(Outcome {
        status: match solution.status {
            solver::Status::Optimal => Status::Optimal,
            solver::Status::Feasible => Status::Feasible,
            solver::Status::Infeasible => Status::Infeasible,
            solver::Status::Unknown => Status::Unknown,
        },
        stop: match solution.stop {
            None => Stop::None,
            Some(solver::Stop::WorkLimit) => Stop::WorkLimit,
            Some(solver::Stop::MemoryLimit) => Stop::MemoryLimit,
            Some(solver::Stop::Observer) => Stop::Callback,
            Some(_) => Stop::Other,
        },
        radius: or_none(solution.radius),
        lower_bound: solution.lower_bound.0,
        work: solution.statistics.work,
        open_count: solution.plan.as_ref().map_or(0, |plan| plan.sites().len() as u32),
        unserved: unserved as u32,
        left_out: left_out as u32,
    })
}

pub fn or_none(radius: Option<Radius>) -> u64 {
    radius.map_or(ALPHACENTER_NO_RADIUS, |radius| radius.0)
}

impl Problem {
    /// # Safety
    /// Each list has as many items as it says.
    unsafe fn posed(self) -> Result<solver::Problem, Code> {
        let mut problem = solver::Problem::new(self.p as usize, self.alpha as usize);
        // SAFETY: the caller makes the same promise.
        (problem.keep, problem.exclude) = unsafe { (self.keep.to_vec()?, self.exclude.to_vec()?) };
        problem.best_effort = self.best_effort;
        Ok(problem)
    }
}

impl Failure {
    /// # Safety
    /// Each list has as many items as it says.
    unsafe fn posed(self) -> Result<Repair, Code> {
        // SAFETY: the caller makes the same promise.
        let (open, failed) = unsafe { (self.open.to_vec()?, self.failed.to_vec()?) };
        let mut repair = Repair::new(Plan::new(open)?, failed);
        repair.max_moves = (self.max_moves != ALPHACENTER_ANY_MOVES).then_some(self.max_moves as _);
        Ok(repair)
    }
}

impl Budget {
    fn observe(&self, progress: &solver::Progress<'_>) -> ControlFlow<()> {
        let (radius, lower_bound) = (or_none(progress.radius), progress.lower_bound.0);
        let progress = Progress { radius, lower_bound, work: progress.statistics.work };
        // SAFETY: the caller gave this function with this context, and `progress` outlives the call.
        let stops = self.should_stop.is_some_and(|ask| unsafe { ask(self.context, &progress) });
        if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
