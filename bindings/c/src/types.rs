//! The structs that C fills in and reads. Fields are only added, at the end.

use core::ffi::c_void;

/// In a matrix of 32-bit cells: the customer cannot reach the site.
pub const ALPHACENTER_NO_ROUTE: u32 = 0xFFFF_FFFF;

/// The same in a matrix of 16-bit cells.
pub const ALPHACENTER_NO_ROUTE_16: u16 = 0xFFFF;

/// In place of a radius or a sum of distances: there is none.
pub const ALPHACENTER_NO_RADIUS: u64 = 0xFFFF_FFFF_FFFF_FFFF;

/// As a move limit: any number of sites may close.
pub const ALPHACENTER_ANY_MOVES: u32 = 0xFFFF_FFFF;

const _: () = assert!(ALPHACENTER_NO_ROUTE == alphacenter_core::Distance::NO_ROUTE.0);
const _: () = assert!(ALPHACENTER_NO_ROUTE_16 == u16::MAX);

/// A list of sites. `items` may be null if `count` is 0.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Sites {
    pub items: *const u32,
    pub count: usize,
}

/// Memory that a call may use as it likes, until it returns. It needs no alignment.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Memory {
    pub start: *mut c_void,
    pub bytes: usize,
}

/// What a plan must be.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Problem {
    /// How many sites to open.
    pub p: u32,
    /// How many open sites serve each customer.
    pub alpha: u32,
    /// These must be open, unless they have failed.
    pub keep: Sites,
    /// These must be closed.
    pub exclude: Sites,
    /// If some customers reach fewer than alpha sites, serve those who can be served.
    pub best_effort: bool,
}

/// What to repair.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Failure {
    /// The plan in force.
    pub open: Sites,
    /// Every site that is down, and not only the newest: a repair may open any other.
    pub failed: Sites,
    /// How many working sites of the plan may close, or ALPHACENTER_ANY_MOVES.
    pub max_moves: u32,
}

/// The state of a run.
#[repr(C)]
pub struct Progress {
    /// That of the best plan so far, or ALPHACENTER_NO_RADIUS.
    pub radius: u64,
    /// No plan has a smaller radius.
    pub lower_bound: u64,
    /// The work so far.
    pub work: u64,
}

/// Called at each better plan or bound, and at short intervals of work. Returning true ends the run
/// with its best plan. It must return, and must not change the instance or the memory.
pub type Callback =
    Option<unsafe extern "C" fn(context: *mut c_void, progress: *const Progress) -> bool>;

/// What a run may spend. The same problem and budget give the same result on every target.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Budget {
    pub memory: Memory,
    /// Stop after about so many steps of an inner loop, or never if it is 0.
    pub work: u64,
    /// Seeds the heuristics.
    pub seed: u64,
    /// May be null.
    pub should_stop: Callback,
    /// Passed to `should_stop`.
    pub context: *mut c_void,
}

/// What is known about the radius.
#[repr(i32)]
pub enum Status {
    /// The run ended with neither a plan nor a proof that there is none.
    Unknown = 0,
    /// No plan has a smaller radius than this one.
    Optimal = 1,
    /// There is a plan, but a better one may exist.
    Feasible = 2,
    /// No plan serves every customer.
    Infeasible = 3,
}

/// Why a run ended early. Later releases may add reasons.
#[repr(i32)]
pub enum Stop {
    /// It did not.
    None = 0,
    WorkLimit = 1,
    MemoryLimit = 2,
    Callback = 3,
    Other = 4,
}

/// What a run found.
#[repr(C)]
pub struct Outcome {
    pub status: Status,
    pub stop: Stop,
    /// The plan's radius, or ALPHACENTER_NO_RADIUS.
    pub radius: u64,
    /// No plan within the move limit has a smaller radius.
    pub lower_bound: u64,
    /// The work that it took.
    pub work: u64,
    /// How many sites were written to `open`: p, or fewer if fewer work, or 0 without a plan.
    pub open_count: u32,
    /// Under best effort, how many customers reach fewer than alpha open sites, and how many of
    /// those the radius does not cover.
    pub unserved: u32,
    pub left_out: u32,
}

/// How good a plan is.
#[repr(C)]
pub struct Rating {
    /// ALPHACENTER_NO_RADIUS if a customer reaches fewer than alpha of its sites.
    pub radius: u64,
    /// The first customer that is worst off.
    pub worst: u32,
}
