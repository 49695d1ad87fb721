//! Fixed-point numbers for the LP. They wrap on overflow, which is safe because the LP only proposes.

use core::iter::Sum;
use core::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

const FRACTION_BITS: u32 = 36;

/// A multiple of 2⁻³⁶.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fixed(pub i64);

impl Fixed {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1 << FRACTION_BITS);

    /// Values that differ by less count as equal.
    pub const TOLERANCE: Self = Self::one_in(1 << 14);

    pub const fn one_in(parts: i64) -> Self {
        Self(Self::ONE.0 / parts)
    }

    #[inline]
    pub const fn times(self, factor: i32) -> Self {
        Self(self.0.wrapping_mul(factor as i64))
    }

    #[inline]
    pub const fn abs(self) -> Self {
        Self(self.0.wrapping_abs())
    }
}

impl Add for Fixed {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

impl Sub for Fixed {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.wrapping_sub(other.0))
    }
}

impl Neg for Fixed {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0.wrapping_neg())
    }
}

impl Mul for Fixed {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self(((i128::from(self.0) * i128::from(other.0)) >> FRACTION_BITS) as i64)
    }
}

impl Div for Fixed {
    type Output = Self;

    /// Division by zero gives zero.
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the shift restores the scale")]
    #[inline]
    fn div(self, other: Self) -> Self {
        let quotient = (i128::from(self.0) << FRACTION_BITS).checked_div(other.0.into());
        Self(quotient.unwrap_or(0) as i64)
    }
}

impl AddAssign for Fixed {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Fixed {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Fixed {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
