//! No reader panics on a damaged file.

use alphacenter::input::Input;
use alphacenter_core::{Customer, Site};
use fastrand::Rng;

use super::samples;
use crate::examples::CORNERS;

const PIECES: [&[u8]; 22] = [
    b"",
    b"\n",
    b"\r",
    b",",
    b";",
    b"\t",
    b"\"",
    b" ",
    b"-",
    b"0",
    b"9",
    b".",
    b"e308",
    b"99999999999",
    b"NaN",
    b"null",
    b"[",
    b"]",
    b"{",
    b"\xe9",
    b"\xc3\xa9",
    b"\0",
];

fn damaged(file: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut file = file.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=file.len());
        let end = (start + random.usize(..4).pow(3)).min(file.len());
        match random.u8(..10) {
            0 => file.truncate(start),
            1 => file.extend_from_within(start..end),
            _ => drop(file.splice(start..end, PIECES[random.usize(..PIECES.len())].to_vec())),
        }
    }
    file
}

/// Whether the file was read. If so, all of the instance must be there.
fn reads(file: &[u8]) -> bool {
    let Ok(input) = Input::from_bytes(file) else { return false };
    let (customers, sites) = (input.instance.customers(), input.instance.sites());
    let last = (Customer::all(customers).last().unwrap(), Site::all(sites).last().unwrap());
    input.instance.distance(last.0, last.1);
    assert_ne!(input.customers.name(customers - 1), "");
    assert_ne!(input.sites.name(sites - 1), "");
    true
}

#[test]
fn damaged_text_gives_an_error_or_a_whole_instance() {
    let samples = samples::tables().into_iter().chain(samples::documents());
    let texts = samples.filter(|sample| sample.name != "ORS Tools").map(|sample| sample.text);
    let mut random = Rng::with_seed(2);
    for text in texts.chain([CORNERS.replace("EUC_2D", "GEO")]) {
        let read = (0..400).filter(|_| reads(&damaged(text.as_bytes(), &mut random))).count();
        assert!((1..400).contains(&read), "{read} were read of\n{text}");
    }
}

#[test]
fn a_damaged_workbook_gives_an_error_or_a_whole_instance() {
    let workbook = samples::workbook(&samples::tables()[0].text);
    let mut random = Rng::with_seed(3);
    let mut overwritten = || {
        let mut file = workbook.clone();
        file[random.usize(..workbook.len())] = random.u8(..);
        file
    };
    let read = (0..1000).filter(|_| reads(&overwritten())).count();
    assert!((1..1000).contains(&read), "{read} were read");
    assert!(!reads(&workbook[..workbook.len() / 2]));
}
