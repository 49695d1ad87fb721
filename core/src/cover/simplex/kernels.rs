//! The inner loops. Lengths are multiples of [`LANES`], so they vectorise without a tail, and
//! sums run in a fixed order, so every target gets the same bits.

use super::Real;

pub(crate) const LANES: usize = 8;

/// `length` rounded up to whole vectors.
#[inline]
pub(crate) const fn padded(length: usize) -> usize {
    length.next_multiple_of(LANES)
}

/// out += factor × values
#[inline(always)]
pub(super) fn add_scaled<F: Real, T: Copy + Into<F>>(out: &mut [F], factor: F, values: &[T]) {
    for (out, values) in
        out.as_chunks_mut::<LANES>().0.iter_mut().zip(values.as_chunks::<LANES>().0)
    {
        *out = core::array::from_fn(|lane| out[lane] + factor * values[lane].into());
    }
}

/// [`add_scaled`] into two vectors, reading `values` once.
#[inline(always)]
pub(super) fn add_scaled_twice<F: Real>(outs: [&mut [F]; 2], factors: [F; 2], values: &[u8]) {
    let [first, second] = outs.map(|out| out.as_chunks_mut::<LANES>().0);
    for ((first, second), values) in first.iter_mut().zip(second).zip(values.as_chunks::<LANES>().0)
    {
        let values = values.map(F::from);
        *first = core::array::from_fn(|lane| first[lane] + factors[0] * values[lane]);
        *second = core::array::from_fn(|lane| second[lane] + factors[1] * values[lane]);
    }
}

#[inline(always)]
pub(super) fn dot<F: Real, T: Copy + Into<F>>(left: &[F], right: &[T]) -> F {
    let mut sums = [F::ZERO; LANES];
    for (left, right) in left.as_chunks::<LANES>().0.iter().zip(right.as_chunks::<LANES>().0) {
        sums = core::array::from_fn(|lane| sums[lane] + left[lane] * right[lane].into());
    }
    let mut width = LANES;
    while width > 1 {
        width /= 2;
        for lane in 0..width {
            sums[lane] += sums[lane + width];
        }
    }
    sums[0]
}
