//! Hands the linker its scripts, sets the default log level and checks a baked instance.

use std::path::{Path, PathBuf};
use std::{env, fs};

use alphacenter_core::link::Baked;

/// The flash in memory.x, less 160 KiB for the code.
const MOST_BAKED_BYTES: u64 = (1024 - 160) * 1024;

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
    let staged = Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("baked.bin");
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
