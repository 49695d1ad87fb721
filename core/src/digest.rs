//! A checksum that tells one instance from another.

use crc::{CRC_32_ISO_HDLC, Crc};

use crate::{Customer, Instance, Site};

pub(crate) static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// The CRC-32 of the distances, row by row, each as four bytes with the lowest first.
pub fn digest(instance: &dyn Instance) -> u32 {
    let mut digest = CRC.digest();
    for customer in Customer::all(instance.customers()) {
        Site::all(instance.sites())
            .for_each(|site| digest.update(&instance.distance(customer, site).0.to_le_bytes()));
    }
    digest.finalize()
}
