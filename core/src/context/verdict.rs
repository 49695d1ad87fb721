//! What a technique answers when asked for a plan within a radius.

use crate::model::Plan;

/// What one turn showed.
pub(crate) enum Verdict {
    /// A plan within the radius.
    Found(Plan),
    /// There is none.
    Refuted,
    /// Nothing yet.
    Paused,
}
