//! The two 16 KiB sectors that memory.x sets aside, as a flash of their own.
//!
//! The HAL's flash is the whole chip, and declares the 128 KiB of its largest sectors as the size
//! of an erase.

use embedded_storage::nor_flash::{
    ErrorType, NorFlash, NorFlashError, NorFlashErrorKind, ReadNorFlash, check_erase, check_read,
    check_write,
};
use stm32f4xx_hal::flash::{Error, FlashExt, UnlockedFlash};
use stm32f4xx_hal::pac::FLASH;

use super::feed_watchdog;
use crate::platform::{FLASH_BYTES, PAGE_BYTES, WORD_BYTES};

// From memory.x.
unsafe extern "C" {
    static _state_start: u8;
}

/// The sectors for the state. The core and its interrupts stall while they are written or erased.
pub struct Flash(FLASH);

impl Flash {
    pub(super) fn new(registers: FLASH) -> Self {
        Self(registers)
    }

    /// The HAL's offset for one in the sectors.
    fn in_chip(&self, offset: u32) -> u32 {
        (&raw const _state_start as usize - self.0.address()) as u32 + offset
    }

    fn change(
        &mut self,
        operation: impl FnOnce(&mut UnlockedFlash<'_>) -> Result<(), Error>,
    ) -> Result<(), NorFlashErrorKind> {
        feed_watchdog();
        self.clear_errors();
        let result = operation(&mut self.0.unlocked());
        self.empty_data_cache();
        feed_watchdog();
        result.map_err(|error| error.kind())
    }

    /// The HAL leaves the flags set, so one error would fail every later operation.
    fn clear_errors(&mut self) {
        // SAFETY: writing back a flag that is set clears it, and the other bits are read-only.
        self.0.sr().modify(|flags, w| unsafe { w.bits(flags.bits()) });
    }

    /// An erase leaves the sector's old bytes in the cache, which can be reset only while it is off.
    fn empty_data_cache(&mut self) {
        let control = self.0.acr();
        control.modify(|_, w| w.dcen().clear_bit());
        control.modify(|_, w| w.dcrst().set_bit());
        control.modify(|_, w| w.dcrst().clear_bit());
        control.modify(|_, w| w.dcen().set_bit());
        cortex_m::asm::dsb();
    }
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = WORD_BYTES;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len())?;
        bytes.copy_from_slice(&self.0.read()[self.in_chip(offset) as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        FLASH_BYTES
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = WORD_BYTES;
    const ERASE_SIZE: usize = PAGE_BYTES;

    /// A sector at a time, so that the watchdog is fed in between.
    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to)?;
        (self.in_chip(from)..self.in_chip(to)).step_by(PAGE_BYTES).try_for_each(|start| {
            self.change(|flash| NorFlash::erase(flash, start, start + PAGE_BYTES as u32))
        })
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len())?;
        let start = self.in_chip(offset);
        self.change(|flash| flash.write(start, bytes))
    }
}
