//! What certificates cost to keep and to check.

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;
use tempfile::TempDir;

use crate::report::Line;

pub struct Certified {
    label: String,
    checking_seconds: f64,
    bytes: u64,
    pub accepted: bool,
}

/// A place for one run's plan and certificate.
pub struct Files(TempDir);

impl Files {
    pub fn new() -> Result<Self> {
        Ok(Self(tempfile::tempdir()?))
    }

    fn path(&self, name: &str) -> OsString {
        self.0.path().join(name).into()
    }

    /// What makes `solve` write them.
    pub fn flags(&self) -> Vec<OsString> {
        vec!["--certificate".into(), self.path("proof"), "--out".into(), self.path("plan")]
    }

    pub fn verify(self, binary: &Path, file: &Path, line: &Line) -> Result<Certified> {
        let flags =
            ["--certificate".into(), self.path("proof"), "--plan".into(), self.path("plan")];
        let started = Instant::now();
        let verified = Command::new(binary).arg("verify").arg(file).args(flags).output()?;
        Ok(Certified {
            label: line.row.label(),
            checking_seconds: started.elapsed().as_secs_f64(),
            bytes: std::fs::metadata(self.path("proof"))?.len(),
            accepted: verified.status.success(),
        })
    }
}

pub fn write_summary(out: &mut impl Write, rows: &[Certified]) -> Result<()> {
    let accepted = rows.iter().filter(|row| row.accepted).count();
    writeln!(out, "- Certificates accepted: {accepted} of {}", rows.len())?;
    let checking: f64 = rows.iter().map(|row| row.checking_seconds).sum();
    writeln!(out, "- Checking: {checking:.2} s in all")?;
    let mut by_size: Vec<_> = rows.iter().collect();
    by_size.sort_by_key(|row| row.bytes);
    for (name, row) in [("Median", by_size.get(rows.len() / 2)), ("Largest", by_size.last())] {
        if let Some(Certified { label, bytes, checking_seconds, .. }) = row {
            writeln!(out, "- {name}: {label}, {bytes} bytes, checked in {checking_seconds:.3} s")?;
        }
    }
    writeln!(out, "- All certificates: {} bytes", rows.iter().map(|row| row.bytes).sum::<u64>())?;
    for row in rows.iter().filter(|row| !row.accepted) {
        writeln!(out, "- WRONG {}: no certificate was accepted", row.label)?;
    }
    Ok(())
}
