//! `--customers` and `--sites` beside a table of distances.

use alphacenter_tests::{Folder, Run, assert_fields};
use serde_json::json;

const TABLE: &str = "customer,site,distance\na,S,1\na,T,5\nb,S,2\nb,T,6\n";
const HOMES: &str = "id,lon,lat\na,10.71,59.91\nb,10.82,59.93\n";
const SITES: &str = "id,lon,lat\nS,10.73,59.95\nT,10.84,59.92\n";

fn solve(homes: &str, sites: &str) -> Run {
    let folder = Folder::with("in", TABLE);
    folder.write("homes", homes);
    folder.write("sites", sites);
    folder.run("solve in -p 1 --alpha 1 --json --customers homes --sites sites")
}

#[test]
fn places_that_the_table_lacks_are_named() {
    solve(HOMES, SITES).exits(0).reports_only_the_input();
    solve(&format!("{HOMES}c,10.9,59.9\n"), "id,lon,lat,keep\nS,10.7,59.9,\nT,10.8,59.9,\nU,10.6,59.9,yes\n")
        .exits(0)
        .reports("--customers homes: the table of distances lacks 1 customer, which the plan leaves out: 'c'")
        .reports("--sites sites: the table of distances lacks 1 kept site, which the plan leaves out: 'U'");
}

#[test]
fn keep_marks_need_no_coordinates() {
    let run = solve("id\na\nb\n", "id,keep\nT,required\nS,candidate\n").exits(0);
    run.reports_only_the_input();
    assert_fields(&run.json(), json!({"open": ["T"], "keep": ["T"], "objective": 6}));
    let run = solve(HOMES, "id,keep\nT,yes\n").exits(0).reports("a map needs both");
    assert_fields(&run.reports("lacks 1 site").json(), json!({"keep": ["T"]}));
}

#[test]
fn doubts_about_the_map_only_warn() {
    let xy = |text: &str| text.replace("lon,lat", "x,y");
    let two_points = "id,a_lon,a_lat,b_lon,b_lat\nS,1,2,3,4\nT,1,2,3,4\n";
    for (homes, sites, warning) in [
        (&*xy(HOMES), &*xy(SITES), "give --metric great-circle"),
        (HOMES, &SITES.replace("lon,lat", "lat,lon"), "swapped in one file"),
        (HOMES, two_points, "--sites sites: no map"),
        (&format!("{HOMES}a,10.7,59.9\n"), SITES, "--customers homes: IDs in several rows"),
    ] {
        let run = solve(homes, sites).exits(0).reports(warning);
        assert_fields(&run.json(), json!({"open": ["S"], "objective": 2}));
    }
}

#[test]
fn an_error_names_its_file() {
    solve("id,x,y\na,440000,510000\nb,440900,510700\n", SITES)
        .refuses("--customers homes is in projected coordinates, but --sites sites is in degrees");
    solve(&HOMES.replace("59.93", "5993000"), SITES).refuses("--customers homes: line 3");
    solve(HOMES, "id,lon,lat\nS,10.7,59.9\n").refuses("--sites sites: 'id' lacks 1 site");
}
