//! Advice as sentences, each with the flags that follow it.

use super::escape::printable;
use super::text::action;
use super::words::{amount, id};
use crate::input::ambiguity::command_line;
use crate::result::Outcome;
use crate::result::advice::Advice;

/// A longer list is no flag that anyone would type.
const MOST_IGNORED: usize = 12;

pub fn sentences(outcome: &Outcome) -> Vec<String> {
    outcome.advice.iter().filter_map(|advice| sentence(outcome, advice)).collect()
}

fn sentence(outcome: &Outcome, advice: &Advice) -> Option<String> {
    let amount = |length| amount(length, outcome.unit());
    Some(match advice {
        Advice::BestEffort => "`--best-effort` serves those who can be served".into(),
        Advice::Ignore { customers } => {
            format!("{} leaves out those who cannot", ignoring(customers)?)
        }
        Advice::RemoteCustomer { customer, others } => {
            let flag = ignoring(&[&outcome.ignore[..], std::slice::from_ref(customer)].concat());
            format!(
                "customer {} alone sets the radius, and no site can do more for it; every other is within {}{}",
                id(customer),
                amount(*others),
                flag.map_or(String::new(), |flag| format!("; {flag} plans for them"))
            )
        }
        Advice::Moves { max_moves, objective, opened, closed } => format!(
            "`--max-moves {max_moves}` gives a radius of {}: {}",
            amount(*objective),
            action(opened, closed).replacen("Open", "open", 1).replacen(
                "Close",
                "close",
                usize::from(opened.is_empty())
            )
        ),
        Advice::Standard { objective, .. } if outcome.serve.is_some() => format!(
            "with every usable site open the radius is {}; `--radius {objective}` can be met",
            amount(*objective)
        ),
        Advice::Standard { customer, objective } => format!(
            "customer {} is at {} with every usable site open; `--radius {objective}` can be met",
            id(customer),
            amount(*objective)
        ),
    })
}

fn ignoring(customers: &[String]) -> Option<String> {
    let quoted = |name: &String| {
        if name.contains([',', '"']) {
            format!("\"{}\"", name.replace('"', "\"\""))
        } else {
            name.clone()
        }
    };
    let list = customers.iter().map(quoted).collect::<Vec<_>>().join(",");
    let joint = if list.starts_with('-') { '=' } else { ' ' };
    (customers.len() <= MOST_IGNORED)
        .then(|| printable(&format!("`--ignore{joint}{}`", command_line([list]))))
}
