//! The nodes in `--customers` or `--sites`: a bare list of IDs, or a table with a column of them.

use anyhow::{Result, bail, ensure};
use indexmap::IndexSet;

use super::graph::Node;
use super::nodes::Nodes;
use crate::input::ambiguity::{Ambiguity, command_line};
use crate::input::demand::{self, Offer, Repeats, names};
use crate::input::table::columns::Header;
use crate::input::table::numbers::{is_number, is_value};
use crate::input::table::{Origin, Row, Table};
use crate::input::text::{excerpt, listed};
use crate::input::{Ids, Options};

/// Keys of columns that hold nodes, in order of preference.
const NODES: &str = "node nodeid nodes nearestnode networknode vertex vertexid vid junction";

/// Keys of ID columns, which may hold nodes or the places' own IDs.
const IDS: &str = "osmid id ids customer customers customerid site sites siteid name featureid";

/// Keys of columns whose numbers may be nodes by chance.
const AMOUNTS: &str = "x y lon lat lng long longitude latitude geometryx geometryy population \
    pop demand weight capacity cost keep existing fixed";

/// The chosen nodes, in the file's order.
#[derive(Default)]
pub struct List {
    pub nodes: IndexSet<Node>,
    /// The first node that is listed twice.
    pub repeated: Option<Node>,
    /// The file's own header.
    pub header: Option<Header>,
    /// The name or number of the column with the nodes, if the file has a header or several.
    pub column: Option<String>,
    demand: demand::Columns,
    /// The position in `nodes` of each row's node.
    owners: Vec<Option<usize>>,
}

impl List {
    pub fn read(table: &mut Table<'_>, nodes: &Nodes, options: &Options) -> Result<Self> {
        let origin = table.origin;
        if let Some(ids) = loose_ids(table, nodes)? {
            let mut above = ids.iter().take_while(|(_, id)| nodes.find(id).is_none());
            let heading =
                above.position(|(_, id)| is_named(&super::header_of([id.clone()]), options));
            let start = heading.map_or(0, |heading| heading + 1);
            return Self::of(ids[start..].iter().map(|(at, id)| (*at, &**id)), origin, nodes);
        }
        let header = header(table, nodes, options)?;
        let (numbered, mut rows) = (super::Header::numbered(table.width), Vec::new());
        let names = header.as_ref().unwrap_or(&numbered);
        let all: Vec<_> = (0..names.names.len()).collect();
        let mut demand =
            demand::Columns::find(table, names, &names::wanted(options), &all, options);
        table.each(0, |row| {
            rows.push(row.clone());
            demand.push(row);
            Ok(())
        })?;
        let column = id_column(names, &rows, nodes, options)?;
        demand.leave_out(|at| at == column);
        let ids = rows.iter().map(|row| (row.number, row.cell(column)));
        if let ([first, second, ..], None) = (&rows[..], &header) {
            let [first, second] = [first, second].map(|row| row.cell(column));
            ensure!(
                nodes.find(first).is_some() || nodes.find(second).is_none() || is_value(first),
                "{} is no node of the network; if it is a column's name, give {}",
                excerpt(first),
                command_line(["--id-column", first])
            );
        }
        let is_named = header.is_some() || names.names.len() > 1;
        let column = is_named.then(|| names.names[column].clone());
        Ok(Self { column, header, demand, ..Self::of(ids, origin, nodes)? })
    }

    /// The demand of the `customers`, which are these nodes. Rows at one node add up.
    pub fn offers(self, customers: &Ids) -> Vec<Offer> {
        self.demand.offers(&self.owners, customers, Repeats::Add)
    }

    /// From each ID, with the number of its row.
    fn of<'a>(
        ids: impl Iterator<Item = (usize, &'a str)>,
        origin: Origin,
        nodes: &Nodes,
    ) -> Result<Self> {
        let mut list = Self::default();
        let mut unknown = Vec::new();
        for (number, id) in ids {
            match nodes.find(id) {
                Some(node) if list.nodes.insert(node) => {}
                Some(node) => list.repeated = list.repeated.or(Some(node)),
                None => unknown.push((number, id)),
            }
            list.owners.push(nodes.find(id).and_then(|node| list.nodes.get_index_of(&node)));
        }
        if let Some((&(number, id), others)) = unknown.split_first() {
            let mut cause = format!("{} is no node of the network", excerpt(id));
            if !others.is_empty() {
                cause += &format!(", nor are {}", listed(others.iter().map(|&(_, id)| id)));
            }
            if list.nodes.is_empty() {
                cause += &format!("; its nodes have IDs such as {}", excerpt(nodes.id(0)));
            }
            bail!(origin.error(number, cause));
        }
        ensure!(!list.nodes.is_empty(), "the file lists no node");
        Ok(list)
    }
}

/// The IDs, if they stand side by side in one row, or if their spaces were taken for delimiters.
fn loose_ids(table: &mut Table<'_>, nodes: &Nodes) -> Result<Option<Vec<(usize, String)>>> {
    let joined = |row: &Row| row.cells().collect::<Vec<_>>().join(" ");
    let is_split = |row: &Row| row.len() > 1 && nodes.find(&joined(row)).is_some();
    let are_split = table.origin == Origin::Text(b' ') && table.sample.iter().any(is_split);
    let is_node = |id| nodes.find(id).is_some();
    let first = || table.sample[0].cells().filter(|id| !id.is_empty());
    let is_one_row =
        table.sample.len() == 1 && 2 * first().filter(|id| is_node(id)).count() > first().count();
    if !are_split && !is_one_row {
        return Ok(None);
    }
    let mut ids = Vec::new();
    table.width = usize::MAX;
    table.each(0, |row| {
        if are_split {
            ids.push((row.number, joined(row)));
        } else {
            ids.extend(row.cells().filter(|id| !id.is_empty()).map(|id| (row.number, id.into())));
        }
        Ok(())
    })?;
    Ok(Some(ids))
}

fn is_named(header: &Header, options: &Options) -> bool {
    let ends_so = |name: &String| {
        let last = name.rsplit(['_', ' ', '.']).next().unwrap_or_default();
        ["id", "node"].iter().any(|word| last.eq_ignore_ascii_case(word))
    };
    // A number in `--id-column` is the position of a column in a file without a header.
    let names: Vec<_> = options.id_column.iter().filter(|name| !is_number(name)).cloned().collect();
    !header.named(&names).is_empty()
        || [NODES, IDS].iter().any(|keys| !header.first_of(keys).is_empty())
        || header.names.iter().any(ends_so)
}

/// Takes the header off the table, if it has one. A first row that may be a mistyped ID is none.
fn header(table: &mut Table<'_>, nodes: &Nodes, options: &Options) -> Result<Option<Header>> {
    // Nodes may have names such as `x`, which a header has too.
    let has_node = |names: &[String]| {
        let mut filled = names.iter().filter(|name| !name.is_empty()).enumerate();
        filled.any(|(at, name)| (at == 0 || is_number(name)) && nodes.find(name).is_some())
    };
    let first = Header::new(&table.sample[0]);
    let is_found = !has_node(&first.names)
        && table.seek(|header| is_named(header, options) && !has_node(&header.names));
    if !is_found {
        table.skip_titles();
        let names = Header::new(&table.sample[0]).names;
        let has_numbers = table.sample.iter().skip(1).any(|row| row.cells().any(is_number));
        let is_word = |name: &String| {
            let has_letter_first = name.starts_with(char::is_alphabetic);
            name.is_empty() || (has_letter_first && !is_value(name) && nodes.find(name).is_none())
        };
        // pandas leaves the corner above its index empty, and names a lone column 0.
        let is_series = names == ["", "0"];
        if !(is_series || (has_numbers && names.iter().all(is_word))) {
            return Ok(None);
        }
    }
    table.pad_short_header(false);
    table.header().map(Some)
}

fn id_column(header: &Header, rows: &[Row], nodes: &Nodes, options: &Options) -> Result<usize> {
    if !header.named(&options.id_column).is_empty() {
        return header.choose("--id-column", &options.id_column, vec![]);
    }
    let hits = |at: usize| rows.iter().filter(|row| nodes.find(row.cell(at)).is_some()).count();
    let is_counter = |at: usize| {
        let counts = |first| rows.iter().zip(first..).all(|(row, n)| row.cell(at).parse() == Ok(n));
        counts(0_usize) || counts(1)
    };
    if let Some(&column) = header.first_of(NODES).first() {
        return Ok(column);
    }
    let usual = IDS.split(' ').flat_map(|key| header.first_of(key)).collect::<Vec<_>>();
    let is_amount = |key: &str| AMOUNTS.split_whitespace().any(|amount| amount == key);
    let mut fitting = header.matching(|key| !key.is_empty() && !is_amount(key));
    let weights = names::columns_named(header, names::given(options));
    fitting.retain(|column| !weights.contains(column));
    let first = usual.first().or(fitting.first()).copied().unwrap_or(0);
    fitting.retain(|&column| 2 * hits(column) > rows.len());
    // The places' own IDs often count from 1, and so do the nodes.
    let is_sure = |column: &&usize| fitting.contains(column) && !is_counter(**column);
    let has_node_name = |&column: &usize| header.keys[column].contains("node");
    if let Some(&column) = usual.iter().find(is_sure).filter(|_| !fitting.iter().any(has_node_name))
    {
        return Ok(column);
    }
    match fitting[..] {
        [] => Ok(first),
        [only] => Ok(only),
        _ => {
            let names = fitting.iter().map(|&column| &header.names[column]);
            let doubt =
                Ambiguity::new(format!("the columns {} may hold the nodes", listed(names.clone())));
            let offer = |doubt: Ambiguity, name: &String| {
                doubt.or(format!("with the nodes under {name}"), ["--id-column", name])
            };
            Err(names.fold(doubt, offer).into())
        }
    }
}
