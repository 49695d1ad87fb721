//! The best plan so far, and the lower bound.

use core::cell::Cell;

use crate::model::{Plan, Radius, Status};

/// The [`Run`](super::Run) changes it while the [`Budget`](super::Budget) shows it to the
/// observer, so its fields are cells.
#[derive(Default)]
pub(crate) struct Incumbent {
    /// Empty until there is a radius.
    plan: Cell<Plan>,
    radius: Cell<Option<Radius>>,
    lower_bound: Cell<Radius>,
    is_infeasible: Cell<bool>,
    /// The α-distance of a customer that the instance lacks, which is the same in every plan.
    pub(super) floor: Radius,
}

impl Incumbent {
    pub fn above(floor: Radius) -> Self {
        Self { floor, lower_bound: Cell::new(floor), ..Self::default() }
    }

    /// Allocates room for the plan early, so that it never fragments a small heap.
    pub fn reserve(&self, p: usize) {
        let mut sites = self.plan.take().into_sites();
        sites.reserve_exact(p - sites.len());
        self.plan.set(Plan::from_distinct(sites));
    }

    pub fn with_plan<T>(&self, read: impl FnOnce(Option<&Plan>) -> T) -> T {
        let plan = self.plan.take();
        let result = read(self.radius().map(|_| &plan));
        self.plan.set(plan);
        result
    }

    /// A copy of the plan.
    pub fn plan(&self) -> Option<Plan> {
        self.with_plan(|plan| plan.cloned())
    }

    pub fn radius(&self) -> Option<Radius> {
        self.radius.get()
    }

    pub fn lower_bound(&self) -> Radius {
        self.lower_bound.get()
    }

    /// The largest radius that would be an improvement, or `None` if provably none would.
    pub fn target(&self, alpha: usize) -> Option<Radius> {
        match self.radius() {
            Some(radius) => (radius > self.lower_bound()).then(|| Radius(radius.0 - 1)),
            None => (!self.is_infeasible.get()).then(|| Radius::largest(alpha)),
        }
    }

    /// Whether it is known that no plan is within `radius`.
    pub fn rules_out(&self, radius: Radius) -> bool {
        self.is_infeasible.get() || radius < self.lower_bound()
    }

    pub(super) fn status(&self) -> Status {
        match self.radius() {
            Some(radius) if radius == self.lower_bound() => Status::Optimal,
            Some(_) => Status::Feasible,
            None if self.is_infeasible.get() => Status::Infeasible,
            None => Status::Unknown,
        }
    }

    pub(super) fn set_plan(&self, plan: &Plan, radius: Radius) {
        let mut sites = self.plan.take().into_sites();
        sites.clear();
        sites.extend_from_slice(plan.sites());
        self.plan.set(Plan::from_distinct(sites));
        self.radius.set(Some(radius));
    }

    pub(super) fn take_plan(&self) -> Option<Plan> {
        self.radius.take().map(|_| self.plan.take())
    }

    pub(super) fn set_lower_bound(&self, bound: Radius) {
        self.lower_bound.set(bound);
    }

    pub(super) fn set_infeasible(&self) {
        self.is_infeasible.set(true);
    }
}
