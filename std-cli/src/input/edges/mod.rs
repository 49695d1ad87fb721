//! A road network, with a row for each edge. Distances are the shortest paths between the nodes in
//! `--customers` and `--sites`, by default all.

mod columns;
mod direction;
pub mod evidence;
mod graph;
mod list;
mod network;
mod places;
mod sparsity;

use anyhow::{Context, Result, ensure};

use super::table::Table;
use super::table::columns::{Header, key, units};
use super::text::{counted, listed};
use super::{Ids, Input, Measure, Options, check_pairs};
use columns::{Columns, Ways};
use direction::Decision;
use graph::{Edge, Node};
use network::{Network, Nodes};
use places::Places;

pub fn read(table: &mut Table<'_>, options: &Options) -> Result<Input> {
    ensure!(
        options.direction.is_none() || options.reverse_column.is_none(),
        "--direction and --reverse-column both say which ways the edges go; give only one"
    );
    let columns = Columns::find(table, options)?;
    let Network { nodes, links, warning } = Network::read(table, &columns, options)?;
    let places = Places::read(&nodes, options)?;
    let decision = Decision::new(&links, &columns, options);
    let mut input = shortest_paths(&nodes, decision.edges(&links), &places, options)?;

    let [from, to, cost] =
        [columns.from, columns.to, columns.cost].map(|at| columns.header.quoted(at));
    input.layout = format!(
        "a road network{} of {} and {} (from {from}, to {to}, cost {cost}; {}), with travel from {}",
        table.skipped(),
        counted(nodes.len(), "node"),
        counted(links.len(), "edge"),
        decision.words,
        if options.transpose { "site to customer" } else { "customer to site" }
    );
    input.units = units(&columns.header.names[columns.cost]);
    input.warnings.extend(warning.into_iter().chain(decision.warning));
    columns.record(&mut input.reading);
    input.reading.direction = decision.direction;
    if let (None, Some(Ways::Reverse(reverse))) = (decision.direction, columns.ways) {
        input.reading.reverse_column = Some(columns.header.names[reverse].clone());
    }
    places.add_to(&mut input, &nodes, options)?;
    Ok(input)
}

fn shortest_paths(
    nodes: &Nodes,
    mut edges: Vec<Edge>,
    places: &Places,
    options: &Options,
) -> Result<Input> {
    let [customers, sites] = places.nodes(nodes);
    check_pairs(customers.len(), sites.len())
        .context("list fewer of the network's nodes in --customers FILE and --sites FILE")?;
    if options.transpose {
        edges.iter_mut().for_each(|edge| *edge = edge.reversed());
    }
    let lengths = graph::lengths(nodes.len(), edges, &customers, &sites);
    let rows = customers.iter().zip(lengths.chunks(sites.len()));
    let cut_off = rows.filter(|(_, row)| row.iter().all(|length| length.is_infinite()));
    let cut_off: Vec<_> = cut_off.map(|(&customer, _)| nodes.id(customer)).collect();

    let ids = |list: &[Node]| Ids::Named(list.iter().map(|&node| nodes.id(node).into()).collect());
    let mut input =
        Input::from_lengths(lengths, (ids(&customers), ids(&sites)), Measure::ShortestPath)?;
    input.warnings.extend((!cut_off.is_empty()).then(|| {
        let count = counted(cut_off.len(), "customer");
        format!("the network has no path between any site and {count}: {}", listed(cut_off))
    }));
    Ok(input)
}

/// The names of columns that have none: their numbers from 1.
fn numbered_header(width: usize) -> Header {
    header_of((1..=width).map(|number| number.to_string()))
}

fn header_of(names: impl IntoIterator<Item = String>) -> Header {
    let names: Vec<_> = names.into_iter().collect();
    Header { keys: names.iter().map(|name| key(name)).collect(), names }
}
