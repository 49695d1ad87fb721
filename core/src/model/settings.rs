//! How to search, and for how long.

/// The method and its budgets. On one thread, the same problem and settings give the same result
/// on every target.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Settings {
    /// Default: [`Method::Cover`].
    pub method: Method,
    /// Seeds the heuristics. Default: 0.
    pub seed: u64,
    /// Stop after about this much work. A unit is one step of an inner loop. Default: no limit.
    ///
    /// The first plan is always completed unless customers × p exceeds 20 million.
    pub work_limit: Option<u64>,
    /// The most bytes that the solver holds at once, besides the instance, the problem and the
    /// allocator's own overhead. Below 4 MiB the solver works as on a device: with no cuts, a compact
    /// cell search and a short tie-break.
    /// Default: 192 MiB.
    pub memory_limit: u64,
    /// The arithmetic of the LP. It affects speed, never the truth of a result.
    /// Default: [`Precision::Double`].
    pub precision: Precision,
    /// With the `std` feature, how many threads the default objective may use. Each has
    /// `memory_limit` to itself. With more than one, the counts and the choice among equally good
    /// plans vary from run to run. Default: 1.
    pub threads: usize,
    /// Whether, under the default objective, ties go to the least mean α-distance: after the radius
    /// and, in a repair, the moves. That is exact with one site to choose, and a search otherwise.
    /// It gets a twentieth of `work_limit`. Default: true.
    pub break_ties: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Cover,
            seed: 0,
            work_limit: None,
            memory_limit: 192 << 20,
            precision: Precision::Double,
            threads: 1,
            break_ties: true,
        }
    }
}

/// Which algorithms run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Method {
    /// The heuristics find plans, and the covering branch-and-cut or the cell search proves the best
    /// one. They share the work by their progress.
    Cover,
    /// The heuristics alone, until they stall. Only the trivial bound can prove their plan.
    Heuristic,
    /// The branch-and-cut alone, which must also find the plans. Slow; meant for testing it.
    TreeOnly,
    /// The [branch-and-cut of Gaar, Joosten and Sinnl](crate::assignment), on one thread.
    #[cfg(feature = "minilp")]
    Assignment,
    /// The cell search alone, which must also find the plans. Meant for testing it. With 4 MiB or
    /// more, and no site or more than 64 to choose, it is [`Self::TreeOnly`].
    CellsOnly,
    /// The heuristics find plans, and the cell search proves them. It suits repairs and few sites. A
    /// firmware whose settings name it, and less than 4 MiB, as constants links no LP.
    Cells,
}

/// A floating-point width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Precision {
    /// `f32`, which a Cortex-M4F has in hardware.
    Single,
    /// `f64`.
    Double,
}
