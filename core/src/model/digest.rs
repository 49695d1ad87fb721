//! A checksum that tells one instance from another.

use crc::{CRC_32_ISO_HDLC, Crc};

use super::{Customer, Instance, Site};

pub(crate) static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// Beyond this many pairs, only about so many are read.
const MOST_PAIRS: u64 = 1 << 22;

/// The CRC-32 of the distances, row by row, each as four bytes with the lowest first.
///
/// With s = ⌈pairs / 2²²⌉, it takes the pairs whose customer and site are equal modulo s. Up to
/// 2,048 customers and sites, that is all of them.
pub fn digest(instance: &dyn Instance) -> u32 {
    digest_in_steps(instance, &mut |_| ())
}

/// As [`digest`], and tells `read` of the distances as it reads them.
pub(crate) fn digest_in_steps(instance: &dyn Instance, read: &mut dyn FnMut(usize)) -> u32 {
    let pairs = instance.customers() as u64 * instance.sites() as u64;
    let (mut digest, stride) = (CRC.digest(), pairs.div_ceil(MOST_PAIRS).max(1) as usize);
    for customer in Customer::all(instance.customers()) {
        for site in (customer.index() % stride..instance.sites()).step_by(stride) {
            digest.update(&instance.distance(customer, Site(site as u32)).0.to_le_bytes());
            read(1);
        }
    }
    digest.finalize()
}
