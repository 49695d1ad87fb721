//! What `compare` does with its flags, and what it shows.

use alphacenter_tests::{Folder, assert_fields};
use serde_json::json;

use crate::support::{small, with_firmware};

const COMPARE: &str = "compare in.txt --qemu fw.elf";

#[test]
fn a_solve_is_shown_side_by_side_with_the_log() {
    let run = with_firmware(small()).run(&format!("{COMPARE} -p 4 --log")).exits(0);
    for label in ["Plan", "Radius", "Bound", "Work", "Peak heap", "Peak stack", "Instructions"] {
        let row = run.stdout.lines().find(|line| line.starts_with(label));
        assert!(row.is_some_and(|row| row.contains(char::is_numeric)), "{}", run.stdout);
    }
    run.prints("not cycles").prints("Identical").reports("device: INFO better plan");
}

#[test]
fn a_failure_without_a_plan_repairs_the_desktops_plan() {
    let folder = with_firmware(small());
    let plan = folder.json("solve in.txt -p 4 --out plan.json");
    let flags = format!("--failed {} --max-moves any", plan["open"][0].as_str().unwrap());
    let repaired = folder.json(&format!("repair in.txt --plan plan.json {flags}"));
    let result = folder.json(&format!("{COMPARE} -p 4 {flags} --out both.json"));
    let expected = json!({"previous": plan["open"], "objective": repaired["objective"]});
    for side in ["device", "mirror", "desktop"] {
        assert_fields(&result[side], expected.clone());
    }
    assert!(result["device"]["instructions"].as_u64().unwrap() > 0);
    assert_eq!(folder.read("both.json").parse::<serde_json::Value>().unwrap(), result);
}

#[test]
fn the_budget_flags_bind_the_device_only() {
    let folder = with_firmware(small());
    let result = folder.json(&format!("{COMPARE} -p 5 --work-limit 100 --memory-limit 20KiB"));
    let limits = json!({"stop": "work_limit", "work_limit": 100, "memory_limit_bytes": 20480});
    assert_fields(&result["device"], limits);
    assert_fields(&result["desktop"], json!({"status": "optimal"}));
    assert_eq!(result["identical"], true);
}

#[test]
fn a_sweep_fails_each_working_site_in_turn() {
    let folder = with_firmware(small());
    let sweep = format!("{COMPARE} --open s1,s2,s3,s4 --failed s2 --sweep");
    let result = folder.json(&sweep);
    let failed = result["sweep"].as_array().unwrap().iter().map(|row| &row["device"]["failed"]);
    assert_eq!(json!(Vec::from_iter(failed)), json!([["s1", "s2"], ["s2", "s3"], ["s2", "s4"]]));
    assert_eq!(result["identical"], true);
    folder.run(&sweep).exits(0).prints("3 failures: 3 identical, 3 proven optimal");
}

#[test]
fn agreeing_that_there_is_no_plan_exits_3() {
    let folder = with_firmware(Folder::with("in.txt", "customer,A,B,C\nx,1,2,\ny,3,4,5\n"));
    let run = folder.run(&format!("{COMPARE} --open A,B --failed A")).exits(3);
    run.prints("infeasible").prints("Identical");
}

#[test]
fn bad_flags_are_refused_before_a_device_is_sought() {
    let folder = small();
    folder.write("plan.json", r#"{"open": ["s1", "s2"]}"#);
    for (flags, cause) in [
        ("-p 4", "--qemu"),
        ("--port none", "give -p N"),
        ("--port none -p 4 --log", "cannot be used with"),
        ("--port none -p 4 --baud 0", "--baud"),
        ("--port none -p 13", "only 12 sites"),
        ("--port none -p 4 --failed s13", "unknown site"),
        ("--port none --plan plan.json --open s1,s2", "cannot be used with"),
        ("--port none --plan plan.json --out plan.json", "it is the input file"),
        ("--port none -p 4", "cannot open the serial port none"),
    ] {
        folder.run(&format!("compare in.txt {flags}")).refuses(cause);
    }
}
