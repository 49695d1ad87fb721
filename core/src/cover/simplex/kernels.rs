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

/// [`add_scaled`] into two arrays, reading `values` once.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(super) fn add_scaled_twice<S: Simd, F: Real>(
    simd: S,
    [first, second]: [&mut [F]; 2],
    factors: [F; 2],
    values: &[u8],
) {
    let outs = first.chunks_exact_mut(F::WIDTH).zip(second.chunks_exact_mut(F::WIDTH));
    for ((first, second), values) in outs.zip(values.chunks_exact(F::WIDTH)) {
        let values = load::<S, F, u8>(simd, values);
        (load::<S, F, F>(simd, first) + values * factors[0]).store_slice(first);
        (load::<S, F, F>(simd, second) + values * factors[1]).store_slice(second);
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

/// The [`dot`] of `out` and `values`, and then [`add_scaled`], in one pass.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(super) fn dot_then_add_scaled<S: Simd, F: Real>(
    simd: S,
    out: &mut [F],
    factor: F,
    values: &[F],
) -> F {
    let mut sums = F::Vector::<S>::splat(simd, F::ZERO);
    for (out, values) in out.chunks_exact_mut(F::WIDTH).zip(values.chunks_exact(F::WIDTH)) {
        let (before, values) = (load::<S, F, F>(simd, out), load::<S, F, F>(simd, values));
        sums += before * values;
        (before + values * factor).store_slice(out);
    }
    sums.reduce_sum()
}
