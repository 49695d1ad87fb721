//! TSPLIB files. Every node is a customer and a site.
//!
//! Planar distances are plain Euclidean, without the rounding that TSPLIB prescribes for tours,
//! because the facility location literature measures them so.

mod nodes;
mod rounding;
mod weights;

use alphacenter_core::{MAX_NODES, Metric, Point};
use anyhow::{Context, Result, bail, ensure};

use super::points::scaled;
use super::text::{self, Line, excerpt};
use super::{Ids, Input};
use rounding::Rule;
use weights::Layout;

const OPENING_KEYWORDS: [&str; 6] =
    ["NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION"];

/// Whether a file with this first line is meant as a TSPLIB file.
pub fn starts(line: &str) -> bool {
    OPENING_KEYWORDS.contains(&keyword(line).0.as_str())
}

/// With `own_rounding`, distances between coordinates are the whole numbers that TSPLIB defines.
pub fn parse(text: &str, own_rounding: bool) -> Result<Input> {
    let mut lines = text::lines(text).peekable();
    let (mut file, mut last) = (File::default(), Line::at(text, 0));
    while let Some(line) = lines.next() {
        let body = std::iter::from_fn(|| lines.next_if(|line| !ends_section(line)));
        match keyword(line.text) {
            (keyword, _) if keyword == "EOF" => break,
            (keyword, _) if keyword.ends_with("_SECTION") => {
                file.read_section(&keyword, line, body)?
            }
            (keyword, value) => {
                file.read_keyword(&keyword, value).map_err(|cause| line.error(cause))?
            }
        }
        last = line;
    }
    file.into_input(own_rounding, last)
}

/// A line's keyword in capitals, and its value.
fn keyword(line: &str) -> (String, &str) {
    let (keyword, value) = line.split_once(':').unwrap_or((line, ""));
    (keyword.trim().to_ascii_uppercase(), value.trim())
}

fn ends_section(line: &Line<'_>) -> bool {
    line.text.starts_with(char::is_alphabetic) && {
        let (keyword, value) = keyword(line.text);
        keyword == "EOF" || keyword.ends_with("_SECTION") || !value.is_empty()
    }
}

/// What has been read so far. Keywords and sections about tours are skipped.
#[derive(Default)]
struct File {
    nodes: Option<usize>,
    /// The EDGE_WEIGHT_TYPE, which is `Some(None)` for an explicit matrix.
    rule: Option<Option<Rule>>,
    layout: Option<Layout>,
    points: Option<(Vec<Point>, Ids)>,
    matrix: Option<Input>,
}

impl File {
    fn read_keyword(&mut self, keyword: &str, value: &str) -> Result<()> {
        let (name, has_data) =
            (value.to_ascii_uppercase(), self.points.is_some() || self.matrix.is_some());
        match keyword {
            "DIMENSION" | "EDGE_WEIGHT_TYPE" if has_data => {
                bail!("{keyword} must come before the data")
            }
            "DIMENSION" => {
                let nodes = text::count(value)?;
                ensure!(
                    (1..=MAX_NODES).contains(&nodes),
                    "DIMENSION {nodes} is not between 1 and {MAX_NODES}"
                );
                self.nodes = Some(nodes);
            }
            "EDGE_WEIGHT_TYPE" if name == "EXPLICIT" => self.rule = Some(None),
            "EDGE_WEIGHT_TYPE" => {
                let known = "EUC_2D, CEIL_2D, ATT, GEO and EXPLICIT";
                let rule = Rule::named(&name).with_context(|| {
                    format!("{keyword} {} is not supported; {known} are", excerpt(value))
                })?;
                self.rule = Some(Some(rule));
            }
            "EDGE_WEIGHT_FORMAT" if name != "FUNCTION" => {
                let unknown = || format!("{keyword} {} is not known", excerpt(value));
                self.layout = Some(Layout::named(&name).with_context(unknown)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn read_section<'a>(
        &mut self,
        keyword: &str,
        section: Line<'a>,
        body: impl Iterator<Item = Line<'a>>,
    ) -> Result<()> {
        let missing = |keyword| section.error(format!("{keyword} must come before the data"));
        let nodes = self.nodes.ok_or_else(|| missing("DIMENSION"))?;
        match (keyword, self.rule.ok_or_else(|| missing("EDGE_WEIGHT_TYPE"))?) {
            ("NODE_COORD_SECTION", rule) | ("DISPLAY_DATA_SECTION", rule @ None) => {
                let metric = rule.map_or(Metric::Euclidean, Rule::metric);
                self.points = Some(nodes::parse(section, body, nodes, metric)?);
            }
            ("EDGE_WEIGHT_SECTION", None) => {
                let layout = self.layout.ok_or_else(|| missing("EDGE_WEIGHT_FORMAT"))?;
                self.matrix = Some(weights::parse(section, body, nodes, layout)?);
            }
            _ => body.for_each(drop),
        }
        Ok(())
    }

    fn into_input(self, own_rounding: bool, last: Line<'_>) -> Result<Input> {
        let cut_off = |section| last.error(format!("the file is cut off, or has no {section}"));
        if self.rule == Some(None) {
            let mut input = self.matrix.ok_or_else(|| cut_off("EDGE_WEIGHT_SECTION"))?;
            if let Some((points, ids)) = self.points {
                (input.customers, input.sites) = (ids.clone(), ids);
                input.points = Some(scaled(points, None, Metric::Euclidean)?.0);
            }
            return Ok(input);
        }
        let (rule, (points, ids)) =
            self.rule.flatten().zip(self.points).ok_or_else(|| cut_off("NODE_COORD_SECTION"))?;
        let ids = (ids.clone(), ids);
        let (points, resolution) =
            scaled(points, None, rule.metric()).map_err(|cause| last.error(cause))?;
        if own_rounding {
            rounding::input(points, rule, ids)
        } else {
            Input::from_points(points, ids, resolution)
        }
    }
}
