//! What a plan does for the customers, under any objective.

use alphacenter_core::{
    Assessment, Customer, Distance, Error, Instance, Needs, Plan, Problem, Radius, Share, Site,
    assess,
};

use super::Objective;
use crate::input::{Input, Length};

/// The fields are those of an [`Assessment`].
#[derive(Default)]
pub struct Judgement {
    pub radius: Option<Radius>,
    pub worst: Option<Customer>,
    pub farthest: Option<(Customer, Radius)>,
    pub mean: Option<f64>,
    pub unserved: Vec<Customer>,
    pub left_out: Vec<Customer>,
    pub beyond: Vec<Customer>,
}

impl Judgement {
    /// `problem` comes from [`after_failures`] or [`as_evaluated`].
    pub fn new(
        instance: &dyn Instance,
        objective: Objective,
        problem: &Problem,
        plan: &Plan,
    ) -> Result<Self, Error> {
        if objective == Objective::Closest {
            let Assessment { radius, worst, farthest, mean, unserved, left_out, beyond, .. } =
                assess(instance, problem, plan)?;
            return Ok(Self { radius, worst, farthest, mean, unserved, left_out, beyond });
        }
        let score = objective.score(instance, problem.alpha, plan)?;
        let mut unserved = Vec::new();
        for customer in Customer::all(instance.customers()).filter(|_| score.radius.is_none()) {
            let total = objective.route(instance, problem.alpha, plan, customer)?.total;
            unserved.extend(total.is_none().then_some(customer));
        }
        Ok(Self { radius: score.radius, worst: Some(score.worst), unserved, ..Self::default() })
    }

    /// The mean of a plan that has a radius. It counts those beyond the radius at their true
    /// distances.
    pub fn mean_length(&self, input: &Input, problem: &Problem, plan: &Plan) -> Option<Length> {
        let mean = self.radius.and(self.mean)?;
        let is_saturated = self.farthest.is_some_and(|(_, total)| input.may_be_saturated(total));
        Some(if is_saturated && problem.serve != Share::ALL {
            input.unrounded_mean(problem, plan)
        } else {
            input.mean_length(mean)
        })
    }

    /// Whether best effort leaves out more than `problem` allows. No such plan is optimal.
    pub fn leaves_needs_unmet(
        &self,
        instance: &dyn Instance,
        problem: &Problem,
        plan: &Plan,
    ) -> bool {
        if problem.serve != Share::ALL {
            // An evaluated plan was judged by lesser needs, which may have given a smaller radius.
            let meets = |full: Assessment| !full.misses_needs && full.radius == self.radius;
            return problem.best_effort && !assess(instance, problem, plan).is_ok_and(meets);
        }
        let needs = Needs::new(instance, problem);
        self.left_out.iter().any(|&customer| needs.of(customer) > 0)
    }
}

/// `problem` with the `failed` sites excluded, and no longer kept.
pub fn after_failures(problem: &Problem, failed: &[Site]) -> Problem {
    let mut problem = problem.clone();
    problem.keep.retain(|site| !failed.contains(site));
    problem.exclude.extend(failed);
    problem.exclude.sort_unstable();
    problem.exclude.dedup();
    problem
}

/// What scores a plan that is taken as it is. Best effort then asks only for its open sites.
pub fn as_evaluated(instance: &dyn Instance, problem: &Problem, plan: &Plan) -> Problem {
    let mut problem = problem.clone();
    problem.exclude = Site::all(instance.sites()).filter(|&site| !plan.contains(site)).collect();
    // A plan that serves nobody has no radius, and not one of 0.
    problem.best_effort &= !plan.sites().is_empty();
    problem
}

/// The score with every usable site open. No plan has a smaller radius.
pub fn with_all_open(instance: &dyn Instance, problem: &Problem) -> Result<Assessment, Error> {
    let all = Plan::new(Site::all(instance.sites()))?;
    assess(instance, problem, &survivors(&all, &problem.exclude))
}

/// `plan` without the `failed` sites.
pub fn survivors(plan: &Plan, failed: &[Site]) -> Plan {
    let working = plan.sites().iter().copied().filter(|site| !failed.contains(site));
    Plan::new(working).unwrap_or_default()
}

/// The sum of the distances to a customer's sites.
pub fn total(sites: &[(Site, Distance)]) -> Radius {
    Radius(sites.iter().map(|(_, distance)| u64::from(distance.0)).sum())
}

/// How many usable sites of `plan` must close, so that the kept ones fit within p. `problem` comes
/// from [`after_failures`].
pub fn forced_moves(problem: &Problem, plan: &Plan) -> usize {
    let new = problem.keep.iter().filter(|&&site| !plan.contains(site)).count();
    (survivors(plan, &problem.exclude).sites().len() + new).saturating_sub(problem.p)
}
