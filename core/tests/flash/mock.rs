//! sequential-storage's mock flash, behind the blocking traits.

#![allow(dead_code, reason = "each test crate uses its own part")]

use std::cell::RefCell;
use std::pin::pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use embedded_storage::nor_flash::{ErrorType, NorFlash, ReadNorFlash};
use embedded_storage_async::nor_flash::{NorFlash as _, ReadNorFlash as _};
use sequential_storage::mock_flash::{MockFlashBase, MockFlashError, Operation};

/// Two pages of `WORDS` words, each of `WORD` bytes. A second write to a word is an error. Clones
/// share the memory, so a test can keep one while a store has the other.
#[derive(Clone, Default)]
pub struct Flash<const WORD: usize, const WORDS: usize>(Rc<RefCell<Chip<WORD, WORDS>>>);

#[derive(Clone, Default)]
struct Chip<const WORD: usize, const WORDS: usize> {
    memory: MockFlashBase<2, WORD, WORDS>,
    is_off: bool,
}

impl<const WORD: usize, const WORDS: usize> Flash<WORD, WORDS> {
    /// A flash that starts with `bytes`, and is erased after them.
    pub fn holding(bytes: &[u8]) -> Self {
        let flash = Self::default();
        flash.0.borrow_mut().memory.as_bytes_mut()[..bytes.len()].copy_from_slice(bytes);
        flash
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.0.borrow().memory.as_bytes().to_vec()
    }

    /// A flash in the same state, with memory of its own.
    pub fn copy(&self) -> Self {
        Self(Rc::new(RefCell::new(self.0.borrow().clone())))
    }

    /// After this many bytes are written or erased, every operation fails.
    pub fn lose_power_after(&self, bytes: u32) {
        self.0.borrow_mut().memory.bytes_until_shutoff = Some(bytes);
    }

    /// Returns whether the power had been lost.
    pub fn restore_power(&self) -> bool {
        let mut chip = self.0.borrow_mut();
        chip.memory.bytes_until_shutoff = None;
        std::mem::take(&mut chip.is_off)
    }

    fn operate(
        &self,
        operation: impl AsyncFnOnce(&mut MockFlashBase<2, WORD, WORDS>) -> Result<(), MockFlashError>,
    ) -> Result<(), MockFlashError> {
        let chip = &mut *self.0.borrow_mut();
        if chip.is_off {
            return Err(MockFlashError::EarlyShutoff(0, Operation::Read));
        }
        let poll = pin!(operation(&mut chip.memory)).poll(&mut Context::from_waker(Waker::noop()));
        let Poll::Ready(result) = poll else { unreachable!("the mock never waits") };
        chip.is_off = matches!(result, Err(MockFlashError::EarlyShutoff(..)));
        result
    }
}

impl<const WORD: usize, const WORDS: usize> ErrorType for Flash<WORD, WORDS> {
    type Error = MockFlashError;
}

impl<const WORD: usize, const WORDS: usize> ReadNorFlash for Flash<WORD, WORDS> {
    const READ_SIZE: usize = WORD;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), MockFlashError> {
        self.operate(async |memory| memory.read(offset, bytes).await)
    }

    fn capacity(&self) -> usize {
        2 * Self::ERASE_SIZE
    }
}

impl<const WORD: usize, const WORDS: usize> NorFlash for Flash<WORD, WORDS> {
    const WRITE_SIZE: usize = WORD;
    const ERASE_SIZE: usize = WORD * WORDS;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), MockFlashError> {
        self.operate(async |memory| memory.erase(from, to).await)
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), MockFlashError> {
        self.operate(async |memory| memory.write(offset, bytes).await)
    }
}
