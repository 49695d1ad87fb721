//! Distances that are written as times.

use alphacenter_tests::{Folder, Run, assert_fields};
use serde_json::json;

fn solve(first: &str, second: &str, flags: &str) -> Run {
    let table = format!("customer,site,duration\na,S,{first}\nb,S,{second}\nc,S,0\n");
    Folder::with("in", table).run(&format!("solve in -p 1 --alpha 1 --json {flags}"))
}

#[test]
fn times_are_minutes() {
    let run = solve("0:04:30", "25:00:30", "").exits(0).reports("; minutes;");
    run.reports_only_the_input();
    assert_fields(&run.json(), json!({"objective": 1500.5}));
    let bare = Folder::with("in", "0:04:00,0:09:00\n0:08:00,0:03:00\n");
    assert_fields(&bare.json("solve in -p 1 --alpha 1"), json!({"objective": 8, "open": ["1"]}));
}

#[test]
fn two_parts_are_hours_and_minutes_with_a_warning() {
    let run = solve("0:45", "1:05", "").exits(0).reports("'0:45' are read as h:mm");
    assert_fields(&run.json(), json!({"objective": 65}));
}

#[test]
fn mixed_notations_and_dates_are_refused() {
    solve("45:10", "1:02:03", "").refuses("line 3");
    solve("0:04:00", "12", "").refuses("'12' is written otherwise than '0:04:00'");
    solve("0:04:00", "2024-05-01 08:00:00", "").refuses("is not a number");
    solve("0:04:00", "9999", "--no-route 9999").exits(3).reports("1 pair without a route");
}

#[test]
fn edges_may_have_times() {
    let roads = Folder::with("in", "from,to,duration\na,b,0:04:30\nb,c,1:00:00\n");
    let run = roads.run("evaluate in --format edges --alpha 1 --open a --json").exits(0);
    assert_fields(&run.reports("; minutes;").json(), json!({"objective": 64.5}));
}
