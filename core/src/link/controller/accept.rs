//! Checking a request, and making the changes that are quick. A refusal changes nothing.

use super::{Answer, Controller, Task};
use crate::link::keeper::Keeper;
use crate::link::ledger::problem_of;
use crate::link::load::Load;
use crate::link::{Budget, Change, Fault, RepairOrder, Request, Setup};

impl Controller<'_> {
    #[inline(never)]
    pub(in crate::link) fn accept(&mut self, request: &Request) -> Task {
        self.try_accept(request).unwrap_or_else(|fault| Task::Answer(Answer::Refused(fault)))
    }

    fn try_accept(&mut self, request: &Request) -> Result<Task, Fault> {
        let answer = match request {
            Request::Describe | Request::Attach => Answer::Description,
            Request::ReadState | Request::PeekState => Answer::State,
            Request::ReadStatus => Answer::Status,
            Request::BeginMatrix { .. }
            | Request::BeginPoints { .. }
            | Request::Cells { .. }
            | Request::Points { .. } => self.add_to_load(request).map(|()| Answer::Accepted)?,
            Request::BeginTrial => self.begin_trial().map(|()| Answer::Accepted)?,
            Request::EndTrial => {
                self.end_trial();
                Answer::Accepted
            }
            Request::Cancel => return Err(Fault::NothingToCancel),
            Request::FinishLoad => return Ok(Task::FinishLoad),
            Request::Resume => return Ok(Task::Resume),
            Request::Certify(order) => return Ok(Task::Certify(*order)),
            Request::UseBaked => return self.use_baked(),
            Request::SetPlan(setup) => return self.set_plan(setup),
            Request::Solve(budget) => return self.solve(*budget),
            Request::SiteFailed(change) => return self.change(change, &change.sites, &[]),
            Request::SiteRestored(change) => return self.change(change, &[], &change.sites),
            Request::Repair(order) => return self.repair(order),
        };
        Ok(Task::Answer(answer))
    }

    fn add_to_load(&mut self, request: &Request) -> Result<(), Fault> {
        match (request, &mut self.shelf.load) {
            (&Request::BeginMatrix { customers, sites, wide }, _) => self
                .shelf
                .begin_load(|room| Load::matrix(customers.into(), sites.into(), wide, room)),
            (&Request::BeginPoints { customers, sites, metric, scale }, _) => {
                self.shelf.begin_load(|room| {
                    Load::points(customers.into(), sites.map(usize::from), (metric, scale), room)
                })
            }
            (Request::Cells { offset, cells }, Some(load)) => load.add_cells(*offset, cells),
            (Request::Points { offset, points }, Some(load)) => load.add_points(*offset, points),
            _ => Err(Fault::NoLoad),
        }
    }

    #[inline(never)]
    fn use_baked(&mut self) -> Result<Task, Fault> {
        self.ledger.reset(self.shelf.baked.as_ref().ok_or(Fault::NoInstance)?.setup().as_ref());
        self.shelf.load = None;
        self.shelf.replace(None);
        self.keeper().map(Keeper::note_new_instance);
        Ok(Task::Survey)
    }

    fn set_plan(&mut self, setup: &Setup) -> Result<Task, Fault> {
        problem_of(setup, self.shelf.instance()?.0)?;
        self.ledger.reset(Some(setup));
        self.keeper().map(Keeper::note_change);
        Ok(Task::Adopt)
    }

    /// A solve is a repair of the empty plan, so it too opens all that work if fewer than p do.
    fn solve(&mut self, budget: Budget) -> Result<Task, Fault> {
        self.check_sites(&[])?;
        Ok(self.ask(true, Some(0), budget))
    }

    fn change(&mut self, change: &Change, failed: &[u16], restored: &[u16]) -> Result<Task, Fault> {
        if self.check_sites(&change.sites)?.open.is_empty() {
            return Err(Fault::NoPlan);
        }
        self.ledger.mark(failed, restored)?;
        Ok(self.ask(false, change.max_moves, change.budget))
    }

    fn repair(&mut self, order: &RepairOrder) -> Result<Task, Fault> {
        self.check_sites(&order.failed)?;
        self.check_sites(&order.restored)?;
        if order.failed.iter().any(|site| order.restored.contains(site)) {
            return Err(Fault::BadSite);
        }
        self.ledger.mark(&order.failed, &order.restored)?;
        let task = self.ask(false, order.max_moves, order.budget);
        self.ledger.insist_on_a_plan();
        Ok(task)
    }

    fn ask(&mut self, from_nothing: bool, max_moves: Option<u16>, budget: Budget) -> Task {
        self.ledger.ask(from_nothing, max_moves, budget);
        self.keeper().map(Keeper::note_change);
        Task::Run
    }

    /// Checks that there is a setup to change, and that its instance has `sites`.
    fn check_sites(&self, sites: &[u16]) -> Result<&Setup, Fault> {
        let ((_, info), setup) = (self.shelf.instance()?, self.ledger.setup()?);
        if sites.iter().all(|&site| site < info.sites) { Ok(setup) } else { Err(Fault::BadSite) }
    }
}
