//! The share of the demand that the radius must hold for.

/// An exact fraction above 0, and at most 1.
///
/// ```
/// use alphacenter_core::Share;
///
/// assert_eq!(Share::new(90, 100), Share::new(9, 10));
/// assert_eq!(Share::new(100, 100), Some(Share::ALL));
/// assert_eq!(Share::new(0, 100), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Share {
    part: u32,
    whole: u32,
}

impl Share {
    /// Every customer, even one of no weight.
    pub const ALL: Self = Self { part: 1, whole: 1 };

    /// `part` out of `whole`, or `None` unless 0 < `part` ≤ `whole`.
    pub const fn new(part: u32, whole: u32) -> Option<Self> {
        if part == 0 || part > whole {
            return None;
        }
        let (mut divisor, mut rest) = (whole, part);
        while rest > 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Some(Self { part: part / divisor, whole: whole / divisor })
    }

    /// The numerator and the denominator, in lowest terms.
    pub const fn fraction(self) -> (u32, u32) {
        (self.part, self.whole)
    }

    /// How much of `demand` may lie beyond the radius.
    pub(crate) fn rest_of(self, demand: u64) -> u64 {
        (u128::from(demand) * u128::from(self.whole - self.part) / u128::from(self.whole)) as u64
    }
}

impl Default for Share {
    fn default() -> Self {
        Self::ALL
    }
}
