//! The store in flash: power cuts, damage and the stored layout.

mod controller;
mod mock;
#[path = "../support/mod.rs"]
mod support;

use alphacenter_core::link::{FlashStore, MAX_RECORD, Store, StoreError};
use embedded_storage::nor_flash::NorFlash;
use mock::Flash;

/// The geometry of the demo's flash: two pages of 16 KiB, written in words of 4 bytes.
type Demo = Flash<4, 4096>;

/// Pages of 256 bytes, which a few records fill.
type Small = Flash<4, 64>;

/// The demo's flash after the records of [`golden_records`], which pass one change of page.
const GOLDEN: &[u8] = include_bytes!("../golden/flash-1.bin");

fn golden_records() -> impl Iterator<Item = Vec<u8>> {
    (0..40).map(|number| record(number, 1000))
}

/// Records differ in their bytes and lengths, and some bytes look erased.
fn record(number: usize, longest: usize) -> Vec<u8> {
    let byte = |place: usize| if place % 7 < 2 { 0xFF } else { (number * 31 + place) as u8 };
    (0..(number * 277 + 5) % longest).map(byte).collect()
}

/// As after a reset: through a store that remembers nothing.
fn load(flash: &(impl NorFlash + Clone)) -> Result<Option<Vec<u8>>, StoreError> {
    let mut buffer = [0; MAX_RECORD];
    let length = FlashStore::new(flash.clone()).load(&mut buffer)?;
    Ok(length.map(|length| buffer[..length].to_vec()))
}

fn save(flash: &(impl NorFlash + Clone), record: &[u8]) -> Result<(), StoreError> {
    FlashStore::new(flash.clone()).save(record)
}

/// Saves `count` records in turn, and loads each.
#[track_caller]
fn assert_usable(flash: &(impl NorFlash + Clone), count: usize) {
    for record in (100..).take(count).map(|number| record(number, 90)) {
        assert_eq!(save(flash, &record), Ok(()));
        assert_eq!(load(flash), Ok(Some(record)));
    }
}

/// The flash as `action` leaves it if the power fails at its first byte, at its second, and so on.
fn cuts<const WORD: usize, const WORDS: usize>(
    flash: &Flash<WORD, WORDS>,
    action: impl Fn(&Flash<WORD, WORDS>) -> bool,
) -> impl Iterator<Item = Flash<WORD, WORDS>> {
    (0..).map_while(move |bytes| {
        let cut = flash.copy();
        cut.lose_power_after(bytes);
        let succeeded = action(&cut);
        assert_ne!(succeeded, cut.restore_power(), "with power for {bytes} bytes");
        (!succeeded).then_some(cut)
    })
}

fn cut_every_byte<const WORD: usize, const WORDS: usize>() {
    let (flash, mut old, mut erases) = (Flash::<WORD, WORDS>::default(), None, 0);
    for new in (0..12).map(|number| record(number, 90)) {
        let mut bytes = 0;
        for cut in cuts(&flash, |flash| save(flash, &new).is_ok()) {
            // A save must also work if no load has repaired the flash.
            assert_usable(&cut.copy(), 1);
            let found = load(&cut).expect("the flash is readable");
            assert!(found == old || found.as_ref() == Some(&new), "{found:?} at byte {bytes}");
            assert_eq!(load(&cut), Ok(found));
            assert_usable(&cut, 6);
            bytes += 1;
        }
        erases += usize::from(bytes > WORD * WORDS);
        save(&flash, &new).expect("the power stays on");
        old = Some(new);
    }
    assert!(erases >= 2, "each page must have been erased");
}

#[test]
fn a_power_cut_at_any_byte_leaves_the_old_record_or_the_new() {
    cut_every_byte::<1, 256>();
    cut_every_byte::<4, 64>();
    cut_every_byte::<16, 16>();
}

#[test]
fn a_second_power_cut_during_the_recovery_loses_nothing() {
    let (flash, [old, new, next]) = (Flash::<4, 16>::default(), [[1; 9], [2; 9], [3; 9]]);
    // These fill a page, so the next save changes it.
    (0..2).for_each(|_| save(&flash, &old).expect("the power stays on"));
    for first in cuts(&flash, |flash| save(flash, &new).is_ok()) {
        let kept = load(&first.copy()).expect("the flash is readable").expect("a record");
        for second in cuts(&first, |flash| load(flash).is_ok() && save(flash, &next).is_ok()) {
            let found = load(&second).expect("the flash is readable").expect("a record");
            assert!(found == kept || found == next, "{found:?} after {kept:?}");
        }
    }
}

#[test]
fn a_page_that_only_looks_erased_costs_no_record() {
    let flash = Small::default();
    save(&flash, &[1; 100]).expect("it fits");
    save(&flash, &[2; 100]).expect("it fits");
    let mut bytes = flash.bytes();
    bytes[256 + 4..512 - 4].fill(0x55);
    for cut in cuts(&Small::holding(&bytes), |flash| save(flash, &[3; 100]).is_ok()) {
        let found = load(&cut).expect("the flash is readable").expect("a record");
        assert!(found == [2; 100] || found == [3; 100]);
    }
}

#[test]
fn foreign_data_gives_no_record_and_is_replaced() {
    let mut random = fastrand::Rng::with_seed(1);
    for case in 0..200 {
        let mut bytes: Vec<u8> = (0..512).map(|_| random.u8(..) * u8::from(case >= 16)).collect();
        // The words at the ends of the pages give their states. Try each combination.
        for (bit, word) in [0, 252, 256, 508].into_iter().enumerate() {
            if case >> bit & 1 == 1 {
                bytes[word..word + 4].fill(0xFF);
            }
        }
        let found = load(&Small::holding(&bytes));
        assert!(matches!(found, Ok(None) | Err(StoreError::Damaged)), "{found:?} in case {case}");
        assert_usable(&Small::holding(&bytes), 6);
    }
}

#[test]
fn a_flipped_bit_never_gives_a_record_that_was_not_saved() {
    let (flash, records) = (Small::default(), [[1; 20], [2; 20]]);
    records.iter().for_each(|record| save(&flash, record).expect("it fits"));
    for place in 0..512 {
        let mut bytes = flash.bytes();
        bytes[place] ^= 1 << (place % 8);
        let damaged = Small::holding(&bytes);
        let found = load(&damaged).expect("the flash is readable").expect("one copy is whole");
        assert!(records.iter().any(|record| found == record), "{found:?} with byte {place}");
        assert_usable(&damaged, 6);
    }
}

#[test]
fn records_from_the_empty_to_the_longest_are_kept_and_longer_ones_refused() {
    let flash = Flash::<32, 128>::default();
    assert_eq!(load(&flash), Ok(None));
    for length in [0, MAX_RECORD, MAX_RECORD, MAX_RECORD, 1] {
        assert_eq!(save(&flash, &vec![7; length]), Ok(()));
        assert_eq!(load(&flash), Ok(Some(vec![7; length])));
    }
    assert_eq!(save(&flash, &[0; MAX_RECORD + 1]), Err(StoreError::TooLong));
    assert_eq!(FlashStore::new(flash.clone()).load(&mut []), Err(StoreError::TooLong));
    assert_eq!(load(&flash), Ok(Some(vec![7])));

    let small = Small::default();
    (0..4).for_each(|_| assert_eq!(save(&small, &[0; 115]), Ok(())));
    assert_eq!(save(&small, &[0; 116]), Err(StoreError::TooLong));
}

#[test]
fn the_golden_flash_is_read_and_written_to_the_byte() {
    let flash = Demo::default();
    golden_records().for_each(|record| save(&flash, &record).expect("it fits"));
    assert!(flash.bytes() == GOLDEN, "the layout in flash has changed");

    let golden = Demo::holding(GOLDEN);
    assert_eq!(load(&golden), Ok(golden_records().last()));
    assert_usable(&golden, 1);
}
