//! The columns of an edge list, by their usual names or by the flags.

use anyhow::{Context, Result, ensure};

use crate::input::Options;
use crate::input::ambiguity::Ambiguity;
use crate::input::table::Table;
use crate::input::table::columns::Header;
use crate::input::table::numbers::{is_number, is_value};
use crate::input::text::listed;

/// Keys of an edge's start and end that only edge lists have.
const NODE_ENDS: &str = "u/v fromnode/tonode fromnodeid/tonodeid nodefrom/nodeto \
    startnode/endnode startnodeid/endnodeid sourcenode/targetnode initnode/termnode fnode/tnode \
    anode/bnode nodea/nodeb node1/node2 tail/head fromvertex/tovertex fromjunction/tojunction";

/// Such keys that tables of pairs have too.
const OTHER_ENDS: &str = "source/target from/to start/end src/dst fromid/toid sourceid/targetid \
    startid/endid source/destination origin/destination";

/// How the keys of cost columns start.
const COSTS: &str = "cost length len dist weight time traveltime freeflowtime duration seconds \
    minutes meters metres miles km shapelen edgelength edgecost linklength";

/// What the key of a cost column gets before or after it, for the opposite direction.
const REVERSE: [&str; 6] = ["reverse", "rev", "r", "back", "backward", "return"];

const ONE_WAY: &str = "oneway isoneway directed";

/// Keys of other columns that only edge lists have.
const ROAD_FACTS: &str = "highway osmid edgeid linkid lanes maxspeed";

pub struct Columns {
    pub header: Header,
    pub from: usize,
    pub to: usize,
    pub cost: usize,
    pub ways: Option<Ways>,
    pub has_header: bool,
}

/// The columns that say in which directions an edge can be used.
#[derive(Clone, Copy)]
pub enum Ways {
    /// The cost from the end to the start.
    Reverse(usize),
    /// Another cost than the chosen one, and its reverse. Each is negative where its way is closed.
    Signs([usize; 2]),
    /// Marks such as `yes` for one-way edges.
    Marks(usize),
}

fn pair(header: &Header, pairs: &str) -> Option<[usize; 2]> {
    let column = |key| header.first_of(key).first().copied();
    let mut pairs = pairs.split_whitespace().filter_map(|pair| pair.split_once('/'));
    pairs.find_map(|(from, to)| Some([column(from)?, column(to)?]))
}

/// The columns that have usual names for an edge's start and end.
pub fn ends(header: &Header) -> Option<[usize; 2]> {
    pair(header, NODE_ENDS).or_else(|| pair(header, OTHER_ENDS))
}

/// The columns that have usual names for a cost. Those that have a reverse are meant for routing.
pub fn costs(header: &Header) -> Vec<usize> {
    let all = header.matching(|key| COSTS.split_whitespace().any(|start| key.starts_with(start)));
    let with_reverse = all.iter().copied().filter(|&cost| reverse_of(header, cost).is_some());
    Some(with_reverse.collect::<Vec<_>>()).filter(|costs| !costs.is_empty()).unwrap_or(all)
}

fn reverse_of(header: &Header, cost: usize) -> Option<usize> {
    let cost = &header.keys[cost];
    let is_reverse = |key: &str| {
        let rests = [key.strip_suffix(cost), key.strip_prefix(cost)];
        !cost.is_empty() && rests.into_iter().flatten().any(|rest| REVERSE.contains(&rest))
    };
    header.matching(is_reverse).first().copied()
}

/// Whether these names belong to an edge list, and not to a table of pairs.
pub fn name_edges(header: &Header) -> bool {
    let costs = costs(header);
    let has_road_facts = [ONE_WAY, ROAD_FACTS].iter().any(|keys| !header.first_of(keys).is_empty())
        || costs.iter().any(|&cost| reverse_of(header, cost).is_some());
    !costs.is_empty()
        && (pair(header, NODE_ENDS).is_some() || (ends(header).is_some() && has_road_facts))
}

impl Columns {
    /// Leaves `table` at its first edge.
    pub fn find(table: &mut Table<'_>, options: &Options) -> Result<Self> {
        let (header, has_header) = header(table, options)?;
        let given = options.distance_column.as_slice();
        let named_costs = if given.is_empty() { costs(&header) } else { header.named(given) };
        let [from, to] = ends(&header)
            .or_else(|| ends_by_position(&header, &named_costs, has_header))
            .map_or([vec![], vec![]], |ends| ends.map(|column| vec![column]));
        let from = header.choose("--customer-column", options.customer_column.as_slice(), from);
        let from = from.context("the edges' start")?;
        let to = header.choose("--site-column", options.site_column.as_slice(), to);
        let to = to.context("the edges' end")?;
        let reverse = options.reverse_column.as_slice();
        let reverse = (!reverse.is_empty())
            .then(|| header.choose("--reverse-column", reverse, vec![]))
            .transpose()?;

        let mut taken = vec![from, to];
        taken.extend(reverse);
        let cost = cost(&header, &taken, options)?;
        ensure!(
            from != to && !taken.contains(&cost) && reverse.is_none_or(|at| at != from && at != to),
            "an edge's start, end, cost and reverse cost need different columns"
        );
        let ways = reverse.map(Ways::Reverse).or_else(|| ways(&header, cost));
        Ok(Self { header, from, to, cost, ways, has_header })
    }

    /// Writes the flags that choose these columns.
    pub fn record(&self, reading: &mut Options) {
        let name = |column: usize| Some(self.header.names[column].clone());
        reading.no_header = !self.has_header;
        reading.customer_column = name(self.from);
        reading.site_column = name(self.to);
        reading.distance_column = name(self.cost);
    }
}

/// The header, and whether the file has it. Otherwise the columns are numbered from 1.
fn header(table: &mut Table<'_>, options: &Options) -> Result<(Header, bool)> {
    let is_named = |header: &Header| {
        let flags = [&options.customer_column, &options.site_column, &options.distance_column];
        let names = flags.into_iter().flatten().filter(|name| !is_number(name));
        ends(header).is_some() || !header.named(&names.cloned().collect::<Vec<_>>()).is_empty()
    };
    let is_found = !options.no_header && table.seek(is_named);
    if !is_found {
        table.skip_titles();
    }
    if options.no_header || (!is_found && starts_with_edge(table, options)?) {
        return Ok((super::Header::numbered(table.width), false));
    }
    table.pad_short_header(false);
    Ok((table.header()?, true))
}

/// Whether a first row without any usual name is data.
fn starts_with_edge(table: &Table<'_>, options: &Options) -> Result<bool> {
    let cells = || table.sample[0].cells().filter(|cell| !cell.is_empty());
    // pandas numbers its columns from 0, and leaves the corner above its index empty.
    if !cells().zip(0..).all(|(cell, number)| cell == number.to_string()) {
        let has_digit_first = |cell: &str| cell.starts_with(|first: char| first.is_ascii_digit());
        return Ok(cells().any(|cell| is_value(cell) || has_digit_first(cell)));
    }
    if table.sample[0].cell(0).is_empty() || options.customer_column.is_some() {
        return Ok(false);
    }
    let doubt = Ambiguity::new("the first row may be an edge, or the columns' numbers from 0");
    let doubt = doubt.or("as an edge", ["--no-header"]);
    Err(doubt.or("as a header", ["--customer-column", "0"]).into())
}

/// Three columns are a start, an end and a cost. Without a header, the first two of more may as
/// well be an index and the start.
fn ends_by_position(header: &Header, costs: &[usize], has_header: bool) -> Option<[usize; 2]> {
    match (&header.matching(|key| !key.is_empty())[..], costs) {
        (&[cost, from, to], &[named]) if cost == named && has_header => Some([from, to]),
        (&[from, to, _], _) => Some([from, to]),
        _ => None,
    }
}

fn cost(header: &Header, taken: &[usize], options: &Options) -> Result<usize> {
    let free = |mut columns: Vec<usize>| {
        columns.retain(|column| !taken.contains(column));
        columns
    };
    let (given, mut guesses) = (options.distance_column.as_slice(), free(costs(header)));
    if given.is_empty() && guesses.len() > 1 {
        let names = || guesses.iter().map(|&column| &header.names[column]);
        let doubt = Ambiguity::new(format!("the columns {} may be the cost", listed(names())));
        let offer = |doubt: Ambiguity, name: &String| {
            doubt.or(format!("by {name}"), ["--distance-column", name])
        };
        return Err(names().fold(doubt, offer).into());
    }
    if guesses.is_empty() {
        let is_other = |key: &str| key.is_empty() || ["id", "key"].contains(&key);
        let facts = [ONE_WAY, ROAD_FACTS].join(" ");
        let is_fact = |key: &str| facts.split(' ').any(|fact| fact == key);
        guesses = free(header.matching(|key| !is_other(key) && !is_fact(key)));
        guesses.truncate(usize::from(guesses.len() == 1));
    }
    header.choose("--distance-column", given, guesses).context("the edges' cost")
}

fn ways(header: &Header, cost: usize) -> Option<Ways> {
    let signs = || {
        let with_reverse = |other| Some([other, reverse_of(header, other)?]);
        costs(header).into_iter().find_map(with_reverse).filter(|pair| !pair.contains(&cost))
    };
    let marks = || header.first_of(ONE_WAY).first().copied();
    let reverse = reverse_of(header, cost).map(Ways::Reverse);
    reverse.or_else(|| signs().map(Ways::Signs)).or_else(|| marks().map(Ways::Marks))
}
