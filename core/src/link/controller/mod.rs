//! What a device holds, and what each request does to it.
//!
//! A request takes three steps: [`accept`] checks it and notes it in the ledger, [`perform`] does
//! the long work, and [`reply`] writes the answer. Only small values pass between them, so that no
//! message is on the stack while the solver runs.

mod accept;
mod perform;
mod reply;

use alloc::boxed::Box;

use super::keeper::Keeper;
use super::ledger::Ledger;
use super::shelf::Shelf;
use super::surroundings::{Local, Surroundings};
use super::{Baked, Certified, CertifyOrder, Counts, Fault, Reply, Request, Store};
use crate::context::Observer;

/// What a board can afford.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The heap that the controller may fill, as one free block.
    pub heap_bytes: u32,
    /// The work budget of a run that names none.
    pub default_work: u64,
}

impl Limits {
    /// Limits with these values.
    pub const fn new(heap_bytes: u32, default_work: u64) -> Self {
        Self { heap_bytes, default_work }
    }
}

/// A device's instance and plan. Between requests, the heap holds only instances, a load and what
/// a trial has set aside.
pub struct Controller<'a> {
    limits: Limits,
    shelf: Shelf<'a>,
    ledger: Ledger,
    keeper: Keeper,
    /// The real ledger, during a trial.
    aside: Option<Box<Ledger>>,
}

/// What is left to do for a request that was accepted.
#[derive(Clone, Copy)]
pub(super) enum Task {
    Answer(Answer),
    FinishLoad,
    /// Survey the baked plan.
    Survey,
    /// Survey and store a plan that was given.
    Adopt,
    /// Make the ledger's pending run.
    Run,
    Resume,
    Certify(CertifyOrder),
}

/// Which reply to give, and the parts of it that the controller does not hold.
#[derive(Clone, Copy)]
pub(super) enum Answer {
    Refused(Fault),
    Accepted,
    Description,
    State,
    Status,
    Outcome { has_plan: bool, radius: Option<u64>, counts: Counts, must_be_saved: bool },
    Certified(Certified),
}

impl<'a> Controller<'a> {
    /// A controller that starts with the baked instance and plan, if there are any.
    pub fn new(limits: Limits, baked: Option<Baked<'a>>) -> Self {
        let ledger = Ledger { setup: baked.as_ref().and_then(Baked::setup), ..Ledger::default() };
        let (shelf, keeper) = (Shelf::new(limits.heap_bytes, baked), Keeper::default());
        let mut controller = Self { limits, shelf, ledger, keeper, aside: None };
        controller.survey(None, &mut Local { observer: &mut (), store: None });
        controller
    }

    /// Carries out a request, and stores nothing. `observer` is called during any long work. It
    /// follows a solve or a repair, and can stop it.
    pub fn handle(&mut self, request: &Request, observer: &mut dyn Observer) -> Reply {
        self.handle_in(request, &mut Local { observer, store: None })
    }

    /// As [`Self::handle`], and keeps the plan and the failures in `store`. At boot, pass
    /// [`Request::Resume`]: it puts the record in force, and makes any repair that was cut short.
    /// Any other first request does that first.
    pub fn handle_with_store(
        &mut self,
        request: &Request,
        store: &mut dyn Store,
        observer: &mut dyn Observer,
    ) -> Reply {
        let mut surroundings = Local { observer, store: Some(store) };
        if !self.keeper.has_read() {
            self.perform(Task::Resume, &mut surroundings);
        }
        self.handle_in(request, &mut surroundings)
    }

    fn handle_in(&mut self, request: &Request, surroundings: &mut dyn Surroundings) -> Reply {
        let task = self.accept(request);
        let answer = self.perform(task, surroundings);
        self.reply(answer)
    }

    pub(super) fn is_in_trial(&self) -> bool {
        self.aside.is_some()
    }

    /// A second call goes on with the same trial.
    #[inline(never)]
    fn begin_trial(&mut self) -> Result<(), Fault> {
        if !self.is_in_trial() {
            if self.shelf.free_bytes() < size_of::<Ledger>() {
                return Err(Fault::TooLarge);
            }
            self.shelf.set_aside(size_of::<Ledger>());
            self.aside = Some(Box::new(self.ledger.clone()));
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn end_trial(&mut self) {
        if let Some(ledger) = self.aside.take() {
            self.ledger = *ledger;
            self.shelf.bring_back();
        }
    }

    /// The keeper, unless this is a trial, which must leave no trace.
    fn keeper(&mut self) -> Option<&mut Keeper> {
        self.aside.is_none().then_some(&mut self.keeper)
    }
}
