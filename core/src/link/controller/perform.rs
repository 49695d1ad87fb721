//! The long work of a request, during which the surroundings are called.

use core::cell::RefCell;

use super::{Answer, Controller, Task};
use crate::link::keeper::Keeper;
use crate::link::ledger::fault;
use crate::link::run::{Run, counts};
use crate::link::stream::{Shared, Stream};
use crate::link::surroundings::{Surroundings, Watcher, tick};
use crate::link::survey::survey;
use crate::link::{Budget, Certified, CertifyOrder, Extension, Fault, site_list, sites_of};
use crate::model::{Plan, Radius, Repaired, Status};

type Around<'s> = &'s mut dyn Surroundings;

impl Controller<'_> {
    pub(in crate::link) fn perform(&mut self, task: Task, around: Around<'_>) -> Answer {
        let answer = match task {
            Task::Answer(answer) => Ok(answer),
            Task::FinishLoad => self.finish_load(around).map(|()| Answer::State),
            Task::Survey => {
                self.survey(None, around);
                Ok(Answer::State)
            }
            Task::Adopt => {
                self.save(around);
                self.survey(None, around);
                Ok(Answer::State)
            }
            Task::Run => {
                // The failures are safe before the solver starts.
                self.save(around);
                self.run(around)
            }
            Task::Resume => self.resume(around).map(|()| Answer::Status),
            Task::Certify(order) => self.certify(order, around).map(Answer::Certified),
        };
        answer.unwrap_or_else(Answer::Refused)
    }

    #[inline(never)]
    fn finish_load(&mut self, around: Around<'_>) -> Result<(), Fault> {
        self.shelf.load.as_ref().ok_or(Fault::NoLoad)?.check(&mut Watcher(self, around))?;
        let load = self.shelf.load.take().ok_or(Fault::NoLoad)?;
        self.shelf.replace(None);
        self.ledger.reset(None);
        self.keeper().map(Keeper::note_new_instance);
        let loaded = load.finish(self.shelf.room().most, &mut Watcher(self, around));
        self.shelf.replace(Some(loaded.or(Err(Fault::TooLarge))?));
        Ok(())
    }

    fn resume(&mut self, around: Around<'_>) -> Result<(), Fault> {
        let store = around.store().filter(|_| !self.is_in_trial() && self.keeper.may_restore());
        if !store.is_some_and(|store| self.keeper.restore(&mut self.ledger, &self.shelf, store)) {
            return Ok(());
        }
        tick(&mut Watcher(self, around));
        if self.ledger.pending {
            self.ledger.insist_on_a_plan();
            self.run(around)?;
        } else {
            self.survey(None, around);
        }
        Ok(())
    }

    /// Makes the pending run, and stores its plan.
    #[inline(never)]
    fn run(&mut self, around: Around<'_>) -> Result<Answer, Fault> {
        let origin = self.ledger.origin.as_ref().ok_or(Fault::NoRun)?;
        let (insists, asked) = (origin.best_effort, origin.budget);
        // The solver is about to use the heap that a load is staged in.
        self.shelf.load = None;
        let run = Run::new(&self.shelf, &self.ledger, asked, self.limits.default_work)?;
        let mut repaired = run.solve(None, &mut Watcher(self, around))?;
        let solution = &repaired.solution;
        let (radius, counts) = (solution.radius.map(|it| it.0), counts(solution.statistics));
        if insists && solution.plan.is_none() {
            take_unproven(run.any_plan(&repaired), &mut repaired);
        }
        let has_plan = repaired.solution.plan.is_some();
        self.conclude(&repaired, run.granted, run.has_best_effort());
        self.survey(radius, around);
        self.save(around);
        let surveyed = self.ledger.service.as_ref().and_then(|service| service.radius);
        let radius = radius.or(surveyed.filter(|_| has_plan));
        Ok(Answer::Outcome { has_plan, radius, counts, must_be_saved: insists })
    }

    /// Without a new plan, the old one stays.
    #[inline(never)]
    fn conclude(&mut self, repaired: &Repaired, granted: Budget, best_effort: bool) {
        let (ledger, solution) = (&mut self.ledger, &repaired.solution);
        let (Some(setup), Some(origin)) = (&mut ledger.setup, &mut ledger.origin) else { return };
        if let Some(open) = solution.plan.as_ref().and_then(|plan| site_list(plan.sites())) {
            setup.open = open;
        }
        (origin.budget, origin.best_effort) = (granted, best_effort);
        (origin.status, origin.stop) = (solution.status, solution.stop);
        (origin.lower_bound, origin.fewest_moves) = (solution.lower_bound.0, repaired.fewest_moves);
        ledger.pending = false;
        self.keeper().map(Keeper::note_change);
    }

    #[inline(never)]
    fn certify(&mut self, order: CertifyOrder, around: Around<'_>) -> Result<Certified, Fault> {
        self.shelf.load = None;
        let run = Run::new(&self.shelf, &self.ledger, order.budget, self.limits.default_work)?;
        let start = Plan::new(sites_of(&self.ledger.setup()?.open)).map_err(fault)?;
        let watcher = RefCell::new(Watcher(self, around));
        let mut stream = Stream { to: Shared(&watcher), first_piece: order.first_piece, pieces: 0 };
        let solution = run.solve(Some((&start, &mut stream)), &mut Shared(&watcher))?.solution;
        Ok(Certified {
            pieces: stream.pieces,
            status: solution.status,
            stop: solution.stop,
            lower_bound: solution.lower_bound.0,
            budget: run.granted,
            counts: counts(solution.statistics),
            extension: Extension,
        })
    }

    #[inline(never)]
    pub(super) fn survey(&mut self, radius: Option<u64>, around: Around<'_>) {
        if let (Ok((instance, _)), Ok(setup)) = (self.shelf.instance(), self.ledger.setup()) {
            self.ledger.service = Some(survey(instance, setup, radius, &mut Watcher(self, around)));
        }
    }

    fn save(&mut self, around: Around<'_>) {
        let store = around.store().filter(|_| !self.is_in_trial());
        if let Some((store, info)) = store.zip(self.shelf.info()) {
            self.keeper.save(&self.ledger, info, store);
            tick(&mut Watcher(self, around));
        }
    }
}

/// Makes `plan` the result, with no claim about it. It is empty if no site works.
fn take_unproven(plan: Plan, repaired: &mut Repaired) {
    let solution = &mut repaired.solution;
    if !plan.sites().is_empty() {
        (solution.status, solution.lower_bound) = (Status::Feasible, Radius(0));
    }
    solution.plan = Some(plan);
}
