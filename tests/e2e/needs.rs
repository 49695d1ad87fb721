//! Ties, `--ignore`, `--best-effort` and `--radius`, and what `verify` makes of their plans.

use alphacenter_tests::{Folder, assert_fields, generate};
use serde_json::{Value, json};

use crate::examples::{ISLANDS, REMOTE, road, scattered};

/// Runs `command` on `file` with a certificate, and has `verify` confirm that it is optimal.
pub fn proven(folder: &Folder, command: &str, file: &str, flags: &str) -> Value {
    let plan = folder.json(&format!("{command} {file} {flags} --out p.json --certificate p.proof"));
    let verified = folder.json(&format!("verify {file} --plan p.json --certificate p.proof"));
    assert_fields(&verified, json!({"valid": true, "proven_optimal": true}));
    plan
}

/// Asserts that `verify` fails the saved plan once these fields are changed.
#[track_caller]
pub fn assert_forgery_fails(folder: &Folder, file: &str, changes: Value) {
    let mut plan: Value = serde_json::from_str(&folder.read("p.json")).unwrap();
    for (name, value) in changes.as_object().unwrap() {
        plan[name] = value.clone();
    }
    folder.write("forged.json", plan.to_string());
    folder.run(&format!("verify {file} --plan forged.json --certificate p.proof")).exits(1);
}

#[test]
fn ties_go_to_the_least_mean() {
    let folder = Folder::with("remote.csv", REMOTE);
    // Any plan with A has the radius 50, and C and E then give the others 0, 0.5 and 1.
    let plan = proven(&folder, "solve", "remote.csv", "-p 3 --alpha 1");
    let expected = json!({"objective": 50, "open": ["A", "C", "E"], "mean": 12.875});
    assert_fields(&plan, expected);
    assert_forgery_fails(&folder, "remote.csv", json!({"mean": 12}));
    let swept = folder.json("sweep remote.csv -p 3..3 --alpha 1");
    assert_fields(&swept["results"][0], json!({"open": ["A", "C", "E"], "mean": 12.875}));
    let repaired = folder.json("repair remote.csv --open A,C,B --alpha 1 --failed B");
    assert_fields(&repaired, json!({"opened": ["E"], "mean": 12.875}));
    let rows = folder.json("evaluate remote.csv --open A,C,B --alpha 1")["what_if"].take();
    let row = rows.as_array().unwrap().iter().find(|row| row["site"] == "B").unwrap();
    assert_eq!(row["replacement"]["site"], "E");
}

#[test]
fn a_remote_customer_is_named_and_can_be_ignored() {
    let folder = Folder::with("remote.csv", REMOTE);
    folder.run("solve remote.csv -p 3").prints("customer island alone sets the radius");
    let plan = proven(&folder, "solve", "remote.csv", "-p 2 --ignore island");
    assert_fields(&plan, json!({"objective": 10.5, "open": ["B", "D"], "left_out": ["island"]}));
    assert_forgery_fails(&folder, "remote.csv", json!({"left_out": []}));
    assert_forgery_fails(&folder, "remote.csv", json!({"ignore": [], "left_out": []}));
    assert_eq!(folder.json("evaluate remote.csv --plan p.json")["objective"], 10.5);
    assert_eq!(
        folder.json("sweep remote.csv -p 2..2 --ignore island")["results"][0]["objective"],
        10.5
    );
    folder.run("solve remote.csv -p 2 --ignore atlantis").refuses("atlantis");
}

#[test]
fn best_effort_counts_the_sites_that_a_customer_reaches() {
    let folder = Folder::with("islands.csv", ISLANDS);
    let plan = proven(&folder, "repair", "islands.csv", "--open A,B,C,D --failed C --best-effort");
    let expected = json!({"objective": 4, "unserved": ["south"], "left_out": [], "wanted_p": 4});
    assert_fields(&plan, expected);
    assert_forgery_fails(&folder, "islands.csv", json!({"best_effort": false}));
    let plan = proven(&folder, "repair", "islands.csv", "--plan p.json --failed D");
    assert_fields(&plan, json!({"objective": 3, "unserved": ["south"], "left_out": ["south"]}));
    let plan = proven(&folder, "repair", "islands.csv", "--plan p.json --restored C,D");
    assert_fields(&plan, json!({"objective": 7, "unserved": [], "p": 4}));
}

#[test]
fn best_effort_that_leaves_out_more_is_not_optimal() {
    let folder = Folder::with("islands.csv", ISLANDS);
    let plan = folder.json("solve islands.csv -p 1 --alpha 1 --best-effort --out p.json");
    assert_fields(&plan, json!({"status": "feasible", "open": ["A"], "left_out": ["south"]}));
    assert_eq!(folder.json("verify islands.csv --plan p.json")["proven_optimal"], false);
}

#[test]
fn the_fewest_sites_agree_with_a_sweep() {
    let folder = Folder::with("in.csv", generate::matrix(40, 12, 1000, 3));
    let sweep = folder.json("sweep in.csv -p 2..11 --keep s3 --exclude s4");
    let radii = sweep["results"].as_array().unwrap().iter().map(|row| row["objective"].as_u64());
    let radii: Vec<u64> = radii.flatten().collect();
    for standard in radii[..6].iter().flat_map(|&radius| [radius, radius - 1]) {
        let Some(fewest) = radii.iter().position(|&radius| radius <= standard) else { continue };
        let flags = format!("--radius {standard} --keep s3 --exclude s4");
        let expected = json!({"p": fewest + 2, "objective": radii[fewest], "fewest_sites": true});
        assert_fields(&proven(&folder, "solve", "in.csv", &flags), expected);
    }
    assert_forgery_fails(&folder, "in.csv", json!({"standard": radii[0]}));
}

#[test]
fn a_certificate_for_p_sites_does_not_show_them_the_fewest() {
    let folder = road();
    proven(&folder, "solve", "road.csv", "-p 4");
    assert_forgery_fails(&folder, "road.csv", json!({"standard": 10.5, "fewest_sites": true}));
    folder.run("solve road.csv --radius 8 --keep C").prints("1 kept and");
    folder.run("solve road.csv --radius 8 -p 2").refuses("cannot be used with");
}

#[test]
fn a_repair_states_the_radius_before_and_without_it() {
    let folder = road();
    let plan = proven(&folder, "repair", "road.csv", "--open B,D --alpha 1 --failed D");
    assert_fields(
        &plan,
        json!({"before": 2.5, "unrepaired": 8, "objective": 2.5, "opened": ["E"]}),
    );
    assert_forgery_fails(&folder, "road.csv", json!({"before": 2}));
    assert_forgery_fails(&folder, "road.csv", json!({"unrepaired": 9}));
    let run = folder.run("repair road.csv --open B,D --alpha 1 --failed D");
    assert!(run.stdout.starts_with("Action:     Open E\n"), "{}", run.stdout);
    assert_eq!(folder.json("evaluate road.csv --open B,D --alpha 1 --failed D")["objective"], 8);
}

#[test]
fn a_plan_can_be_improved_grown_and_shrunk() {
    let (folder, repair) = (road(), "repair road.csv --alpha 1 --open");
    assert_fields(&folder.json(&format!("{repair} A,B")), json!({"objective": 8, "opened": []}));
    assert_eq!(folder.json(&format!("{repair} A,B --max-moves 1"))["objective"], 2.5);
    assert_fields(&folder.json(&format!("{repair} A,E -p 3")), json!({"opened": ["C"]}));
    assert_fields(&folder.json(&format!("{repair} A,B,E -p 2")), json!({"closed": ["A"]}));
}

#[test]
fn a_sweep_trims_its_range_and_says_where_more_sites_stop_helping() {
    let run = Folder::with("remote.csv", REMOTE).run("sweep remote.csv -p 1..99").exits(0);
    run.prints("From p = 2 on, more sites do not lower the radius: customer island is 101");
}

#[test]
fn a_sweep_without_time_still_has_a_plan_for_each_p() {
    let folder = Folder::with("in.tsp", scattered(300));
    let sweep = folder.json("sweep in.tsp -p 2..300 --time-limit 1");
    let rows = sweep["results"].as_array().unwrap();
    let radii: Vec<f64> = rows.iter().filter_map(|row| row["objective"].as_f64()).collect();
    assert_eq!(radii.len(), 299);
    assert!(radii.is_sorted_by(|a, b| a >= b));
}
