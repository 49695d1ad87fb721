//! The room that an image takes, from its sections.

use anyhow::Result;
use object::elf::SHF_ALLOC;
use object::{Object, ObjectSection, SectionFlags};

/// Where the STM32F405's RAM starts. Its flash and core-coupled memory lie below.
const RAM: u64 = 0x2000_0000;

pub fn report(elf: &[u8]) -> Result<()> {
    let (mut flash, mut ram) = (0, 0);
    for section in object::File::parse(elf)?.sections() {
        let SectionFlags::Elf { sh_flags } = section.flags() else { continue };
        if sh_flags & u64::from(SHF_ALLOC) != 0 {
            flash += section.file_range().map_or(0, |(_, length)| length);
            ram += if section.address() >= RAM { section.size() } else { 0 };
        }
    }
    crate::table("Image", "Sections in | Bytes | KiB");
    for (place, bytes) in [("Flash, without a baked instance", flash), ("RAM", ram)] {
        println!("| {place} | {bytes} | {:.1} |", bytes as f64 / 1024.0);
    }
    Ok(())
}
