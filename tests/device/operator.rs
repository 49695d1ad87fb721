//! The `device` commands, as an operator uses them on a baked device that is switched off in between.

use alphacenter_core::link::{Reply, Version};
use alphacenter_tests::{Folder, assert_fields};
use serde_json::{Value, json};

use crate::mock::{self, Fate};
use crate::support::{region, small, with_firmware};

const DEVICE: &str = "in.txt --qemu fw.elf --flash flash.bin";

fn first_open(result: &Value) -> &str {
    result["open"][0].as_str().unwrap()
}

#[test]
fn failures_add_up_across_resets_and_each_repair_is_the_desktops() {
    let folder = region();
    let mut plan = folder.json(&format!("device status {DEVICE} --out plan.json"));
    assert_fields(&plan["device"], json!({"baked": true, "storage": "empty", "proven": false}));
    for _ in 0..3 {
        let site = first_open(&plan).to_owned();
        let repair = format!("repair in.txt --plan plan.json --failed {site} --max-moves 1");
        let own = folder.json(&repair);
        let said = folder.json(&format!("device fail {site} {DEVICE} --max-moves 1"));
        plan = folder.json(&format!("device status {DEVICE} --out plan.json"));
        let (radius, failed) = (&own["objective"], &own["failed"]);
        assert_fields(&said, json!({"status": "optimal", "objective": radius, "failed": failed}));
        assert_fields(&plan, json!({"open": said["open"], "objective": radius, "failed": failed}));
        assert_fields(&plan["device"], json!({"storage": "saved", "proven": true}));
    }
    let site = plan["failed"][0].as_str().unwrap();
    folder.run(&format!("device fail {site} {DEVICE}")).exits(0).reports("had failed already");
    let restored = folder.json(&format!("device restore {site} {DEVICE}"));
    assert_eq!(restored["failed"].as_array().unwrap(), &plan["failed"].as_array().unwrap()[1..]);
    folder.run(&format!("device status {DEVICE}")).exits(0).prints("survive a power cut");
}

#[test]
fn verify_accepts_the_devices_plan_with_its_certificate() {
    for moves in ["0", "2"] {
        let folder = region();
        let site = first_open(&folder.json(&format!("device status {DEVICE}"))).to_owned();
        let outputs = "--out plan.json --certificate plan.cert";
        folder.json(&format!("device fail {site} {DEVICE} --max-moves {moves} {outputs}"));
        let verify = "verify in.txt --plan plan.json --certificate plan.cert";
        folder.run(verify).exits(0).prints("optimal");
    }
}

#[test]
fn a_lost_piece_of_a_certificate_is_asked_for_again() {
    let (folder, mut pieces) = (small(), 0);
    let load = "device load in.txt -p 4 --out plan.json --certificate plan.cert";
    let [run] = mock::run(&folder, [load], |reply| {
        pieces += usize::from(matches!(reply, Reply::Piece(_)));
        if matches!(reply, Reply::Piece(_)) && pieces == 2 { Fate::Lost } else { Fate::Sent }
    });
    run.exits(0);
    assert!(pieces > 2);
    folder.run("verify in.txt --plan plan.json --certificate plan.cert").exits(0).prints("optimal");
}

#[test]
fn a_customer_that_is_cut_off_is_named() {
    let folder = Folder::with("in.txt", "customer,A,B,C\nMainland,1,2,3\nIsland,5,,\n");
    let commands =
        ["device load in.txt --open A,B", "device fail A in.txt", "device fail B in.txt --json"];
    let [loaded, one, two] = mock::run(&folder, commands, |_| Fate::Sent);
    loaded.exits(0).prints("Island");
    one.exits(0).prints("Island").reports("a reset forgets this");
    let result = two.exits(0).json();
    assert_fields(&result, json!({"open": ["C"], "failed": ["A", "B"], "objective": 3}));
    assert_fields(&result["device"], json!({"below_p": true, "proven": true}));
}

#[test]
fn without_a_working_site_there_is_no_plan_and_another_instance_warns_of_the_failures() {
    let folder = Folder::with("in.txt", "customer,A,B,C\nx,1,2,3\n");
    folder.write("other.txt", "customer,A,B,C\nx,1,2,4\n");
    let commands = [
        "device load in.txt -p 2",
        "device load in.txt --exclude A",
        "device fail A,B,C in.txt --json",
        "device load other.txt -p 2",
    ];
    let [_, idle_flag, down, other] = mock::run(&folder, commands, |_| Fate::Sent);
    idle_flag.refuses("go with a new plan");
    assert_fields(&down.exits(3).json(), json!({"open": [], "objective": null}));
    other.exits(0).reports("record of 3 failures");
    folder.run("evaluate in.txt --open A,B --failed A,B --best-effort --out none.json").exits(3);
    folder.run("verify in.txt --plan none.json").exits(0);
}

#[test]
fn loading_an_instance_again_brings_back_its_plan_and_failures() {
    let folder = with_firmware(small());
    folder.run(&format!("device status {DEVICE}")).refuses("the device has no instance");
    folder.json("repair in.txt --open s1,s2,s3 --failed s1 --out plan.json");
    let loaded = folder.json(&format!("device load {DEVICE} --plan plan.json"));
    folder.run(&format!("device fail s2 {DEVICE}")).refuses("still has the plan and the failures");
    let again = folder.json(&format!("device load {DEVICE}"));
    assert_fields(&again, json!({"open": loaded["open"], "failed": ["s1"]}));

    let run = folder.run(&format!("device load {DEVICE} --open s1,s5,s6 --json")).exits(0);
    let result = run.reports("stay down").json();
    assert!(result["failed"] == json!(["s1"]) && first_open(&result) != "s1");
}

#[test]
fn a_wrong_file_or_site_changes_nothing() {
    let folder = region();
    folder.json(&format!("device fail s1 {DEVICE}"));
    let flash = std::fs::read(folder.path("flash.bin")).unwrap();
    folder.write("other.txt", small().read("in.txt"));
    let other = DEVICE.replace("in.txt", "other.txt");
    folder.run(&format!("device fail s2 {other}")).refuses("another instance than other.txt");
    folder.run(&format!("device fail s999 {DEVICE}")).refuses("unknown site");
    folder.run(&format!("device status {DEVICE} --out flash.bin")).refuses("--flash");
    assert!(std::fs::read(folder.path("flash.bin")).unwrap() == flash);

    folder.run("device status in.txt --qemu fw.elf --flash other.txt").refuses("something else");
    assert_eq!(folder.read("other.txt"), small().read("in.txt"));
}

#[test]
fn a_claim_that_the_desktop_disproves_exits_1() {
    let [run] = mock::run(&small(), ["device load in.txt -p 4"], |reply| {
        if let Reply::Status(status) = reply {
            status.service.iter_mut().for_each(|service| service.radius = Some(1));
        }
        Fate::Sent
    });
    run.exits(1).reports("the device gives the radius as 1");
}

#[test]
fn compare_leaves_the_state_with_preserve_and_warns_without() {
    let (sweep, status) = ("compare in.txt --open s4,s5,s6 --sweep", "device status in.txt --json");
    let preserving = format!("{sweep} --preserve");
    let folder = small();
    folder.write("other.txt", "customer,A,B,C\nx,1,2,3\n");
    let (load, fail) = ("device load in.txt --open s1,s2,s3", "device fail s1 in.txt");
    let other = "compare other.txt -p 2 --preserve";
    let commands = [load, fail, status, &preserving, other, status, sweep, status];
    let [_, _, before, kept, other, after, replaced, last] =
        mock::run(&folder, commands, |_| Fate::Sent);
    kept.exits(0).reports_only_the_input();
    other.exits(0).prints("Identical");
    let before = before.exits(0).json();
    assert_eq!(after.json(), before);
    replaced.exits(0).reports("1 recorded failure (s1); --preserve would leave them");
    assert_ne!(last.json()["failed"], before["failed"]);
}

#[test]
fn compare_says_when_the_versions_differ() {
    let run = mock::compare(&small(), "-p 4", |reply| {
        if let Reply::Status(status) = reply {
            status.version = Version(9, 8, 7);
        }
        Fate::Sent
    });
    run.exits(0).reports("the device's solver is version 9.8.7");
}
