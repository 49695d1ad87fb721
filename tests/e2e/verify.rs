//! Certificates and `verify`.

use alphacenter_tests::Folder;
use serde_json::{Value, json};

use crate::examples::{CORNERS, ISLANDS, road, scattered};

const SAVE: &str = "--out plan.json --certificate plan.proof";
const CHECK: &str = "--plan plan.json --certificate plan.proof";

/// Replaces fields of the saved plan.
fn alter(folder: &Folder, fields: Value) {
    let mut plan: Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
    fields.as_object().unwrap().iter().for_each(|(name, value)| plan[name] = value.clone());
    folder.write("plan.json", plan.to_string());
}

#[test]
fn a_solve_and_a_repair_are_confirmed() {
    let folder = road();
    folder.run(&format!("solve road.csv -p 3 {SAVE}")).exits(0);
    folder
        .run(&format!("verify road.csv {CHECK} --cross-check"))
        .exits(0)
        .prints("so this one is optimal")
        .prints("Cross-check: confirmed");
    folder.run("verify road.csv --plan plan.json").exits(0).prints("the bound was not checked");
    for moves in ["0", "1", "any"] {
        folder
            .run(&format!(
                "repair road.csv --open A,C,E --keep A --failed A --max-moves {moves} {SAVE}"
            ))
            .exits(0);
        let findings = folder.json(&format!("verify road.csv {CHECK} --cross-check"));
        assert!(
            findings["checks"]
                .as_array()
                .unwrap()
                .iter()
                .all(|check| check["result"] == "confirmed"),
            "{findings}"
        );
    }
}

#[test]
fn infeasibility_is_certified() {
    let folder = Folder::with("in.csv", ISLANDS);
    for command in ["solve in.csv -p 3", "repair in.csv --open A,B,C,D --failed A,B,C"] {
        folder.run(&format!("{command} {SAVE}")).exits(3);
        folder
            .run(&format!("verify in.csv {CHECK} --cross-check"))
            .exits(0)
            .prints("proves that there is no plan");
    }
}

#[test]
fn a_stopped_run_certifies_its_bound_and_no_more() {
    let folder = Folder::with("in.tsp", scattered(200));
    let result = folder.json(&format!("solve in.tsp -p 25 --work-limit 100000000 {SAVE}"));
    assert_eq!(result["status"], "feasible");
    folder
        .run(&format!("verify in.tsp {CHECK}"))
        .exits(0)
        .prints(&format!("no plan is below {}\n", result["lower_bound"]));
    alter(&folder, json!({ "status": "optimal" }));
    folder.run(&format!("verify in.tsp {CHECK}")).exits(1).prints("the certificate only proves");
}

#[test]
fn each_false_claim_is_named() {
    let worse = json!({ "open": ["A", "B", "C"], "objective": 13, "lower_bound": 13 });
    let cases = [
        (json!({ "objective": 1 }), "Radius:      FAILED: the file says 1,"),
        (json!({ "p": 4 }), "p is 4, but the plan opens 3"),
        (json!({ "open": ["A", "B", "C"], "keep": ["E"] }), "kept but not open: E"),
        (json!({ "open": ["A", "B", "C"], "failed": ["B"] }), "excluded or failed, but open: B"),
        (
            json!({ "open": ["A", "B", "C"], "move_limit": { "sites": ["D", "E"], "max_moves": 1 } }),
            "the plan closes 2",
        ),
        (json!({ "alpha": 1 }), "it is for another p, alpha or side condition"),
        (json!({ "lower_bound": 99 }), "its own plan shows otherwise"),
        (json!({ "status": "infeasible" }), "that there is no plan"),
        (worse.clone(), "that its plan is optimal, but the certificate only proves"),
        (worse, "but the paper's method finds a plan of radius"),
    ];
    for (fields, cause) in cases {
        let folder = road();
        folder.run(&format!("solve road.csv -p 3 {SAVE}")).exits(0);
        alter(&folder, fields);
        folder.run(&format!("verify road.csv {CHECK} --cross-check")).exits(1).prints(cause);
    }
}

#[test]
fn each_false_field_of_a_repair_is_named() {
    let limit = json!({ "sites": ["A"], "max_moves": 1 });
    let far = json!([{ "site": "A", "distance": 0 }, { "site": "B", "distance": 3 }]);
    let cases = [
        (json!({ "previous": ["A", "B", "E"] }), "sites, by the previous plan, should be 'A', 'B'"),
        (json!({ "move_limit": limit }), "sites, by the previous plan, should be 'A', 'C'"),
        (json!({ "opened": ["A"] }), "Changes:     FAILED: opened should be"),
        (json!({ "closed": ["A", "C"] }), "Changes:     FAILED: closed should be"),
        (json!({ "unserved": ["west"] }), "unserved should be none, not 'west'"),
        (json!({ "worst": { "customer": "nobody" } }), "is no customer"),
        (json!({ "worst": { "customer": "middle", "sites": far } }), "Worst off:   FAILED"),
        (json!({ "worst": null }), "the file names none"),
        (json!({ "resolution": 0.01 }), "the file has the resolution 0.01, but the input 0.1"),
        (json!({ "rounded": true }), "rounded is true"),
        (json!({ "metric": "euclidean" }), "but should be \"matrix\""),
        (json!({ "rounding_error": 2 }), "rounding_error should be null"),
    ];
    let folder = road();
    for (fields, cause) in cases {
        folder
            .run(&format!("repair road.csv --open A,C,E --failed E --max-moves 1 {SAVE}"))
            .exits(0);
        alter(&folder, fields);
        folder.run("verify road.csv --plan plan.json").exits(1).prints(cause);
    }
}

#[test]
fn the_worst_customer_must_have_its_own_sites() {
    let folder = road();
    let mut worst = folder.json(&format!("solve road.csv -p 2 {SAVE}"))["worst"].take();
    worst["sites"][0]["distance"] = 1.into();
    alter(&folder, json!({ "worst": worst }));
    folder.run("verify road.csv --plan plan.json").exits(1).prints("not the sites and distances");
}

#[test]
fn a_false_row_of_the_what_if_table_is_named() {
    let folder = road();
    for field in ["/objective", "/unserved", "/hardest_hit", "/replacement/objective"] {
        let mut rows =
            folder.json("evaluate road.csv --open A,C,E --out plan.json")["what_if"].take();
        *rows[0].pointer_mut(field).unwrap() = 99.into();
        alter(&folder, json!({ "what_if": rows }));
        folder.run("verify road.csv --plan plan.json").exits(1).prints("What-if:     FAILED");
    }
}

#[test]
fn a_script_learns_what_is_proven_and_what_is_unchecked() {
    let folder = road();
    folder.run(&format!("solve road.csv -p 3 {SAVE}")).exits(0);
    let is_unchecked = |findings: &Value, field: &str| {
        findings["unchecked"].as_array().unwrap().contains(&field.into())
    };
    let with = folder.json(&format!("verify road.csv {CHECK}"));
    let without = folder.json("verify road.csv --plan plan.json");
    assert_eq!([&with["proven_optimal"], &without["proven_optimal"]], [true, false]);
    assert!(is_unchecked(&with, "statistics") && !is_unchecked(&with, "status"));
    assert!(is_unchecked(&without, "status") && !is_unchecked(&without, "worst"));
}

#[test]
fn a_certificate_that_is_cut_off_or_for_other_distances_is_refused() {
    let folder = road();
    folder.run(&format!("solve road.csv -p 3 {SAVE}")).exits(0);
    folder.write("other.csv", folder.read("road.csv").replace(",11", ",12"));
    folder.run(&format!("verify other.csv {CHECK}")).exits(1).prints("it is for other distances");
    let proof = std::fs::read(folder.path("plan.proof")).unwrap();
    folder.write("plan.proof", &proof[..proof.len() - 1]);
    folder.run(&format!("verify road.csv {CHECK}")).exits(1).prints("it ends before every case");
    folder.run("verify road.csv --plan plan.json --certificate gone").refuses("cannot read gone");
}

#[test]
fn plans_from_other_tools_and_from_a_device_are_checked() {
    let folder = Folder::with("in.tsp", CORNERS);
    let verify = |plan: Value| {
        folder.write("plan.json", plan.to_string());
        folder.run("verify in.tsp --plan plan.json")
    };
    verify(json!({ "open": [1, 3] })).exits(0).prints("the file states none; it is 2,");
    verify(json!({ "open": [1, 2], "objective": 2.41, "status": "Optimal" })).exits(0);
    verify(json!({ "open": [1, 2], "objective": 2.42 })).exits(1);
    verify(json!({ "identical": true, "device": { "open": ["1", "3"], "objective": 2 } })).exits(0);
    verify(json!({ "identical": true, "device": { "open": ["1", "3"], "objective": 1 } })).exits(1);
}

#[test]
fn a_certificate_never_replaces_another_file_or_is_left_half_done() {
    let folder = road();
    folder.run("solve road.csv -p 3 --certificate road.csv").refuses("it is the input file");
    folder.run("solve road.csv -p 3 --certificate x --out ./x").refuses("name the same file");
    folder.run("solve road.csv -p 9 --certificate x").refuses("p is 9");
    folder
        .run("solve road.csv -p 3 --certificate x --method assignment")
        .refuses("--certificate works");
    assert_eq!(folder.files(), ["road.csv"]);
}
