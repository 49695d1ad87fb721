//! Short certificates, made to exhaust the checker's memory or time.

mod support;

use alphacenter_core::proof::{Claim, Refusal, check};
use alphacenter_core::{Distance, OwnedMatrix, Problem, Radius, digest};
use support::leb128;

const SITES: u64 = 50_000;
const ONE: u64 = 1 << 20;

/// Puts a row with every site into slot 0.
const LONG_ROW: [u64; 6] = [0, 0, 6, 1, 0, 0];

/// Refutes any lane by a row that no site is in.
const REFUTE: [u64; 10] = [0, 1, 6, 1, 0, 1, 4, 1, 1, 9 * ONE];

/// Checks steps for the claim that no radius is below 6. Every site is at 1 from the first customer
/// and at 6 from the second.
fn checked(sites: u64, steps: impl IntoIterator<Item = u64>) -> Result<Claim, Refusal> {
    let matrix: OwnedMatrix =
        OwnedMatrix::from_fn(2, sites as usize, |customer, _| Distance(1 + 5 * customer.0))
            .unwrap();
    let header = leb128(&[2, sites, digest(&matrix).into(), 1, 1, 0]);
    let steps = leb128(&steps.into_iter().collect::<Vec<_>>());
    let flags = vec![0; sites as usize];
    let bytes = [&b"ACPF\x01"[..], &6u64.to_le_bytes(), &header, &flags, &steps].concat();
    check(&matrix, &Problem::new(1, 1), bytes)
}

const SIX: Result<Claim, Refusal> = Ok(Claim::LowerBound(Radius(6)));

/// Copies of the long row as cuts, each of which holds all its terms.
fn cuts(slots: impl IntoIterator<Item = u64>) -> impl Iterator<Item = u64> {
    slots.into_iter().flat_map(|slot| [5, 1, 0, 0, slot])
}

/// The most heap that a check takes, in MiB. It must end with the refusal for memory.
fn heap_until_refused(steps: impl Iterator<Item = u64>) -> u64 {
    let steps = LONG_ROW.into_iter().chain(steps);
    let check = || assert_eq!(checked(SITES, steps), Err(Refusal::TooMuchMemory));
    allocation_counter::measure(check).bytes_max >> 20
}

#[test]
fn cut_rows_are_refused_before_they_exhaust_the_memory() {
    assert!(heap_until_refused(cuts(2..65_536)) < 136);
}

#[test]
fn more_lanes_allow_no_more_memory_than_the_length_does() {
    let lanes = (1..256).flat_map(|lane| [2, 2 * lane, 6, lane]);
    assert!(heap_until_refused(lanes.chain(cuts(2..65_536))) < 300);
}

#[test]
fn a_row_that_is_replaced_gives_its_memory_back() {
    let steps = LONG_ROW.into_iter().chain(cuts([2; 400])).chain(REFUTE);
    assert_eq!(checked(SITES, steps), SIX);
}

#[test]
fn a_long_row_cannot_be_derived_again_for_every_byte() {
    let cut = |parts: u64| [5, parts].into_iter().chain((0..parts).map(|_| 0)).chain([0, 8192]);
    let proof = |cuts, parts| {
        LONG_ROW.into_iter().chain((0..cuts).flat_map(move |_| cut(parts))).chain(REFUTE)
    };
    assert_eq!(checked(4 * SITES, proof(1, 400_000)), Err(Refusal::TooMuchWork));
    // The solver's largest cuts, with nothing between them.
    assert_eq!(checked(4 * SITES, proof(50, 20)), SIX);
}

#[test]
fn a_full_table_of_rows_cannot_be_handed_over_again_and_again() {
    let proof = |last_slot: u64| {
        let hand_over = |site: u64| [2, 2 * site, 6, 1, 7, 1, 4, 1, 1, 9 * ONE, 7, 0];
        let fill = REFUTE[..6].iter().copied().chain([1, last_slot]);
        fill.chain((0..1_900).flat_map(hand_over)).chain(REFUTE)
    };
    // Lanes that hand over to each other in turn, and end with a step that has no multipliers.
    let rapid =
        (0..1_900).flat_map(|turn| [2, 2 * (turn + 2), 6, 1 - turn % 2, 4, 0, 7, 1 - turn % 2]);
    let two_open = [2, 1, 2, 3, 6, 2, 6, 3, 1, 65_535];
    assert_eq!(checked(2_000, two_open.into_iter().chain(rapid)), Err(Refusal::TooMuchWork));
    // The solver's last slot.
    assert_eq!(checked(2_000, proof(24_575)), SIX);
}
