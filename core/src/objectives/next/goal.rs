//! What a search is for. Every plan that a search proposes is scored here, from the instance.

use crate::context::{Run, Task};
use crate::model::{Plan, Radius};
use crate::objectives::Objective;

pub(super) enum Goal {
    /// The least radius. Plans and bounds go to the incumbent.
    Least,
    /// Any plan within this radius. The incumbent is left alone.
    Within(Radius),
    /// What came of [`Self::Within`]: a plan, or provably none.
    Settled(Option<Plan>),
}

impl Goal {
    /// The largest radius that is still wanted. It never rises.
    pub fn target(&self, task: &Task<'_>, run: &Run<'_>) -> Option<Radius> {
        match self {
            Self::Least => run.incumbent.target(task.alpha),
            Self::Within(radius) => Some(*radius),
            Self::Settled(_) => None,
        }
    }

    /// Takes a plan that meets the side conditions, if it is within the target.
    pub fn offer(&mut self, plan: Plan, task: &Task<'_>, run: &mut Run<'_>) {
        match *self {
            Self::Least => Objective::Next.improve(&plan, task, run),
            Self::Within(target) => {
                let radius = Objective::Next.radius(&plan, task, &mut run.budget);
                if radius.is_some_and(|radius| radius <= target) {
                    *self = Self::Settled(Some(plan));
                }
            }
            Self::Settled(_) => {}
        }
    }

    /// Records that no plan is within the target.
    pub fn give_up(&mut self, run: &mut Run<'_>) {
        match self {
            Self::Least => run.close_gap(),
            Self::Within(_) => *self = Self::Settled(None),
            Self::Settled(_) => {}
        }
    }

    pub fn into_plan(self) -> Option<Plan> {
        if let Self::Settled(plan) = self { plan } else { None }
    }
}
