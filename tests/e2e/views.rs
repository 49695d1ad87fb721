//! `--assignments`, `--geojson`, the checks on output files, completions and help.

use alphacenter_tests::{Folder, assert_fields};
use serde_json::{Value, json};

use crate::examples::{ISLANDS, ROAD, road};
use crate::report::LINE;

#[test]
fn assignments_keep_formulas_as_text() {
    let folder = Folder::with("in.csv", "customer,=1+1,@x\n+1,1,2.5\n-1,4,3\nZoë,0,0\n");
    folder.run("solve in.csv -p 2 --assignments who.csv").exits(0);
    let expected = r#""customer","alpha_distance","site_1","distance_1","site_2","distance_2"
"'+1",3.5,"'=1+1",1,"'@x",2.5
"'-1",7,"'@x",3,"'=1+1",4
"Zoë",0,"'=1+1",0,"'@x",0
"#;
    assert_eq!(folder.read("who.csv"), format!("\u{feff}{expected}"));
}

#[test]
fn an_unserved_customer_keeps_its_row() {
    let folder = Folder::with("in.csv", ISLANDS);
    folder.run("evaluate in.csv --open A,B,C --assignments who.csv").exits(3);
    assert!(folder.read("who.csv").ends_with("\"south\",\"\",\"C\",3,\"\",\"\"\n"));
}

#[test]
fn geojson_has_sites_customers_and_lines() {
    let folder = Folder::with("line.tsp", LINE);
    folder.run("repair line.tsp --open 2,3 --failed 3 --alpha 1 --geojson plan.geojson").exits(0);
    let layer: Value = serde_json::from_str(&folder.read("plan.geojson")).unwrap();
    let of = |kind: &str| -> Vec<_> {
        let features = layer["features"].as_array().unwrap().iter();
        features.filter(|feature| feature["properties"]["kind"] == kind).collect()
    };
    let states: Vec<_> = of("site").iter().map(|site| &site["properties"]["state"]).collect();
    assert_eq!(states, ["unused", "open", "failed", "opened"]);
    assert_fields(&of("customer")[2]["properties"], json!({"alpha_distance": 4, "worst": true}));
    let line = of("assignment")[2];
    assert_fields(&line["properties"], json!({"customer": "3", "site": "2", "distance": 4}));
    assert_eq!(line["geometry"]["coordinates"], json!([[7.0, 0.0], [3.0, 0.0]]));
}

#[test]
fn geojson_gives_loads_and_marks_and_no_line_without_length() {
    let folder = Folder::with("line.tsp", LINE);
    let run = folder.run("solve line.tsp -p 1 --alpha 1 --ignore 4 --geojson -").exits(0);
    let layer = run.json();
    let [_, site, _, _, _, _, host, no_line, _, _, ignored, _] =
        &layer["features"].as_array().unwrap()[..]
    else {
        panic!("{layer}")
    };
    assert_fields(&site["properties"], json!({"site": "2", "load": 4.0}));
    assert_fields(&host["properties"], json!({"nearest_distance": 0, "status": "served"}));
    assert_fields(&no_line["properties"], json!({"customer": "2", "site": "2", "distance": 0}));
    assert_eq!(no_line.get("geometry"), Some(&Value::Null));
    assert_fields(&ignored["properties"], json!({"alpha_distance": 9, "status": "left_out"}));
}

#[test]
fn assignments_mark_who_is_short_or_left_out() {
    let folder = Folder::with("in.csv", ISLANDS);
    let run =
        folder.run("evaluate in.csv --open A,B,C --best-effort --ignore north --assignments -");
    let expected = r#""customer","alpha_distance","site_1","distance_1","site_2","distance_2","status"
"north",3,"A",1,"B",2,"left_out"
"south",3,"C",3,"","","short"
"#;
    assert_eq!(run.exits(0).stdout, expected);
}

#[test]
fn a_remote_ignored_customer_keeps_its_true_distance() {
    let folder = Folder::with("in.csv", "home,A,B\nx,0.123456789,5\nfar,900000000,950000000\n");
    let run = folder.run("solve in.csv -p 1 --alpha 1 --ignore far --assignments -");
    run.exits(0).prints("\"far\",900000000,\"A\",900000000,");
}

#[test]
fn a_file_that_cannot_be_written_is_refused_and_nothing_changes() {
    let folder = road();
    folder.write("p.json", r#"{"open": ["A", "B"]}"#);
    std::fs::create_dir(folder.path("sub")).unwrap();
    for (arguments, cause) in [
        ("solve road.csv -p 2 --out x --geojson y", "--geojson needs coordinates"),
        ("solve road.csv -p 2 --report road.csv", "it is the input file"),
        ("solve road.csv -p 2 --report none/x", "its folder does not exist"),
        ("solve road.csv -p 2 --report x --out sub/../x", "--report and --out name the same"),
        ("solve road.csv -p 2 --report x --assignments x", "--assignments and --report name"),
        ("solve road.csv -p 2 --certificate x --report x", "--report and --certificate name"),
        ("evaluate road.csv --plan p.json --assignments p.json", "it is the input file"),
        ("repair road.csv --plan p.json --failed A --report p.json", "it is the input file"),
        ("sweep road.csv -p 2..3 --report road.csv", "it is the input file"),
        ("sweep road.csv -p 2..3 --geojson x", "unexpected argument"),
        ("bounds road.csv -p 2 --report x", "unexpected argument"),
    ] {
        folder.run(arguments).refuses(cause);
        assert_eq!(folder.files(), ["p.json", "road.csv", "sub"]);
    }
    assert_eq!(folder.read("road.csv"), ROAD);
}

#[test]
fn shells_can_complete_and_each_help_has_an_example() {
    let folder = road();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        folder.run(&format!("completions {shell}")).exits(0).prints("sweep").prints("geojson");
    }
    let commands = "demo solve sweep repair evaluate verify bounds export compare bake completions";
    for command in commands.split(' ') {
        let help = folder.run(&format!("{command} --help")).exits(0).stdout;
        assert!(
            help.split_once("Examples:").unwrap().1.contains(&format!("alphacenter {command}"))
        );
    }
}
