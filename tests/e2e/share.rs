//! `--serve`: plans for a share of the demand, and what the output and `verify` make of them.

use alphacenter_tests::{Folder, assert_fields, generate};
use serde_json::{Value, json};

use crate::examples::{CORNERS, ISLANDS, REMOTE, road, scattered};
use crate::needs::{assert_forgery_fails, proven};

/// The road, an island and a farm that reaches one site. The last two are an eighth of the demand.
const WEIGHTED: &str = include_str!("../golden/plan-1-share/in.csv");

/// Three homes near the sites, and two so far away that their distances saturate.
const FAR_APART: &str = "\
customer,A,B,C
a,0.00123456789,0.002,0.009
b,0.004,0.00112345678,0.008
c,0.009,0.007,0.003
moon,3000000,2000000,1000000
mars,8000000,7000000,9000000
";

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!(
        (found.as_f64().unwrap() - expected).abs() <= 1e-6 * expected,
        "{found} for {expected}"
    );
}

#[test]
fn those_beyond_the_radius_are_counted_and_every_claim_is_checked() {
    let folder = Folder::with("in.csv", WEIGHTED);
    let plan = proven(&folder, "solve", "in.csv", "-p 2 --serve 87.5%");
    let beyond = json!({
        "customers": 2, "demand": 0.3, "percent": 12.5, "share_met": true, "without_route": 1,
        "farthest": {"customer": "island", "alpha_distance": 104},
    });
    assert_fields(&plan, json!({"objective": 10.5, "serve": 87.5, "beyond": beyond}));
    assert_fields(&plan, json!({"left_out": ["island", "farm"], "unserved": ["farm"]}));
    assert_near(&plan["mean"], (1.25 * 10.5 + 0.35 * 6.5 + 0.5 * 9.5 + 0.1 * 104.0) / 2.2);
    for field in ["customers", "demand", "percent", "share_met", "without_route", "farthest"] {
        let mut forged = beyond.clone();
        forged[field] = 0.into();
        assert_forgery_fails(&folder, "in.csv", json!({"beyond": forged}));
    }
    for forged in [json!(87.6), json!(87.4), json!(100), Value::Null] {
        assert_forgery_fails(&folder, "in.csv", json!({"serve": forged}));
    }
    assert_forgery_fails(&folder, "in.csv", json!({"left_out": ["farm"]}));
    folder.run("verify in.csv --plan p.json --serve 87.4").exits(1);
    folder.write("in.csv", WEIGHTED.replace("0.35", "0.36"));
    folder.run("verify in.csv --plan p.json --certificate p.proof").exits(1).prints("is refused");
}

#[test]
fn a_share_that_is_met_exactly_counts_as_met() {
    for weights in [["0.7", "0.2", "0.1"], ["7e12", "2e12", "1e12"], ["8.75", "2.5", "1.25"]] {
        let [a, b, c] = weights;
        let table = format!("customer,A,B,demand\na,1,9,{a}\nb,2,9,{b}\nc,3,9,{c}\n");
        let folder = Folder::with("in.csv", table);
        for (share, radius) in [("70", 1), ("70.0000001", 2), ("90", 2), ("90.0000001", 3)] {
            let run =
                folder.run(&format!("evaluate in.csv --open A --alpha 1 --serve {share} --json"));
            run.reports_only_the_input();
            assert_eq!(run.json()["objective"], radius, "{share} of {weights:?}");
        }
    }
}

#[test]
fn weights_that_must_be_rounded_get_a_warning_and_stay_positive() {
    let folder = Folder::with("in.csv", "customer,A,B,demand\na,1,9,1e-20\nb,2,9,1\nc,,,1\n");
    let evaluate = "evaluate in.csv --open A --alpha 1 --serve 90 --best-effort --ignore b --json";
    assert_eq!(folder.run(evaluate).reports("too many digits").json()["objective"], 1);
    folder.write("in.csv", "customer,A,B,demand\na,1,9,0\nb,2,9,1\n");
    folder.run(evaluate).refuses("have no demand");
}

#[test]
fn a_share_of_100_is_the_problem_for_everyone() {
    let folder = Folder::with("in.csv", REMOTE);
    let [plain, all] = ["", "--serve 100"].map(|flag| {
        let mut plan = folder.json(&format!("solve in.csv -p 2 --threads 1 {flag}"));
        plan["statistics"]["seconds"].take();
        plan
    });
    assert_eq!(plain, all);
    assert!(all.get("serve").is_none() && all.get("beyond").is_none());
}

#[test]
fn a_plan_file_hands_on_its_share() {
    let folder = Folder::with("in.csv", REMOTE);
    proven(&folder, "solve", "in.csv", "-p 2 --serve 75");
    let evaluate = |flag| folder.json(&format!("evaluate in.csv --plan p.json {flag}"));
    assert_fields(&evaluate(""), json!({"objective": 10.5, "serve": 75}));
    assert_eq!(evaluate("--serve 50")["objective"], 9.5);
    assert_eq!(evaluate("--serve 100")["objective"], 104);
    let repaired = proven(&folder, "repair", "in.csv", "--plan p.json --failed D");
    assert_fields(&repaired, json!({"objective": 13, "before": 10.5, "serve": 75}));
}

#[test]
fn a_bad_share_is_refused_and_a_fraction_is_questioned() {
    let folder = road();
    for share in ["0", "100.5", "-5", "NaN", "9e1"] {
        folder.run(&format!("solve road.csv -p 2 --serve {share}")).refuses("above 0 and at most");
    }
    folder.run("sweep road.csv -p 2..3 --serve 90.00000001").refuses("at most 7 decimals");
    folder.run("solve road.csv -p 2 --serve 0.9").exits(0).reports("means 0.9%, not 90%");
    folder.write("p.json", r#"{"open": ["A", "B"], "serve": 0}"#);
    folder.run("evaluate road.csv --plan p.json").refuses("in \"serve\"");
}

#[test]
fn work_for_everyone_refuses_a_share() {
    let folder = Folder::with("in", CORNERS);
    folder.write("p.json", r#"{"open": [1, 2], "serve": 60}"#);
    for command in [
        "solve in -p 2 --serve 60 --method assignment",
        "solve in -p 2 --serve 60 --objective next",
        "evaluate in --plan p.json --objective neighbor",
        "verify in --plan p.json --cross-check",
        "bounds in -p 2 --serve 60",
        "export in -p 2 --serve 60 --formulation f1 --out model.lp",
        "bake in -p 2 --serve 60 --out baked",
        "bake in --plan p.json --out baked",
        "compare in -p 2 --serve 60 --qemu none.elf",
        "compare in --plan p.json --qemu none.elf",
    ] {
        folder.run(command).refuses("a share");
    }
    assert_eq!(folder.files(), ["in", "p.json"]);
}

#[test]
fn customers_without_a_route_are_the_cause_only_if_they_are_too_many() {
    let folder = Folder::with("in.csv", WEIGHTED);
    let run = folder.run("solve in.csv -p 2 --serve 95").exits(3);
    run.prints("too many to serve 95% of the demand: farm").prints("--ignore farm");
    let run = folder.run("solve in.csv --radius 1 --serve 87.5").exits(3);
    run.prints("no plan has a radius within 1 for 87.5%").prints("`--radius 3` can be met");
    let plan = proven(&folder, "solve", "in.csv", "--radius 3 --serve 87.5");
    assert_fields(&plan, json!({"p": 5, "fewest_sites": true}));
    folder.write("in.csv", format!("{ISLANDS}rock,,,,\n"));
    folder
        .run("solve in.csv -p 2 --serve 60")
        .exits(3)
        .prints("gives 60% of the customers a route");
}

#[test]
fn a_standard_above_every_distance_is_proven_by_routes_alone() {
    let folder = Folder::with("in.csv", format!("{ISLANDS}rock,,,,\n"));
    let plan = proven(&folder, "solve", "in.csv", "--radius 1e12 --serve 60");
    assert_fields(&plan, json!({"p": 4, "fewest_sites": true}));
}

#[test]
fn best_effort_is_optimal_only_if_it_stays_within_the_allowance() {
    let folder = Folder::with("in.csv", format!("{ISLANDS}rock,,,,\n"));
    let plan = proven(&folder, "solve", "in.csv", "-p 2 --alpha 1 --serve 90 --best-effort");
    assert_fields(&plan, json!({"objective": 3, "left_out": ["rock"]}));
    assert_eq!(plan["beyond"]["share_met"], false);
    let run = folder.run("evaluate in.csv --plan p.json");
    run.prints("(for the customers that have a route").prints("so 90% is not met: rock");
    let plan = proven(&folder, "solve", "in.csv", "-p 1 --alpha 1 --serve 30 --best-effort");
    assert_fields(&plan, json!({"objective": 1, "left_out": ["south", "rock"]}));
    let flags = "-p 1 --alpha 1 --serve 60 --best-effort --out p.json --certificate p.proof";
    assert_eq!(folder.json(&format!("solve in.csv {flags}"))["status"], "feasible");
    let verified = folder.json("verify in.csv --plan p.json --certificate p.proof");
    assert_fields(&verified, json!({"valid": true, "proven_optimal": false}));
    assert_forgery_fails(&folder, "in.csv", json!({"status": "optimal"}));
}

#[test]
fn each_failure_has_the_radius_of_the_other_sites() {
    let cases = [
        (generate::matrix(30, 8, 100, 5), "s1,s2,s4,s7", "--serve 80"),
        (WEIGHTED.into(), "A,C,E", "--serve 87.5 --ignore middle --alpha 1"),
        (FAR_APART.into(), "A,B,C", "--serve 60 --alpha 1"),
    ];
    for (input, open, flags) in cases {
        let folder = Folder::with("in.csv", input);
        let evaluate = format!("evaluate in.csv --open {open} {flags}");
        let plan = folder.json(&format!("{evaluate} --out p.json"));
        folder.run("verify in.csv --plan p.json").exits(0);
        for row in plan["what_if"].as_array().unwrap() {
            let failed =
                folder.json(&format!("{evaluate} --failed {}", row["site"].as_str().unwrap()));
            assert_near(&row["objective"], failed["objective"].as_f64().unwrap());
        }
    }
}

#[test]
fn a_sweep_agrees_with_solving_each_p() {
    for input in [generate::matrix(30, 8, 100, 5), WEIGHTED.into()] {
        let folder = Folder::with("in.csv", input);
        let sweep = folder.json("sweep in.csv -p 2..5 --serve 70");
        for row in sweep["results"].as_array().unwrap() {
            let plan = folder.json(&format!("solve in.csv -p {} --serve 70", row["p"]));
            assert_fields(row, json!({"status": "optimal", "objective": plan["objective"]}));
        }
    }
}

#[test]
fn a_sweep_without_time_states_the_true_radius_of_each_plan() {
    let folder = Folder::with("in.tsp", scattered(300));
    let sweep = folder.json("sweep in.tsp -p 2..60 --serve 90 --time-limit 0.5");
    for row in sweep["results"].as_array().unwrap().iter().step_by(14) {
        folder.write("p.json", json!({"open": row["open"], "serve": 90}).to_string());
        let plan = folder.json("evaluate in.tsp --plan p.json --time-limit 0");
        assert_near(&row["objective"], plan["objective"].as_f64().unwrap());
    }
}

#[test]
fn distances_far_beyond_the_radius_keep_their_lengths() {
    let folder = Folder::with("in.csv", FAR_APART);
    let plan =
        proven(&folder, "solve", "in.csv", "-p 3 --alpha 1 --serve 60 --assignments who.csv");
    let swept = folder.json("sweep in.csv -p 3..3 --alpha 1 --serve 60")["results"][0].take();
    for result in [plan, swept] {
        assert_near(&result["objective"], 0.003);
        assert_near(&result["mean"], 1.6e6);
        let farthest = json!({"customer": "mars", "alpha_distance": 7_000_000});
        assert_eq!(result["beyond"]["farthest"], farthest);
    }
    assert!(folder.read("who.csv").contains(r#""moon",1000000,"C",1000000,"beyond""#));
}

#[test]
fn every_view_marks_those_beyond_the_radius() {
    let folder = Folder::with("in.csv", "id,x,y,demand\na,0,0,50\nb,3,4,45\nfar,300,400,5\n");
    let views = "--report plan.html --assignments who.csv --geojson plan.json";
    folder
        .run(&format!("evaluate in.csv --open a --alpha 1 --serve 95 {views}"))
        .prints("Radius:     5 (for 95% of the demand")
        .prints("Beyond:     1 customer, with 5.0% of the demand: far")
        .prints("Worst off:  customer far is at 500");
    let page = folder.read("plan.html");
    for mark in
        ["<path class=\"customer beyond\"", "<i class=\"customer beyond\"", "far: 500, beyond"]
    {
        assert!(page.contains(mark), "{mark}");
    }
    assert!(folder.read("who.csv").contains(r#""far",500,"a",500,5,"beyond""#));
    assert_eq!(folder.read("plan.json").matches(r#""status":"beyond""#).count(), 1);
}
