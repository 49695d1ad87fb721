//! An invented region and what happens to it. The desktop's tests compile this file too, and
//! expect the device to reach their results.

use alloc::vec::Vec;

use alphacenter_core::{Distance, Error, FixedMatrix, Plan, Precision, Problem, Repair, Settings};

/// The most bytes that the solver may hold.
pub const MEMORY_BUDGET: u64 = 64 * 1024;

const CUSTOMERS: usize = 24;
const SITES: usize = 12;

/// Minutes of travel, a row for each customer. They are random rather than read off a map,
/// because a map this small is proven without branching.
const MINUTES: [[u8; SITES]; CUSTOMERS] = [
    [14, 57, 98, 83, 79, 63, 56, 36, 47, 17, 59, 56],
    [21, 29, 65, 86, 72, 46, 42, 13, 21, 73, 74, 71],
    [55, 83, 14, 13, 14, 37, 43, 54, 49, 98, 89, 62],
    [75, 25, 46, 69, 82, 66, 25, 63, 77, 77, 59, 39],
    [36, 22, 57, 72, 19, 16, 89, 13, 99, 91, 55, 78],
    [32, 94, 70, 42, 29, 49, 44, 74, 50, 43, 50, 15],
    [12, 81, 68, 40, 96, 37, 82, 24, 22, 92, 89, 83],
    [97, 26, 30, 28, 24, 65, 68, 94, 49, 23, 52, 95],
    [96, 38, 82, 35, 94, 96, 66, 60, 42, 20, 36, 98],
    [23, 51, 86, 29, 11, 78, 63, 98, 51, 17, 10, 89],
    [52, 76, 93, 96, 16, 79, 69, 53, 34, 90, 88, 86],
    [54, 65, 98, 36, 95, 29, 35, 98, 36, 95, 35, 69],
    [41, 99, 91, 24, 41, 69, 43, 35, 61, 83, 33, 64],
    [70, 21, 40, 89, 13, 75, 49, 74, 96, 39, 99, 41],
    [32, 39, 55, 49, 52, 31, 94, 48, 99, 16, 16, 64],
    [40, 67, 24, 61, 65, 58, 76, 86, 41, 65, 32, 60],
    [50, 96, 42, 78, 97, 15, 41, 67, 93, 12, 54, 81],
    [80, 82, 19, 97, 77, 87, 99, 91, 69, 14, 45, 88],
    [85, 32, 74, 62, 30, 52, 63, 42, 69, 72, 70, 47],
    [69, 13, 64, 79, 61, 96, 10, 33, 90, 37, 95, 64],
    [79, 41, 88, 54, 84, 18, 48, 37, 59, 24, 88, 17],
    [25, 83, 98, 69, 24, 99, 57, 93, 85, 42, 43, 28],
    [60, 82, 86, 98, 38, 91, 77, 44, 17, 22, 83, 38],
    [23, 33, 41, 96, 27, 98, 93, 44, 13, 67, 95, 19],
];

/// The distances, in a table that needs no heap.
pub fn region() -> Result<FixedMatrix<{ CUSTOMERS * SITES }>, Error> {
    FixedMatrix::from_fn(CUSTOMERS, SITES, |customer, site| {
        Distance(MINUTES[customer.index()][site.index()].into())
    })
}

/// Open five sites, and serve each customer from two.
pub fn problem() -> Problem {
    Problem::new(5, 2)
}

/// Settings that suit a Cortex-M4F, whose hardware has only `f32`.
pub fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.precision = Precision::Single;
    settings.memory_limit = MEMORY_BUDGET;
    settings
}

/// The plan's first site fails, and one of the others may move.
pub fn failure(plan: Plan) -> Repair {
    let failed = Vec::from_iter(plan.sites().first().copied());
    let mut failure = Repair::new(plan, failed);
    failure.max_moves = Some(1);
    failure
}
