//! The two floating-point widths, and the tolerances that suit each.

use core::ops::Div;

use bytemuck::Pod;
use fearless_simd::{Simd, SimdFloat, SimdFloatElement, f32x16, f64x8};

pub(crate) trait Real: Pod + SimdFloatElement + From<f32> + Div<Output = Self> {
    type Vector<S: Simd>: SimdFloat<S, Element = Self>;

    /// The numbers in a `Vector`.
    const WIDTH: usize = 64 / size_of::<Self>();
    const IS_DOUBLE: bool = size_of::<Self>() == size_of::<f64>();
    const ZERO: Self;
    const ONE: Self;
    /// Anything smaller is rounding noise, and dropping it keeps the vectors sparse.
    const NOISE: Self;
    /// The smallest pivot.
    const PIVOT: Self;
    /// Costs are lowered at random by up to this much, against cycling on ties. Lower costs keep
    /// the multipliers valid for the true ones; the bound loses about half this share.
    const PERTURBATION: f32;
    /// How far the ratio test lets a reduced cost cross zero for the sake of a larger pivot.
    const DUAL_SLACK: Self;
    /// The relative error in the inverse at which it is computed afresh.
    const DRIFT: Self;

    fn abs(self) -> Self;

    fn single(self) -> f32;

    #[inline]
    fn at_least(self, least: Self) -> Self {
        if self > least { self } else { least }
    }
}

impl Real for f32 {
    type Vector<S: Simd> = f32x16<S>;

    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const NOISE: Self = 1e-7;
    const PIVOT: Self = 1e-3;
    const PERTURBATION: f32 = 1e-3;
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
    type Vector<S: Simd> = f64x8<S>;

    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const NOISE: Self = 1e-11;
    const PIVOT: Self = 1e-6;
    const PERTURBATION: f32 = 2e-4;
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
