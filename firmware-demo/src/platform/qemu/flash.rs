//! A file on the host in place of the flash, which QEMU cannot program.

use core::ffi::CStr;
use core::mem::MaybeUninit;

use embedded_storage::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use semihosting::fs::File;
use semihosting::io::{self, Read, Seek, SeekFrom, Write};
use semihosting::sys::arm_compat::sys_get_cmdline_uninit;

use crate::platform::{FLASH_BYTES, PAGE_BYTES, WORD_BYTES};

/// Linux's limit, with the closing zero.
const PATH_BYTES: usize = 4096;

const ERASED: [u8; 256] = [0xFF; _];

/// Two pages in a file. Without a usable file every operation fails, as on a broken chip.
pub struct Flash(Option<File>);

impl Flash {
    /// The file whose path is the semihosting command line, if that names one.
    #[inline(never)]
    pub(super) fn from_command_line() -> Option<Self> {
        let mut buffer = [MaybeUninit::uninit(); PATH_BYTES];
        let mut path = heapless::CString::<PATH_BYTES>::new();
        path.extend_from_bytes(sys_get_cmdline_uninit(&mut buffer).ok()?).ok()?;
        // Given no `arg=`, QEMU passes the path of the image itself.
        if path.is_empty() || is_elf(&path) {
            return None;
        }
        let file = open(&path).ok();
        if file.is_none() {
            defmt::error!("the flash file is not writable, or is longer than the flash");
        }
        Some(Self(file))
    }

    fn access(
        &mut self,
        offset: u32,
        operation: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<(), NorFlashErrorKind> {
        let file = self.0.as_mut().ok_or(NorFlashErrorKind::Other)?;
        let sought = file.seek(SeekFrom::Start(offset.into()));
        sought.and_then(|_| operation(file)).or(Err(NorFlashErrorKind::Other))
    }
}

fn is_elf(path: &CStr) -> bool {
    let mut magic = [0; 4];
    File::open(path).and_then(|mut file| file.read_exact(&mut magic)).is_ok()
        && magic == *b"\x7fELF"
}

/// Creates the file if it is missing, and fills it up with erased bytes.
fn open(path: &CStr) -> io::Result<File> {
    // Only this mode creates a file without emptying one that exists.
    let mut end = File::options().write(true).append(true).create(true).open(path)?;
    // QEMU 7.2 starts at the beginning even so.
    let missing = (FLASH_BYTES as u64).checked_sub(end.seek(SeekFrom::End(0))?);
    write_erased(&mut end, missing.ok_or(io::ErrorKind::InvalidData)? as usize)?;
    File::options().read(true).write(true).open(path)
}

fn write_erased(file: &mut File, bytes: usize) -> io::Result<()> {
    let mut starts = (0..bytes).step_by(ERASED.len());
    starts.try_for_each(|start| file.write_all(&ERASED[..ERASED.len().min(bytes - start)]))
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = WORD_BYTES;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        self.access(offset, |file| file.read_exact(bytes))
    }

    fn capacity(&self) -> usize {
        FLASH_BYTES
    }
}

// Both go in small steps, so that killing QEMU can cut them short as a power failure would.
impl NorFlash for Flash {
    const WRITE_SIZE: usize = WORD_BYTES;
    const ERASE_SIZE: usize = PAGE_BYTES;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        self.access(from, |file| write_erased(file, (to - from) as usize))
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        self.access(offset, |file| {
            bytes.chunks(WORD_BYTES).try_for_each(|word| file.write_all(word))
        })
    }
}
