//! The sections that list coordinates.

use alphacenter_core::{Metric, Point};
use anyhow::{Context, Result, bail, ensure};

use crate::input::text::{self, Line, excerpt};

/// Reads one point for each node, in any order, from the `lines` that follow `section`.
pub fn parse<'a>(
    section: Line<'a>,
    lines: impl Iterator<Item = Line<'a>>,
    nodes: usize,
    metric: Metric,
) -> Result<Vec<Point>> {
    // Nothing is reserved, since the header may claim far more than the file holds.
    let mut found = Vec::new();
    for line in lines {
        let (index, point) = parse_node(line, nodes, metric).map_err(|cause| line.error(cause))?;
        found.push((index, point, line));
    }
    let last = found.last().map_or(section, |&(.., line)| line);
    found.sort_by_key(|&(index, ..)| index);
    if let Some([_, (index, _, line)]) = found.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        bail!(line.error(format!("node {} is repeated", index + 1)));
    }
    if found.len() < nodes {
        bail!(last.error(format!("the file is cut off after {} of {nodes} nodes", found.len())));
    }
    Ok(found.into_iter().map(|(_, point, _)| point).collect())
}

fn parse_node(line: Line<'_>, nodes: usize, metric: Metric) -> Result<(usize, Point)> {
    let [node, first, second] = line.words("a node, NUMBER X Y")?;
    let index = text::node(node, nodes)?;
    let point = if metric == Metric::GreatCircle {
        Point {
            y: degrees(first, 90.0).context("latitude")?,
            x: degrees(second, 360.0).context("longitude")?,
        }
    } else {
        Point { x: text::number(first)?, y: text::number(second)? }
    };
    Ok((index, point))
}

/// Converts `DDD.MM`, whole degrees and then minutes.
fn degrees(word: &str, limit: f64) -> Result<f64> {
    let value = text::number(word)?;
    let degrees = value.trunc() + value.fract() * 100.0 / 60.0;
    ensure!(degrees.abs() <= limit, "{} is beyond {limit} degrees", excerpt(word));
    Ok(degrees)
}
