//! The device's end of the link: sessions, repeats, and listening while the solver runs.
//!
//! A request is carried out at most once. Its answer is kept, so a host that missed it only has
//! to send the same frame again.

use core::ops::ControlFlow;

use super::{
    Controller, Decoder, Fault, Header, MAX_FRAME, Reply, Request, ResetReason, Store, Usage,
    encode, site_list,
};
use crate::context::{Event, Observer, Progress};

/// The most bytes read between two stretches of the solver's work, so that a flood cannot starve it.
const BYTES_PER_TICK: usize = 4 * MAX_FRAME;

/// What a [`Server`] needs of the hardware.
pub trait Board {
    /// The next byte received, without waiting. The solver asks every few milliseconds, so the
    /// board must buffer that much, for example from an interrupt.
    fn read(&mut self) -> Option<u8>;

    /// Sends all of `bytes`.
    fn write(&mut self, bytes: &[u8]);

    /// Called before a request is carried out: the place to log it and to start measuring.
    fn begin(&mut self, _request: &Request) {}

    /// What a run has used since [`Board::begin`].
    fn usage(&mut self) -> Usage {
        Usage::default()
    }

    /// The heap in use now.
    fn heap_used(&mut self) -> Option<u32> {
        None
    }

    /// Called before each new reply is sent: the place to log it.
    fn replying(&mut self, _reply: &Reply) {}

    /// Where to keep the plan and the failures. The first [`Server::poll`] resumes from it.
    fn store(&mut self) -> Option<&mut dyn Store> {
        None
    }

    /// Why the device last reset.
    fn reset_reason(&mut self) -> ResetReason {
        ResetReason::Unknown
    }

    /// Whether the device runs on a fallback clock because its crystal is dead.
    fn clock_fell_back(&mut self) -> bool {
        false
    }

    /// The most instructions without a call of [`Board::read`] between [`Board::begin`] and now.
    /// Called at the end of each request that began, before [`Board::usage`].
    fn longest_gap(&mut self) -> Option<u64> {
        None
    }
}

/// Serves a [`Controller`] over a byte stream.
pub struct Server<'a> {
    controller: Controller<'a>,
    line: Line,
}

/// All but the controller, so that it can be used while the controller runs.
#[derive(Default)]
struct Line {
    decoder: Decoder,
    announced: bool,
    /// The newest request taken on.
    newest: Option<Header>,
    /// A request to carry out next.
    waiting: Option<(Job, Request)>,
    /// The last two answers, since two requests can be under way, and which is the older.
    answers: [Option<(Header, Reply)>; 2],
    oldest: usize,
}

/// A request that has been taken on.
struct Job {
    header: Header,
    cancelled: bool,
}

impl<'a> Server<'a> {
    /// A server with no session open.
    pub fn new(controller: Controller<'a>) -> Self {
        Self { controller, line: Line::default() }
    }

    /// The controller, for requests that arise on the device itself.
    pub fn controller(&mut self) -> &mut Controller<'a> {
        &mut self.controller
    }

    /// Carries out a request that arises on the device itself. The link stays alive meanwhile, and
    /// the board's store keeps the result.
    pub fn handle(&mut self, request: &Request, _board: &mut dyn Board) -> Reply {
        self.controller.handle(request, &mut ())
    }

    /// Reads what has arrived, and carries out the requests in it. Returns when there is no more.
    pub fn poll(&mut self, board: &mut dyn Board) {
        if !core::mem::replace(&mut self.line.announced, true) {
            send(board, Header::default(), &Reply::Started);
        }
        while let Some(byte) = board.read() {
            if self.line.decoder.take(byte) {
                self.line.receive(None, board);
            }
            while let Some((job, request)) = self.line.waiting.take() {
                self.carry_out(job, &request, board);
            }
        }
    }

    fn carry_out(&mut self, running: Job, request: &Request, board: &mut dyn Board) {
        board.begin(request);
        let header = running.header;
        let mut listener = Listener { line: &mut self.line, board, running };
        let mut reply = self.controller.handle(request, &mut listener);
        match &mut reply {
            Reply::Outcome(outcome) => outcome.usage = board.usage(),
            Reply::State(state) => state.heap_used_bytes = board.heap_used(),
            _ => {}
        }
        send(board, header, &reply);
        self.line.answers[self.line.oldest] = Some((header, reply));
        self.line.oldest ^= 1;
    }
}

impl Line {
    /// Deals with the frame that the decoder holds.
    #[inline(never)]
    fn receive(&mut self, running: Option<&mut Job>, board: &mut dyn Board) {
        let (header, request) = self.decoder.finish();
        // Only devices send whole frames in session 0. Answering our own echo would never end.
        if header.session == 0 && !matches!(request, Err(Fault::Damaged | Fault::Oversized)) {
            return;
        }
        let notice = request.and_then(|request| self.admit(header, request, running, board));
        match notice {
            Ok(false) => {}
            Ok(true) => send(board, header, &Reply::Working),
            Err(fault) => send(board, header, &Reply::Refused(fault)),
        }
    }

    /// Queues, repeats or cancels. Returns whether to say that the answer is still to come.
    fn admit(
        &mut self,
        header: Header,
        request: Request,
        mut running: Option<&mut Job>,
        board: &mut dyn Board,
    ) -> Result<bool, Fault> {
        let waiting = self.waiting.as_mut().map(|(job, _)| job);
        if let Some(job) =
            running.as_deref_mut().into_iter().chain(waiting).find(|job| job.header == header)
        {
            job.cancelled |= request == Request::Cancel;
            return Ok(true);
        }
        if let Some((_, reply)) =
            self.answers.iter().flatten().find(|(answered, _)| *answered == header)
        {
            transmit(board, header, reply);
            return Ok(false);
        }
        match self.newest.filter(|newest| newest.session == header.session) {
            None if request != Request::Describe => {
                return Err(Fault::UnknownSession);
            }
            // The host that asked for the run is gone.
            None => running.iter_mut().for_each(|running| running.cancelled = true),
            Some(_) if request == Request::Cancel => return Err(Fault::NothingToCancel),
            Some(newest) if header.sequence.wrapping_sub(newest.sequence).cast_signed() <= 0 => {
                return Err(Fault::Stale);
            }
            Some(_) if self.waiting.is_some() => return Err(Fault::Busy),
            Some(_) => {}
        }
        (self.newest, self.waiting) =
            (Some(header), Some((Job { header, cancelled: false }, request)));
        Ok(running.is_some())
    }
}

/// Keeps the link alive during a run.
struct Listener<'l> {
    line: &'l mut Line,
    board: &'l mut dyn Board,
    running: Job,
}

impl Listener<'_> {
    #[inline(never)]
    fn report(&mut self, progress: &Progress<'_>) -> Option<()> {
        let (open, radius) = (site_list(progress.plan?.sites())?, progress.radius?.0);
        send(
            self.board,
            self.running.header,
            &Reply::Better { open, radius, lower_bound: progress.lower_bound.0 },
        );
        Some(())
    }
}

impl Observer for Listener<'_> {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        if progress.event == Event::BetterPlan {
            self.report(progress);
        }
        for _ in 0..BYTES_PER_TICK {
            let Some(byte) = self.board.read() else { break };
            if self.line.decoder.take(byte) {
                self.line.receive(Some(&mut self.running), self.board);
            }
        }
        if self.running.cancelled { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

fn send(board: &mut dyn Board, header: Header, reply: &Reply) {
    board.replying(reply);
    transmit(board, header, reply);
}

/// Not inlined, so that its buffers are on the stack only while it runs.
#[inline(never)]
fn transmit(board: &mut dyn Board, header: Header, reply: &Reply) {
    if let Ok(frame) = encode(header, reply, &mut [0; MAX_FRAME]) {
        board.write(frame);
    }
}
