//! What the checker must refuse. That it accepts the solver's proofs is tested with every solve.

mod support;

use alphacenter_core::proof::{Claim, Refusal, check};
use alphacenter_core::{
    Customer, Distance, Instance, MatrixView, Method, MoveLimit, OwnedMatrix, Problem, Radius,
    Settings, Site, certify,
};
use fastrand::Rng;
use support::leb128;

const ONE: u64 = 1 << 20;

fn certificate(instance: &dyn Instance, problem: &Problem, method: Method) -> Vec<u8> {
    let (mut settings, mut bytes) = (Settings::default(), Vec::new());
    settings.method = method;
    certify::solve(instance, problem, &settings, &mut (), &mut bytes).unwrap();
    bytes
}

/// Where the claim stands, in a certificate that ignores nobody and has fewer than 128 sites.
fn claim_in(bytes: &[u8]) -> std::ops::Range<usize> {
    let mut number_ends = (6..bytes.len()).filter(|&place| bytes[place] < 0x80);
    let start = match bytes[4] {
        1 => 5,
        _ => 1 + number_ends.nth(5 + usize::from(bytes[7])).unwrap(),
    };
    start..start + 8
}

fn claiming(bound: u64, mut bytes: Vec<u8>) -> Vec<u8> {
    let claim = claim_in(&bytes);
    bytes[claim].copy_from_slice(&bound.to_le_bytes());
    bytes
}

/// Two triangles far apart, in which a site is at 1 from two corners and at 5 from the third.
/// Each needs two sites to get within 1, though the LP gets by with one and a half.
fn triangles() -> OwnedMatrix {
    let distance = |customer: Customer, site: Site| {
        Distance(if customer.0 / 3 != site.0 / 3 {
            9
        } else if customer.0 == site.0 {
            5
        } else {
            1
        })
    };
    OwnedMatrix::from_fn(6, 6, distance).unwrap()
}

/// Checks steps, written out by hand, for the claim that three sites cannot get below 5.
fn check_triangles(steps: &[&[u64]]) -> Result<Claim, Refusal> {
    let matrix = triangles();
    let header =
        leb128(&[6, 6, alphacenter_core::digest(&matrix).into(), 3, 1, 0, 0, 0, 0, 0, 0, 0]);
    let rows: Vec<u64> = (0..6).flat_map(|customer| [0, customer, 5, 1, 0, customer]).collect();
    check(
        &matrix,
        &Problem::new(3, 1),
        [&b"ACPF\x01"[..], &5u64.to_le_bytes(), &header, &leb128(&rows), &leb128(&steps.concat())]
            .concat(),
    )
}

const OPEN_0: &[u64] = &[2, 1];
const REFUTE_OPEN: &[u64] = &[4, 4, 0, ONE, 3, ONE / 2, 4, ONE / 2, 5, ONE / 2];
const REFUTE_CLOSED: &[u64] = &[4, 5, 1, ONE, 2, ONE, 3, ONE / 2, 4, ONE / 2, 5, ONE / 2];

#[test]
fn a_proof_written_from_the_documentation_needs_both_branches() {
    assert_eq!(
        check_triangles(&[OPEN_0, REFUTE_OPEN, REFUTE_CLOSED]),
        Ok(Claim::LowerBound(Radius(5)))
    );
    assert_eq!(check_triangles(&[OPEN_0, REFUTE_OPEN]), Err(Refusal::Incomplete));
    assert_eq!(check_triangles(&[REFUTE_CLOSED]), Err(Refusal::WeakBound));
    assert_eq!(check_triangles(&[OPEN_0, REFUTE_OPEN, REFUTE_OPEN]), Err(Refusal::WeakBound));
    assert_eq!(
        check_triangles(&[OPEN_0, REFUTE_OPEN, REFUTE_CLOSED, OPEN_0]),
        Err(Refusal::Malformed)
    );
    assert_eq!(check_triangles(&[OPEN_0, OPEN_0]), Err(Refusal::Malformed));
    assert_eq!(check_triangles(&[&[3, 0, 1, 0], REFUTE_CLOSED]), Err(Refusal::WeakBound));
}

const FIVE: Result<Claim, Refusal> = Ok(Claim::LowerBound(Radius(5)));

#[test]
fn a_cut_rounds_each_triangle_up_to_two_sites() {
    let (first, second): (&[u64], &[u64]) = (&[5, 3, 0, 1, 2, 0, 6], &[5, 3, 3, 4, 5, 0, 7]);
    let refute: &[u64] = &[4, 2, 6, ONE, 7, ONE];
    assert_eq!(check_triangles(&[first, second, refute]), FIVE);
    // Two rows have an even sum, and rounding a site down takes 1 off it.
    for weaker in [&[5, 2, 0, 1, 0, 6][..], &[5, 3, 0, 1, 2, 1, 0, 6]] {
        assert_eq!(check_triangles(&[weaker, second, refute]), Err(Refusal::WeakBound));
    }
    assert_eq!(check_triangles(&[&[5, 1, 6, 0, 6]]), Err(Refusal::Malformed));
}

#[test]
fn every_lane_must_be_refuted() {
    let (hand_over, switch, back): (&[u64], &[u64], &[u64]) = (&[6, 9], &[7, 9], &[7, 0]);
    assert_eq!(check_triangles(&[OPEN_0, hand_over, REFUTE_OPEN, switch, REFUTE_CLOSED]), FIVE);
    assert_eq!(
        check_triangles(&[OPEN_0, hand_over, switch, REFUTE_CLOSED, back, REFUTE_OPEN]),
        FIVE
    );
    for (steps, refusal) in [
        (&[OPEN_0, hand_over, REFUTE_OPEN][..], Refusal::Incomplete),
        (&[OPEN_0, hand_over, switch, REFUTE_CLOSED], Refusal::Incomplete),
        (&[OPEN_0, hand_over, switch, REFUTE_OPEN], Refusal::WeakBound),
        (&[OPEN_0, hand_over, REFUTE_OPEN, REFUTE_CLOSED], Refusal::Malformed),
        (&[OPEN_0, &[2, 3], hand_over, hand_over], Refusal::Malformed),
        (&[OPEN_0, &[6, 0]], Refusal::Malformed),
        (&[hand_over], Refusal::Malformed),
        (&[switch, &[4, 0]], Refusal::Malformed),
    ] {
        assert_eq!(check_triangles(steps), Err(refusal), "{steps:?}");
    }
}

#[test]
fn negative_and_overflowing_values_are_refused() {
    let minus_one = (-(ONE as i64)) as u64;
    assert_eq!(check_triangles(&[&[4, 1, 0, minus_one]]), Err(Refusal::WeakBound));
    assert_eq!(check_triangles(&[&[4, 2, 0, minus_one, 1, 8 * ONE]]), Err(Refusal::Overflow));
    assert_eq!(check_triangles(&[&[4, 2, 1, 1 << 63, 2, 1 << 63]]), Err(Refusal::Overflow));
    assert_eq!(check_triangles(&[&[0, 0, u64::MAX, u64::MAX, 0, 0]]), Err(Refusal::Overflow));
    assert_eq!(check_triangles(&[&[0, 0, 4, 1, 0, 0]]), Err(Refusal::InvalidRow));
    assert_eq!(check_triangles(&[&[0, 0, 5, 0, 0, 0]]), Err(Refusal::InvalidRow));
    assert_eq!(check_triangles(&[&[4, u64::MAX, 6, 1]]), Err(Refusal::Malformed));
}

#[test]
fn a_certificate_proves_nothing_about_another_question() {
    let (matrix, mut problem) = (support::scattered_matrix(30, 1), Problem::new(6, 2));
    (problem.keep, problem.exclude) = (vec![Site(0)], vec![Site(1)]);
    problem.move_limit = Some(MoveLimit { sites: vec![Site(2), Site(3)], max_moves: 1 });
    let bytes = certificate(&matrix, &problem, Method::Cover);
    let Ok(Claim::LowerBound(best)) = check(&matrix, &problem, bytes.clone()) else {
        panic!("refused")
    };

    assert!(check(&matrix, &problem, claiming(best.0 + 1, bytes.clone())).is_err());
    assert!(check(&matrix, &problem, claiming(u64::MAX, bytes.clone())).is_err());
    assert_eq!(
        check(&support::scattered_matrix(30, 2), &problem, bytes.clone()),
        Err(Refusal::OtherInstance)
    );
    let changes: [fn(&mut Problem); 6] = [
        |problem| problem.p += 1,
        |problem| problem.alpha -= 1,
        |problem| problem.keep.clear(),
        |problem| problem.exclude.clear(),
        |problem| problem.exclude.push(Site(99)),
        |problem| problem.move_limit = None,
    ];
    for change in changes {
        let mut other = problem.clone();
        change(&mut other);
        assert_eq!(check(&matrix, &other, bytes.clone()), Err(Refusal::OtherProblem));
    }
    for length in (0..bytes.len()).step_by(7) {
        assert!(check(&matrix, &problem, bytes[..length].to_vec()).is_err());
    }
}

/// Mutants claim one more than the optimum, or that there is no plan, so each is a false claim.
#[test]
fn no_mutant_proves_a_false_bound() {
    for method in [Method::TreeOnly, Method::CellsOnly] {
        refuse_mutants(method);
    }
}

fn refuse_mutants(method: Method) {
    let mut reached_the_arithmetic = 0;
    for seed in 0..1500 {
        let (support::Case { matrix, problem }, mut rng) =
            (support::case(seed), Rng::with_seed(seed));
        let Some(best) = support::optimum(&matrix, &problem) else { continue };
        let original = certificate(&matrix, &problem, method);
        assert_eq!(claiming(best.0, original.clone()), original);
        for _ in 0..40 {
            let mut bytes =
                claiming([best.0 + 1, best.0 + 1, u64::MAX][rng.usize(..3)], original.clone());
            for _ in 0..rng.usize(..4) {
                let place = rng.usize(claim_in(&original).end..bytes.len());
                let end = bytes.len().min(place + rng.usize(1..12));
                match rng.u8(..5) {
                    0 => bytes[place] = rng.u8(..),
                    1 => bytes[place] = bytes[place].wrapping_add(1),
                    2 => drop(bytes.splice(place..end, [rng.u8(..8)])),
                    3 => drop(bytes.splice(place..place, bytes[place..end].to_vec())),
                    _ => drop(bytes.splice(place..=place, leb128(&[u64::MAX >> rng.u8(..64)]))),
                }
            }
            let refusal = check(&matrix, &problem, bytes).expect_err("a false claim was accepted");
            reached_the_arithmetic += u32::from(matches!(
                refusal,
                Refusal::WeakBound | Refusal::InvalidRow | Refusal::WeakStep
            ));
        }
    }
    assert!(reached_the_arithmetic > 10_000, "{reached_the_arithmetic}");
}

#[test]
fn format_1_is_still_read() {
    let cells: Vec<u16> = (0..144u16).map(|cell| cell * cell % 97).collect();
    let (matrix, mut problem) = (MatrixView::new(12, 12, &cells[..]).unwrap(), Problem::new(5, 3));
    problem.move_limit = Some(MoveLimit { sites: vec![Site(0), Site(4), Site(7)], max_moves: 1 });
    let mut golden = include_bytes!("golden/certificate-1.bin").to_vec();
    assert_eq!(
        check(&matrix, &problem, golden.clone()).ok(),
        support::optimum(&matrix, &problem).map(Claim::LowerBound)
    );
    golden[4] = 2;
    assert_eq!(check(&matrix, &problem, golden), Err(Refusal::NewerFormat));
}

#[test]
fn format_1_with_cuts_and_lanes_is_still_read() {
    let golden = include_bytes!("golden/certificate-1-threads.bin").to_vec();
    let (matrix, problem) = (support::tangle(40, 1), Problem::new(6, 2));
    assert_eq!(check(&matrix, &problem, golden), Ok(Claim::LowerBound(Radius(580))));
}

/// Checks steps in format 2 for the claim that `problem`, with these `flags`, cannot get below 5.
fn check_triangles_2(
    problem: &Problem,
    flags: [u64; 7],
    steps: &[&[u64]],
) -> Result<Claim, Refusal> {
    let matrix = triangles();
    let identity = [6, 6, alphacenter_core::digest(&matrix).into(), problem.alpha as u64];
    let header = leb128(&[&identity[..], &flags, &[0]].concat());
    let steps = leb128(&[&[problem.p as u64][..], &steps.concat()].concat());
    check(&matrix, problem, [&b"ACPF\x02\0"[..], &header, &5u64.to_le_bytes(), &steps].concat())
}

/// The cells are 0: all; 1: sites 0 to 2; 2: site 0; 3: sites 1 and 2; 4 and 5: those two; and 6 to
/// 10 likewise for the other triangle.
const CELLS: &[u64] = &[8, 0, 1, 2, 3, 4, 5, 3, 1, 1, 1, 1];
const RESUME_ROOT: &[u64] = &[0, 0];
const BRANCH_AT_6: &[u64] = &[2, 12];

#[test]
fn a_proof_by_cells_written_from_the_documentation_needs_every_case() {
    let check = |steps: &[&[u64]]| {
        let steps = [&[CELLS, RESUME_ROOT, BRANCH_AT_6], steps].concat();
        check_triangles_2(&Problem::new(3, 1), [0; 7], &steps)
    };
    // The first triangle has 3, 2, 1 and then 0 sites. A lone site is too far from its own corner.
    let (three, none): (&[u64], &[u64]) = (&[3, 3], &[3, 0]);
    let (two, one): (&[u64], &[u64]) = (&[8, 2, 9, 4, 10, 2, 4], &[5, 17, 6, 4, 7, 2, 4]);
    assert_eq!(check(&[three, two, one, none]), FIVE);
    assert_eq!(check(&[three, two, one, &[1], &[0, 1], none]), FIVE);
    for (steps, refusal) in [
        (&[three, two, one][..], Refusal::Incomplete),
        (&[three, two, one, &[1]], Refusal::Incomplete),
        (&[three, two, one, &[1], &[0, 0]], Refusal::Malformed),
        (&[none], Refusal::WeakStep),
        (&[&[4]], Refusal::WeakStep),
        (&[three, &[8, 0]], Refusal::WeakStep),
        (&[three, &[8, 2, 9, 4, 4]], Refusal::WeakStep),
        // Another site of the group may serve the customer.
        (&[three, &[5, 9]], Refusal::WeakStep),
        (&[three, &[8, 2, 8, 0]], Refusal::Malformed),
        (&[&[3, 6]], Refusal::Malformed),
        (&[&[2, 99]], Refusal::Malformed),
    ] {
        assert_eq!(check(steps), Err(refusal), "{steps:?}");
    }
}

#[test]
fn a_tree_of_cells_holds_each_free_site_once() {
    let trees: [&[u64]; 4] = [
        &[8, 0, 1, 2, 3, 4, 4, 3, 1, 1, 1, 1],
        &[8, 0, 1, 2, 3, 4, 6, 3, 1, 1, 1, 1],
        &[8, 0, 1, 2, 3, 4, 5, 0, 1, 1, 1, 1],
        &[8, 0, 1, 2, 3, 4, 5, 6, 1, 1, 1, 1],
    ];
    for tree in trees {
        assert_eq!(
            check_triangles_2(&Problem::new(3, 1), [0; 7], &[tree]),
            Err(Refusal::Malformed)
        );
    }
    assert_eq!(check_triangles(&[CELLS]), Err(Refusal::Malformed));
}

#[test]
fn a_site_closes_only_for_one_that_covers_its_listed_customers() {
    // Sites 1 and 2 both cover customer 0, and sites 4 and 5 customer 3.
    let rows: &[u64] = &[0, 0, 5, 1, 0, 0, 0, 3, 5, 1, 0, 1];
    let (refute, problem): (&[u64], _) = (&[4, 2, 0, ONE, 1, ONE], Problem::new(1, 1));
    let check = |dominance| check_triangles_2(&problem, [0; 7], &[dominance, rows, refute]);
    assert_eq!(check(&[9, 2, 0, 3, 2, 1, 2, 4, 5]), FIVE);
    assert_eq!(check(&[9, 2, 0, 3, 1, 1, 0]), Err(Refusal::WeakStep));
    assert_eq!(check(&[9, 3, 0, 2, 3, 1, 1, 2]), Err(Refusal::WeakStep));
    assert_eq!(check(&[9, 2, 0, 3, 2, 1, 2, 2, 1]), Err(Refusal::Malformed));
    assert_eq!(check(&[9, 2, 0, 3, 1, 1, 1]), Err(Refusal::Malformed));
    assert_eq!(check(&[9, 1, 0, 0]), Err(Refusal::InvalidRow));

    let closing_1: &[u64] = &[9, 2, 0, 3, 1, 1, 2];
    let late = check_triangles_2(&problem, [0; 7], &[rows, closing_1, refute]);
    let (mut kept, mut current) = (problem.clone(), problem.clone());
    kept.keep = vec![Site(1)];
    current.move_limit = Some(MoveLimit { sites: vec![Site(1)], max_moves: 0 });
    for refused in [
        late,
        check_triangles_2(&kept, [0, 0, 1, 0, 0, 0, 0], &[closing_1]),
        check_triangles_2(&current, [1, 0, 4, 0, 0, 0, 0], &[closing_1]),
        check_triangles_2(&Problem::new(2, 2), [0; 7], &[closing_1]),
    ] {
        assert_eq!(refused, Err(Refusal::Malformed));
    }
}

#[test]
fn format_2_with_cells_and_with_dominance_is_still_read() {
    let (matrix, mut problem) = (support::tangle(16, 1), Problem::new(6, 2));
    problem.keep = vec![Site(9)];
    problem.move_limit = Some(MoveLimit { sites: vec![Site(0), Site(4), Site(7)], max_moves: 1 });
    let stored = [
        (problem, &include_bytes!("golden/certificate-2-cells.bin")[..]),
        (Problem::new(3, 1), include_bytes!("golden/certificate-2-dominance.bin")),
    ];
    for (problem, golden) in stored {
        let best = support::optimum(&matrix, &problem).map(Claim::LowerBound);
        assert_eq!((golden[4], check(&matrix, &problem, golden.to_vec()).ok()), (2, best));
    }
}
