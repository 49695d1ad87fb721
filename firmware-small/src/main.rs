//! A firmware that only repairs. It fails three sites of a baked plan in turn, and prints each new
//! plan.
//!
//! ```sh
//! alphacenter bake times.csv -p 3 --out region.baked
//! cargo run --release
//! ```

#![no_std]
#![no_main]

mod planner;
mod runtime;

use alphacenter_core::link::Baked;
use alphacenter_core::{Error, Solution, Status};
use semihosting::process::exit;
use semihosting::{print, println};

use planner::Planner;

const _: () = assert!(planner::SOLVER_BYTES + 3 * 1024 <= runtime::HEAP_BYTES);

const FILE: &[u8] = include_bytes!(env!("ALPHACENTER_BAKED"));

// SAFETY: memory.x puts this section in flash, at a multiple of 4, and nothing writes to it.
#[unsafe(link_section = ".baked")]
static REGION: [u8; FILE.len()] = *FILE.first_chunk().unwrap();

#[cortex_m_rt::entry]
fn main() -> ! {
    runtime::init_heap();
    let baked = read_region();
    let Some(mut planner) = baked.as_ref().and_then(planner_for) else {
        println!("the baked file is damaged, or holds no plan");
        exit(1)
    };
    exit(demonstrate(&mut planner).is_err().into())
}

/// This and the next are not inlined, so that the setup's lists leave the stack when they return.
#[inline(never)]
fn read_region() -> Option<Baked<'static>> {
    Baked::read(&REGION).ok()
}

#[inline(never)]
fn planner_for<'a>(baked: &'a Baked<'_>) -> Option<Planner<'a>> {
    Planner::new(baked.instance(), &baked.setup()?).ok()
}

/// A real firmware waits for an alarm here, and switches the sites afterwards.
fn demonstrate(planner: &mut Planner<'_>) -> Result<(), Error> {
    for _ in 0..3 {
        let Some(&site) = planner.plan().sites().first() else { break };
        print!("site {} failed: ", site.0);
        report(&planner.fail(site, &mut ())?);
    }
    Ok(())
}

fn report(solution: &Solution) {
    let (Some(plan), Some(radius)) = (&solution.plan, solution.radius) else {
        return println!("no plan");
    };
    let label = if solution.status == Status::Optimal { "proven" } else { "not proven" };
    print!("radius {}, {label}, open", radius.0);
    plan.sites().iter().for_each(|site| print!(" {}", site.0));
    println!();
}
