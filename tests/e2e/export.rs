//! Exported models, as HiGHS reads them.

use alphacenter_tests::{Folder, generate};
use serde_json::Value;

use crate::examples::{ISLANDS, ROAD, road, scattered};
use crate::highs::highs;

/// IDs that mean something in a model file, and some missing routes.
const AWKWARD: &str = "\
customer,End,\"a\nb\",z,<= 3,\\é,*
Bounds,0.5,2.25,,7,3.125,9
ENDATA,4,,1.75,2,8,3
e1,6,3,5.5,,1,2.5
-1,,7,2,4.75,6,0
";

#[track_caller]
fn assert_close(found: &Value, expected: &Value, context: &str) {
    let is_close = match (found.as_f64(), expected.as_f64()) {
        (Some(found), Some(expected)) => (found - expected).abs() <= 1e-5 * expected.max(1.0),
        _ => found.is_null() && expected.is_null(),
    };
    assert!(is_close, "{context}: HiGHS finds {found}, and we {expected}");
}

/// Exports every variant in both formats, and compares HiGHS with `solve` and `bounds`.
fn check(input: &str, sites: usize, flags: &str) {
    let folder = Folder::with("input", input);
    let ours = |command| folder.run(&format!("{command} input {flags} --json")).json();
    let (solved, bounds) = (ours("solve"), ours("bounds"));
    let mut models = Vec::new();
    for formulation in ["f1", "f2", "f3", "f3v"] {
        let options = ["", "--only-y-binary", "--closest-assignment"];
        for option in &options[..if formulation.starts_with("f3") { 3 } else { 2 }] {
            for format in ["lp", "mps"] {
                let file = format!("{formulation}{option}.{format}");
                folder
                    .run(&format!(
                        "export input {flags} --formulation {formulation} {option} --out {file}"
                    ))
                    .exits(0);
                models.push((file, formulation, *option));
            }
        }
    }
    let files: Vec<_> = models.iter().map(|model| model.0.clone()).collect();
    let results = highs(&folder, &files);
    for (file, formulation, option) in models {
        let (found, context) = (&results[&file], format!("{file} {flags}"));
        assert_close(&found["optimum"], &solved["objective"], &context);
        if option == "--closest-assignment" {
            let plain = &results[format!("{formulation}.lp")];
            assert!(
                found["rows"].as_u64() > plain["rows"].as_u64() || solved["objective"].is_null(),
                "{context}"
            );
        } else {
            assert_close(&found["lp"], &bounds[formulation], &context);
        }
        assert_eq!(found["integers"] == sites, option == "--only-y-binary", "{context}");
    }
}

#[test]
fn highs_finds_our_optimum_and_our_lp_bound() {
    for alpha in 1..=3 {
        check(&generate::points(7, alpha), 7, &format!("-p 3 --alpha {alpha}"));
    }
}

#[test]
fn highs_sees_side_conditions_missing_routes_and_any_ids() {
    check(ROAD, 5, "-p 3 --keep A --exclude C");
    check(AWKWARD, 6, "-p 3");
}

#[test]
fn highs_finds_no_plan_where_there_is_none() {
    check(ISLANDS, 4, "-p 3");
    check(ISLANDS, 4, "-p 2 --exclude C,D");
}

#[test]
fn a_refusal_names_its_cause_and_leaves_the_old_file() {
    let folder = road();
    folder.write("model.lp", "old");
    folder.write("big.tsp", scattered(400));
    for (arguments, cause) in [
        ("big.tsp -p 9 --formulation f3 --out model.lp", "F3 is too large: up to 1.9e8"),
        ("road.csv -p 3 --formulation f1 --closest-assignment --out model.lp", "only F3 and F3-V"),
        ("road.csv -p 9 --formulation f1 --out model.lp", "only 5 sites"),
        ("road.csv -p 3 --formulation f1 --out model.txt", "must end in .lp or .mps"),
    ] {
        folder.run(&format!("export {arguments}")).refuses(cause);
    }
    assert_eq!(folder.read("model.lp"), "old");
    assert_eq!(folder.files(), ["big.tsp", "model.lp", "road.csv"]);
}
