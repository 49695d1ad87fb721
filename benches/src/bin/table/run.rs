//! Running and measuring the binary.

use std::ffi::OsString;
use std::io::read_to_string;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use wait4::Wait4;

use crate::Args;
use crate::reference::Row;

/// What one process printed, and what it cost as seen from outside.
#[derive(Default, Deserialize)]
pub struct Run {
    pub status: String,
    pub objective: Option<f64>,
    pub lower_bound: Option<f64>,
    pub statistics: Statistics,
    #[serde(skip)]
    pub wall_seconds: f64,
    #[serde(skip)]
    pub peak_mib: f64,
}

#[derive(Default, Deserialize)]
pub struct Statistics {
    pub nodes: u64,
    pub pivots: u64,
}

/// Builds the binary from the sources as they are now, so that a stale one is never measured.
pub fn build_release() -> Result<PathBuf> {
    eprintln!("Building alphacenter in release mode...");
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/../std-cli/Cargo.toml");
    let build = escargot::CargoBuild::new().manifest_path(manifest).bin("alphacenter").release();
    Ok(build.run().context("cannot build alphacenter")?.path().into())
}

pub fn solve(
    binary: &Path,
    file: &Path,
    row: &Row,
    args: &Args,
    extra: &[OsString],
) -> Result<Run> {
    let mut command = Command::new(binary);
    command.arg("solve").arg(file).arg("--json").args([
        format!("-p{}", row.p),
        format!("--alpha={}", row.alpha),
        format!("--time-limit={}", args.time_limit),
        format!("--threads={}", args.threads),
    ]);
    command.args(args.method.iter().map(|method| format!("--method={method}")));
    command.args(args.seed.map(|seed| format!("--seed={seed}")));
    command.args(extra);
    // A file and not the terminal, so that the run draws no progress.
    let errors = tempfile::NamedTempFile::new()?;
    command.stdout(Stdio::piped()).stderr(errors.reopen()?);

    let started = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot run {}", binary.display()))?;
    let json = read_to_string(child.stdout.take().context("the process has no output")?)?;
    let usage = child.wait4()?;
    let wall_seconds = started.elapsed().as_secs_f64();

    let (label, status, errors) = (row.label(), usage.status, read_to_string(errors)?);
    ensure!(matches!(status.code(), Some(0 | 3)), "{label} ended with {status}\n{errors}");
    let run = serde_json::from_str(&json).with_context(|| format!("{label} printed no result"))?;
    Ok(Run { wall_seconds, peak_mib: usage.rusage.maxrss as f64 / f64::from(1 << 20), ..run })
}
