//! A short line for each request and reply. Chunks and their receipts need `DEFMT_LOG=debug`.
//!
//! The logger holds off interrupts, so a long line would cost a real UART bytes.

use alphacenter_core::link::{Change, Reply, Request};
use defmt::{debug, info, warn};

/// The most sites named in a line.
const SITES_SHOWN: usize = 8;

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
        _ => info!("another request"),
    }
}

fn change(verb: defmt::Str, change: &Change) {
    let shown = &change.sites[..change.sites.len().min(SITES_SHOWN)];
    let more = if shown.len() < change.sites.len() { " and more" } else { "" };
    info!("sites {=istr}: {=[?]}{=str}, moves {}", verb, shown, more, change.max_moves);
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
        Reply::Outcome(outcome) => info!(
            "{}: radius {}, bound {=u64}, work {=u64}, stop {}",
            outcome.status, outcome.radius, outcome.lower_bound, outcome.counts.work, outcome.stop
        ),
        _ => info!("another reply"),
    }
}
