//! Problems, settings, solving, repairing, scoring and observing.

use std::fmt::Debug;
use std::ops::ControlFlow;
use std::rc::Rc;

use alphacenter_core::{
    Assignment, Customer, Distance, Error, Event, Instance, MAX_ALPHA, Method, MoveLimit, Observer,
    Plan, Precision, Problem, Progress, Radius, Repair, Repaired, RootBound, Score, Settings, Site,
    Solution, Statistics, Status, Stop, assign, repair, root_bound, score, solve,
    stranded_customers,
};

use crate::macros::{Auto, Data};

signatures! {
    solve: fn(&dyn Instance, &Problem, &Settings, &mut dyn Observer) -> Result<Solution, Error>;
    repair: fn(&dyn Instance, &Problem, &Repair, &Settings, &mut dyn Observer)
        -> Result<Repaired, Error>;
    root_bound: fn(&dyn Instance, &Problem, &Settings, &mut dyn Observer)
        -> Result<RootBound, Error>;
    score: fn(&dyn Instance, usize, &Plan) -> Result<Score, Error>;
    assign: fn(&dyn Instance, usize, &Plan, Customer) -> Result<Assignment, Error>;
    stranded_customers: fn(&dyn Instance, &Problem) -> Vec<Customer>;
    Problem::new: fn(usize, usize) -> Problem;
    Problem::validate: fn(&Problem, &dyn Instance) -> Result<(), Error>;
    Repair::new: fn(Plan, Vec<Site>) -> Repair;
    Observer::observe: fn(&mut (dyn Observer + 'static), &Progress<'_>) -> ControlFlow<()>;
}

constants! { MAX_ALPHA: usize = 10_000; }

fields! { Problem {
    p: usize, alpha: usize, keep: Vec<Site>, exclude: Vec<Site>, move_limit: Option<MoveLimit>, ..
} }
fields! { MoveLimit { sites: Vec<Site>, max_moves: usize } }
fields! { Settings {
    method: Method, seed: u64, work_limit: Option<u64>, memory_limit: u64, precision: Precision,
    threads: usize, ..
} }
fields! { Solution {
    status: Status, plan: Option<Plan>, radius: Option<Radius>, lower_bound: Radius,
    stop: Option<Stop>, statistics: Statistics, ..
} }
fields! { Statistics { work: u64, nodes: u64, pivots: u64, swaps: u64, peak_memory: u64, .. } }
fields! { Repair { plan: Plan, failed: Vec<Site>, max_moves: Option<usize>, .. } }
fields! { Repaired {
    solution: Solution, opened: Vec<Site>, closed: Vec<Site>, fewest_moves: bool, problem: Problem,
    ..
} }
fields! { RootBound { radius: Option<Radius>, stop: Option<Stop>, .. } }
fields! { Score { radius: Option<Radius>, worst: Customer, .. } }
fields! { Assignment { sites: Vec<(Site, Distance)>, total: Option<Radius>, .. } }
fields! { Progress {
    event: Event, plan: Option<&Plan>, radius: Option<Radius>, lower_bound: Radius,
    statistics: Statistics, ..
} }

variants! { Method: Cover, Heuristic, TreeOnly }
variants! { Precision: Single, Double }
variants! { Stop: WorkLimit, MemoryLimit, Observer, Stalled }
variants! { Event: BetterPlan, BetterBound, Tick }

#[test]
fn status_has_four_variants_with_their_numbers() {
    for status in [Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unknown] {
        let released = match status {
            Status::Optimal => 0,
            Status::Feasible => 1,
            Status::Infeasible => 2,
            Status::Unknown => 3,
        };
        assert_eq!(status as u8, released);
    }
}

/// It is not `Send`, `Sync` or `'static`.
struct Outside<'a>(&'a Rc<ControlFlow<()>>);

impl Observer for Outside<'_> {
    fn observe(&mut self, _: &Progress<'_>) -> ControlFlow<()> {
        **self.0
    }
}

compiles! {
    fn closure(closure: impl FnMut(&Progress<'_>) -> ControlFlow<()>) -> impl Observer {
        closure
    }
    fn plan_outlives_progress<'a>(progress: &Progress<'a>) -> Option<&'a Plan> {
        progress.plan
    }
}

implements!([(), Outside<'_>]: Observer);
implements!([Problem, MoveLimit, Solution, Repair, Repaired, Assignment]: Data + Eq);
implements!([Method, Precision, Status, Stop, Event, RootBound, Score]: Data + Copy + Eq);
implements!([Settings]: Data + Eq + Default);
implements!([Statistics]: Data + Copy + Eq + Default);
implements!([Progress<'_>]: Auto + Copy + Debug);
#[cfg(feature = "defmt")]
implements!([
    Problem, MoveLimit, Settings, Solution, Statistics, Repair, Repaired, Score, Method, Precision,
    Status, Stop, Event,
]: defmt::Format);
