//! One instance gives one plan, however it is saved.

use std::fs::File;

use alphacenter_tests::{Folder, Run};
use serde_json::json;

use super::samples::{self, NAMES, SITES, Sample, length};

/// The only best three sites for α = 2, and their radius.
fn best() -> (Vec<usize>, f64) {
    let radius = |open: &Vec<usize>| {
        let served = |customer| {
            let lengths = open.iter().map(|&site| length(customer, site));
            lengths.clone().sum::<f64>() - lengths.fold(0.0, f64::max)
        };
        (0..NAMES.len()).map(served).fold(0.0, f64::max)
    };
    let sites = |set: u32| (0..SITES).filter(|site| set >> site & 1 == 1).collect::<Vec<_>>();
    let plans = (0..1 << SITES).map(sites).filter(|open| open.len() == 3);
    let mut plans: Vec<_> = plans.map(|open| (open.clone(), radius(&open))).collect();
    plans.sort_by(|a, b| a.1.total_cmp(&b.1));
    assert!(plans[0].1 < plans[1].1, "{plans:?}");
    plans.swap_remove(0)
}

#[track_caller]
fn check(sample: &Sample, way: &str, save: impl Fn(&str) -> Vec<u8>) {
    let folder = Folder::with("in", save(&sample.text));
    let mut command = format!("solve - -p 3 --json {}", sample.flags);
    if let Some(sites) = &sample.sites {
        folder.write("sites", save(sites));
        command += " --sites sites";
    }
    let piped = File::open(folder.path("in")).unwrap();
    let run = Run::from(folder.command(&command).stdin(piped).output().unwrap());
    assert_eq!(run.code, Some(0), "{}, {way}: {}", sample.name, run.stderr);

    let (outcome, (open, radius)) = (run.json(), best());
    let id = |&site: &usize| {
        if sample.numbered { json!((site + 1).to_string()) } else { json!(NAMES[site]) }
    };
    assert_eq!(
        outcome["open"],
        json!(open.iter().map(id).collect::<Vec<_>>()),
        "{}, {way}",
        sample.name
    );
    // A unit of the road is a hundredth of a degree on the equator.
    let unit = if outcome["metric"] == "great_circle" { 1111.9508 } else { 1.0 };
    let found = outcome["objective"].as_f64().unwrap() / unit;
    assert!((found - radius).abs() < 1e-4, "{}, {way}: {found}", sample.name);
}

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|letter| u8::try_from(letter).unwrap()).collect()
}

fn utf_16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn every_format_in_every_encoding() {
    for sample in samples::tables().iter().chain(&samples::documents()) {
        check(sample, "plain", |text| text.into());
        check(sample, "Notepad", |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into());
        check(sample, "UTF-16", utf_16);
        check(sample, "Windows-1252", windows_1252);
    }
}

#[test]
fn every_table_as_spreadsheets_save_it() {
    let quoted = |line: &str| format!("\"{}\"\n", line.replace(',', "\",\""));
    for sample in &samples::tables() {
        check(sample, "semicolons", |text| text.replace(',', ";").replace('.', ",").into());
        check(sample, "tabs", |text| utf_16(&text.replace(',', "\t")));
        check(sample, "quotes", |text| text.lines().map(quoted).collect::<String>().into());
        check(sample, "a title", |text| format!("Clinics of the valley\n\n{text}").into());
        check(sample, "empty rows", |text| text.replace('\n', "\n\n").into());
        check(sample, "xlsx", samples::workbook);
    }
}

#[test]
fn headers_in_capitals() {
    let has_names = |sample: &&Sample| !sample.text.lines().next().unwrap().contains(NAMES[0]);
    for sample in samples::tables().iter().filter(has_names) {
        check(sample, "capitals", |text| {
            let (header, rest) = text.split_once('\n').unwrap();
            format!("{}\n{rest}", header.to_uppercase()).into()
        });
    }
}
