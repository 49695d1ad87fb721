//! `solve`, `evaluate` and `demo`.

use alphacenter_tests::{Folder, assert_fields};
use serde_json::json;

use crate::examples::{GRAPH, ISLANDS, road};

#[test]
fn solve_proves_the_best_plan() {
    let expected = json!({
        "format": 1, "status": "optimal", "objective": 7, "lower_bound": 7, "p": 3, "alpha": 2,
        "open": ["B", "C", "E"], "stop": null, "resolution": 0.1, "metric": "matrix",
    });
    assert_fields(&road().json("solve road.csv -p 3 --exclude A,D --threads 4"), expected);
    let expected = json!({"status": "optimal", "objective": 10.5, "open": ["B", "D"]});
    assert_fields(&road().json("solve road.csv -p 2 --seed 3"), expected);
}

#[test]
fn the_text_answers_a_planners_first_questions() {
    let run = road().run("solve road.csv -p 2").exits(0);
    run.reports_only_the_input();
    run.prints("Open sites: B, D\n")
        .prints("Radius:     10.5 ")
        .prints("Worst off:  customer west, served by B at 2 and D at 8.5\n")
        .prints("proven optimal")
        .prints("exact in steps of 0.1");
}

#[test]
fn kept_and_excluded_sites_are_obeyed() {
    let folder = road();
    assert_fields(&folder.json("solve road.csv -p 1 --alpha 1"), json!({"open": ["C"]}));
    let kept = folder.json("solve road.csv -p 2 --keep E");
    assert_fields(&kept, json!({"objective": 11, "open": ["A", "E"], "keep": ["E"]}));
    let excluded = folder.json("solve road.csv -p 1 --alpha 1 --exclude C --exclude B");
    assert_fields(&excluded, json!({"objective": 8.5, "open": ["D"], "exclude": ["B", "C"]}));
}

#[test]
fn p_comes_from_a_pmed_file_unless_given() {
    let folder = Folder::with("graph.txt", GRAPH);
    assert_fields(&folder.json("solve graph.txt"), json!({"p": 2, "objective": 12}));
    assert_fields(&folder.json("solve graph.txt -p 1 --alpha 1"), json!({"open": ["3"]}));
}

#[test]
fn no_plan_exits_3_and_says_why() {
    let folder = Folder::with("islands.csv", ISLANDS);
    let stranded = "1 customer reaches fewer than 2 usable sites: south";
    folder.run("solve islands.csv -p 3 --exclude D").exits(3).prints(stranded);
    let run = folder.run("solve islands.csv -p 3 --exclude D --json").exits(3).reports(stranded);
    let expected =
        json!({"status": "infeasible", "objective": null, "open": [], "unserved": ["south"]});
    assert_fields(&run.json(), expected);
    folder.run("solve islands.csv -p 3").exits(3).prints("no allowed choice of 3 sites");
}

#[test]
fn evaluate_scores_a_plan_and_claims_no_proof() {
    let sites = json!([{"site": "B", "distance": 8}, {"site": "A", "distance": 10}]);
    let expected = json!({
        "status": "feasible", "objective": 18, "lower_bound": 0, "open": ["A", "B"],
        "worst": {"customer": "east", "sites": sites},
    });
    assert_fields(&road().json("evaluate road.csv --open B,A"), expected);
    road().run("evaluate road.csv --open B,A --alpha 1").exits(0).prints("Radius:     8 ");
}

#[test]
fn evaluate_names_unserved_customers() {
    let folder = Folder::with("islands.csv", ISLANDS);
    let run = folder.run("evaluate islands.csv --open A,C").exits(3);
    run.prints("2 customers reach fewer than 2 open sites: north, south");
}

#[test]
fn the_demo_plans_fails_and_repairs() {
    road()
        .run("demo")
        .exits(0)
        .prints("Radius:     26 ")
        .prints("Bridge floods. With the other stations alone, the radius grows to 46")
        .prints("in place of Bridge brings the radius to 33")
        .prints("brings the radius to 30")
        .prints("(1 move, the fewest for this radius)");
}

#[test]
fn threads_and_large_point_sets_give_certificates_that_verify() {
    // 2,100 points have too many pairs for a table.
    for (nodes, flags) in [(150, "-p 12"), (2100, "-p 3 --alpha 1")] {
        let folder = alphacenter_tests::Folder::with("in", crate::examples::scattered(nodes));
        let radii = [1, 3].map(|threads| {
            let solve = format!("solve in {flags} --threads {threads} --time-limit 600");
            let outcome = folder.json(&format!("{solve} --out plan --certificate proof"));
            assert_eq!(outcome["status"], "optimal");
            folder.run("verify in --plan plan --certificate proof").exits(0);
            outcome["objective"].as_f64()
        });
        assert_eq!(radii[0], radii[1]);
    }
    road().run("solve road.csv -p 2 --threads 0").refuses("--threads");
}
