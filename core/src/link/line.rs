//! The device's end of the wire: sessions, repeats and the queue.
//!
//! A request is carried out at most once. Its answer is kept, so a host that missed it only has
//! to send the same frame again. A request that only reads is answered afresh.

use super::controller::Answer;
use super::frame::encode_into;
use super::{Board, Controller, Decoder, Fault, Header, Health, MAX_FRAME, Reply, Request};

/// Holds the frame of any notice: `Started`, `Better` or `Piece`.
const NOTICE_FRAME: usize = 320;

/// All of a server but the controller, so that it can be used while the controller works.
#[derive(Default)]
pub(super) struct Line {
    decoder: Decoder,
    /// The newest request taken on.
    newest: Option<Header>,
    pub running: Option<Job>,
    /// A request to carry out next.
    pub waiting: Option<(Job, Request)>,
    /// The last two answers, since two requests can be under way, and which is the older.
    answers: [Option<(Header, Reply)>; 2],
    oldest: usize,
    /// What the board measured during the last request.
    pub longest_gap: Option<u64>,
}

/// A request that has been taken on. One that arose on the device has the default header.
#[derive(Clone, Copy, Default)]
pub(super) struct Job {
    pub header: Header,
    pub opens_session: bool,
    pub cancelled: bool,
}

/// What to say to a request as it arrives.
enum Response {
    Nothing,
    Working,
    /// The kept answer in this place.
    Repeat(usize),
    AtOnce(Answer),
}

impl Line {
    /// Takes one byte from the board, if it has one, and deals with any frame that it ends.
    #[inline]
    pub fn listen(&mut self, controller: &Controller<'_>, board: &mut dyn Board) -> bool {
        let Some(byte) = board.read() else { return false };
        if self.decoder.take(byte) {
            let (header, response) = self.receive(controller.is_in_trial());
            self.respond(header, response, controller, board);
        }
        true
    }

    /// The host must open a new session before its next request.
    pub fn close_session(&mut self) {
        self.newest = None;
    }

    #[inline(never)]
    fn receive(&mut self, is_in_trial: bool) -> (Header, Result<Response, Fault>) {
        let frame = self.decoder.finish();
        let response = match frame {
            (_, Err(fault @ (Fault::Damaged | Fault::Oversized))) => Err(fault),
            // Only devices send whole frames in session 0. Answering our own echo would never end.
            (Header { session: 0, .. }, _) => Ok(Response::Nothing),
            (_, Err(fault)) => Err(fault),
            (header, Ok(ref request)) => match self.recognise(header, request) {
                Some(response) => Ok(response),
                None => self.admit(header, request, is_in_trial),
            },
        };
        (frame.0, response)
    }

    /// The response to a frame whose request has been taken on before.
    fn recognise(&mut self, header: Header, request: &Request) -> Option<Response> {
        let waiting = self.waiting.as_mut().map(|(job, _)| job);
        if let Some(job) = self.running.iter_mut().chain(waiting).find(|job| job.header == header) {
            job.cancelled |= matches!(request, Request::Cancel);
            return Some(Response::Working);
        }
        let is_its = |kept: &Option<(Header, _)>| kept.as_ref().is_some_and(|it| it.0 == header);
        self.answers.iter().position(is_its).map(Response::Repeat)
    }

    fn admit(
        &mut self,
        header: Header,
        request: &Request,
        is_in_trial: bool,
    ) -> Result<Response, Fault> {
        let Some(newest) = self.newest.filter(|newest| newest.session == header.session) else {
            return self.open_session(header, request, is_in_trial);
        };
        let is_new = header.sequence.wrapping_sub(newest.sequence).cast_signed() > 0;
        let answer = match request {
            Request::Attach => Answer::Description,
            Request::ReadStatus => Answer::Status,
            Request::PeekState => Answer::State,
            Request::Cancel => return Err(Fault::NothingToCancel),
            _ if !is_new => return Err(Fault::Stale),
            _ if self.waiting.is_some() => return Err(Fault::Busy),
            _ => return Ok(self.queue(Job { header, ..Job::default() }, request)),
        };
        self.newest = Some(if is_new { header } else { newest });
        Ok(Response::AtOnce(answer))
    }

    fn open_session(
        &mut self,
        header: Header,
        request: &Request,
        is_in_trial: bool,
    ) -> Result<Response, Fault> {
        match request {
            Request::Attach if !is_in_trial => {
                // The new host must not find itself in the last one's trial.
                if matches!(self.waiting, Some((_, Request::BeginTrial))) {
                    self.waiting = None;
                }
                self.newest = Some(header);
                Ok(Response::AtOnce(Answer::Description))
            }
            // The host that asked for the run is gone.
            Request::Describe | Request::Attach => {
                self.running.iter_mut().for_each(|running| running.cancelled = true);
                Ok(self.queue(Job { header, opens_session: true, cancelled: false }, request))
            }
            _ => Err(Fault::UnknownSession),
        }
    }

    #[inline(never)]
    fn queue(&mut self, job: Job, request: &Request) -> Response {
        (self.newest, self.waiting) = (Some(job.header), Some((job, request.clone())));
        if self.running.is_some() { Response::Working } else { Response::Nothing }
    }

    #[inline(never)]
    fn respond(
        &self,
        header: Header,
        response: Result<Response, Fault>,
        controller: &Controller<'_>,
        board: &mut dyn Board,
    ) {
        let mut reply = match response {
            Ok(Response::Nothing) => return,
            Ok(Response::Repeat(place)) => {
                return self.answers[place].iter().for_each(|it| transmit(board, header, &it.1));
            }
            Ok(Response::Working) => Reply::Working,
            Ok(Response::AtOnce(answer)) => controller.reply(answer),
            Err(fault) => Reply::Refused(fault),
        };
        self.complete(&mut reply, board);
        board.replying(&reply);
        transmit(board, header, &reply);
    }

    /// Adds to a state or a status what only the board and the line know.
    pub fn complete(&self, reply: &mut Reply, board: &mut dyn Board) {
        match reply {
            Reply::State(state) => state.heap_used_bytes = board.heap_used(),
            Reply::Status(status) => {
                status.busy = self.running.is_some();
                status.health = Health {
                    reset_reason: board.reset_reason(),
                    clock_fell_back: board.clock_fell_back(),
                    longest_gap: self.longest_gap,
                };
            }
            _ => {}
        }
    }

    /// Sends the answer to a request, and keeps it.
    pub fn answer(&mut self, header: Header, reply: Reply, board: &mut dyn Board) {
        board.replying(&reply);
        transmit(board, header, &reply);
        self.answers[self.oldest] = Some((header, reply));
        self.oldest ^= 1;
    }
}

/// Sends a short reply that is not kept. It takes less stack than an answer does.
#[inline(never)]
pub(super) fn notify(board: &mut dyn Board, header: Header, notice: &Reply) {
    board.replying(notice);
    if let Ok(frame) = encode_into(header, notice, &mut [0; NOTICE_FRAME]) {
        board.write(frame);
    }
}

/// Not inlined, so that its buffer is on the stack only while it runs.
#[inline(never)]
fn transmit(board: &mut dyn Board, header: Header, reply: &Reply) {
    if let Ok(frame) = encode_into(header, reply, &mut [0; MAX_FRAME]) {
        board.write(frame);
    }
}
