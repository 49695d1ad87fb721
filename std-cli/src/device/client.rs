//! One request at a time over a byte stream that may lose or damage frames.
//!
//! The device carries out a request at most once, so after any loss the client sends the same
//! frame again.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use alphacenter_core::Radius;
use alphacenter_core::link::{
    Decoder, Description, DeviceStatus, Fault, Frame, Header, MAX_FRAME, Outcome, Reply, Request,
    State, encode,
};

/// How long a cancelled run has to report, in resend intervals.
const CANCEL_INTERVALS: u32 = 6;

/// The pause before a frame is sent again after damage, as a ratio of the resend interval. It keeps
/// one burst of noise from causing a burst of frames.
const DAMAGE_PAUSE_RATIO: f64 = 0.01;

/// A byte stream whose reads and writes time out after about [`POLL`](super::POLL).
pub trait Wire: Read + Write {}

impl<W: Read + Write> Wire for W {}

/// When a client stops waiting.
#[derive(Clone, Debug)]
pub struct Patience {
    /// How long to wait for each answer.
    pub answer: Duration,
    /// The silence after which a frame is sent again.
    pub resend: Duration,
    /// Set by Ctrl-C.
    pub interrupted: Arc<AtomicBool>,
}

impl Patience {
    /// Waits this long for each answer, on a fast wire.
    pub fn new(answer: Duration) -> Self {
        Self { answer, resend: Duration::from_millis(500), interrupted: Arc::default() }
    }

    /// Allows for the time that the longest frame takes, at ten bits a byte.
    pub fn at_baud(mut self, baud: u32) -> Self {
        self.resend += Duration::from_secs(10 * MAX_FRAME as u64) / baud;
        self
    }
}

/// Why a request got no useful answer.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each variant's message is its documentation")]
pub enum LinkError {
    #[error("the device did not answer within {0:?}; check its power, firmware and connection")]
    Silent(Duration),
    #[error("the device did not answer within {0:?}, and frames were damaged; check the baud rate")]
    Garbled(Duration),
    #[error("the device was still working after {0:?}; raise --time-limit")]
    Slow(Duration),
    #[error("interrupted")]
    Interrupted,
    #[error("the device was reset, and has lost what was loaded")]
    Reset,
    #[error("the device refused: {0}")]
    Refused(Fault),
    #[error(
        "the device's firmware is from a release that keeps no state; build and flash it again"
    )]
    Outdated,
    #[error("the device could not store its plan and failures, so a reset would lose the change")]
    Unsaved,
    #[error("the device's answer does not fit the request")]
    Unexpected,
    #[error("lost the device")]
    Lost(#[from] io::Error),
}

/// A session with a device.
pub struct Client {
    wire: Box<dyn Wire>,
    patience: Patience,
    decoder: Decoder,
    frames: VecDeque<Frame<Reply>>,
    header: Header,
    /// Whether the device has answered in this session. Until then it may be starting up.
    is_open: bool,
}

/// What a frame means for the request in flight.
#[allow(clippy::large_enum_variant, reason = "it lives for one turn of a loop")]
enum Event {
    Answer(Reply),
    /// The answer is still to come.
    Notice(Reply),
    Damage,
    Nothing,
}

impl Client {
    /// Opens a new session, which ends any run that an earlier host left behind.
    pub fn open(wire: Box<dyn Wire>, patience: Patience) -> Result<Self, LinkError> {
        let mut client = Self::new(wire, patience);
        client.take_over().map(|_| client)
    }

    /// A client that has said nothing yet. Go on with [`Self::attach`] or [`Self::take_over`].
    pub fn new(wire: Box<dyn Wire>, patience: Patience) -> Self {
        let (decoder, frames, header) = Default::default();
        Self { wire, patience, decoder, frames, header, is_open: false }
    }

    /// Opens a new session, and lets any run go on.
    pub fn attach(&mut self) -> Result<Description, LinkError> {
        match self.new_session(&Request::Attach) {
            Err(LinkError::Refused(Fault::Malformed)) => Err(LinkError::Outdated),
            other => other,
        }
    }

    /// Opens a new session, and ends any run.
    pub fn take_over(&mut self) -> Result<Description, LinkError> {
        self.new_session(&Request::Describe)
    }

    fn new_session(&mut self, request: &Request) -> Result<Description, LinkError> {
        self.header = Header { session: fastrand::u32(1..), sequence: 0 };
        self.description(request).inspect(|_| self.is_open = true)
    }

    /// The device's limits.
    pub fn describe(&mut self) -> Result<Description, LinkError> {
        self.description(&Request::Describe)
    }

    fn description(&mut self, request: &Request) -> Result<Description, LinkError> {
        match self.ask(request)? {
            Reply::Description(description) => Ok(description),
            _ => Err(LinkError::Unexpected),
        }
    }

    /// Makes a request that is answered with the status.
    pub fn status(&mut self, request: &Request) -> Result<DeviceStatus, LinkError> {
        match self.ask(request)? {
            Reply::Status(status) => Ok(status),
            _ => Err(LinkError::Unexpected),
        }
    }

    /// Brings back what a trial set aside, even after an interrupt.
    pub fn end_trial(&mut self) -> Result<(), LinkError> {
        self.header.sequence = self.header.sequence.wrapping_add(1);
        self.exchange(&Request::EndTrial, true, &mut |_| ()).map(drop)
    }

    /// Makes a request that is answered with the state.
    pub fn state(&mut self, request: &Request) -> Result<State, LinkError> {
        match self.ask(request)? {
            Reply::State(state) => Ok(state),
            _ => Err(LinkError::Unexpected),
        }
    }

    /// Solves or repairs. `better` receives the radius and bound of each better plan. At the time
    /// limit or an interrupt the run is cancelled, and its outcome says so.
    pub fn run(
        &mut self,
        request: &Request,
        better: &mut dyn FnMut(Radius, Radius),
    ) -> Result<Outcome, LinkError> {
        let reply = self.follow(request, &mut |notice| {
            if let Reply::Better { radius, lower_bound, .. } = notice {
                better(Radius(radius), Radius(lower_bound));
            }
        });
        match reply? {
            Reply::Outcome(outcome) => Ok(outcome),
            Reply::Unsaved(_) => Err(LinkError::Unsaved),
            _ => Err(LinkError::Unexpected),
        }
    }

    /// Makes a request that runs the solver, and passes on what comes before the answer.
    pub(super) fn follow(
        &mut self,
        request: &Request,
        notice: &mut dyn FnMut(Reply),
    ) -> Result<Reply, LinkError> {
        self.advance()?;
        match self.exchange(request, false, notice) {
            Err(error @ (LinkError::Lost(_) | LinkError::Reset | LinkError::Refused(_))) => {
                Err(error)
            }
            Err(error) => self.exchange(&Request::Cancel, true, notice).or(Err(error)),
            answer => answer,
        }
    }

    /// Makes a request that runs no solver. A refusal is an error.
    pub fn ask(&mut self, request: &Request) -> Result<Reply, LinkError> {
        self.advance()?;
        self.exchange(request, false, &mut |_| ())
    }

    fn advance(&mut self) -> Result<(), LinkError> {
        self.header.sequence = self.header.sequence.wrapping_add(1);
        self.check_interrupt()
    }

    fn check_interrupt(&self) -> Result<(), LinkError> {
        let interrupted = self.patience.interrupted.load(Ordering::Relaxed);
        if interrupted { Err(LinkError::Interrupted) } else { Ok(()) }
    }

    /// Sends `request` under the current header until it is answered. If it `is_last`, it gets a
    /// short time and is not interrupted.
    fn exchange(
        &mut self,
        request: &Request,
        is_last: bool,
        notice: &mut dyn FnMut(Reply),
    ) -> Result<Reply, LinkError> {
        let Patience { answer, resend, .. } = self.patience;
        let limit = if is_last { resend * CANCEL_INTERVALS } else { answer };
        let started = Instant::now();
        let (mut due, mut alive, mut damaged) = (started, None, false);
        loop {
            if Instant::now() >= due {
                self.send(request)?;
                due = Instant::now() + resend;
            }
            match self.receive()?.map_or(Ok(Event::Nothing), |frame| self.interpret(frame))? {
                Event::Answer(reply) => return Ok(reply),
                Event::Notice(reply) => {
                    notice(reply);
                    alive = Some(Instant::now());
                    // A better plan does not show that a cancellation arrived.
                    due = if is_last { due } else { Instant::now() + resend };
                }
                Event::Damage => {
                    (due, damaged) =
                        (due.min(Instant::now() + resend.mul_f64(DAMAGE_PAUSE_RATIO)), true)
                }
                Event::Nothing => {}
            }
            if !is_last {
                self.check_interrupt()?;
            }
            if started.elapsed() >= limit {
                return Err(match alive {
                    Some(heard) if heard.elapsed() < resend * CANCEL_INTERVALS => {
                        LinkError::Slow(limit)
                    }
                    None if damaged => LinkError::Garbled(limit),
                    _ => LinkError::Silent(limit),
                });
            }
        }
    }

    fn interpret(&self, (header, reply): Frame<Reply>) -> Result<Event, LinkError> {
        Ok(match reply {
            Ok(Reply::Started) if self.is_open => return Err(LinkError::Reset),
            // What was sent before the device started is lost.
            Ok(Reply::Started) => Event::Damage,
            Ok(Reply::Refused(Fault::Damaged | Fault::Oversized))
            | Err(Fault::Damaged | Fault::Oversized) => Event::Damage,
            Err(fault @ Fault::WrongProtocol) => return Err(LinkError::Refused(fault)),
            _ if header != self.header => Event::Nothing,
            // A newer device may have notices that this release does not know.
            Err(_) => Event::Nothing,
            Ok(Reply::Refused(Fault::Busy)) => Event::Notice(Reply::Working),
            Ok(notice @ (Reply::Working | Reply::Better { .. } | Reply::Piece(_))) => {
                Event::Notice(notice)
            }
            Ok(Reply::Refused(Fault::UnknownSession)) => return Err(LinkError::Reset),
            Ok(Reply::Refused(fault)) => return Err(LinkError::Refused(fault)),
            Ok(reply) => Event::Answer(reply),
        })
    }

    fn send(&mut self, request: &Request) -> Result<(), LinkError> {
        let mut buffer = [0; MAX_FRAME];
        let mut rest = encode(self.header, request, &mut buffer).map_err(LinkError::Refused)?;
        let started = Instant::now();
        // A frame that the wire will not take counts as lost.
        while !rest.is_empty() && started.elapsed() < self.patience.resend {
            rest = &rest[unless_idle(self.wire.write(rest))?..];
        }
        Ok(())
    }

    /// The next frame, if one is complete after at most one read.
    fn receive(&mut self) -> Result<Option<Frame<Reply>>, LinkError> {
        if self.frames.is_empty() {
            let mut bytes = [0; MAX_FRAME];
            let count = unless_idle(self.wire.read(&mut bytes))?;
            self.frames.extend(bytes[..count].iter().filter_map(|&byte| self.decoder.push(byte)));
        }
        Ok(self.frames.pop_front())
    }
}

/// Whether `error` only means that the wire had nothing to do for now.
pub(super) fn is_idle(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

/// The bytes moved, where a timeout is none and the end of the stream is an error.
fn unless_idle(moved: io::Result<usize>) -> io::Result<usize> {
    match moved {
        Ok(0) => Err(io::Error::other("the connection closed")),
        Err(error) if is_idle(&error) => Ok(0),
        other => other,
    }
}
