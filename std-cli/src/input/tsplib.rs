//! TSPLIB coordinate files. Every node is a customer and a site.
//!
//! Planar distances are plain Euclidean, without the rounding that TSPLIB prescribes for tours,
//! because the facility location literature measures them so.

use alphacenter_core::{MAX_NODES, Metric, Point, Points};
use anyhow::{Context, Result, bail, ensure};

use super::text::{self, Line, excerpt};
use super::{Ids, Input, Resolution};

const OPENING_KEYWORDS: [&str; 6] =
    ["NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION"];

/// Whether a file with this first line is meant as a TSPLIB file.
pub fn starts(line: &str) -> bool {
    OPENING_KEYWORDS.contains(&keyword(line).0.as_str())
}

pub fn parse(text: &str) -> Result<Input> {
    let mut lines = text::lines(text);
    let (nodes, metric, section) = parse_header(text, &mut lines)?;
    let points = parse_nodes(section, lines, nodes, metric)?;
    let span = metric.span(points.iter().copied());
    ensure!(span.is_finite(), section.error("the points are too far apart to measure"));
    let resolution = Resolution::rounding(span);
    let points = Points::new(points, None, metric, resolution.scale())?;
    Input::from_points(points, (Ids::Numbered(nodes), Ids::Numbered(nodes)), resolution)
}

/// A line's keyword in capitals, and its value.
fn keyword(line: &str) -> (String, &str) {
    let (keyword, value) = line.split_once(':').unwrap_or((line, ""));
    (keyword.trim().to_ascii_uppercase(), value.trim())
}

/// Reads up to the line that opens the coordinates. Keywords about tours are skipped.
fn parse_header<'a>(
    text: &'a str,
    lines: &mut impl Iterator<Item = Line<'a>>,
) -> Result<(usize, Metric, Line<'a>)> {
    let (mut nodes, mut metric, mut last) = (None, None, Line::at(text, 0));
    for line in lines {
        let located = |cause| line.error(cause);
        let missing = |keyword| line.error(format!("{keyword} must come before the coordinates"));
        let (keyword, value) = keyword(line.text);
        match keyword.as_str() {
            "DIMENSION" => nodes = Some(parse_dimension(value).map_err(located)?),
            "EDGE_WEIGHT_TYPE" => metric = Some(parse_metric(value).map_err(located)?),
            "NODE_COORD_SECTION" => {
                let nodes = nodes.ok_or_else(|| missing("DIMENSION"))?;
                return Ok((nodes, metric.ok_or_else(|| missing("EDGE_WEIGHT_TYPE"))?, line));
            }
            _ => {}
        }
        last = line;
    }
    bail!(last.error("the file is cut off, or has no NODE_COORD_SECTION"))
}

fn parse_dimension(value: &str) -> Result<usize> {
    let nodes = text::count(value)?;
    ensure!((1..=MAX_NODES).contains(&nodes), "DIMENSION {nodes} is not between 1 and {MAX_NODES}");
    Ok(nodes)
}

fn parse_metric(value: &str) -> Result<Metric> {
    match value.to_ascii_uppercase().as_str() {
        "EUC_2D" | "CEIL_2D" | "ATT" => Ok(Metric::Euclidean),
        "GEO" => Ok(Metric::GreatCircle),
        "EXPLICIT" => bail!(
            "TSPLIB files with an explicit matrix are not supported; \
             give the distances as a CSV matrix"
        ),
        _ => bail!(
            "EDGE_WEIGHT_TYPE {} is not supported; EUC_2D, CEIL_2D, ATT and GEO are",
            excerpt(value)
        ),
    }
}

/// Reads the coordinates, which may come in any order, up to the end or the next section.
fn parse_nodes<'a>(
    section: Line<'a>,
    lines: impl Iterator<Item = Line<'a>>,
    nodes: usize,
    metric: Metric,
) -> Result<Vec<Point>> {
    let is_node = |line: &Line<'_>| {
        let (keyword, _) = keyword(line.text);
        keyword != "EOF" && !keyword.ends_with("_SECTION")
    };
    // Memory follows the lines that are there, not the size that the header claims.
    let mut found = Vec::new();
    for line in lines.take_while(is_node) {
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
