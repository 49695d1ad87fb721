//! The planner's questions: what if a site fails, and how many sites are needed.

use alphacenter_tests::{Folder, assert_fields};
use serde_json::{Value, json};

use crate::examples::{ISLANDS, road, scattered};

#[test]
fn evaluate_lists_each_failure_the_worst_first() {
    let failure = |site, objective, hit, (spare, then): (&str, Value)| {
        let replacement = json!({"status": "optimal", "site": spare, "objective": then});
        json!({"site": site, "objective": objective, "unserved": 0, "hardest_hit": hit,
               "replacement": replacement})
    };
    let expected = json!([
        failure("B", json!(8.5), "west", ("A", json!(4))),
        failure("D", json!(8), "east", ("E", json!(2.5))),
    ]);
    let arguments = "evaluate road.csv --open B,D --alpha 1";
    assert_eq!(road().json(arguments)["what_if"], expected);
    road()
        .run(arguments)
        .prints("B                 8.5  west         A                           4\n");
}

#[test]
fn replacements_avoid_excluded_and_failed_sites() {
    let folder = road();
    folder
        .write("p.json", r#"{"open": ["B", "D"], "alpha": 1, "exclude": ["A"], "failed": ["E"]}"#);
    let rows = &folder.json("evaluate road.csv --plan p.json")["what_if"];
    assert_fields(&rows[0]["replacement"], json!({"site": "C", "objective": 5}));
    assert_fields(&rows[1]["replacement"], json!({"site": "C", "objective": 5}));
}

#[test]
fn a_failure_may_strand_customers_and_have_no_remedy() {
    let run = Folder::with("islands.csv", ISLANDS).run("evaluate islands.csv --open A,B,C,D");
    run.exits(0).prints("1 unserved  south        none serves everyone");
    road().run("evaluate road.csv --open A,B,C,D,E").prints("no site is spare");
    road().run("evaluate road.csv --open A,B").prints("3 unserved");
}

#[test]
fn each_failure_agrees_with_evaluate_and_repair() {
    let (folder, open) = (Folder::with("in.tsp", scattered(30)), ["2", "9", "14", "20", "27"]);
    let rows = &folder.json(&format!("evaluate in.tsp --open {}", open.join(",")))["what_if"];
    for site in open {
        let row = rows.as_array().unwrap().iter().find(|row| row["site"] == site).unwrap();
        let rest: Vec<_> = open.into_iter().filter(|&other| other != site).collect();
        let alone = folder.json(&format!("evaluate in.tsp --open {}", rest.join(",")));
        assert_eq!(row["objective"], alone["objective"]);
        let mended =
            folder.json(&format!("repair in.tsp --open {} --failed {site}", open.join(",")));
        assert_eq!(row["replacement"]["objective"], mended["objective"]);
    }
}

#[test]
fn a_sweep_agrees_with_solve() {
    let folder = Folder::with("in.tsp", scattered(30));
    let sweep = folder.json("sweep in.tsp -p 2..5 --keep 3 --exclude 4");
    assert_eq!(sweep, folder.json("sweep in.tsp -p 2-5 --keep 3 --exclude 4"));
    for p in 2..=5 {
        let best = &folder.json(&format!("solve in.tsp -p {p} --keep 3 --exclude 4"))["objective"];
        let expected = json!({"p": p, "status": "optimal", "objective": best, "lower_bound": best});
        assert_fields(&sweep["results"][p - 2], expected);
    }
}

#[test]
fn a_sweep_says_what_it_could_not_settle() {
    let folder = Folder::with("islands.csv", ISLANDS);
    folder.run("sweep islands.csv -p 2..4").exits(0).prints("no plan exists").prints("A, B, C, D");
    folder.run("sweep islands.csv -p 2..3").exits(3);
    let late = folder.run("sweep islands.csv -p 2..4 --time-limit 0").exits(3);
    late.prints("no plan found").prints("the time limit was reached");
}

#[test]
fn a_sweep_refuses_a_bad_range() {
    for (range, cause) in [
        ("4..2", "the smaller number comes first"),
        ("2..", "expected two whole numbers"),
        ("1..1", "alpha is 2, but p is only 1"),
        ("6..99999999999", "only 5 sites"),
    ] {
        road().run(&format!("sweep road.csv -p {range}")).refuses(cause);
    }
}
