//! The plan file: its golden copy, other tools' plans, and saving.

use alphacenter_tests::assert_fields;
use serde_json::json;

use crate::examples::{ROAD, road};

/// Never edit this file: every later release must open it, and write at least its fields.
const FORMAT_1: &str = include_str!("../golden/plan-1.json");

#[test]
fn format_1_is_written() {
    let folder = road();
    let flags = "--open A,B,C -p 4 --keep B --exclude E --failed C --max-moves 1 --alpha 3";
    let run = folder.run(&format!("repair road.csv {flags} --json --out p.json")).exits(0);
    assert_eq!(folder.read("p.json"), run.stdout);
    assert_eq!(folder.files(), ["p.json", "road.csv"]);

    let mut golden: serde_json::Value = serde_json::from_str(FORMAT_1).unwrap();
    let statistics = golden.as_object_mut().unwrap().remove("statistics").unwrap();
    assert_fields(&run.json(), golden);
    for name in statistics.as_object().unwrap().keys() {
        assert!(run.json()["statistics"][name].is_number(), "{name}");
    }
}

#[test]
fn format_1_opens_whole() {
    let folder = road();
    folder.write("p.json", FORMAT_1);
    let stored = json!({"alpha": 3, "wanted_p": 4, "keep": ["B"], "exclude": ["E"]});
    let evaluated = folder.json("evaluate road.csv --plan p.json");
    assert_fields(&evaluated, stored.clone());
    assert_fields(&evaluated, json!({"objective": 19.5, "failed": ["C"]}));
    let repaired = folder.json("repair road.csv --plan p.json --restored C");
    assert_fields(&repaired, stored);
    assert_fields(&repaired, json!({"objective": 14.5, "open": ["A", "B", "C", "D"]}));
}

#[test]
fn a_plan_needs_only_its_open_sites() {
    let folder = road();
    folder.write("p.json", r#"{"open": ["D", "B"], "tool": "other"}"#);
    assert_fields(&folder.json("evaluate road.csv --plan p.json"), json!({"objective": 10.5}));
    folder.write("graph.txt", crate::examples::GRAPH);
    folder.write("p.json", r#"{"open": [1, "0004"]}"#);
    assert_fields(&folder.json("evaluate graph.txt --plan p.json"), json!({"open": ["1", "4"]}));
}

#[test]
fn a_bad_plan_is_refused() {
    let folder = road();
    for (plan, cause) in [
        (r#"{"open": {}, "format": 2}"#, "p.json: the plan has format 2"),
        (r#"{"open": ["A", "Z"]}"#, "p.json: in \"open\": unknown site 'Z'"),
        (r#"{"open": ["A", "A"]}"#, "site 'A' is listed twice"),
        (r#"{"open": ["A", true]}"#, "'true' is not an ID"),
        (r#"{"sites": ["A", "B"]}"#, "missing field `open`"),
        (r#"["A", "B"]"#, "expected a JSON object"),
        ("{\n\"open\": [\"A\"", "at line 2"),
    ] {
        folder.write("p.json", plan);
        folder.run("evaluate road.csv --plan p.json").refuses(cause);
    }
}

#[test]
fn a_bad_destination_is_refused_before_anything_is_solved_or_lost() {
    let folder = road();
    folder.run("solve road.csv -p 2 --out no/p.json").refuses("its folder does not exist");
    folder.run("solve road.csv -p 2 --out .").refuses("it is a folder");
    folder.run("solve road.csv -p 2 --out ./road.csv").refuses("it is the input file");
    folder.write("p.json", "earlier");
    folder.run("solve road.csv -p 9 --out p.json").refuses("p is 9");
    assert_eq!((folder.read("p.json"), folder.read("road.csv")), ("earlier".into(), ROAD.into()));
    assert_eq!(folder.files(), ["p.json", "road.csv"]);
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_permissions() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = road();
    folder.write("p.json", "earlier");
    fs::set_permissions(folder.path("p.json"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("p.json", folder.path("link.json")).unwrap();
    let run = folder.run("solve road.csv -p 2 --json --out link.json").exits(0);
    assert_eq!(folder.read("p.json"), run.stdout);
    assert_eq!(fs::metadata(folder.path("p.json")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_plan_may_have_floats_for_counts_and_decomposed_accents() {
    let folder = alphacenter_tests::Folder::with("in", "customer,C\u{f4}te,4,B\nx,1,2,9\n");
    folder.write("p.json", "{\"format\": 1.0, \"alpha\": 2.0, \"open\": [\"Co\u{302}te\", 4.0]}");
    assert_eq!(folder.json("evaluate in --plan p.json")["objective"], 3);
    folder.write("p.json", r#"{"alpha": 1.5, "open": ["B"]}"#);
    folder.run("evaluate in --plan p.json").refuses("1.5 is not a whole number");
}
