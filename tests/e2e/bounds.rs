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

/// Long distances that nearly tie, on which minilp calls a feasible LP infeasible.
const NEAR_TIES: &str = "\
id,s0,s1,s2,s3,s4
c0,3,999999,4,999998,7
c1,999998,9,8,999991,8
c2,999998,9,4,7,3
c3,1000000,999993,999994,999997,999992
c4,7,8,1000000,8,999994
c5,6,999999,999999,999993,1000000
";

/// Stand-ins for no route, on which it ends above the optimum.
const STAND_INS: &str = "\
id,s0,s1,s2,s3,s4
c0,49,1000000000,56,49,39
c1,27,50,1000000000,45,58
c2,2,57,1000000000,17,14
c3,1000000000,30,7,55,36
";

#[test]
fn badly_scaled_distances_get_every_bound_and_none_above_the_optimum() {
    let cases = [(NEAR_TIES, "-p 1 --alpha 1", 999_998.0), (STAND_INS, "-p 4 --alpha 3", 137.0)];
    for (table, flags, optimum) in cases {
        let bounds = Folder::with("table.csv", table).json(&format!("bounds table.csv {flags}"));
        for key in KEYS {
            let bound = bounds[key].as_f64().unwrap();
            assert!(0.9999 * optimum < bound && bound <= optimum, "{key}: {bound}");
        }
    }
}
