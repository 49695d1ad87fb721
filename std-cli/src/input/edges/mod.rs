//! A road network, with a row for each edge. Distances are the shortest paths between the nodes in
//! `--customers` and `--sites`, by default all.

mod columns;
mod direction;
pub mod evidence;
pub(super) mod graph;
mod list;
mod network;
mod nodes;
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
use network::Network;
use nodes::Nodes;
use places::Places;

pub fn read(table: &mut Table<'_>, options: &Options) -> Result<Input> {
    ensure!(
        options.direction.is_none() || options.reverse_column.is_none(),
        "--direction and --reverse-column both say which ways the edges go; give only one"
    );
    let columns = Columns::find(table, options)?;
    let Network { nodes, links, warning, written } = Network::read(table, &columns, options)?;
    let places = Places::read(&nodes, options)?;
    let decision = Decision::new(&links, &columns, options);
    let mut input = shortest_paths(&nodes, decision.edges(&links), &places, options)?;

    let [from, to, cost] =
        [columns.from, columns.to, columns.cost].map(|at| columns.header.quoted(at));
    let closed = match links.iter().filter(|link| !link.is_open()).count() {
        0 => String::new(),
        closed => format!(", {closed} of them closed"),
    };
    input.layout = format!(
        "a road network{} of {} and {}{closed} (from {from}, to {to}, cost {cost}; {}), with travel from {}",
        table.skipped(),
        counted(nodes.len(), "node"),
        counted(links.len(), "edge"),
        decision.words,
        if options.transpose { "site to customer" } else { "customer to site" }
    );
    input.units = units(&columns.header.names[columns.cost]);
    written.describe(&mut input);
    input.warnings.extend(warning.into_iter().chain(nodes.look_alikes()).chain(decision.warning));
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
fn header_of(names: impl IntoIterator<Item = String>) -> Header {
    let names: Vec<_> = names.into_iter().collect();
    Header { keys: names.iter().map(|name| key(name)).collect(), names }
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use std::fs;

    use alphacenter_core::{Customer, Site};

    use super::*;
    use crate::input::Format;

    fn content(input: &Input) -> Vec<(String, String, f64)> {
        let sites = || Site::all(input.sites.len());
        let pairs = Customer::all(input.customers.len()).flat_map(|c| sites().map(move |s| (c, s)));
        let row = |(c, s): (Customer, Site)| {
            (input.customers.name(c.index()), input.sites.name(s.index()), input.unrounded(c, s))
        };
        pairs.map(row).collect()
    }

    #[test]
    fn the_recorded_reading_gives_the_same_instance() {
        let folder = tempfile::tempdir().unwrap();
        let [roads, homes, depots] = ["roads", "homes", "depots"].map(|it| folder.path().join(it));
        fs::write(&homes, "id,node\n1,3\n2,1\n").unwrap();
        for (network, sites) in [
            ("from,to,km\n1,2,4\n2,3,5\n", "id\n2\n3\n"),
            ("1,2,4\n2,3,5\n3,2,6\n", "2\n3\n"),
            (",0,1,2\n0,1,2,4\n1,2,3,5\n", ",0\n0,2\n1,3\n"),
            ("source,target,cost,reverse_cost\n1,2,4,-1\n2,3,5,6\n", "Knoten\n2\n3\n"),
            ("u,v,oneway,length\n1,2,yes,4\n2,3,no,5\n", "2,10.5,50.5\n3,10.6,50.6\n"),
        ] {
            fs::write(&roads, network).unwrap();
            fs::write(&depots, sites).unwrap();
            let (customers, sites) = (Some(homes.clone()), Some(depots.clone()));
            let files = Options { customers, sites, ..Options::default() };
            let given = Options { format: Some(Format::Edges), ..files.clone() };
            let first = Input::read_with(&roads, &given).unwrap();
            let Options { customers, sites, .. } = files;
            let again = Options { customers, sites, ..first.reading.clone() };
            let second = Input::read_with(&roads, &again).unwrap();
            assert_eq!(content(&second), content(&first), "{network}");
        }
    }
}
