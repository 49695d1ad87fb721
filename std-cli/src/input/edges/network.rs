//! The rows of an edge list, as the file gives them.

use anyhow::{Context, Result, ensure};

use super::columns::{Columns, Ways};
use super::direction::Mark;
use super::graph::Node;
use super::nodes::Nodes;
use crate::input::Options;
use crate::input::table::numbers::Numbers;
use crate::input::table::numbers::times::Written;
use crate::input::table::{Row, Table};
use crate::input::text::excerpt;

/// One row.
#[derive(Clone, Copy)]
pub struct Link {
    pub ends: [Node; 2],
    /// From the start to the end, and back. Infinite where the row gives none.
    pub costs: [f64; 2],
    pub mark: Option<Mark>,
}

impl Link {
    pub fn is_open(&self) -> bool {
        self.costs.iter().any(|cost| cost.is_finite())
    }
}

pub struct Network {
    pub nodes: Nodes,
    pub links: Vec<Link>,
    pub warning: Option<String>,
    pub written: Written,
}

impl Network {
    pub fn read(table: &mut Table<'_>, columns: &Columns, options: &Options) -> Result<Self> {
        let mut numeric = vec![columns.cost];
        match columns.ways {
            Some(Ways::Reverse(reverse)) => numeric.push(reverse),
            Some(Ways::Signs(signs)) => numeric.extend(signs),
            _ => {}
        }
        let numbers = Numbers::new(table, &numeric, options);
        let mut costs = Costs { columns, numbers, largest: [0.0; 2] };
        let marks = match columns.ways {
            Some(Ways::Marks(marks)) if options.direction.is_none() => Some(marks),
            _ => None,
        };
        let (mut nodes, mut links) = (Nodes::default(), Vec::new());
        table.each(columns.from.max(columns.to).max(columns.cost) + 1, |row| {
            let ends = [nodes.add(row.cell(columns.from))?, nodes.add(row.cell(columns.to))?];
            let mark = |at| Mark::parse(row.cell(at)).with_context(|| columns.header.quoted(at));
            links.push(Link { ends, costs: costs.read(row)?, mark: marks.map(mark).transpose()? });
            Ok(())
        })?;
        let cost = columns.header.quoted(columns.cost);
        ensure!(links.iter().any(Link::is_open), "no edge has a cost under {cost}");
        let warning = costs.warning();
        Ok(Self { nodes, links, warning, written: costs.numbers.finish()? })
    }
}

struct Costs<'a> {
    columns: &'a Columns,
    numbers: Numbers,
    /// The largest cost so far, and the next that differs.
    largest: [f64; 2],
}

impl Costs<'_> {
    fn read(&mut self, row: &Row) -> Result<[f64; 2]> {
        let cost = self.columns.cost;
        Ok(match self.columns.ways {
            Some(Ways::Reverse(reverse)) => [self.signed(row, cost)?, self.signed(row, reverse)?],
            Some(Ways::Signs([forward, backward])) => {
                let cost = self.plain(row, cost)?;
                let signs = [self.signed(row, forward)?, self.signed(row, backward)?];
                signs.map(|other| if other.is_finite() { cost } else { other })
            }
            _ => [self.plain(row, cost)?, f64::INFINITY],
        })
    }

    /// As in pgRouting, a negative cost means that there is no such edge.
    fn signed(&mut self, row: &Row, column: usize) -> Result<f64> {
        let cell = row.cell(column);
        if cell.starts_with(['-', '−']) && self.numbers.number(cell).is_ok_and(|cost| cost < 0.0)
        {
            return Ok(f64::INFINITY);
        }
        self.plain(row, column)
    }

    fn plain(&mut self, row: &Row, column: usize) -> Result<f64> {
        let place = || {
            let [from, to] = [self.columns.from, self.columns.to].map(|at| excerpt(row.cell(at)));
            format!("{} of the edge from {from} to {to}", self.columns.header.quoted(column))
        };
        let cost = self.numbers.distance(row.cell(column)).with_context(place)?;
        let [largest, next] = self.largest;
        if cost.is_finite() && cost != largest {
            self.largest = [cost.max(largest), cost.min(largest).max(next)];
        }
        Ok(cost)
    }

    /// Programs such as osm2po close a direction with a cost of a million.
    fn warning(&self) -> Option<String> {
        let [largest, next] = self.largest;
        if largest == 0.0 {
            return Some(format!(
                "every cost is 0 under {}",
                self.columns.header.quoted(self.columns.cost)
            ));
        }
        let value = if largest < 1e16 { largest.to_string() } else { format!("{largest:e}") };
        (largest >= 9999.0 && next > 0.0 && largest > 50.0 * next).then(|| {
            format!("{value} is read as a cost; if it closes the edge, give --no-route {value}")
        })
    }
}
