//! The instance and plan in flash, if the image was built with any.

use alphacenter_core::link::Baked;

#[repr(C, align(4))]
struct Aligned<Bytes: ?Sized>(Bytes);

#[cfg(feature = "baked")]
static FILE: Option<&Aligned<[u8]>> =
    Some(&Aligned(*include_bytes!(concat!(env!("OUT_DIR"), "/baked.bin"))));
#[cfg(not(feature = "baked"))]
static FILE: Option<&Aligned<[u8]>> = None;

/// Checks the instance and borrows it. If the flash is damaged, the device starts empty, so that a
/// host can still load one.
pub fn read() -> Option<Baked<'static>> {
    Baked::read(&FILE?.0)
        .inspect(|baked| defmt::info!("baked: {}", baked.info()))
        .inspect_err(|error| defmt::error!("the baked instance is unusable: {}", error))
        .ok()
}
