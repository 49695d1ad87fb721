//! The `bounds` command.

use alphacenter_tests::{Folder, assert_fields};
use serde_json::json;

use crate::examples::{ISLANDS, road, scattered};

const KEYS: [&str; 8] = ["f1", "f2", "f3", "f3v", "lifted_f1", "lifted_f3", "lifted_f3v", "cover"];

#[test]
fn three_points_on_a_line_have_the_papers_bounds_in_the_inputs_units() {
    let folder =
        Folder::with("line.csv", "customer,A,B,C\na,0,0.3,0.6\nb,0.3,0,0.3\nc,0.6,0.3,0\n");
    let expected = json!({
        "f1": 0.6, "f2": 0.6, "f3": 0.4, "f3v": 0.6,
        "lifted_f1": 0.6, "lifted_f3": 0.6, "lifted_f3v": 0.6, "cover": 0.6,
        "infeasible": false, "left_out": {},
    });
    assert_fields(&folder.json("bounds line.csv -p 2"), expected);
    folder
        .run("bounds line.csv -p 2")
        .exits(0)
        .prints("Lifted F3-V: 0.6 (lifting and FASC-V agree)");
}

#[test]
fn side_conditions_that_leave_one_plan_make_the_strong_bounds_its_radius() {
    let bounds = road().json("bounds road.csv -p 2 --keep A --exclude B,C,D");
    for key in KEYS {
        assert_eq!(bounds[key], 11, "{key}");
    }
}

#[test]
fn formulations_that_are_too_large_are_left_out_and_the_rest_printed() {
    let bounds =
        Folder::with("points.tsp", scattered(30)).json("bounds points.tsp -p 10 --alpha 8");
    for key in KEYS {
        let is_small = ["f1", "f2", "cover"].contains(&key);
        assert_eq!(bounds[key].is_number(), is_small, "{key}");
        let why = bounds["left_out"][key].as_str();
        assert_eq!(why.is_some_and(|why| why.starts_with("too large")), !is_small, "{key}");
    }
}

#[test]
fn bounds_not_reached_in_time_are_null_with_the_reason() {
    let bounds = road().json("bounds road.csv -p 3 --time-limit 0");
    for key in &KEYS[..7] {
        assert!(bounds[key].is_null(), "{key}");
        assert_eq!(bounds["left_out"][key], "the time limit was reached");
    }
}

#[test]
fn an_infeasible_lp_means_no_plan_and_a_senseless_problem_is_refused() {
    let folder = Folder::with("islands.csv", ISLANDS);
    let bounds = folder.run("bounds islands.csv -p 3 --json").exits(3).json();
    assert_fields(&bounds, json!({"infeasible": true, "f1": null, "lifted_f3v": null}));
    folder.run("bounds islands.csv -p 1").refuses("alpha is 2, but p is only 1");
}
