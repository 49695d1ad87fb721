//! One solve or repair, as a device runs it and as the desktop repeats it.

use std::mem::take;

use alphacenter_core::link::{
    Budget, Change, MAX_LIST, Outcome, RepairOrder, Request, Setup, SiteList, site_list,
};
use alphacenter_core::{
    Error, Instance, Observer, Plan, Precision, Problem, ProblemParts, Radius, Repair, Repaired,
    Settings, Share, Site, repair,
};
use anyhow::{Context, Result, ensure};

use super::{Client, Held};
use crate::result::judgement::{after_failures, forced_moves};

/// A problem and a repair. A solve is the repair of the empty plan.
#[derive(Clone, Debug)]
pub struct Job {
    /// The problem before any failure.
    pub problem: Problem,
    /// The plan in force, the failures and the move limit.
    pub repair: Repair,
}

impl Job {
    /// Planning from nothing.
    pub fn solve(problem: Problem) -> Self {
        Self { problem, repair: Repair::new(Plan::default(), Vec::new()) }
    }

    /// Whether there is no plan to start from.
    pub fn is_solve(&self) -> bool {
        self.repair.plan.sites().is_empty()
    }

    /// This job with one more failure, for each working site of the plan.
    pub fn single_failures(&self) -> impl Iterator<Item = (Site, Self)> {
        let sites = self.repair.plan.sites().iter();
        sites.filter(|site| !self.repair.failed.contains(site)).map(|&site| {
            let mut job = self.clone();
            job.repair.failed.push(site);
            (site, job)
        })
    }

    /// The problem, the plan and the failures as a device holds them.
    pub fn setup(&self) -> Result<Setup> {
        // The repair's own move limit replaces the problem's.
        let ProblemParts {
            p,
            alpha,
            keep,
            exclude,
            ignore,
            serve,
            best_effort: _,
            move_limit: _,
            demand: _,
        } = self.problem.parts();
        ensure!(
            ignore.is_empty(),
            "the plan leaves out customers, which a device cannot; give its sites with --open"
        );
        ensure!(
            serve == Share::ALL,
            "the plan serves only a share of the demand, which a device cannot; give its sites with --open"
        );
        ensure!(p <= MAX_LIST, "p is {p}, but a device opens at most {MAX_LIST} sites");
        Ok(Setup {
            p: p as u16,
            alpha: alpha.try_into().unwrap_or(u16::MAX),
            open: list("open", self.repair.plan.sites())?,
            keep: list("kept", keep)?,
            exclude: list("excluded", exclude)?,
            failed: list("failed", &self.repair.failed)?,
        })
    }

    /// Replaces the device's plan and runs the job there. `better` is as in [`Client::run`].
    pub fn on_device(
        &self,
        client: &mut Client,
        budget: Budget,
        better: &mut dyn FnMut(Radius, Radius),
    ) -> Result<Outcome> {
        let mut setup = self.setup()?;
        let max_moves = self.repair.max_moves.map(|moves| moves.min(MAX_LIST) as u16);
        let request = if self.problem.best_effort {
            let mut order = RepairOrder::default();
            (order.failed, order.max_moves, order.budget) =
                (take(&mut setup.failed), max_moves, budget);
            Request::Repair(order)
        } else if self.is_solve() {
            Request::Solve(budget)
        } else {
            Request::SiteFailed(Change { sites: take(&mut setup.failed), max_moves, budget })
        };
        client.state(&Request::SetPlan(setup))?;
        let outcome = client.run(&request, better)?;
        if self.problem.best_effort {
            let origin = client.status(&Request::ReadStatus)?.origin;
            ensure!(
                origin.is_some_and(|origin| origin.best_effort),
                "the device has too little memory for best effort with so many customers"
            );
        }
        Ok(outcome)
    }

    /// Under best effort, a device allows the moves without which there would be no plan.
    fn as_repaired(&self) -> Repair {
        let mut repair = self.repair.clone();
        if self.problem.best_effort {
            let forced = forced_moves(&after_failures(&self.problem, &repair.failed), &repair.plan);
            repair.max_moves = repair.max_moves.map(|moves| moves.max(forced));
        }
        repair
    }

    /// Runs the job on the desktop as the device should have, with the budget that it `granted`.
    /// This goes straight to the solver, so that it shares no fault with the link's handling.
    pub fn mirror(
        &self,
        held: &Held,
        granted: Budget,
        observer: &mut dyn Observer,
    ) -> Result<Repaired, Error> {
        let mut settings = Settings::default();
        (settings.precision, settings.break_ties) = (Precision::Single, self.problem.best_effort);
        settings.seed = granted.seed;
        settings.work_limit = granted.work;
        settings.memory_limit = granted.memory_bytes.map_or(settings.memory_limit, u64::from);
        repair(&*held.twin, &self.problem, &self.as_repaired(), &settings, observer)
    }

    /// Runs the job with the desktop's own budgets and precision.
    pub fn on_desktop(
        &self,
        instance: &dyn Instance,
        seed: u64,
        observer: &mut dyn Observer,
    ) -> Result<Repaired, Error> {
        let mut settings = Settings::default();
        settings.seed = seed;
        repair(instance, &self.problem, &self.as_repaired(), &settings, observer)
    }
}

fn list(kind: &str, sites: &[Site]) -> Result<SiteList> {
    site_list(sites).with_context(|| format!("a device takes at most {MAX_LIST} {kind} sites"))
}
