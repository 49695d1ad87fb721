//! The problem that each command's options pose.

use std::ops::RangeInclusive;
use std::path::Path;

use alphacenter_core::{Error, Problem, Repair, Share, Site};
use anyhow::{Context, Result, ensure};

use super::{Conditions, Failures, refusal};
use crate::analysis::Sweep;
use crate::input::Input;
use crate::input::text::{excerpt, listed};
use crate::result::judgement::{after_failures, forced_moves};
use crate::result::plan_file::DEFAULT_ALPHA;
use crate::result::share::percentage;
use crate::result::{Objective, StoredPlan};

/// Where the messages go, and what they call the input.
#[derive(Clone, Copy)]
pub struct Posing<'a> {
    pub source: &'a Path,
    pub warn: &'a dyn Fn(&str),
}

impl Posing<'_> {
    /// For the best plan or, with a `radius`, the fewest sites.
    pub fn solve(
        self,
        given: &Conditions,
        radius: Option<f64>,
        objective: Objective,
        input: &Input,
    ) -> Result<Problem> {
        let problem = match radius {
            Some(_) => self.amended(Problem::new(input.sites.len(), DEFAULT_ALPHA), given, input),
            None => self.fresh(given, input),
        };
        self.fitted(problem?, objective, input)
    }

    /// For the first p of `range`.
    pub fn sweep(
        self,
        given: &Conditions,
        range: &RangeInclusive<usize>,
        input: &Input,
    ) -> Result<Problem> {
        let problem =
            self.fresh(&Conditions { p: Some(*range.start()), ..given.clone() }, input)?;
        let possible = Sweep::possible(input, &problem, range);
        if possible != *range && !possible.is_empty() {
            let (from, to) = possible.into_inner();
            (self.warn)(&format!(
                "-p is trimmed to {from}..{to}: a plan holds alpha sites and the kept ones, and only usable ones"
            ));
        }
        Ok(problem)
    }

    /// For the repair of `stored`. Failures add up until a site is restored.
    pub fn repair(
        self,
        stored: StoredPlan,
        given: &Conditions,
        failures: &Failures,
        input: &Input,
    ) -> Result<(Problem, Repair)> {
        let mut problem = self.amended(stored.problem(), given, input)?;
        input.keep_marked(&mut problem);
        let mut request = Repair::new(stored.plan, stored.failed);
        let newly_failed = sites("--failed", &failures.failed, input)?;
        for site in sites("--restored", &failures.restored, input)? {
            let id = excerpt(&input.sites.name(site.index()));
            ensure!(!newly_failed.contains(&site), "site {id} is both failed and restored");
            if !request.failed.contains(&site) {
                (self.warn)(&format!("--restored: site {id} had not failed"));
            }
            request.failed.retain(|&other| other != site);
        }
        add_failures(&mut request.failed, newly_failed);
        let forced = forced_moves(&after_failures(&problem, &request.failed), &request.plan);
        request.max_moves = failures.max_moves.map_or(Some(forced), |moves| moves.0);
        Ok((problem, request))
    }

    /// For scoring `stored`, to whose failures this adds the `failed` sites.
    pub fn evaluation(
        self,
        stored: &mut StoredPlan,
        given: &Conditions,
        failed: &[String],
        objective: Option<Objective>,
        input: &Input,
    ) -> Result<(Problem, Objective)> {
        add_failures(&mut stored.failed, sites("--failed", failed, input)?);
        let objective = objective.unwrap_or(stored.objective);
        let problem =
            self.fitted(self.amended(stored.problem(), given, input)?, objective, input)?;
        let mut closed = input.keep.clone();
        closed.retain(|site| !stored.plan.contains(*site) && !stored.failed.contains(site));
        if !closed.is_empty() {
            let names = listed(input.sites.names(&closed));
            (self.warn)(&format!("the input keeps sites that the plan does not open: {names}"));
        }
        Ok((problem, objective))
    }

    /// For verifying `stored`, with or without its bound.
    pub fn claim(
        self,
        stored: &StoredPlan,
        given: &Conditions,
        checks_bound: bool,
        input: &Input,
    ) -> Result<Problem> {
        if checks_bound {
            stored.ensure_checkable_bound()?;
        }
        self.amended(stored.claimed_problem(), given, input)
    }

    /// The solver's refusal of a problem, in the input's terms.
    pub fn refusal(self, error: Error, input: &Input) -> anyhow::Error {
        refusal(error, self.source, &input.sites)
    }

    /// The problem that the options and the input pose, without a plan.
    pub(crate) fn fresh(self, given: &Conditions, input: &Input) -> Result<Problem> {
        let p = given.p.or(input.p).with_context(|| {
            format!("{} does not say how many sites to open; give -p N", self.source.display())
        })?;
        let mut problem = self.amended(Problem::new(p, DEFAULT_ALPHA), given, input)?;
        input.keep_marked(&mut problem);
        Ok(problem)
    }

    /// `problem`, with each part that is `given` replaced.
    pub(crate) fn amended(
        self,
        mut problem: Problem,
        given: &Conditions,
        input: &Input,
    ) -> Result<Problem> {
        problem.p = given.p.unwrap_or(problem.p);
        problem.alpha = given.alpha.unwrap_or(problem.alpha);
        if let Some(keep) = &given.keep {
            problem.keep = sites("--keep", keep, input)?;
        }
        if let Some(exclude) = &given.exclude {
            problem.exclude = sites("--exclude", exclude, input)?;
        }
        if let Some(ignore) = &given.ignore {
            problem.ignore = input.customers.resolve_customers(ignore).context("--ignore")?;
            ensure!(problem.ignore.len() < input.customers.len(), "--ignore leaves no customer");
        }
        problem.best_effort = given.best_effort.unwrap_or(problem.best_effort);
        given.serve.into_iter().for_each(|share| self.warn_of_fraction(share));
        problem.serve = given.serve.unwrap_or(problem.serve);
        self.check_demand(&problem, input).map(|()| problem)
    }

    fn fitted(self, mut problem: Problem, objective: Objective, input: &Input) -> Result<Problem> {
        objective.fit(&mut problem, input).with_context(|| self.source.display().to_string())?;
        Ok(problem)
    }

    /// A share of at most 1% was probably meant as a fraction of 1.
    fn warn_of_fraction(self, share: Share) {
        let (part, whole) = share.fraction();
        let meant = part.checked_mul(100).and_then(|part| Share::new(part, whole));
        if let Some((given, meant)) = percentage(share).zip(meant.and_then(percentage)) {
            (self.warn)(&format!(
                "--serve {given} means {given}%, not {meant}%; for that, give --serve {meant}"
            ));
        }
    }

    /// A share needs some demand to be a share of, and is exact only if the weights are.
    fn check_demand(self, problem: &Problem, input: &Input) -> Result<()> {
        if problem.serve != Share::ALL && !input.demand.is_empty() {
            ensure!(
                input.counted_demand(problem).iter().any(|&weight| weight > 0.0),
                "--serve: the customers that are not ignored have no demand"
            );
        }
        if input.rounds_demand(problem) {
            (self.warn)(
                "the weights have too many digits to compare exactly, so the share and the status are \
                 for weights that are rounded to a billionth of the largest",
            );
        }
        Ok(())
    }
}

fn sites(flag: &'static str, ids: &[String], input: &Input) -> Result<Vec<Site>> {
    input.sites.resolve(ids).context(flag)
}

/// Lists each site once, with the newest last.
pub(crate) fn add_failures(failed: &mut Vec<Site>, newly_failed: Vec<Site>) {
    failed.retain(|site| !newly_failed.contains(site));
    failed.extend(newly_failed);
}
