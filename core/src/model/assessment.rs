//! What a plan does for the customers of a problem, with its ignored customers and its demand.

use alloc::vec;
use alloc::vec::Vec;

use super::{
    Allowance, Customer, Error, FAR, Instance, Needs, Neighbour, Plan, Problem, Radius, Sweep,
    check_sites, wide_sum,
};

/// The result of [`assess`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The largest α-distance of the customers that are not left out. `None` if more are unserved
    /// than the problem allows, which cannot be under [`Problem::best_effort`].
    pub radius: Option<Radius>,
    /// The first of the customers within the radius that are worst off. Without a radius, the first
    /// of all that are served.
    pub worst: Option<Customer>,
    /// The first of all served customers that are worst off, and its α-distance.
    pub farthest: Option<(Customer, Radius)>,
    /// The mean α-distance of all served customers, weighted by demand, unless they have none.
    pub mean: Option<f64>,
    /// The customers that reach fewer than α open sites, besides the ignored ones.
    pub unserved: Vec<Customer>,
    /// The customers that the radius does not cover: the ignored ones, those `beyond` it and, under
    /// best effort, those that reach no site or fewer than they [need](Needs).
    pub left_out: Vec<Customer>,
    /// If only a [share](Problem::serve) must be served, the customers beyond the radius, with or
    /// without a route. The ignored ones are not among them.
    pub beyond: Vec<Customer>,
    /// Whether more customers lack the sites that they [need](Needs) than the problem allows. Under
    /// best effort the plan then has a radius, but no lower bound speaks of it.
    pub misses_needs: bool,
}

/// Scores `plan` under `problem`, whose side conditions it need not meet.
///
/// # Errors
/// If a site or a customer is unknown, the demand does not fit the instance, or α is out of range.
pub fn assess(
    instance: &dyn Instance,
    problem: &Problem,
    plan: &Plan,
) -> Result<Assessment, Error> {
    problem.validate_customers(instance)?;
    check_sites(instance, plan.sites())?;
    Ok(assess_valid(instance, problem, plan, &mut |_| ()))
}

/// As [`assess`], and tells `read` of the distances as it reads them.
pub(crate) fn assess_valid(
    instance: &dyn Instance,
    problem: &Problem,
    plan: &Plan,
    read: &mut dyn FnMut(usize),
) -> Assessment {
    let needs = Needs::in_steps(instance, problem, read);
    let mut is_ignored = vec![false; instance.customers()];
    problem.ignore.iter().for_each(|customer| is_ignored[customer.index()] = true);
    let sweep = Sweep::exact(instance, plan.sites());
    let mut nearest = vec![Neighbour::NONE; problem.alpha];
    let (mut unserved, mut left_out, mut totals) = (Vec::new(), Vec::new(), Vec::new());
    let (mut farthest, mut sum, mut demand) = (None::<(Customer, Radius)>, 0u128, 0u64);
    let mut misses_needs = false;
    for customer in Customer::all(instance.customers()) {
        if is_ignored[customer.index()] {
            left_out.push(customer);
            continue;
        }
        if Radius::from_wide(sweep.nearest(customer, &mut nearest)).is_none() {
            unserved.push(customer);
        }
        read(plan.sites().len());
        let needed = &nearest[..needs.of(customer)];
        let total = if needed.is_empty() { FAR } else { wide_sum(needed) };
        if problem.has_share() {
            totals.push((total, customer));
        }
        let Some(total) = Radius::from_wide(total) else {
            left_out.extend(problem.best_effort.then_some(customer));
            misses_needs |= !needed.is_empty();
            continue;
        };
        if farthest.is_none_or(|(_, largest)| total > largest) {
            farthest = Some((customer, total));
        }
        sum += u128::from(total.0) * u128::from(problem.demand_of(customer));
        demand += u64::from(problem.demand_of(customer));
    }
    let (worst, radius) = farthest.unzip();
    let mut assessment = Assessment {
        radius: (problem.best_effort || !misses_needs).then(|| radius.unwrap_or_default()),
        worst,
        farthest,
        mean: (demand > 0).then(|| sum as f64 / demand as f64),
        unserved,
        left_out,
        beyond: Vec::new(),
        misses_needs,
    };
    if let Some(allowance) = Allowance::new(instance, problem, &needs) {
        assessment.apply_share(allowance, totals, problem.best_effort);
    }
    assessment
}

impl Assessment {
    /// Lowers the radius for everyone to that for the share. `totals` has the wide sum of each
    /// customer that is not ignored.
    fn apply_share(
        &mut self,
        mut allowance: Allowance,
        mut totals: Vec<(u64, Customer)>,
        best_effort: bool,
    ) {
        let unmet = totals.iter().filter(|&&(total, _)| total >= FAR);
        let unmet: u64 = unmet.map(|&(_, customer)| allowance.weight(customer)).sum();
        self.misses_needs = unmet > allowance.most;
        allowance.most = allowance.most.max(if best_effort { unmet } else { 0 });
        self.radius = allowance.radius(&mut totals).0;
        let Some(radius) = self.radius else { return };
        let (beyond, within) = totals.split_at(totals.partition_point(|each| each.0 > radius.0));
        let at_radius = within.iter().take_while(|&&(total, _)| total == radius.0);
        self.worst = at_radius.last().map(|&(_, customer)| customer);
        self.beyond = beyond.iter().map(|&(_, customer)| customer).collect();
        self.beyond.sort_unstable();
        self.left_out.extend(&self.beyond);
        self.left_out.sort_unstable();
        self.left_out.dedup();
    }
}
