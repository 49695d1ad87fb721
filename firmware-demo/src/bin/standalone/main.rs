//! The smallest image that embeds the solver: it plans a built-in region, fails a site, repairs
//! the plan, logs both results and exits.

#![no_std]
#![no_main]

extern crate alloc;

mod scenario;

use alphacenter_core::{Error, repair, solve};
use alphacenter_firmware::{heap, platform::exit};

// The budget leaves out the problem, the results and the gaps between allocations.
const _: () = assert!(scenario::MEMORY_BUDGET + 16 * 1024 <= heap::BYTES as u64);

#[cortex_m_rt::entry]
fn main() -> ! {
    heap::init();
    if let Err(error) = solve_and_repair() {
        defmt::error!("refused: {}", error);
        exit(1);
    }
    exit(0)
}

fn solve_and_repair() -> Result<(), Error> {
    let (region, problem, settings) =
        (scenario::region()?, scenario::problem(), scenario::settings());

    let solution = solve(&region, &problem, &settings, &mut ())?;
    defmt::info!("solved: {}", solution);

    if let Some(plan) = solution.plan {
        let failure = scenario::failure(plan);
        defmt::info!("failed: {}", failure.failed);
        let repaired = repair(&region, &problem, &failure, &settings, &mut ())?;
        defmt::info!("repaired: {}", repaired);
    }
    Ok(())
}
