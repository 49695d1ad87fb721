//! The inner loops, on vectors of 64 bytes whatever the processor has. Lengths are multiples of
//! [`LANES`], sums run in a fixed order and nothing is fused, so every target gets the same bits.
//!
//! A caller picks the instruction set once, with `vectorised!`, and everything below that point
//! must be inlined to be compiled for it. A bare-metal target has no such choice and little flash,
//! so there each kernel stands once.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

use fearless_simd::prelude::*;

use super::Real;
use crate::context::bytes;

pub(crate) const LANES: usize = 16;

const VECTOR_BYTES: usize = 64;

/// `length` rounded up to whole vectors.
#[inline]
pub(crate) const fn padded(length: usize) -> usize {
    length.next_multiple_of(LANES)
}

/// Numbers that start on a cache line, so that no vector straddles two.
pub(super) struct Aligned<F> {
    storage: Vec<F>,
    start: usize,
    end: usize,
}

impl<F: Real> Aligned<F> {
    /// The size of `count` arrays of this length.
    pub fn bytes(count: u64, length: usize) -> u64 {
        count * (bytes::<F>(length) + VECTOR_BYTES as u64)
    }

    pub fn zeros(length: usize) -> Self {
        let spare = VECTOR_BYTES / size_of::<F>();
        let storage = vec![F::ZERO; length + spare];
        let start = storage.as_ptr().align_offset(VECTOR_BYTES).min(spare);
        Self { storage, start, end: start + length }
    }
}

impl<F> Deref for Aligned<F> {
    type Target = [F];

    #[inline(always)]
    fn deref(&self) -> &[F] {
        &self.storage[self.start..self.end]
    }
}

impl<F> DerefMut for Aligned<F> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [F] {
        &mut self.storage[self.start..self.end]
    }
}

#[inline(always)]
pub(super) fn load<S: Simd, F: Real, T: Copy + Into<F>>(simd: S, values: &[T]) -> F::Vector<S> {
    F::Vector::<S>::from_fn(
        simd,
        #[inline(always)]
        |lane| values[lane].into(),
    )
}

/// out += factor × values
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(super) fn add_scaled<S: Simd, F: Real, T: Copy + Into<F>>(
    simd: S,
    out: &mut [F],
    factor: F,
    values: &[T],
) {
    for (out, values) in out.chunks_exact_mut(F::WIDTH).zip(values.chunks_exact(F::WIDTH)) {
        (load::<S, F, F>(simd, out) + load::<S, F, T>(simd, values) * factor).store_slice(out);
    }
}

/// [`add_scaled`] of each of the `rows` in turn, into each of the `outs`, in one pass.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(super) fn add_scaled_rows<S: Simd, F: Real, const OUTS: usize, const ROWS: usize>(
    simd: S,
    outs: [&mut [F]; OUTS],
    rows: [([F; OUTS], &[u8]); ROWS],
) {
    let length = outs[0].len();
    assert!(
        outs.iter().all(|out| out.len() == length) && rows.iter().all(|row| row.1.len() >= length)
    );
    let mut start = 0;
    while start + F::WIDTH <= length {
        let mut sums = [F::Vector::<S>::splat(simd, F::ZERO); OUTS];
        for out in 0..OUTS {
            sums[out] = load::<S, F, F>(simd, &outs[out][start..][..F::WIDTH]);
        }
        for (factors, row) in &rows {
            let values = load::<S, F, u8>(simd, &row[start..][..F::WIDTH]);
            for out in 0..OUTS {
                sums[out] += values * factors[out];
            }
        }
        for out in 0..OUTS {
            sums[out].store_slice(&mut outs[out][start..][..F::WIDTH]);
        }
        start += F::WIDTH;
    }
}

#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(super) fn dot<S: Simd, F: Real, T: Copy + Into<F>>(simd: S, left: &[F], right: &[T]) -> F {
    let mut sums = F::Vector::<S>::splat(simd, F::ZERO);
    for (left, right) in left.chunks_exact(F::WIDTH).zip(right.chunks_exact(F::WIDTH)) {
        sums += load::<S, F, F>(simd, left) * load::<S, F, T>(simd, right);
    }
    sums.reduce_sum()
}

/// [`add_scaled`] of the first of `vectors` to `out`, and the [`dot`] of `next` with each, in one
/// pass. A dot alone would wait for its own sums.
#[inline(always)]
pub(super) fn add_scaled_and_dots<S: Simd, F: Real>(
    simd: S,
    (out, factor): (&mut [F], F),
    next: &[F],
    [first, second]: [&[F]; 2],
) -> [F; 2] {
    let mut sums = [F::Vector::<S>::splat(simd, F::ZERO); 2];
    let lines = out.chunks_exact_mut(F::WIDTH).zip(next.chunks_exact(F::WIDTH));
    let vectors = first.chunks_exact(F::WIDTH).zip(second.chunks_exact(F::WIDTH));
    for ((out, next), (first, second)) in lines.zip(vectors) {
        let (next, first) = (load::<S, F, F>(simd, next), load::<S, F, F>(simd, first));
        sums[0] += next * first;
        sums[1] += next * load::<S, F, F>(simd, second);
        (load::<S, F, F>(simd, out) + first * factor).store_slice(out);
    }
    [sums[0].reduce_sum(), sums[1].reduce_sum()]
}
