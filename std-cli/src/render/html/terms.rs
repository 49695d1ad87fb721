//! The model's terms in a client's words.

use crate::result::Objective;

/// What a customer's distance is called.
pub fn name(objective: Objective, alpha: usize) -> String {
    match (objective, alpha) {
        (Objective::Next, _) => "Nearest site and on to the next".into(),
        (_, 1) => "Nearest site".into(),
        (Objective::Neighbor, _) => format!("Farthest of the {alpha} nearest"),
        (Objective::Closest, _) => format!("{alpha} nearest sites, summed"),
    }
}

/// What follows "a customer's".
pub fn distance(objective: Objective, alpha: usize) -> String {
    match (objective, alpha) {
        (Objective::Next, _) => "distance to its nearest site and on to the next".into(),
        (_, 1) => "distance to its nearest site".into(),
        (Objective::Neighbor, _) => {
            format!("distance to the farthest of its {alpha} nearest sites")
        }
        (Objective::Closest, _) => format!("summed distance to its {alpha} nearest sites"),
    }
}

/// The sentence that defines the radius.
pub fn radius(objective: Objective, alpha: usize) -> String {
    format!("The radius is the worst-off customer's {}.", distance(objective, alpha))
}
