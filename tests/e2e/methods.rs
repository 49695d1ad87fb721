//! `--method assignment`, and the related objectives.

use alphacenter_tests::{Folder, assert_fields};
use serde_json::json;

use crate::examples::{GRAPH, ISLANDS, road, scattered};

#[test]
fn every_setting_proves_the_default_methods_radius() {
    let folder = Folder::with("points.tsp", scattered(16));
    let problem = "solve points.tsp -p 5 --keep 3 --exclude 1,2";
    let default = folder.json(problem);
    assert!(default.get("assignment").is_none());
    for setting in ["1", "1H", "1HS", "1HSL"] {
        let result = folder.json(&format!("{problem} --method assignment --setting {setting}"));
        assert_fields(&result, json!({"status": "optimal", "objective": default["objective"]}));
        let report = &result["assignment"];
        assert_fields(report, json!({"setting": setting, "nodes": result["statistics"]["nodes"]}));
        assert!(report["root_bound"].as_f64().unwrap() <= result["objective"].as_f64().unwrap());
        assert_eq!(report["cuts"]["lifted"] != 0, setting == "1HSL");
    }
}

#[test]
fn the_text_names_the_setting_and_its_arithmetic() {
    let run = road().run("solve road.csv -p 2 --method assignment").exits(0);
    run.reports_only_the_input();
    run.prints("Open sites: B, D\n").prints("assignment 1HSL, with floating-point LPs; root bound");
    let islands = Folder::with("islands.csv", ISLANDS);
    islands.run("solve islands.csv -p 3 --method assignment").exits(3).prints("no allowed choice");
}

#[test]
fn the_limits_end_an_lp_that_is_too_large() {
    let folder = Folder::with("points.tsp", scattered(300));
    for (limit, stop) in [("--time-limit 1", "time_limit"), ("--memory-limit 2", "memory_limit")] {
        let result = folder.json(&format!("solve points.tsp -p 10 --method assignment {limit}"));
        assert_fields(&result, json!({"status": "feasible", "stop": stop, "p": 10}));
    }
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    let folder = road();
    folder.run("solve road.csv -p 2 --setting 1H").refuses("needs --method assignment");
    folder
        .run("solve road.csv -p 2 --objective next --method heuristic")
        .refuses("only with the default method");
    folder.run("repair road.csv --open A,B --failed A --method assignment").exits(2);
}

#[test]
fn the_related_objectives_are_solved_and_evaluated() {
    // Places at 0, 3, 7 and 12 on a line.
    let folder = Folder::with("line.txt", GRAPH);
    let neighbor = folder.json("solve line.txt -p 3 --objective neighbor --out plan.json");
    let expected = json!({"objective_name": "neighbor", "objective": 4, "open": ["1", "3", "4"]});
    assert_fields(&neighbor, expected.clone());
    assert_fields(&folder.json("evaluate line.txt --plan plan.json"), expected);
    let closest = folder.json("evaluate line.txt --plan plan.json --objective closest");
    assert_fields(&closest, json!({"objective_name": "closest", "objective": 7}));
    folder.run("repair line.txt --plan plan.json --failed 1").refuses("--objective neighbor");

    let next = folder.json("solve line.txt --objective next");
    assert_fields(&next, json!({"status": "optimal", "objective": 9, "open": ["2", "3"]}));
    folder
        .run("evaluate line.txt --open 2,3 --objective next")
        .prints("customer 4, served by 3 at 5 and from there by 2 at 4\n");
    folder.run("solve line.txt -p 4 --objective neighbor").prints("which hosts a site");
    folder.run("solve line.txt -p 1 --objective next").refuses("at least 2 open sites");
}

#[test]
fn the_related_objectives_need_the_same_places() {
    let folder = road();
    folder.run("solve road.csv -p 2 --objective neighbor").refuses("there are 3 and 5");
    folder.write("swapped.csv", "customer,A,B\nB,1,0\nA,0,1\n");
    folder.run("evaluate swapped.csv --open A,B --objective next").refuses("in the same order");
}
