//! The reference table.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Deserialize;

/// Reference values are rounded to 0.01, and published ones may be off by one in that digit.
const TOLERANCE: f64 = 0.011;

#[derive(Default, Deserialize)]
pub struct Row {
    pub instance: String,
    pub p: usize,
    pub alpha: usize,
    /// The best known radius.
    pub best: f64,
    /// Who showed `best` optimal, or `open`.
    pub status: String,
    pub paper_upper: Option<f64>,
    pub paper_lower: Option<f64>,
    /// The value of the heuristic that the paper compares with.
    pub vns: Option<f64>,
    pub paper_seconds: Option<String>,
    pub nodes: Option<String>,
    pub pivots: Option<String>,
    pub seconds: Option<String>,
}

pub fn read(path: &Path) -> Result<Vec<Row>> {
    let rows = csv::Reader::from_path(path).and_then(|mut table| table.deserialize().collect());
    rows.with_context(|| path.display().to_string())
}

impl Row {
    pub fn label(&self) -> String {
        format!("{}:{}:{}", self.instance, self.p, self.alpha)
    }

    pub fn file(&self, data: &Path) -> Result<PathBuf> {
        let name = &self.instance;
        let places = [format!("pmed/{name}.txt"), format!("tsplib/{name}.tsp"), name.clone()];
        let found = places.iter().map(|place| data.join(place)).find(|path| path.is_file());
        found.with_context(|| format!("{} has none of {}", data.display(), places.join(", ")))
    }

    pub fn is_above(&self, radius: f64) -> bool {
        self.best > radius + TOLERANCE
    }

    pub fn is_below(&self, radius: f64) -> bool {
        self.best < radius - TOLERANCE
    }
}
