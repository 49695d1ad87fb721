//! `repair`, alone and in succession.

use alphacenter_tests::{Folder, assert_fields};
use serde_json::json;

use crate::examples::{ISLANDS, road};

#[test]
fn survivors_close_only_within_the_move_limit() {
    let folder = road();
    let expected = json!({
        "status": "optimal", "objective": 13, "open": ["B", "C"], "failed": ["D"],
        "opened": ["B"], "closed": [], "move_limit": {"sites": ["C"], "max_moves": 0},
    });
    assert_fields(&folder.json("repair road.csv --open C,D --failed D"), expected);
    for moves in ["1", "any"] {
        let expected = json!({
            "objective": 11, "opened": ["A", "E"], "closed": ["C"], "fewest_moves": true,
        });
        let flags = format!("repair road.csv --open C,D --failed D --max-moves {moves}");
        assert_fields(&folder.json(&flags), expected);
    }
    let run = folder.run("repair road.csv --open C,D --failed D").exits(0);
    run.prints("Action:     Open B\n").prints("proven optimal with no moves");
}

#[test]
fn failures_add_up_until_restored_and_the_plan_grows_back() {
    let folder = road();
    let again = |flags| folder.json(&format!("repair road.csv --plan p.json --out p.json {flags}"));
    folder.json("solve road.csv -p 3 --alpha 1 --keep A --exclude E --out p.json");
    let expected = json!({"open": ["B", "C", "D"], "alpha": 1, "keep": ["A"], "failed": ["A"]});
    assert_fields(&again("--failed A"), expected);
    let expected = json!({"open": ["B", "D"], "p": 2, "wanted_p": 3, "failed": ["A", "C"]});
    assert_fields(&again("--failed C"), expected);
    let run = folder.run("repair road.csv --plan p.json --failed C");
    run.exits(0).prints("3 sites are wanted, but only 2 can be used");
    let expected = json!({"open": ["B", "C", "D"], "opened": ["C"], "failed": ["A"]});
    assert_fields(&again("--restored C"), expected);

    let run = folder.run("repair road.csv --plan p.json --restored A --max-moves 0");
    run.exits(3).prints("that needs --max-moves 1");
    let expected = json!({"open": ["A", "C", "D"], "closed": ["B"], "failed": []});
    assert_fields(&again("--restored A"), expected);
}

#[test]
fn a_repair_without_a_plan_loses_neither_the_sites_nor_the_failures() {
    let folder = Folder::with("islands.csv", ISLANDS);
    folder.json("solve islands.csv -p 2 --alpha 1 --out p.json");
    let run = folder.run("repair islands.csv --plan p.json --out p.json --failed C,D");
    run.exits(3).prints("1 customer reaches no usable site: south");
    folder.run("evaluate islands.csv --plan p.json").refuses("p.json: the plan has no open sites");
    let repaired = folder.json("repair islands.csv --plan p.json --restored D");
    assert_fields(&repaired, json!({"objective": 4, "opened": ["D"], "failed": ["C"]}));
}

#[test]
fn fewer_usable_sites_than_alpha_is_no_plan() {
    let run = road().run("repair road.csv --open A,B --failed A,B,C,D --json").exits(3);
    assert_fields(&run.json(), json!({"status": "infeasible", "wanted_p": 2, "p": 0}));
}

#[test]
fn restoring_a_working_site_warns() {
    road().run("repair road.csv --open A,B --restored C").exits(0).reports("'C' had not failed");
}
