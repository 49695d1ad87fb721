//! The plan, the failures and what is known of them: all that a device must not forget.

use alloc::vec::Vec;

use super::{Budget, Fault, MAX_LIST, Origin, Service, Setup, SiteList, site_list, sites_of};
use crate::model::{Error, Instance, Problem, Status, sorted};

#[derive(Clone, Default)]
pub(super) struct Ledger {
    pub setup: Option<Setup>,
    pub origin: Option<Origin>,
    /// Whether the run in `origin` is still to finish.
    pub pending: bool,
    /// Follows from the setup, so it is not stored.
    pub service: Option<Service>,
}

impl Ledger {
    /// Starts again from a plan that no run gave.
    pub fn reset(&mut self, setup: Option<&Setup>) {
        self.setup = setup.cloned();
        (self.origin, self.pending, self.service) = (None, false, None);
    }

    pub fn setup(&self) -> Result<&Setup, Fault> {
        self.setup.as_ref().ok_or(Fault::NoPlan)
    }

    /// Changes the list of failed sites, unless it would be too long.
    pub fn mark(&mut self, failed: &[u16], restored: &[u16]) -> Result<(), Fault> {
        let setup = self.setup.as_mut().ok_or(Fault::NoPlan)?;
        let mut down: Vec<_> = sites_of(&setup.failed).chain(sites_of(failed)).collect();
        down.retain(|site| !restored.contains(&(site.0 as u16)));
        let mut down = sorted(down);
        down.dedup();
        setup.failed = site_list(&down).ok_or(Fault::TooLarge)?;
        Ok(())
    }

    /// Notes that the plan in force is to be repaired or, if `from_nothing`, replaced.
    pub fn ask(&mut self, from_nothing: bool, max_moves: Option<u16>, budget: Budget) {
        let before = self.setup.as_ref().filter(|_| !from_nothing).map(|setup| setup.open.clone());
        self.origin = Some(Origin {
            before: before.unwrap_or_default(),
            max_moves,
            best_effort: false,
            budget,
            status: Status::Unknown,
            stop: None,
            lower_bound: 0,
            fewest_moves: false,
        });
        (self.pending, self.service) = (true, None);
    }

    /// Makes the pending run one that always has a plan. The failed sites close at once, and the
    /// move limit rises to what the kept sites and p call for.
    pub fn insist_on_a_plan(&mut self) {
        let (Some(setup), Some(origin)) = (&mut self.setup, &mut self.origin) else { return };
        setup.open.retain(|site| !setup.failed.contains(site));
        let forced = forced_moves(setup, &origin.before);
        origin.max_moves = origin.max_moves.map(|moves| moves.max(forced));
        origin.best_effort = true;
    }
}

/// How many usable sites of `before` must close, so that the kept sites fit within p.
fn forced_moves(setup: &Setup, before: &SiteList) -> u16 {
    let to_open = setup.keep.iter().filter(|site| !before.contains(site));
    let is_usable = |site: &&u16| !setup.failed.contains(site) && !setup.exclude.contains(site);
    (before.iter().chain(to_open).filter(is_usable).count() as u16).saturating_sub(setup.p)
}

/// The problem in `setup`, if all of it makes sense for `instance`.
pub(super) fn problem_of(setup: &Setup, instance: &dyn Instance) -> Result<Problem, Fault> {
    if usize::from(setup.p) > MAX_LIST {
        return Err(Fault::TooLarge);
    }
    for list in [&setup.open, &setup.keep, &setup.exclude, &setup.failed] {
        check_list(list, instance)?;
    }
    let problem = unchecked_problem_of(setup);
    problem.validate(instance).map_err(fault)?;
    Ok(problem)
}

pub(super) fn unchecked_problem_of(setup: &Setup) -> Problem {
    let mut problem = Problem::new(setup.p.into(), setup.alpha.into());
    problem.keep.extend(sites_of(&setup.keep));
    problem.exclude.extend(sites_of(&setup.exclude));
    problem
}

/// Checks that `list` holds sites of `instance`, each once.
pub(super) fn check_list(list: &[u16], instance: &dyn Instance) -> Result<(), Fault> {
    let is_bad = |(place, &site): (usize, &u16)| {
        usize::from(site) >= instance.sites() || list[..place].contains(&site)
    };
    if list.iter().enumerate().any(is_bad) { Err(Fault::BadSite) } else { Ok(()) }
}

pub(super) fn fault(error: Error) -> Fault {
    match error {
        Error::UnknownSite(_) | Error::RepeatedSite(_) => Fault::BadSite,
        _ => Fault::BadProblem,
    }
}
