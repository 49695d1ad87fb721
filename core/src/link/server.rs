//! Carrying out requests one at a time, and listening while the controller works.

use core::ops::ControlFlow;

use super::controller::{Answer, Task};
use super::line::{Job, Line, notify};
use super::surroundings::Surroundings;
use super::{Board, Controller, Header, MAX_FRAME, Piece, Reply, Request, Store, site_list};
use crate::context::{Event, Progress};

/// The most bytes read between two stretches of the solver's work, so that a flood cannot starve it.
const BYTES_PER_TICK: usize = 4 * MAX_FRAME;

/// Serves a [`Controller`] over a byte stream.
pub struct Server<'a> {
    controller: Controller<'a>,
    line: Line,
    has_started: bool,
}

impl<'a> Server<'a> {
    /// A server with no session open.
    pub fn new(controller: Controller<'a>) -> Self {
        Self { controller, line: Line::default(), has_started: false }
    }

    /// The controller, for requests that arise on the device itself. [`Self::handle`] also stores
    /// their results. Both end a host's trial, and with it the host's session.
    pub fn controller(&mut self) -> &mut Controller<'a> {
        if self.controller.is_in_trial() {
            self.controller.end_trial();
            self.line.close_session();
        }
        &mut self.controller
    }

    /// Carries out a request that arises on the device itself. The link stays alive meanwhile, and
    /// the board's store keeps the result. A host's request waits for the next [`Self::poll`].
    pub fn handle(&mut self, request: &Request, board: &mut dyn Board) -> Reply {
        self.start(board);
        board.begin(request);
        let task = self.controller().accept(request);
        let answer = self.perform(Job::default(), task, board);
        self.reply(answer, board)
    }

    /// Reads what has arrived, and carries out the requests in it. Returns when there is no more.
    ///
    /// The first call resumes from the board's store, and makes any repair that was cut short.
    pub fn poll(&mut self, board: &mut dyn Board) {
        self.start(board);
        loop {
            while let Some((job, task)) = self.accept_waiting(board) {
                let answer = self.perform(job, task, board);
                self.answer(job.header, answer, board);
            }
            if !self.line.listen(&self.controller, board) {
                return;
            }
        }
    }

    fn start(&mut self, board: &mut dyn Board) {
        if core::mem::replace(&mut self.has_started, true) {
            return;
        }
        notify(board, Header::default(), &Reply::Started);
        if board.store().is_some() {
            board.begin(&Request::Resume);
            self.perform(Job::default(), Task::Resume, board);
        }
    }

    fn accept_waiting(&mut self, board: &mut dyn Board) -> Option<(Job, Task)> {
        let (job, request) = self.line.waiting.as_ref()?;
        if job.opens_session {
            self.controller.end_trial();
        }
        board.begin(request);
        let accepted = (*job, self.controller.accept(request));
        self.line.waiting = None;
        Some(accepted)
    }

    fn perform(&mut self, job: Job, task: Task, board: &mut dyn Board) -> Answer {
        self.line.running = Some(job);
        let mut listener = Listener { line: &mut self.line, board, header: job.header };
        let answer = self.controller.perform(task, &mut listener);
        (self.line.running, self.line.longest_gap) = (None, board.longest_gap());
        answer
    }

    /// Not inlined, so that the reply is not on the stack during a run.
    #[inline(never)]
    fn answer(&mut self, header: Header, answer: Answer, board: &mut dyn Board) {
        let reply = self.reply(answer, board);
        self.line.answer(header, reply, board);
    }

    #[inline(always)]
    fn reply(&self, answer: Answer, board: &mut dyn Board) -> Reply {
        let mut reply = self.controller.reply(answer);
        if let Reply::Outcome(outcome) | Reply::Unsaved(outcome) = &mut reply {
            outcome.usage = board.usage();
        }
        self.line.complete(&mut reply, board);
        reply
    }
}

/// Keeps the link alive while the controller works.
struct Listener<'l> {
    line: &'l mut Line,
    board: &'l mut dyn Board,
    header: Header,
}

impl Listener<'_> {
    /// A request that arose on the device has no host to tell.
    fn notify(&mut self, notice: &Reply) {
        if self.header.session != 0 {
            notify(self.board, self.header, notice);
        }
    }

    #[inline(never)]
    fn report(&mut self, progress: &Progress<'_>) -> Option<()> {
        let (open, radius) = (site_list(progress.plan?.sites())?, progress.radius?.0);
        self.notify(&Reply::Better { open, radius, lower_bound: progress.lower_bound.0 });
        Some(())
    }
}

impl Surroundings for Listener<'_> {
    fn observe(&mut self, controller: &Controller<'_>, progress: &Progress<'_>) -> ControlFlow<()> {
        if progress.event == Event::BetterPlan {
            self.report(progress);
        }
        _ = (0..BYTES_PER_TICK).all(|_| self.line.listen(controller, self.board));
        let is_cancelled = self.line.running.is_some_and(|job| job.cancelled);
        if is_cancelled { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn store(&mut self) -> Option<&mut dyn Store> {
        self.board.store()
    }

    fn send(&mut self, piece: Piece) {
        self.notify(&Reply::Piece(piece));
    }
}
