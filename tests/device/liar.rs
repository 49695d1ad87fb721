//! `compare` exits 1 when the device's answer is not the desktop's.

use alphacenter_core::link::{Outcome, Reply};
use alphacenter_core::{Status, Stop};
use alphacenter_tests::{Run, assert_fields};
use serde_json::json;

use crate::mock::{self, Fate};
use crate::support::small;

const REPAIR: &str = "--open s1,s2,s3,s4 --failed s1";

type Lie = fn(&mut Outcome);

fn compare(flags: &str, mut lie: impl FnMut(&mut Outcome) + Send) -> Run {
    mock::compare(&small(), flags, |reply| {
        if let Reply::Outcome(outcome) = reply {
            lie(outcome);
        }
        Fate::Sent
    })
}

#[test]
fn an_honest_device_is_identical() {
    let result = compare(&format!("{REPAIR} --json"), |_| ()).exits(0).json();
    assert_fields(&result, json!({"identical": true, "differences": [], "contradictions": []}));
    assert_eq!(result["device"].get("instructions"), None);
}

#[test]
fn each_difference_is_named() {
    let lies: [(&str, Lie); 11] = [
        ("plan", |outcome| outcome.open[0] = 0),
        ("radius", |outcome| outcome.radius = Some(1)),
        ("bound", |outcome| outcome.lower_bound -= 1),
        ("status", |outcome| outcome.status = Status::Feasible),
        ("stop", |outcome| outcome.stop = Some(Stop::WorkLimit)),
        ("fewest moves", |outcome| outcome.fewest_moves = false),
        ("work", |outcome| outcome.counts.work += 1),
        ("nodes", |outcome| outcome.counts.nodes += 1),
        ("pivots", |outcome| outcome.counts.pivots += 1),
        ("swaps", |outcome| outcome.counts.swaps += 1),
        ("solver memory", |outcome| outcome.counts.peak_memory += 1),
    ];
    for (name, lie) in lies {
        let result = compare(&format!("{REPAIR} --json"), lie).exits(1).json();
        assert_fields(&result, json!({"identical": false, "differences": [name]}));
    }
}

#[test]
fn an_answer_that_cannot_be_true_is_a_contradiction() {
    let lies: [(&str, Lie); 8] = [
        ("bound is above", |outcome| outcome.lower_bound += 1),
        ("radius is below", |outcome| outcome.radius = Some(1)),
        ("the desktop has a better one", |outcome| outcome.radius = Some(u64::MAX)),
        ("says that there is no plan", |outcome| outcome.status = Status::Infeasible),
        ("breaks the problem's conditions", |outcome| outcome.open[0] = 0),
        ("breaks the problem's conditions", |outcome| outcome.open.truncate(1)),
        ("does not have the radius", |outcome| outcome.open[0] = 9999),
        ("lists a site twice", |outcome| outcome.open[0] = outcome.open[1]),
    ];
    for (finding, lie) in lies {
        compare(REPAIR, lie).exits(1).prints("CONTRADICTION").prints(finding);
    }
}

#[test]
fn one_difference_fails_a_sweep() {
    let mut runs = 0;
    let run = compare("--open s1,s2,s3 --sweep", |outcome| {
        runs += 1;
        outcome.counts.work += u64::from(runs == 2);
    });
    let run = run.exits(1).prints("3 failures: 2 identical");
    run.prints("DIFFERENT when s2 fails: device and desktop differ in work.");
}

#[test]
fn other_distances_are_a_disagreement() {
    let run = mock::compare(&small(), REPAIR, |reply| {
        if let Reply::State(state) = reply {
            state.instance.iter_mut().for_each(|info| info.digest ^= 1);
        }
        Fate::Sent
    });
    run.exits(1).reports("the device's distances differ");
}
