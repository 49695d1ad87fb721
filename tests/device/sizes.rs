//! The sizes of instance that the firmware promises to repair.

use alphacenter_tests::{Folder, assert_fields, generate};
use serde_json::{Value, json};

use crate::support::{region, with_firmware};

const RAM_BYTES: u64 = 128 * 1024;

fn repairs(index: usize) {
    let size = &generate::field_sizes()[index];
    let folder = with_firmware(Folder::with("in.txt", &size.text));
    let plan =
        folder.json(&format!("solve in.txt -p {} --work-limit 50000000 --out plan.json", size.p));
    if size.baked {
        let compare = "compare in.txt --plan plan.json --qemu fw.elf";
        folder.run(compare).refuses("bake it into the firmware");
        std::fs::copy(region().path("fw.elf"), folder.path("fw.elf")).unwrap();
        folder.run(compare).exits(0).prints("baked into the device's flash");
    }
    let failed = plan["open"][0].as_str().unwrap();
    let compare = |flags: &str| {
        let common = "compare in.txt --plan plan.json --qemu fw.elf --time-limit 120";
        let result = folder.json(&format!("{common} --failed {failed} {flags}"));
        assert_fields(&result, json!({"identical": true, "contradictions": []}));
        assert_fields(&result["device"], json!({"failed": [failed], "p": size.p}));
        let peak = |name: &str| result["device"][name].as_u64().filter(|&bytes| bytes > 0).unwrap();
        assert!(peak("peak_heap_bytes") + peak("peak_stack_bytes") < RAM_BYTES);
        result
    };

    let still = compare("");
    let best = &still["desktop"]["objective"];
    assert_fields(&still["device"], json!({"status": "optimal", "objective": best, "closed": []}));

    let moved = compare("--max-moves 2 --work-limit 3000000");
    let number = |value: &Value| value.as_f64().unwrap();
    assert_eq!(moved["desktop"]["status"], "optimal");
    let best = number(&moved["desktop"]["objective"]);
    assert!(number(&moved["device"]["lower_bound"]) <= best);
    assert!(number(&moved["device"]["objective"]) >= best);
}

#[test]
fn a_100_by_100_matrix_is_loaded_and_repaired() {
    repairs(0);
}

#[test]
fn a_205_by_16_matrix_is_loaded_and_repaired() {
    repairs(1);
}

#[test]
fn two_hundred_points_are_loaded_and_repaired() {
    repairs(2);
}

#[test]
fn a_baked_300_by_300_matrix_is_repaired_from_flash() {
    repairs(3);
}
