//! Hands the linker its scripts, sets the default log level, checks a baked instance and copies the
//! examples out of the manual.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use alphacenter_core::link::Baked;

/// The flash in memory.x, less the 48 KiB that end with the state, and 208 KiB for the code.
const MOST_BAKED_BYTES: u64 = (1024 - 48 - 208) * 1024;

const MANUAL: &str = "../docs/firmware.md";

fn main() {
    println!("cargo::rerun-if-changed=memory.x");
    let package = env::var("CARGO_MANIFEST_DIR").expect("cargo sets it");
    println!("cargo::rustc-link-search={package}");
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
    println!("cargo::rustc-link-arg-bins=-Tdefmt.x");

    // Left to itself, defmt compiles out everything but errors.
    println!("cargo::rerun-if-env-changed=DEFMT_LOG");
    if env::var_os("DEFMT_LOG").is_none() {
        println!("cargo::rustc-env=DEFMT_LOG=info");
    }

    if env::var_os("CARGO_FEATURE_BAKED").is_some()
        && let Err(cause) = stage_baked()
    {
        println!("cargo::error={cause}");
    }
    if env::var_os("CARGO_FEATURE_SNIPPETS").is_some() {
        stage_snippets().expect("the manual can be read, and its examples written");
    }
}

fn staged(name: &str) -> PathBuf {
    Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join(name)
}

/// Leaves the manual's Rust blocks where examples/snippets.rs includes them from.
fn stage_snippets() -> io::Result<()> {
    println!("cargo::rerun-if-changed={MANUAL}");
    let (page, mut modules) = (fs::read_to_string(MANUAL)?, String::new());
    for (start, fence) in page.match_indices("```rust\n") {
        let name = format!("line_{}", page[..start].lines().count() + 1);
        let code = page[start + fence.len()..].split("```").next().unwrap_or_default();
        let lenient = "#[allow(unused_imports)]";
        modules += &format!("{lenient} use {name}::*;\n");
        modules += &format!("mod {name} {{ {lenient} use super::*;\n{code}}}\n");
    }
    assert!(!modules.is_empty(), "{MANUAL} has no Rust blocks");
    // The examples include this file.
    fs::write(staged("region.baked"), [])?;
    fs::write(staged("snippets.rs"), modules)
}

/// Leaves the baked instance where src/baked.rs includes it from.
fn stage_baked() -> Result<(), String> {
    println!("cargo::rerun-if-env-changed=ALPHACENTER_BAKED");
    // From build.sh. Cargo alone would miss a file that was replaced by an older one.
    println!("cargo::rerun-if-env-changed=ALPHACENTER_BAKED_SUM");
    let path = env::var_os("ALPHACENTER_BAKED").map(PathBuf::from);
    let path = path
        .filter(|path| path.is_absolute())
        .ok_or("the feature `baked` needs an absolute path in ALPHACENTER_BAKED")?;
    println!("cargo::rerun-if-changed={}", path.display());

    let bytes = read_baked(&path).map_err(|cause| format!("{path:?}: {cause}"))?;
    let staged = staged("baked.bin");
    fs::write(&staged, bytes).map_err(|cause| format!("{staged:?}: {cause}"))
}

/// The file's bytes, if they fit in flash and the device will accept them.
fn read_baked(path: &Path) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let size = fs::metadata(path)?.len();
    if size > MOST_BAKED_BYTES {
        return Err(
            format!("it has {size} bytes, but flash has room for {MOST_BAKED_BYTES}").into()
        );
    }
    let bytes = fs::read(path)?;
    // Nothing promises that a vector of bytes starts at a multiple of 4.
    let mut padded = vec![0; bytes.len() + 3];
    let start = padded.as_ptr().addr().wrapping_neg() % 4;
    let aligned = &mut padded[start..start + bytes.len()];
    aligned.copy_from_slice(&bytes);
    Baked::read(aligned)?;
    Ok(bytes)
}
