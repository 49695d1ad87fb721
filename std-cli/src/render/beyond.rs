//! A share, and what it leaves beyond the radius, in the words of the terminal and the report.

use super::words::{counted, id, percent};
use crate::input::Length;
use crate::result::beyond::Beyond;
use crate::result::share::ServedShare;

/// ` for 90% of the demand`, or nothing if the radius is for everyone.
pub fn scope(serve: Option<ServedShare>) -> String {
    serve.map_or(String::new(), |share| format!(" for {share}"))
}

/// Whom a plan must serve.
pub fn whom(serve: Option<ServedShare>) -> String {
    serve.map_or("everyone".into(), |share| share.to_string())
}

/// `2 customers, with 3.5% of the demand`.
pub fn extent(beyond: &Beyond, serve: ServedShare) -> String {
    let (count, share) = (counted(beyond.customers, "customer"), percent(beyond.percent, 100.0));
    let short =
        if beyond.share_met { String::new() } else { format!(", so {} is not met", serve.size()) };
    if serve.is_weighted {
        format!("{count}, with {share} of the demand{short}")
    } else {
        format!("{count}, or {share}{short}")
    }
}

/// How far the worst is, and how many have no route. It is `None` if nobody is beyond the radius.
pub fn worst(beyond: &Beyond, alpha: usize, show: impl Fn(Length) -> String) -> Option<String> {
    let cut_off = (beyond.without_route > 0).then(|| {
        let verb = if beyond.without_route == 1 { "has" } else { "have" };
        let sites = if alpha == 1 { "an open site" } else { "enough open sites" };
        format!("{} {verb} no route to {sites}", counted(beyond.without_route, "customer"))
    });
    let farthest = beyond.farthest.as_ref().map(|farthest| {
        format!("customer {} is at {}", id(&farthest.customer), show(farthest.alpha_distance))
    });
    cut_off
        .into_iter()
        .chain(farthest)
        .reduce(|first, next| format!("{first}; of the rest, {next}"))
}
