//! What a planner could do about an outcome.

use serde::Serialize;

use crate::input::Length;

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Advice {
    /// There is no plan, but best effort gives one.
    BestEffort,
    /// There is none because of these customers, or those that are ignored already.
    Ignore { customers: Vec<String> },
    /// No plan can do more for this customer, and every other is far nearer.
    RemoteCustomer { customer: String, others: Length },
    /// A repair with this many moves has a smaller radius, or is the first with a plan.
    Moves { max_moves: usize, objective: Length, opened: Vec<String>, closed: Vec<String> },
    /// The standard cannot be met, since this customer is so far with every usable site open.
    Standard { customer: String, objective: Length },
}
