//! The sections that list coordinates.

use alphacenter_core::{Metric, Point};
use anyhow::{Context, Result, bail, ensure};

use crate::input::Ids;
use crate::input::text::{self, Line, excerpt};

/// Reads one point for each node, in any order, from the `lines` that follow `section`.
/// The nodes are numbered from 1 or, if there is a node 0, from 0.
pub fn parse<'a>(
    section: Line<'a>,
    lines: impl Iterator<Item = Line<'a>>,
    nodes: usize,
    metric: Metric,
) -> Result<(Vec<Point>, Ids)> {
    // Nothing is reserved, since the header may claim far more than the file holds.
    let mut found = Vec::new();
    for line in lines {
        let (number, point) = parse_node(line, metric).map_err(|cause| line.error(cause))?;
        found.push((number, point, line));
    }
    let last = found.last().map_or(section, |&(.., line)| line);
    found.sort_by_key(|&(number, ..)| number);
    let first = found.first().map_or(1, |&(number, ..)| number.min(1));
    if let Some((number, _, line)) = found.iter().find(|&&(number, ..)| number >= first + nodes) {
        bail!(
            line.error(format!("node {number} is not between {first} and {}", first + nodes - 1))
        );
    }
    if let Some([_, (number, _, line)]) = found.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        bail!(line.error(format!("node {number} is repeated")));
    }
    if found.len() < nodes {
        bail!(last.error(format!("the file is cut off after {} of {nodes} nodes", found.len())));
    }
    let ids = match first {
        0 => Ids::Named((0..nodes).map(|number| number.to_string()).collect()),
        _ => Ids::Numbered(nodes),
    };
    Ok((found.into_iter().map(|(_, point, _)| point).collect(), ids))
}

fn parse_node(line: Line<'_>, metric: Metric) -> Result<(usize, Point)> {
    let [node, first, second] = line.words("a node, NUMBER X Y")?;
    let number = text::count(node)?;
    let point = if metric == Metric::GreatCircle {
        Point {
            y: degrees(first, 90.0).context("latitude")?,
            x: degrees(second, 360.0).context("longitude")?,
        }
    } else {
        Point { x: text::number(first)?, y: text::number(second)? }
    };
    Ok((number, point))
}

/// Converts `DDD.MM`, whole degrees and then minutes.
fn degrees(word: &str, limit: f64) -> Result<f64> {
    let value = text::number(word)?;
    let degrees = value.trunc() + value.fract() * 100.0 / 60.0;
    ensure!(degrees.abs() <= limit, "{} is beyond {limit} degrees", excerpt(word));
    Ok(degrees)
}
