//! A [`Store`] in NOR flash.
//!
//! The record is the one item of a sequential-storage map. Each save appends a copy with a checksum,
//! and a full page is erased only after the newest copy has been written to the next.

use core::pin::pin;
use core::task::{Context, Poll, Waker};

use embedded_storage::nor_flash::{ErrorType, NorFlash};
use embedded_storage_async::nor_flash as asynchronous;
use sequential_storage::Error;
use sequential_storage::cache::key_pointers::ArrayKeyPointers;
use sequential_storage::cache::{Cache, CacheImpl, Uncached};
use sequential_storage::map::{MapConfig, MapStorage};

use super::{MAX_RECORD, Store, StoreError};

/// The record's key in the map. It is part of the stored format.
const KEY: u8 = 1;

/// The longest word of flash that sequential-storage takes.
const MAX_WORD: usize = 32;

/// Room for the key and a record, in whole words. Some drivers write only from aligned memory.
#[repr(align(4))]
struct Item([u8; (size_of::<u8>() + MAX_RECORD).next_multiple_of(MAX_WORD)]);

impl Item {
    const EMPTY: Self = Self([0; _]);
}

/// Keeps the record in flash, and spreads the wear over its pages. It uses no heap.
///
/// A call blocks until the flash is done, and any call may erase a page. If the flash is damaged or
/// holds other data, a load gives no record or [`StoreError::Damaged`], and the next save erases it.
#[derive(Debug)]
pub struct FlashStore<F> {
    flash: F,
}

impl<F: NorFlash> FlashStore<F> {
    /// A store that takes **all** of `flash`, from offset 0 to its capacity.
    ///
    /// That must be two pages or more, or every call fails with [`StoreError::Hardware`]. A page must
    /// hold two records, so pages of 4 KiB hold any.
    pub const fn new(flash: F) -> Self {
        Self { flash }
    }

    /// Gives the flash back.
    pub fn into_inner(self) -> F {
        self.flash
    }

    /// A map that has cached nothing yet, so that what it reads comes from the flash.
    fn map(&mut self) -> Result<MapStorage<u8, Driver<'_, F>, impl CacheImpl<u8>>, StoreError> {
        let end = u32::try_from(self.flash.capacity()).or(Err(StoreError::Hardware))?;
        let config = MapConfig::try_new(0..end).or(Err(StoreError::Hardware))?;
        // Without the key's place, a change of page would read the whole page once for each item.
        let cache = Cache::new(Uncached, Uncached, ArrayKeyPointers::<u8, 1>::new());
        Ok(MapStorage::new(Driver(&mut self.flash), config, cache))
    }

    #[inline(never)]
    fn newest<'i>(&mut self, item: &'i mut Item) -> Result<Option<&'i [u8]>, StoreError> {
        finish(self.map()?.fetch_item(&mut item.0, &KEY))
    }

    /// Reads the record back, since a write over other data or to worn cells reports no error.
    #[inline(never)]
    fn append(&mut self, record: &[u8]) -> Result<(), StoreError> {
        let mut item = Item::EMPTY;
        finish(self.map()?.store_item(&mut item.0, &KEY, &record))?;
        if self.newest(&mut item)? == Some(record) { Ok(()) } else { Err(StoreError::Damaged) }
    }

    /// Whether a page holds the record beside its last copy, as it must at a change of page.
    fn fits(record: &[u8]) -> bool {
        const HEADER: usize = 8;
        let word = F::READ_SIZE.max(F::WRITE_SIZE);
        let item = HEADER.next_multiple_of(word) + (1 + record.len()).next_multiple_of(word);
        // A word at each end marks the page's state.
        record.len() <= MAX_RECORD && 2 * (item + word) <= F::ERASE_SIZE
    }
}

impl<F: NorFlash> Store for FlashStore<F> {
    fn load(&mut self, buffer: &mut [u8]) -> Result<Option<usize>, StoreError> {
        let mut item = Item::EMPTY;
        let Some(record) = self.newest(&mut item)? else { return Ok(None) };
        buffer.get_mut(..record.len()).ok_or(StoreError::TooLong)?.copy_from_slice(record);
        Ok(Some(record.len()))
    }

    fn save(&mut self, record: &[u8]) -> Result<(), StoreError> {
        if !Self::fits(record) {
            return Err(StoreError::TooLong);
        }
        match self.append(record) {
            Err(StoreError::Damaged) => {
                finish(self.map()?.erase_all())?;
                self.append(record)
            }
            result => result,
        }
    }
}

/// Runs an operation of the map. It never has to wait, because [`Driver`] blocks.
fn finish<T, E>(operation: impl Future<Output = Result<T, Error<E>>>) -> Result<T, StoreError> {
    match pin!(operation).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(Ok(value)) => Ok(value),
        Poll::Ready(Err(Error::Storage { .. })) | Poll::Pending => Err(StoreError::Hardware),
        Poll::Ready(Err(_)) => Err(StoreError::Damaged),
    }
}

/// A blocking flash behind the async traits that sequential-storage asks for.
struct Driver<'f, F>(&'f mut F);

impl<F: NorFlash> Driver<'_, F> {
    /// The map takes a page for erased if its first and last words are. After an erase that lost
    /// power, the rest may not be.
    fn finish_erasing(&mut self, page: u32) -> Result<(), F::Error> {
        let end = page + F::ERASE_SIZE as u32;
        let mut buffer = [0; 4 * MAX_WORD];
        for offset in (page..end).step_by(buffer.len()) {
            let length = buffer.len().min((end - offset) as usize);
            self.0.read(offset, &mut buffer[..length])?;
            if buffer[..length].iter().any(|&byte| byte != 0xFF) {
                return self.0.erase(page, end);
            }
        }
        Ok(())
    }
}

impl<F: NorFlash> ErrorType for Driver<'_, F> {
    type Error = F::Error;
}

impl<F: NorFlash> asynchronous::ReadNorFlash for Driver<'_, F> {
    const READ_SIZE: usize = F::READ_SIZE;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), F::Error> {
        self.0.read(offset, bytes)
    }

    fn capacity(&self) -> usize {
        self.0.capacity()
    }
}

impl<F: NorFlash> asynchronous::NorFlash for Driver<'_, F> {
    const WRITE_SIZE: usize = F::WRITE_SIZE;
    const ERASE_SIZE: usize = F::ERASE_SIZE;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), F::Error> {
        self.0.erase(from, to)
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), F::Error> {
        // The map writes a page's first word only when it starts to use the page.
        if (offset as usize).is_multiple_of(F::ERASE_SIZE) {
            self.finish_erasing(offset)?;
        }
        self.0.write(offset, bytes)
    }
}
