//! Tuned shares as exact fractions, so that every target rounds them alike.

/// A numerator and a denominator.
#[derive(Clone, Copy)]
pub(crate) struct Ratio(pub u32, pub u32);

impl Ratio {
    /// This share of `whole`. It divides first, so it cannot overflow.
    #[inline(always)]
    pub const fn of(self, whole: u64) -> u64 {
        whole / self.1 as u64 * self.0 as u64
    }

    /// [`Self::of`] for a count.
    #[inline(always)]
    pub const fn of_count(self, whole: usize) -> usize {
        whole / self.1 as usize * self.0 as usize
    }

    /// The whole of which `part` is this share.
    #[inline(always)]
    pub const fn whole(self, part: u64) -> u64 {
        (part / self.0 as u64).saturating_mul(self.1 as u64)
    }
}
