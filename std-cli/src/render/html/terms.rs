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

/// What follows "a customer's". `noun` is "distance" or "travel time".
pub fn distance(objective: Objective, alpha: usize, noun: &str) -> String {
    match (objective, alpha) {
        (Objective::Next, _) => format!("{noun} to its nearest site and on to the next"),
        (_, 1) => format!("{noun} to its nearest site"),
        (Objective::Neighbor, _) => format!("{noun} to the farthest of its {alpha} nearest sites"),
        (Objective::Closest, _) => format!("summed {noun} to its {alpha} nearest sites"),
    }
}

/// `words` must not start with an ID, whose case would change.
pub fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
