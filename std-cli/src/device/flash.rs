//! The file that stands in for an emulated device's flash.

use std::fs::{self, File, TryLockError};
use std::io::Read;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

/// The two pages of `firmware-demo`.
const FLASH_BYTES: u64 = 32 * 1024;

const ERASED: u8 = 0xFF;

/// Names the file to the firmware that `qemu` will run. It stays locked until the result is dropped.
pub fn attach(path: &Path, qemu: &mut Command) -> Result<File> {
    let context = || format!("cannot use {} as the flash", path.display());
    let name = path.to_str().context("its name is not UTF-8").with_context(context)?;
    let file = claim(path).with_context(context)?;
    // QEMU splits its options at single commas, and takes a name that starts with a colon as its own.
    let name = Path::new(".").join(name.replace(',', ",,"));
    qemu.arg("-semihosting-config").arg(format!("arg={}", name.display()));
    Ok(file)
}

/// The firmware would erase any other file, so this refuses it.
fn claim(path: &Path) -> Result<File> {
    ensure!(fs::metadata(path).map_or(true, |found| found.is_file()), "it is not a file");
    let mut file = File::options().read(true).append(true).create(true).open(path)?;
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        bail!("another device is using it");
    }
    let mut bytes = Vec::new();
    file.by_ref().take(FLASH_BYTES + 1).read_to_end(&mut bytes)?;
    // A shorter one is a new file that was still being filled. No text has an erased byte.
    let is_flash = match bytes.len() as u64 {
        FLASH_BYTES => bytes.contains(&ERASED),
        length => length < FLASH_BYTES && bytes.iter().all(|&byte| byte == ERASED),
    };
    ensure!(is_flash, "it holds something else; name a new file");
    Ok(file)
}
