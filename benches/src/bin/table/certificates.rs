//! What certificates cost to write, to keep and to check.

use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;

use crate::report::Line;
use crate::{Args, run};

pub struct Certified {
    label: String,
    plain_seconds: f64,
    writing_seconds: f64,
    checking_seconds: f64,
    bytes: u64,
    /// Whether the second run proved the row too, and `verify` agreed.
    pub accepted: bool,
}

/// Solves the row of `line` again with a certificate, and verifies it.
pub fn measure(binary: &Path, file: &Path, line: &Line, args: &Args) -> Result<Certified> {
    let folder = tempfile::tempdir()?;
    let (plan, proof) = (folder.path().join("plan.json"), folder.path().join("plan.proof"));
    let flags = ["--certificate".as_ref(), proof.as_os_str(), "--out".as_ref(), plan.as_os_str()];
    // Writing must not push a row over the limit that it was just within.
    let run = run::solve(
        binary,
        file,
        &line.row,
        &Args { time_limit: 2.0 * args.time_limit, ..args.clone() },
        &flags,
    )?;

    let started = Instant::now();
    let verified = Command::new(binary)
        .arg("verify")
        .arg(file)
        .arg("--plan")
        .arg(&plan)
        .args(&flags[..2])
        .output()?;
    Ok(Certified {
        label: line.row.label(),
        plain_seconds: line.run.wall_seconds,
        writing_seconds: run.wall_seconds,
        checking_seconds: started.elapsed().as_secs_f64(),
        bytes: proof.metadata()?.len(),
        accepted: run.status == "optimal" && verified.status.success(),
    })
}

pub fn write_summary(out: &mut impl Write, rows: &[Certified]) -> Result<()> {
    let total = |seconds: fn(&Certified) -> f64| rows.iter().map(seconds).sum::<f64>();
    let accepted = rows.iter().filter(|row| row.accepted).count();
    writeln!(out, "- Certificates accepted: {accepted} of {}", rows.len())?;
    writeln!(
        out,
        "- Over those rows: solving {:.2} s, with certificates {:.2} s, checking {:.2} s",
        total(|row| row.plain_seconds),
        total(|row| row.writing_seconds),
        total(|row| row.checking_seconds)
    )?;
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
