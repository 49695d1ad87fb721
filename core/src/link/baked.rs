//! An instance, its sorted lists and a plan as one block of bytes, read in place from flash.
//!
//! Seven little-endian words come first: the magic number, the format, customers, sites, bytes a
//! cell, bytes a list entry (0 without lists) and the digest. Then the cells, the lists, an
//! optional [`Setup`] in postcard, and the CRC-32 of all that.

use alloc::vec::Vec;

use bytemuck::Pod;

use super::ledger::problem_of;
use super::{InstanceInfo, MAX_FRAME, MAX_SITES, Setup, digest};
use crate::model::{CRC, Cell, Instance, MatrixView, OwnedMatrix, Sorted};

/// The version that [`bake`] writes, and the newest that [`Baked::read`] takes.
pub const BAKED_FORMAT: u32 = 1;

const MAGIC: u32 = u32::from_le_bytes(*b"ACBK");
const HEADER_WORDS: usize = 7;

/// Why an instance could not be baked, or read back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message is its documentation")]
pub enum BakeError {
    #[error("a device takes from 1 to 65535 customers and from 1 to {MAX_SITES} sites")]
    BadSize,
    #[error("the plan does not fit the instance")]
    BadPlan,
    #[error("the bytes are not a baked instance, or are damaged")]
    Damaged,
    #[error("the instance was baked in a newer format")]
    NewerFormat,
    #[error("the bytes must start at a multiple of 4, on a little-endian processor")]
    Misaligned,
}

/// Writes `instance` for [`Baked::read`], with 16-bit cells if every distance fits.
///
/// # Errors
/// If the instance is too large for a device, or `setup` does not fit it.
pub fn bake(
    instance: &dyn Instance,
    with_lists: bool,
    setup: Option<&Setup>,
) -> Result<Vec<u8>, BakeError> {
    let (customers, sites) = (instance.customers(), instance.sites());
    if customers > u16::MAX.into() || sites > MAX_SITES {
        return Err(BakeError::BadSize);
    }
    let distance = |customer, site| instance.distance(customer, site);
    let wide =
        OwnedMatrix::<u32>::from_fn(customers, sites, distance).or(Err(BakeError::BadSize))?;
    setup.map(|setup| problem_of(setup, &wide)).transpose().or(Err(BakeError::BadPlan))?;
    let narrow = OwnedMatrix::<u16>::from_fn(customers, sites, distance).ok();
    let (cell_bytes, list_bytes) =
        (if narrow.is_some() { 2 } else { 4 }, if with_lists { 2 } else { 0 });
    let header = [
        MAGIC,
        BAKED_FORMAT,
        customers as u32,
        sites as u32,
        cell_bytes,
        list_bytes,
        digest(&wide),
    ];

    let mut bytes: Vec<u8> = header.into_iter().flat_map(u32::to_le_bytes).collect();
    match narrow {
        Some(narrow) => bytes.extend(narrow.cells().iter().flat_map(|cell| cell.to_le_bytes())),
        None => bytes.extend(wide.cells().iter().flat_map(|cell| cell.to_le_bytes())),
    }
    if with_lists {
        let sorted = Sorted::new(wide).or(Err(BakeError::BadSize))?;
        bytes.extend(sorted.lists().iter().flat_map(|site| site.to_le_bytes()));
    }
    bytes.extend_from_slice(
        postcard::to_slice(&setup, &mut [0; MAX_FRAME]).or(Err(BakeError::BadPlan))?,
    );
    bytes.extend(CRC.checksum(&bytes).to_le_bytes());
    Ok(bytes)
}

/// A baked instance, borrowed from where it lies.
#[derive(Clone, Debug)]
pub struct Baked<'a> {
    table: Table<'a>,
    info: InstanceInfo,
    /// Left in postcard, where it takes no RAM.
    setup: &'a [u8],
}

#[derive(Clone, Debug)]
enum Table<'a> {
    Narrow(View<'a, u16>),
    Wide(View<'a, u32>),
}

#[derive(Clone, Debug)]
enum View<'a, C> {
    Plain(MatrixView<'a, C>),
    Sorted(Sorted<MatrixView<'a, C>, &'a [u16]>),
}

impl<'a> Baked<'a> {
    /// Checks what [`bake`] wrote, and borrows it. `bytes` must be aligned to 4.
    ///
    /// # Errors
    /// If the bytes are damaged, misaligned or of a newer format.
    pub fn read(bytes: &'a [u8]) -> Result<Self, BakeError> {
        let (mut rest, checksum) = bytes.split_last_chunk().ok_or(BakeError::Damaged)?;
        if CRC.checksum(rest) != u32::from_le_bytes(*checksum) {
            return Err(BakeError::Damaged);
        }
        let &[MAGIC, format, customers, sites, cell_bytes, list_bytes, digest] =
            take(&mut rest, HEADER_WORDS)?
        else {
            return Err(BakeError::Damaged);
        };
        if format > BAKED_FORMAT {
            return Err(BakeError::NewerFormat);
        }
        let (Ok(customers), true) = (u16::try_from(customers), sites as usize <= MAX_SITES) else {
            return Err(BakeError::BadSize);
        };
        let info = InstanceInfo {
            customers,
            sites: sites as u16,
            digest,
            tabulated: true,
            sorted: list_bytes == 2,
            baked: true,
        };
        let table = match (cell_bytes, list_bytes) {
            (2, 0 | 2) => Table::Narrow(View::read(&mut rest, info)?),
            (4, 0 | 2) => Table::Wide(View::read(&mut rest, info)?),
            _ => return Err(BakeError::Damaged),
        };
        let baked = Self { table, info, setup: rest };
        let setup: Option<Setup> = postcard::from_bytes(rest).or(Err(BakeError::Damaged))?;
        setup
            .map(|setup| problem_of(&setup, baked.instance()))
            .transpose()
            .or(Err(BakeError::BadPlan))?;
        Ok(baked)
    }

    /// The distances.
    pub fn instance(&self) -> &dyn Instance {
        match &self.table {
            Table::Narrow(view) => view.instance(),
            Table::Wide(view) => view.instance(),
        }
    }

    /// The plan that was baked with them.
    pub fn setup(&self) -> Option<Setup> {
        postcard::from_bytes(self.setup).ok().flatten()
    }

    /// The instance's size and digest.
    pub fn info(&self) -> InstanceInfo {
        self.info
    }
}

impl<'a, C: Cell + Pod> View<'a, C> {
    fn read(rest: &mut &'a [u8], info: InstanceInfo) -> Result<Self, BakeError> {
        let (customers, sites) = (usize::from(info.customers), usize::from(info.sites));
        let matrix = MatrixView::new(customers, sites, take(rest, customers * sites)?)
            .or(Err(BakeError::BadSize))?;
        if !info.sorted {
            return Ok(Self::Plain(matrix));
        }
        Sorted::with_lists(matrix, take(rest, customers * sites)?)
            .map(Self::Sorted)
            .or(Err(BakeError::Damaged))
    }

    fn instance(&self) -> &dyn Instance {
        match self {
            Self::Plain(matrix) => matrix,
            Self::Sorted(sorted) => sorted,
        }
    }
}

/// Splits `count` numbers off the front of `rest`.
fn take<'a, T: Pod>(rest: &mut &'a [u8], count: usize) -> Result<&'a [T], BakeError> {
    let taken = count.checked_mul(size_of::<T>()).and_then(|length| rest.split_off(..length));
    let numbers = bytemuck::try_cast_slice(taken.ok_or(BakeError::Damaged)?).ok();
    numbers.filter(|_| cfg!(target_endian = "little")).ok_or(BakeError::Misaligned)
}
