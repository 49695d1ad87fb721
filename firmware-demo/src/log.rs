//! A short line for each request and reply. Chunks, their receipts and the pieces of a certificate
//! need `DEFMT_LOG=debug`.
//!
//! The logger holds off interrupts, so a long line would cost a real UART bytes.

use alphacenter_core::link::{Change, Outcome, Reply, Request, ResetReason, StoreError};
use defmt::{debug, info, warn};

/// The most sites named in a line.
const SITES_SHOWN: usize = 8;

pub fn boot(reason: ResetReason, clock_fell_back: bool) {
    info!("reset: {}", reason);
    if clock_fell_back {
        warn!("the crystal did not start");
    }
}

pub fn store_error(error: &StoreError) {
    warn!("flash: {}", error);
}

pub fn request(request: &Request) {
    match request {
        Request::Describe => info!("describe"),
        Request::ReadState => info!("read the state"),
        Request::BeginMatrix { customers, sites, .. } => {
            info!("load a matrix of {=u16} customers and {=u16} sites", customers, sites);
        }
        Request::BeginPoints { customers, .. } => {
            info!("load points for {=u16} customers", customers)
        }
        Request::Cells { offset, cells } => debug!("{=usize} cells at {=u32}", cells.len(), offset),
        Request::Points { offset, points } => {
            debug!("{=usize} points at {=u32}", points.len(), offset);
        }
        Request::FinishLoad => info!("finish the load"),
        Request::UseBaked => info!("use the baked instance"),
        Request::SetPlan(setup) => {
            info!("set the plan: p {=u16}, alpha {=u16}", setup.p, setup.alpha)
        }
        Request::Solve(_) => info!("solve"),
        Request::SiteFailed(sites) => change(defmt::intern!("failed"), sites),
        Request::SiteRestored(sites) => change(defmt::intern!("restored"), sites),
        Request::Cancel => info!("cancel"),
        Request::Attach => info!("attach"),
        Request::ReadStatus => info!("read the status"),
        Request::PeekState => info!("peek at the state"),
        Request::Repair(order) => {
            let ((failed, more_failed), (restored, more_restored)) =
                (shorten(&order.failed), shorten(&order.restored));
            info!(
                "repair: failed {=[?]}{=str}, restored {=[?]}{=str}, moves {}",
                failed, more_failed, restored, more_restored, order.max_moves
            );
        }
        Request::Resume => info!("resume from the flash"),
        Request::Certify(order) => info!("certify from piece {=u32}", order.first_piece),
        Request::BeginTrial => info!("begin a trial"),
        Request::EndTrial => info!("end the trial"),
        _ => info!("another request"),
    }
}

fn change(verb: defmt::Str, change: &Change) {
    let (shown, more) = shorten(&change.sites);
    info!("sites {=istr}: {=[?]}{=str}, moves {}", verb, shown, more, change.max_moves);
}

/// The sites to name, and the words to put after them.
fn shorten(sites: &[u16]) -> (&[u16], &'static str) {
    let shown = &sites[..sites.len().min(SITES_SHOWN)];
    (shown, if shown.len() < sites.len() { " and more" } else { "" })
}

pub fn reply(reply: &Reply) {
    match reply {
        Reply::Refused(fault) => warn!("refused: {}", fault),
        Reply::Started => info!("started"),
        Reply::Description(_) => info!("described"),
        Reply::State(state) => info!("state: heap used {}", state.heap_used_bytes),
        Reply::Accepted => debug!("accepted"),
        Reply::Working => debug!("working"),
        Reply::Better { radius, lower_bound, .. } => {
            info!("better plan: radius {=u64}, bound {=u64}", radius, lower_bound);
        }
        Reply::Outcome(result) => outcome(result),
        Reply::Unsaved(result) => {
            outcome(result);
            warn!("the plan is not stored");
        }
        Reply::Status(status) => {
            info!("status: storage {}, proven {=bool}", status.storage, status.is_proven());
        }
        Reply::Piece(piece) => debug!("piece {=u32}", piece.number),
        Reply::Certified(end) => {
            info!("certified: bound {=u64} in {=u32} pieces", end.lower_bound, end.pieces);
        }
        _ => info!("another reply"),
    }
}

fn outcome(outcome: &Outcome) {
    info!(
        "{}: radius {}, bound {=u64}, work {=u64}, stop {}",
        outcome.status, outcome.radius, outcome.lower_bound, outcome.counts.work, outcome.stop
    );
}
