//! A plan remembers how its input was read, and plans that record no reading still verify.

use std::fs;

use alphacenter_tests::{Folder, assert_fields};
use serde_json::{Value, json};

const DEGREES: &str =
    "id,X,Y\nc1,10.7,59.9\nc2,10.82,59.91\nc3,10.71,59.97\nc4,10.95,59.88\nc5,10.6,59.95\n";
const PAIRS: &str = "who,where,km,min\nw,A,1,7\nw,B,2,-1\nw,C,3,4\ne,A,9,2\ne,B,8,3\ne,C,1,6\n";
const COLUMNS: &str =
    "--customer-column who --site-column where --distance-column min --no-route -1";
const MARKED: &str = "id,x,y,keep\na,0,0,yes\nb,10,0,\nc,11,0,\nd,20,0,\n";

/// The folder `tests/golden/NAME`, whose files are never edited.
fn golden(name: &str) -> Folder {
    let folder = Folder::with("origin", name);
    for file in fs::read_dir(format!("{}/golden/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap() {
        let path = file.unwrap().path();
        folder.write(path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
    }
    folder
}

#[test]
fn later_commands_need_no_flags() {
    for (text, flags) in [(DEGREES, "--metric great-circle"), (PAIRS, COLUMNS)] {
        let folder = Folder::with("in.csv", text);
        let save = "--out plan.json --certificate plan.proof";
        let solved = folder.json(&format!("solve in.csv -p 2 --alpha 1 {flags} {save}"));
        let failed = solved["open"][0].as_str().unwrap();
        for command in ["evaluate".into(), format!("repair --failed {failed}")] {
            let [with, without] = [flags, ""].map(|flags| {
                let mut result = folder.json(&format!("{command} in.csv --plan plan.json {flags}"));
                result["statistics"].take();
                result
            });
            assert_eq!(with, without);
        }
        let verified = folder.json("verify in.csv --plan plan.json --certificate plan.proof");
        assert_fields(&verified, json!({"proven_optimal": true}));
    }
}

#[test]
fn a_flag_takes_the_place_of_what_is_recorded() {
    let folder = Folder::with("in.csv", PAIRS);
    folder.json(&format!("solve in.csv -p 1 --alpha 1 {COLUMNS} --out plan.json"));
    let evaluated = folder.json("evaluate in.csv --plan plan.json --distance-column km");
    assert_fields(&evaluated, json!({"open": ["C"], "objective": 3}));
    assert_eq!(evaluated["reading"]["distance_column"], "km");
}

#[test]
fn the_same_data_in_another_layout_is_read_afresh_unless_a_meaning_would_be_lost() {
    let folder = Folder::with("long.csv", "customer,site,distance\nw,A,1\nw,B,5\ne,A,4\ne,B,2\n");
    folder.write("wide.csv", "customer,A,B\nw,1,5\ne,4,2\n");
    folder.json("solve long.csv -p 1 --alpha 1 --out plan.json");
    folder.run("verify wide.csv --plan plan.json").exits(0).reports("read afresh");
    folder.json("solve long.csv -p 1 --alpha 1 --no-route 5 --out plan.json");
    folder.run("verify wide.csv --plan plan.json").refuses("give --format and your other flags");
    folder.run("verify wide.csv --plan plan.json --format matrix --no-route 5").exits(0);
}

#[test]
fn a_recorded_file_is_found_beside_the_input_and_named_if_it_is_gone() {
    let folder = Folder::with("notes", "");
    fs::create_dir(folder.path("old")).unwrap();
    folder.write("old/homes.csv", "id,x,y\nh1,0,0\nh2,30,40\n");
    folder.write("old/sites.csv", "id,x,y\nS,0,0\nT,90,0\n");
    folder.json("solve old/homes.csv --sites old/sites.csv -p 1 --alpha 1 --out plan.json");
    fs::rename(folder.path("old"), folder.path("new")).unwrap();
    assert_eq!(folder.json("evaluate new/homes.csv --plan plan.json")["objective"], 50);
    fs::rename(folder.path("new/sites.csv"), folder.path("moved.csv")).unwrap();
    folder.run("verify new/homes.csv --plan plan.json").refuses("sites.csv, which is no file here");
    folder.run("verify new/homes.csv --plan plan.json --sites moved.csv").exits(0);
}

#[test]
fn a_table_does_without_the_files_of_its_map() {
    let folder = Folder::with("in.csv", "customer,A,B\nw,1,5\ne,4,2\n");
    folder.write("c.csv", "id,lon,lat\nw,10.1,59.1\ne,10.2,59.2\n");
    folder.write("s.csv", "id,lon,lat\nA,10.15,59.1\nB,10.2,59.15\n");
    folder.json("solve in.csv --customers c.csv --sites s.csv -p 1 --alpha 1 --out plan.json");
    folder.run("evaluate in.csv --plan plan.json --geojson map.json").exits(0);
    fs::remove_file(folder.path("s.csv")).unwrap();
    folder.run("verify in.csv --plan plan.json").exits(0).reports("give --sites for a map");
}

#[test]
fn a_recorded_reading_opens_whole_and_an_unknown_one_is_refused() {
    let folder = golden("plan-1-reading");
    let verify = "verify in.csv --plan plan.json --certificate plan.proof";
    assert_fields(&folder.json(verify), json!({"proven_optimal": true, "objective": 0.66}));
    let mut plan: Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
    plan["reading"]["upside_down"] = true.into();
    folder.write("plan.json", plan.to_string());
    folder.run(verify).refuses("upside_down");
}

#[test]
fn a_stored_plan_for_a_share_opens_whole() {
    let folder = golden("plan-1-share");
    let verified = folder.json("verify in.csv --plan plan.json --certificate plan.proof");
    assert_fields(&verified, json!({"proven_optimal": true, "objective": 10.5}));
    let stored: Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
    let expected =
        json!({"serve": 87.5, "left_out": ["island", "farm"], "beyond": stored["beyond"]});
    assert_fields(&folder.json("repair in.csv --plan plan.json"), expected);
}

#[test]
fn a_stored_plan_for_a_standard_opens_whole() {
    let folder = golden("plan-1-needs");
    let verified = folder.json("verify in.csv --plan plan.json --certificate plan.proof");
    assert_fields(&verified, json!({"proven_optimal": true, "objective": 10.5}));
    let mut checks = verified["checks"].as_array().unwrap().iter();
    assert!(checks.any(|check| check["claim"] == "fewest_sites" && check["result"] == "confirmed"));
    let expected = json!({"left_out": ["island"], "unserved": ["farm"], "best_effort": true});
    assert_fields(&folder.json("repair in.csv --plan plan.json"), expected);
}

#[test]
fn a_plan_without_a_reading_is_checked_as_its_release_read_the_file() {
    let folder = golden("plan-1-as-given");
    let verify = |name: &str| {
        folder
            .run(&format!("verify {name}.in --plan {name}.json --certificate {name}.proof --json"))
            .exits(0)
    };
    for name in ["triangle", "total", "pgrouting", "degrees"] {
        let run = verify(name).reports("read this file otherwise");
        assert_fields(&run.json(), json!({"proven_optimal": true}));
    }
    for name in ["globe", "graph"] {
        let run = verify(name);
        assert_fields(&run.json(), json!({"proven_optimal": true}));
    }
    assert_fields(
        &verify("huge").json(),
        json!({"valid": true, "proven_optimal": false, "rounding_error": 1}),
    );
    // A repair takes the plan's metric, and today's reading where the plan's sites are found in it.
    assert_eq!(
        folder.json("repair globe.in --plan globe.json --failed c1")["metric"],
        "great_circle"
    );
    let is_as_given = |name: &str| {
        let evaluated = folder.json(&format!("evaluate {name}.in --plan {name}.json"));
        evaluated["reading"]["as_given"] == true
    };
    assert_eq!(["triangle", "total"].map(is_as_given), [false, true]);
}

#[test]
fn a_keep_column_holds_in_every_command() {
    let folder = Folder::with("in.csv", MARKED);
    let repaired = folder.json("repair in.csv --open a --alpha 1 --failed d --max-moves any");
    assert_fields(&repaired, json!({"open": ["a"], "keep": ["a"], "objective": 20}));
    assert_eq!(folder.json("sweep in.csv -p 1..2 --alpha 1")["results"][0]["objective"], 20);
    folder.run("evaluate in.csv --open b --alpha 1").exits(0).reports("does not open: 'a'");
    for plan in [json!({"open": ["b"]}), json!({"open": ["b"], "keep": [], "resolution": 1e-6})] {
        folder.write("plan.json", plan.to_string());
        folder
            .run("verify in.csv --plan plan.json --alpha 1")
            .exits(1)
            .prints("kept but not open: a");
    }
}

#[test]
fn a_tsplib_matrix_can_be_transposed() {
    let head = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n";
    let folder =
        Folder::with("in.tsp", format!("{head}EDGE_WEIGHT_SECTION\n0 1 2.5\n7 0 8\n9 6 0\n"));
    assert_fields(
        &folder.json("solve in.tsp -p 1 --alpha 1"),
        json!({"open": ["2"], "objective": 6}),
    );
    let transposed = folder.json("solve in.tsp -p 1 --alpha 1 --transpose");
    assert_fields(&transposed, json!({"open": ["1"], "objective": 2.5}));
}
