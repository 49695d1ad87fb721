//! Scoring a given plan.

use alphacenter_core::{Customer, Plan, assign, score};

use crate::code::Code;
use crate::heap::{LEAST_BYTES, with_heap};
use crate::instance::{Instance, Table};
use crate::pointers::Output;
use crate::run::or_none;
use crate::types::{Memory, Rating, Sites};

/// For the plan, and for one customer's nearest sites in a vector that grows by doubling.
const BYTES_PER_SITE: u64 = 64;

/// Finds the radius of the plan `open`. Unless it is null, `totals` gets each customer's summed
/// distance, or ALPHACENTER_NO_RADIUS. It takes 1 KiB of memory, and 64 bytes for each open site.
///
/// # Safety
/// `instance` was opened, and `open` has as many items as it says. `rating`, `memory` and an item of
/// `totals` for each customer are writable, and `memory` holds none of the rest.
// SAFETY: the name has the library's prefix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn alphacenter_score(
    instance: *const Instance,
    alpha: u32,
    open: Sites,
    memory: Memory,
    rating: *mut Rating,
    totals: *mut u64,
) -> Code {
    Code::of(|| {
        // SAFETY: the caller promises both.
        let (table, rating) = unsafe { (Table::of(instance)?, Output::new(rating, 1)?) };
        let (instance, alpha) = (table.distances(), alpha as usize);
        // SAFETY: the caller promises an item for each customer.
        let totals =
            (!totals.is_null()).then(|| unsafe { Output::new(totals, instance.customers()) });
        let totals = totals.transpose()?;
        let call = || {
            // SAFETY: the caller promises the list.
            let plan = Plan::new(unsafe { open.to_vec() }?)?;
            let found = score(instance, alpha, &plan)?;
            rating.fill([Rating { radius: or_none(found.radius), worst: found.worst.0 }]);
            let total =
                |who| or_none(assign(instance, alpha, &plan, who).ok().and_then(|it| it.total));
            totals
                .into_iter()
                .for_each(|totals| totals.fill(Customer::all(instance.customers()).map(total)));
            Ok(())
        };
        let needed = (open.count as u64).saturating_mul(BYTES_PER_SITE).saturating_add(LEAST_BYTES);
        // SAFETY: the caller promises the memory, and the call leaves only numbers behind.
        unsafe { with_heap(memory, needed, call) }
    })
}
