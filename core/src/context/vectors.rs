//! Picking the vector instructions.

/// Evaluates the expression with `simd` bound to the best instruction set at hand. Everything below
/// that point must be inlined to be compiled for it.
macro_rules! vectorised {
    ($simd:ident => $body:expr) => {{
        let level = fearless_simd::Level::try_detect().unwrap_or(fearless_simd::Level::baseline());
        fearless_simd::dispatch!(level, $simd => $body)
    }};
}
pub(crate) use vectorised;
