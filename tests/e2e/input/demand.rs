//! The customers' demand, from each kind of file to the plan and its outputs.
//!
//! Every table has the same distances. Either site gives the radius 9, so the mean decides: A is
//! better for x and y, and B for z, which has eight tenths of the demand.

use alphacenter_tests::{Folder, Run, assert_fields};
use serde_json::json;

const MATRIX: &str = "home,A,B\nx,1,9\ny,2,8\nz,9,1\n";
const WEIGHTED: &str = "home,population,A,B\nx,100,1,9\ny,100,2,8\nz,800,9,1\n";
const HOMES: &str = "id,population\nz,800\nx,100\ny,100\n";
const LONG: &str = "customer,site,distance,demand\n\
    x,A,1,100\nx,B,9,100\ny,A,2,100\ny,B,8,100\nz,A,9,800\nz,B,1,800\n";

fn folder(input: &str, homes: &str) -> Folder {
    let folder = Folder::with("in", input);
    folder.write("homes", homes);
    folder
}

fn solve(folder: &Folder, flags: &str) -> Run {
    folder.run(&format!("solve in -p 1 --alpha 1 --json {flags}"))
}

#[track_caller]
fn weighted(run: Run) -> Run {
    let run = run.exits(0).reports("weighted by");
    assert_fields(&run.json(), json!({"open": ["B"], "objective": 9, "mean": 2.5}));
    run
}

#[track_caller]
fn unweighted(run: Run) -> Run {
    let run = run.exits(0);
    assert_fields(&run.json(), json!({"open": ["A"], "objective": 9, "mean": 4}));
    run
}

#[test]
fn a_matrix_has_a_column_of_weights_or_transposed_a_row() {
    for name in ["population", "Demand", "WEIGHT"] {
        let folder = Folder::with("in", WEIGHTED.replace("population", name));
        weighted(solve(&folder, "")).reports_only_the_input();
        unweighted(solve(&folder, "--weight-column none"));
    }
    let calls = Folder::with("in", WEIGHTED.replace("population", "calls"));
    weighted(solve(&calls, "--weight-column calls")).reports_only_the_input();
    let turned = Folder::with("in", "site,u,v,w\nA,1,2,9\nB,9,8,1\npopulation,100,100,800\n");
    weighted(solve(&turned, "--transpose")).reports_only_the_input();
}

#[test]
fn points_have_a_column_of_weights() {
    let points = "id,x,y,population\nx,1000,0,100\ny,1001,0,100\nz,1009,0,800\n";
    let folder = folder(points, "id,x,y\nA,1000,0\nB,1009,0\n");
    let plan = solve(&folder, "--sites homes").exits(0).json();
    assert_fields(&plan, json!({"open": ["B"], "objective": 9, "mean": 1.7}));
    let plan = solve(&folder, "--sites homes --weight-column none").exits(0).json();
    assert_fields(&plan, json!({"open": ["A"], "objective": 9}));
}

#[test]
fn the_file_of_customers_is_matched_by_id_and_comes_first() {
    weighted(solve(&folder(MATRIX, HOMES), "--customers homes")).reports_only_the_input();
    let both = folder(&WEIGHTED.replace("x,100", "x,9000"), HOMES);
    weighted(solve(&both, "--customers homes"));
}

#[test]
fn rows_at_one_node_of_a_network_add_up() {
    let roads = "from,to,cost\nx,A,1\nx,B,9\ny,A,2\ny,B,8\nz,A,9\nz,B,1\n";
    let folder = folder(roads, "node,population\nx,100\nz,500\ny,100\nz,300\n");
    folder.write("sites", "node\nA\nB\n");
    weighted(solve(&folder, "--format edges --customers homes --sites sites"));
}

#[test]
fn a_long_table_is_weighted_only_by_the_flag() {
    let folder = Folder::with("in", LONG);
    unweighted(solve(&folder, "")).reports_only_the_input();
    weighted(solve(&folder, "--weight-column demand")).reports_only_the_input();
    folder.write("in", LONG.replace("z,B,1,800", "z,B,1,700"));
    solve(&folder, "--weight-column demand").refuses("700, but an earlier row has 800");
}

#[test]
fn an_unusable_column_warns_if_guessed_and_fails_if_named() {
    for (homes, cause) in [
        (HOMES.replace("800", "-800"), "'-800' is negative"),
        (HOMES.replace("800", "many"), "'many'"),
        (HOMES.replace("800", ""), "the weight is blank"),
        (HOMES.replace("800", "0").replace("100", "0"), "every weight under 'population' is 0"),
        (HOMES.replace("z,800\n", ""), "no weight for 1 customer: 'z'"),
    ] {
        let folder = folder(MATRIX, &homes);
        let run = unweighted(solve(&folder, "--customers homes"));
        run.reports(cause).reports("'population' is not used for weights");
        solve(&folder, "--customers homes --weight-column population").refuses(cause);
    }
    solve(&folder(MATRIX, HOMES), "--customers homes --weight-column calls").refuses("'calls'");
}

#[test]
fn a_doubt_about_the_weights_is_a_warning() {
    let two = folder(MATRIX, "id,weight,population\nx,9,100\ny,9,100\nz,1,800\n");
    weighted(solve(&two, "--customers homes")).reports("from 'population' and not from 'weight'");
    let grouped = folder("home,A,B\nx,1,8.5\nz,8.5,1\n", "id,population\nx,900\nz,1.200\n");
    solve(&grouped, "--customers homes").exits(0).reports("'1.200' under 'population'");
}

#[test]
fn a_capacity_is_said_to_be_unused() {
    let warning = "'capacity' is not used";
    let matrix = Folder::with("in", WEIGHTED.replace("population", "capacity"));
    unweighted(solve(&matrix, "")).reports(warning);
    let points =
        folder("id,x,y\nx,1000,0\ny,1009,0\n", "id,x,y,capacity\nA,1000,0,5\nB,1004,0,1\n");
    solve(&points, "--sites homes").exits(0).reports("--sites homes").reports(warning);
}

#[test]
fn a_customer_without_demand_still_sets_the_radius() {
    let folder = Folder::with("in", "home,population,A,B\nx,0,20,9\ny,500,1,8\n");
    let plan = solve(&folder, "").exits(0).json();
    assert_fields(&plan, json!({"open": ["B"], "objective": 9, "mean": 8}));
}

#[test]
fn the_weights_reach_the_loads() {
    let folder = Folder::with("in", WEIGHTED);
    let page = folder.run("evaluate in --open A,B --alpha 1 --report -").exits(0).stdout;
    let loads = &page[page.find("id=\"loads\"").unwrap()..];
    let places = [">B<", ">800<", "80.0%", ">A<", ">200<", "20.0%"].map(|part| loads.find(part));
    assert!(places[0].is_some() && places.is_sorted(), "{loads}");
    let table = folder.run("evaluate in --open A,B --alpha 1 --assignments -").exits(0);
    table.prints("\"z\",1,\"B\",1,800\n");
}

#[test]
fn a_plan_file_keeps_the_weights_for_later_commands() {
    for (input, flags) in [
        (WEIGHTED, ""),
        (&WEIGHTED.replace("population", "calls"), "--weight-column calls"),
        (MATRIX, "--customers homes"),
        (LONG, "--weight-column demand"),
    ] {
        let folder = folder(input, HOMES);
        weighted(solve(&folder, &format!("{flags} --out plan.json")));
        folder.run("verify in --plan plan.json").exits(0).prints("confirmed: it is 2.5");
        assert_fields(&folder.json("evaluate in --plan plan.json"), json!({"mean": 2.5}));
        let repaired = folder.json("repair in --plan plan.json --failed B --out plan.json");
        assert_fields(&repaired, json!({"open": ["A"], "mean": 7.5, "before_mean": 2.5}));
        folder.run("verify in --plan plan.json").exits(0).prints("confirmed: it is 7.5");
    }
}

#[test]
fn verify_notices_other_weights() {
    let folder = folder(MATRIX, HOMES);
    weighted(solve(&folder, "--customers homes --out plan.json"));
    folder.write("homes", HOMES.replace("800", "200"));
    folder.run("verify in --plan plan.json").exits(1).prints("Mean:        FAILED");
    std::fs::remove_file(folder.path("homes")).unwrap();
    folder.run("repair in --plan plan.json --failed B").refuses("homes");
}
