//! The two floating-point widths, and the tolerances that suit each.

use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use bytemuck::Pod;

pub(crate) trait Real:
    Pod
    + PartialOrd
    + From<u8>
    + From<f32>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
{
    const ZERO: Self;
    const ONE: Self;
    /// Anything smaller is rounding noise, and dropping it keeps the vectors sparse.
    const NOISE: Self;
    /// The smallest pivot.
    const PIVOT: Self;
    /// How far the ratio test lets a reduced cost cross zero for the sake of a larger pivot.
    const DUAL_SLACK: Self;
    /// The error in the inverse at which it is computed afresh.
    const DRIFT: Self;

    fn abs(self) -> Self;

    fn single(self) -> f32;

    #[inline]
    fn at_least(self, floor: Self) -> Self {
        if self > floor { self } else { floor }
    }
}

impl Real for f32 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const NOISE: Self = 1e-6;
    const PIVOT: Self = 1e-3;
    const DUAL_SLACK: Self = 1e-5;
    const DRIFT: Self = 1e-3;

    #[inline]
    fn abs(self) -> Self {
        self.abs()
    }

    #[inline]
    fn single(self) -> f32 {
        self
    }
}

impl Real for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const NOISE: Self = 1e-11;
    const PIVOT: Self = 1e-6;
    const DUAL_SLACK: Self = 1e-7;
    const DRIFT: Self = 1e-6;

    #[inline]
    fn abs(self) -> Self {
        self.abs()
    }

    #[inline]
    fn single(self) -> f32 {
        self as f32
    }
}
