//! The EDGE_WEIGHT_SECTION: a matrix, whole or as one triangle, broken into lines at will.

use std::ops::Range;

use anyhow::{Result, ensure};

use crate::input::text::{self, Line};
use crate::input::{Ids, Input, Measure, check_pairs};

/// An EDGE_WEIGHT_FORMAT, by the part of each row that it lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Full,
    Upper { diagonal: bool },
    Lower { diagonal: bool },
}

impl Layout {
    /// The matrix is symmetric, so one triangle by columns is the other by rows.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "FULL_MATRIX" => Self::Full,
            "UPPER_ROW" | "LOWER_COL" => Self::Upper { diagonal: false },
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => Self::Upper { diagonal: true },
            "LOWER_ROW" | "UPPER_COL" => Self::Lower { diagonal: false },
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => Self::Lower { diagonal: true },
            _ => return None,
        })
    }

    fn columns(self, row: usize, nodes: usize) -> Range<usize> {
        match self {
            Self::Full => 0..nodes,
            Self::Upper { diagonal } => row + usize::from(!diagonal)..nodes,
            Self::Lower { diagonal } => 0..row + usize::from(diagonal),
        }
    }
}

pub fn parse<'a>(
    section: Line<'a>,
    lines: impl Iterator<Item = Line<'a>>,
    nodes: usize,
    layout: Layout,
) -> Result<Input> {
    check_pairs(nodes, nodes).map_err(|cause| section.error(cause))?;
    let expected: usize = (0..nodes).map(|row| layout.columns(row, nodes).len()).sum();
    // Nothing is reserved, since the header may claim far more than the file holds.
    let (mut lengths, mut last) = (Vec::new(), section);
    for line in lines {
        for word in line.text.split_whitespace() {
            ensure!(
                lengths.len() < expected,
                line.error(format!("there are more than the {expected} distances of this layout"))
            );
            lengths.push(text::distance(word).map_err(|cause| line.error(cause))?);
        }
        last = line;
    }
    ensure!(
        lengths.len() == expected,
        last.error(format!("the file is cut off after {} of {expected} distances", lengths.len()))
    );

    let mut cells = vec![0.0; nodes * nodes];
    let places =
        (0..nodes).flat_map(|row| layout.columns(row, nodes).map(move |column| (row, column)));
    for ((row, column), &length) in places.zip(&lengths) {
        cells[row * nodes + column] = length;
        if layout != Layout::Full {
            cells[column * nodes + row] = length;
        }
    }
    let ids = (Ids::Numbered(nodes), Ids::Numbered(nodes));
    Input::from_lengths(cells, ids, Measure::Matrix)
}
