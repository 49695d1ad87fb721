//! What is said about a file: the summary, the warnings and the refusals.

use alphacenter_tests::{Folder, Run, assert_fields};
use serde_json::json;

const LONG: &str = "from_id,to_id,travel_time_p50\n";

fn solve(content: &str, flags: &str) -> Run {
    Folder::with("in", content).run(&format!("solve in -p 1 --alpha 1 {flags}"))
}

#[test]
fn the_summary_has_counts_columns_units_and_missing_pairs() {
    solve(&format!("{LONG}a,S,1\na,T,2\nb,S,3\n"), "").exits(0).reports(
        "2 customers and 2 sites from a long table (customer 'from_id', site 'to_id', \
         distance 'travel_time_p50'); minutes; 1 pair without a route",
    );
}

#[test]
fn every_spelling_of_no_route_keeps_its_customer() {
    for none in ["", "NULL", "NA", "NaN", "inf", "null"] {
        let run = solve(&format!("{LONG}a,S,1\nb,S,{none}\n"), "--json").exits(3);
        assert_fields(&run.json(), json!({"status": "infeasible", "unserved": ["b"]}));
    }
}

#[test]
fn a_stand_in_gets_a_warning_until_it_is_declared() {
    let table = format!("{LONG}a,S,1\nb,S,2147483647\n");
    solve(&table, "").exits(0).reports("give --no-route 2147483647");
    solve(&table, "--no-route 2147483647").exits(3).reports("1 pair without a route");
}

#[test]
fn a_pair_may_only_be_repeated_with_its_value() {
    solve(&format!("{LONG}a,S,1\na,S,1.0\n"), "").exits(0);
    solve(&format!("{LONG}a,S,1\na,S,2\n"), "").refuses("line 3: customer 'a', site 'S': the pair");
}

#[test]
fn a_negative_distance_names_its_cell() {
    solve(&format!("{LONG}a,S,1\nb,S,-1\n"), "").refuses("line 3: customer 'b', site 'S'");
    solve(r#"{"durations": [[1, 2], [3, -4]]}"#, "").refuses("source 2, destination 2");
}

#[test]
fn an_ambiguous_file_is_refused_with_the_choices() {
    solve("FROM_ID,TO_ID,DURATION_H,DIST_KM\na,S,1,2\n", "").refuses("choose one with --distance");
    solve("customer;A\nx;1.234\n", "").refuses("--decimal point or --decimal comma");
    solve("zone,1,2\n", "").refuses("line 1");
    let both = r#"{"durations": [[1]], "distances": [[2]]}"#;
    solve(both, "").refuses("the file has durations and distances");
    let run = solve(both, "--distance-column distances --json").exits(0).reports("; metres;");
    assert_fields(&run.json(), json!({"objective": 2}));
}

#[test]
fn mixed_up_coordinates_are_refused() {
    solve("id,lat,lon\na,-122.41,37.77\n", "").refuses("seems swapped");
    solve("id,lat,lon\na,52.51,13.41\nb,5820000,392000\n", "").refuses("line 3");
    solve("id,x,y\na,13.41,52.51\nb,392000,5820000\n", "").refuses("looks like degrees");
    let folder = Folder::with("in", "id,lat,lon\na,52.51,13.41\n");
    folder.write("sites", "id,lat,lon\nS,13.42,52.52\n");
    folder.run("solve in --sites sites -p 1 --alpha 1").refuses("swapped in one file");
}

#[test]
fn a_marked_site_stays_open() {
    let run = solve("id,x,y,existing\na,0,0,yes\nb,5,0,no\nc,10,0,\n", "--json").exits(0);
    assert_fields(&run.json(), json!({"open": ["a"], "keep": ["a"], "objective": 10}));
}

#[test]
fn coordinates_beside_a_matrix_only_serve_the_map() {
    let folder = Folder::with("in", "customer,S,T\na,7,9\n");
    folder.write("customers", "id,lon,lat\na,10.5,50.5\n");
    folder.write("sites", "id,lon,lat\nT,10.6,50.6\nS,11.5,51.5\n");
    let solve = "solve in -p 1 --alpha 1 --customers customers --sites sites";
    let outcome = folder.json(&format!("{solve} --geojson plan.geojson"));
    assert_fields(&outcome, json!({"open": ["S"], "objective": 7}));
    assert!(folder.read("plan.geojson").contains("51.5"));
    folder.run(&format!("{solve} --out sites")).exits(2);
    assert!(folder.read("sites").starts_with("id,lon,lat"));
}

#[test]
fn too_many_pairs_are_refused() {
    let diagonal: String = (0..8001).map(|place| format!("c{place},s{place},1\n")).collect();
    solve(&format!("{LONG}{diagonal}"), "").refuses("the limit is 64000000 pairs");
}
