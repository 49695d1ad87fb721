//! Where the images keep their state: a file under QEMU, and two sectors on the chip.

use std::fs;
use std::ops::Range;
use std::path::Path;

use alphacenter_core::link::{Reply, Request, Setup, Storage};
use object::Endianness;
use object::elf::PT_LOAD;
use object::read::elf::{ElfFile32, ProgramHeader};
use tempfile::TempDir;

use crate::rig::{ask, build, connect};

const FLASH_BYTES: usize = 32 * 1024;

/// Sectors 1 and 2 of the STM32F405.
const STATE: Range<u32> = 0x0800_4000..0x0800_C000;

/// Starts a device and gives it a plan. Returns its storage before that and after.
fn set_a_plan(elf: &Path, flash: Option<&Path>) -> [Storage; 2] {
    let (_qemu, mut line) = connect(elf, flash);
    let requests = [
        Request::Describe,
        Request::ReadStatus,
        Request::BeginMatrix { customers: 1, sites: 2, wide: false },
        Request::Cells { offset: 0, cells: [3, 4].into() },
        Request::FinishLoad,
        Request::SetPlan(Setup { p: 1, alpha: 1, open: [0].into(), ..Setup::default() }),
        Request::ReadStatus,
    ];
    let replies = (1..).zip(&requests).map(|(sequence, sent)| ask(&mut line, sequence, sent));
    let storage = replies.filter_map(|reply| match reply {
        Reply::Status(status) => Some(status.storage),
        _ => None,
    });
    Vec::from_iter(storage).try_into().expect("both are answered")
}

#[test]
fn a_missing_or_short_file_is_erased_flash_and_outlives_qemu() {
    let (elf, folder) = (build("alphacenter-firmware"), TempDir::new().unwrap());
    fs::write(folder.path().join("short"), [0xFF; 7]).unwrap();
    for file in ["missing file", "short"].map(|name| folder.path().join(name)) {
        assert_eq!(set_a_plan(&elf, Some(&file)), [Storage::Empty, Storage::Saved]);
        assert_eq!(fs::read(&file).unwrap().len(), FLASH_BYTES);
        // The record is there, but the loaded instance is gone.
        assert_eq!(set_a_plan(&elf, Some(&file)), [Storage::Unapplied, Storage::Saved]);
    }
}

#[test]
fn without_a_file_no_state_is_kept_and_the_image_is_not_written() {
    let folder = TempDir::new().unwrap();
    let (elf, bytes) =
        (folder.path().join("image"), fs::read(build("alphacenter-firmware")).unwrap());
    fs::write(&elf, &bytes).unwrap();
    for flash in [None, Some(Path::new("")), Some(&elf)] {
        assert_eq!(set_a_plan(&elf, flash), [Storage::Absent; 2]);
    }
    assert!(fs::read(&elf).unwrap() == bytes);
}

#[test]
fn a_file_that_cannot_be_the_flash_is_left_alone_and_the_plan_is_unsaved() {
    let (elf, folder) = (build("alphacenter-firmware"), TempDir::new().unwrap());
    let (long, bytes) = (folder.path().join("long"), vec![1; FLASH_BYTES + 1]);
    fs::write(&long, &bytes).unwrap();
    for file in [&long, &folder.path().join("no folder/flash")] {
        assert_eq!(set_a_plan(&elf, Some(file))[1], Storage::Unsaved);
    }
    assert!(fs::read(&long).unwrap() == bytes);
}

#[test]
fn flashing_the_hardware_image_writes_nothing_to_the_sectors_of_the_state() {
    let bytes = fs::read(build("--hardware")).unwrap();
    let elf = ElfFile32::<Endianness>::parse(&*bytes).unwrap();
    let (segments, order) = (elf.elf_program_headers(), elf.endian());
    for segment in segments.iter().filter(|segment| segment.p_type(order) == PT_LOAD) {
        let (start, length) = (segment.p_paddr(order), segment.p_filesz(order));
        assert!(start + length <= STATE.start || start >= STATE.end, "{length} at {start:#x}");
    }
}
