//! OR-Library pmed graphs: a line `NODES EDGES P`, then `FROM TO LENGTH` for each edge.
//! Every node is a customer and a site, and distances are shortest paths.

use anyhow::{Context, Result, bail, ensure};

use super::edges::graph;
use super::paths::{Edge, shortest_paths};
use super::shared::Distances;
use super::text::{self, Line};
use super::{Ids, Input, Measure, Options, Resolution, check_pairs};

/// An edge as the file gives it, with the lower node first.
type Link = ([usize; 2], f64);

/// Whether a file that starts with `head` is meant as a pmed graph, and not as a matrix.
pub fn starts(head: &str) -> bool {
    let Some(first) = text::lines(head).next() else { return false };
    let words: Vec<_> = first.text.split_whitespace().collect();
    // A line with tabs may be a matrix from a spreadsheet, so its edge count must be right too.
    let counts_edges = || words.get(1) == Some(&&*(text::lines(head).count() - 1).to_string());
    // A lone 0 is the first row of a triangular matrix.
    words.len() <= 3
        && words != ["0"]
        && words.iter().all(|word| word.bytes().all(|byte| byte.is_ascii_digit()))
        && (!first.text.contains('\t') || counts_edges())
}

pub fn parse(text: &str, options: &Options) -> Result<Input> {
    let mut lines = text::lines(text);
    let header = lines.next().context("the file is empty")?;
    let [nodes, edges, p] = parse_header(header).map_err(|cause| header.error(cause))?;

    let (mut links, mut last) = (Vec::new(), header);
    for line in lines {
        if links.len() == edges {
            bail!(line.error(format!("the header promises {edges} edges, but more lines follow")));
        }
        links.push(parse_link(line, nodes).map_err(|cause| line.error(cause))?);
        last = line;
    }
    if links.len() < edges {
        let found = links.len();
        bail!(last.error(format!("the file is cut off after {found} of {edges} edges")));
    }

    keep_last_of_repeats(&mut links);
    let ids = (Ids::Numbered(nodes), Ids::Numbered(nodes));
    let input = match whole_number_paths(nodes, &links, options.as_given) {
        Some((cells, resolution)) => {
            let matrix = Distances::table((nodes, nodes), cells.into())?;
            Input::new(matrix, ids, resolution, Measure::ShortestPath)
        }
        None => Input::from_lengths(unrounded_paths(nodes, &links), ids, Measure::ShortestPath)?,
    };
    Ok(Input { p: Some(p), ..input })
}

fn parse_header(line: Line<'_>) -> Result<[usize; 3]> {
    let [nodes, edges, p] = line.words("a pmed header, NODES EDGES P")?.map(text::count);
    let nodes = nodes?;
    ensure!(nodes > 0, "the graph has no nodes");
    check_pairs(nodes, nodes)?;
    Ok([nodes, edges?, p?])
}

fn parse_link(line: Line<'_>, nodes: usize) -> Result<Link> {
    let [from, to, length] = line.words("an edge, FROM TO LENGTH")?;
    let (from, to) = (text::node(from, nodes)?, text::node(to, nodes)?);
    Ok(([from.min(to), from.max(to)], text::distance(length)?))
}

/// The published optima hold only if a repeated edge takes the last length given.
fn keep_last_of_repeats(links: &mut Vec<Link>) {
    links.reverse();
    links.sort_by_key(|&(ends, _)| ends);
    links.dedup_by_key(|&mut (ends, _)| ends);
}

/// The shortest paths, found quickly. Unless it `may_round` the edges, `None` if it would have to.
fn whole_number_paths(
    nodes: usize,
    links: &[Link],
    may_round: bool,
) -> Option<(Vec<u32>, Resolution)> {
    let mut resolution = Resolution::fitting(links.iter().map(|&(_, length)| length));
    while may_round || resolution.is_exact() {
        let scale = |&(ends, length): &Link| Edge { ends, length: resolution.distance(length) };
        match shortest_paths(nodes, &links.iter().map(scale).collect::<Vec<_>>()) {
            Some(cells) => return Some((cells, resolution)),
            None => resolution = resolution.coarser(),
        }
    }
    None
}

fn unrounded_paths(nodes: usize, links: &[Link]) -> Vec<f64> {
    let both_ways = |&([from, to], cost): &Link| {
        let edge = graph::Edge { from: from as graph::Node, to: to as graph::Node, cost };
        [edge, edge.reversed()]
    };
    let all: Vec<_> = (0..nodes as graph::Node).collect();
    graph::lengths(nodes, links.iter().flat_map(both_ways).collect(), &all, &all)
}
