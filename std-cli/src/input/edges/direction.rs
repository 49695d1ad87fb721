//! Which ways the rows of an edge list can be used.
//!
//! A file either lists each direction of a road in a row of its own, or lists each road once. In
//! the second case a column may tell the one-way roads from the others.

use anyhow::{Result, bail};

use super::columns::{Columns, Ways};
use super::graph::Edge;
use super::network::Link;
use crate::input::text::{counted, excerpt};
use crate::input::{Direction, Options};

/// A cell of a `oneway` column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Forward,
    Backward,
    Both,
    /// Geofabrik writes `B`, `F` and `T` for both, forward and backward. Without any `B`, the
    /// other two are false and true.
    B,
    F,
    T,
}

impl Mark {
    pub fn parse(cell: &str) -> Result<Self> {
        Ok(match cell.to_ascii_lowercase().trim_end_matches(".0") {
            "yes" | "y" | "true" | "1" | "ft" | "forward" => Self::Forward,
            "-1" | "reverse" | "reversed" | "tf" | "backward" => Self::Backward,
            "" | "no" | "n" | "false" | "0" | "both" | "unknown" | "na" | "null" | "none"
            | "nan" | "alternating" | "reversible" => Self::Both,
            // osm2pgrouting's codes for "no" and "reversible".
            "2" | "3" => Self::Both,
            "b" => Self::B,
            "f" => Self::F,
            "t" => Self::T,
            _ => bail!(
                "{} does not say whether the edge is one-way; to pass over this column, give \
                 --direction one-way or --direction two-way",
                excerpt(cell)
            ),
        })
    }

    /// Whether the edge is open from its start, and from its end.
    fn ways(self, has_b: bool) -> [bool; 2] {
        match (self, has_b) {
            (Self::Forward, _) | (Self::F, true) | (Self::T, false) => [true, false],
            (Self::Backward, _) | (Self::T, true) => [false, true],
            (Self::Both | Self::B, _) | (Self::F, false) => [true, true],
        }
    }
}

/// How the rows are read.
pub struct Decision {
    /// `None` where the columns decide for each row.
    pub direction: Option<Direction>,
    /// For the summary.
    pub words: String,
    pub warning: Option<String>,
}

impl Decision {
    pub fn new(links: &[Link], columns: &Columns, options: &Options) -> Self {
        let name = |column| columns.header.quoted(column);
        match (options.direction, columns.ways) {
            (Some(Direction::OneWay), _) => Self::one_way(),
            (Some(Direction::TwoWay), _) => Self::all(Direction::TwoWay, "two-way"),
            (None, Some(Ways::Reverse(at))) => Self::by(format!("reverse cost {}", name(at))),
            (None, Some(Ways::Signs([forward, back]))) => {
                Self::by(format!("closed where {} or {} is negative", name(forward), name(back)))
            }
            // OSMnx marks its two-way roads, but also lists both of their directions.
            (None, Some(Ways::Marks(_))) if lists_both_ways(links) => Self::one_way(),
            (None, Some(Ways::Marks(at))) => Self::by(format!("one-way as {} says", name(at))),
            (None, None) if options.as_given => Self::one_way(),
            (None, None) => Self::from_reverses(links),
        }
    }

    fn all(direction: Direction, words: &str) -> Self {
        Self { direction: Some(direction), words: words.into(), warning: None }
    }

    fn one_way() -> Self {
        Self::all(Direction::OneWay, "each row one-way")
    }

    fn by(words: String) -> Self {
        Self { direction: None, words, warning: None }
    }

    fn from_reverses(links: &[Link]) -> Self {
        let (reversed, all) = count_reversed(links, |_| true);
        if reversed == 0 {
            return Self::all(Direction::TwoWay, "two-way, since no edge has its reverse");
        }
        let warning = (5 * reversed < all).then(|| {
            format!(
                "the edges are read as one-way, though only {reversed} of {} have a reverse; \
                 if each row is a two-way road, give --direction two-way",
                counted(all, "edge")
            )
        });
        Self { warning, ..Self::one_way() }
    }

    pub fn edges(&self, links: &[Link]) -> Vec<Edge> {
        let has_b = has_b(links);
        let both_ways = |link: &Link| {
            let [forward, back] = link.costs;
            let costs = match (self.direction, link.mark) {
                (Some(Direction::OneWay), _) => [forward, f64::INFINITY],
                (Some(Direction::TwoWay), _) => [forward.min(back); 2],
                (None, Some(mark)) => {
                    mark.ways(has_b).map(|is_open| if is_open { forward } else { f64::INFINITY })
                }
                (None, None) => link.costs,
            };
            let [from, to] = link.ends;
            [Edge { from, to, cost: costs[0] }, Edge { from, to, cost: costs[1] }.reversed()]
        };
        links.iter().flat_map(both_ways).filter(|edge| edge.cost.is_finite()).collect()
    }
}

fn has_b(links: &[Link]) -> bool {
    links.iter().any(|link| link.mark == Some(Mark::B))
}

/// Whether most of the rows that are marked as two-way have a row for the way back.
fn lists_both_ways(links: &[Link]) -> bool {
    let has_b = has_b(links);
    let is_two_way = |link: &Link| link.mark.is_some_and(|mark| mark.ways(has_b) == [true; 2]);
    let (reversed, all) = count_reversed(links, is_two_way);
    2 * reversed > all
}

/// Of the rows that `counts` accepts, loops aside: how many have a row for their reverse, and how many
/// there are.
fn count_reversed(links: &[Link], counts: impl Fn(&Link) -> bool) -> (usize, usize) {
    let mut pairs: Vec<_> = links.iter().map(|link| link.ends).collect();
    pairs.sort_unstable();
    let counted = links.iter().filter(|link| link.ends[0] != link.ends[1] && counts(link));
    counted.fold((0, 0), |(reversed, all), &Link { ends: [from, to], .. }| {
        (reversed + usize::from(pairs.binary_search(&[to, from]).is_ok()), all + 1)
    })
}
