//! Opening the caller's distances, which are then read in place.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use alphacenter_core::link::Baked;
use alphacenter_core::{self as solver, Cell, MatrixView};

use crate::code::Code;
use crate::heap::with_heap;
use crate::pointers::{Output, checked, items};
use crate::types::{Failure, Memory, Problem, Sites};

/// The memory that opening a baked instance takes.
pub const ALPHACENTER_BAKED_MEMORY: usize = 8192;

/// The most sites that a baked plan's lists hold together.
pub const ALPHACENTER_BAKED_SITES: usize = 512;

const _: () = assert!(ALPHACENTER_BAKED_SITES == 4 * solver::link::MAX_LIST);

/// Marks an instance that was opened.
const OPENED: u64 = u64::from_le_bytes(*b"ACopened");

/// Distances that were opened. They must stay where and as they are for as long as this is used. It
/// may be copied, and needs no closing.
#[repr(C)]
pub struct Instance {
    /// For reading only.
    pub customers: u32,
    pub sites: u32,
    /// The library's own.
    mark: u64,
    table: [MaybeUninit<u64>; 16],
}

/// It borrows for as long as the caller has promised, which Rust cannot know.
pub(crate) enum Table {
    Wide(MatrixView<'static, u32>),
    Narrow(MatrixView<'static, u16>),
    Baked(Baked<'static>),
}

const _: () = assert!(size_of::<Table>() <= size_of::<[u64; 16]>());
const _: () =
    assert!(align_of::<Table>() <= align_of::<u64>() && !core::mem::needs_drop::<Table>());

impl Table {
    /// # Safety
    /// Unless it is null, `instance` is zeroed or was opened, and it and its distances stay as they
    /// are during `'a`.
    pub(crate) unsafe fn of<'a>(instance: *const Instance) -> Result<&'a Self, Code> {
        // SAFETY: it is aligned and not null, and the caller promises the rest.
        let instance = unsafe { &*checked(instance, 1)? };
        // SAFETY: only `opened` sets the mark, and it writes a table there.
        let table = || unsafe { &*instance.table.as_ptr().cast() };
        (instance.mark == OPENED).then(table).ok_or(Code::BadInstance)
    }

    pub(crate) fn distances(&self) -> &dyn solver::Instance {
        match self {
            Self::Wide(matrix) => matrix,
            Self::Narrow(matrix) => matrix,
            Self::Baked(baked) => baked.instance(),
        }
    }

    fn opened(self) -> Instance {
        let (customers, sites) = (self.distances().customers(), self.distances().sites());
        let mut table = [MaybeUninit::uninit(); 16];
        // SAFETY: the array is large enough and aligned for a table, as is asserted above.
        unsafe { table.as_mut_ptr().cast::<Self>().write(self) };
        Instance { customers: customers as u32, sites: sites as u32, mark: OPENED, table }
    }
}

/// # Safety
/// As for [`alphacenter_open_matrix`].
unsafe fn open_matrix<C: Cell>(
    instance: *mut Instance,
    cells: *const C,
    (customers, sites): (u32, u32),
    table: fn(MatrixView<'static, C>) -> Table,
) -> Result<(), Code> {
    let (customers, sites) = (customers as usize, sites as usize);
    let pairs = customers.checked_mul(sites).ok_or(Code::BadSize)?;
    // SAFETY: the caller promises both.
    let (output, cells) = unsafe { (Output::new(instance, 1)?, items(cells, pairs)?) };
    output.fill([table(MatrixView::new(customers, sites, cells)?).opened()]);
    Ok(())
}

/// Opens a matrix with a row for each customer and a column for each site.
///
/// # Safety
/// `instance` is writable, and `cells` has `customers` times `sites` items.
// SAFETY: the name has the library's prefix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn alphacenter_open_matrix(
    instance: *mut Instance,
    cells: *const u32,
    customers: u32,
    sites: u32,
) -> Code {
    // SAFETY: the caller makes the same promises.
    Code::of(|| unsafe { open_matrix(instance, cells, (customers, sites), Table::Wide) })
}

/// The same for cells of 16 bits.
///
/// # Safety
/// `instance` is writable, and `cells` has `customers` times `sites` items.
// SAFETY: the name has the library's prefix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn alphacenter_open_matrix_16(
    instance: *mut Instance,
    cells: *const u16,
    customers: u32,
    sites: u32,
) -> Code {
    // SAFETY: the caller makes the same promises.
    Code::of(|| unsafe { open_matrix(instance, cells, (customers, sites), Table::Narrow) })
}

/// Checks and opens the output of `alphacenter bake`, which must start at a multiple of 4. It takes
/// ALPHACENTER_BAKED_MEMORY, and only during this call.
///
/// # Safety
/// `instance` and `memory` are writable, and `baked` has `bytes` bytes outside `memory`.
// SAFETY: the name has the library's prefix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn alphacenter_open_baked(
    instance: *mut Instance,
    baked: *const c_void,
    bytes: usize,
    memory: Memory,
) -> Code {
    Code::of(|| {
        // SAFETY: the caller promises both.
        let (output, bytes) = unsafe { (Output::new(instance, 1)?, items(baked.cast(), bytes)?) };
        let read = || Ok(Baked::read(bytes)?);
        // SAFETY: the caller promises the memory, and a `Baked` only borrows its bytes.
        let baked = unsafe { with_heap(memory, ALPHACENTER_BAKED_MEMORY as u64, read) }?;
        output.fill([Table::Baked(baked).opened()]);
        Ok(())
    })
}

/// Gives the problem, the plan and the failures that were baked with the instance. Their lists are
/// written to `storage`, for which ALPHACENTER_BAKED_SITES is always enough.
///
/// # Safety
/// `instance` was opened, `problem` and `failure` are writable, and so are `capacity` items of `storage`.
// SAFETY: the name has the library's prefix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn alphacenter_baked_plan(
    instance: *const Instance,
    problem: *mut Problem,
    failure: *mut Failure,
    storage: *mut u32,
    capacity: usize,
) -> Code {
    Code::of(|| {
        // SAFETY: the caller promises the instance.
        let Table::Baked(baked) = (unsafe { Table::of(instance) })? else {
            return Err(Code::NoPlan);
        };
        // SAFETY: the caller promises that these are writable.
        let (problem, failure, lists_output) = unsafe {
            (Output::new(problem, 1)?, Output::new(failure, 1)?, Output::new(storage, capacity)?)
        };
        let setup = baked.setup().ok_or(Code::NoPlan)?;
        let (lists, mut used) = ([&setup.open, &setup.failed, &setup.keep, &setup.exclude], 0);
        let [open, failed, keep, exclude] = lists.map(|list| {
            let items = storage.wrapping_add(used);
            used += list.len();
            Sites { items, count: list.len() }
        });
        if used > capacity {
            return Err(Code::BadSize);
        }
        lists_output.fill(lists.into_iter().flatten().map(|&site| site.into()));
        let (p, alpha) = (setup.p.into(), setup.alpha.into());
        problem.fill([Problem { p, alpha, keep, exclude, best_effort: false }]);
        failure.fill([Failure { open, failed, max_moves: 0 }]);
        Ok(())
    })
}
