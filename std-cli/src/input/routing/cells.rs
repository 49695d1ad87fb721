//! The table that every service's answer is copied into.

use anyhow::{Result, bail, ensure};

use super::quantity::Quantity;
use crate::input::grid::Grid;
use crate::input::text::{counted, excerpt};
use crate::input::{Ids, Input, Options};

/// For `--no-route`: the pairs that the service failed to compute.
const FAILED: &str = "error";

/// How many places or pairs a warning names.
const NAMED: usize = 10;

/// A source and a destination, from 0. Also the number of each.
pub type Pair = [usize; 2];

/// What a service says of one pair.
pub enum Cell {
    Length(f64),
    NoRoute,
    /// The service could not use one of the two places.
    BadPlace,
    /// There may be a route, but the service failed for this reason.
    Failed(String),
}

impl From<Option<f64>> for Cell {
    fn from(length: Option<f64>) -> Self {
        length.map_or(Self::NoRoute, Self::Length)
    }
}

pub struct Cells<'a> {
    grid: Grid,
    pub size: Pair,
    pub options: &'a Options,
    stand_ins: Vec<f64>,
    bad_places: Vec<Pair>,
    warnings: Vec<String>,
}

impl<'a> Cells<'a> {
    pub fn new(size: Pair, options: &'a Options) -> Result<Self> {
        ensure!(!size.contains(&0), "the table is empty");
        let mut grid = Grid::default();
        grid.grow(size[0], size[1])?;
        let stand_ins = options.no_route.iter().filter_map(|value| value.trim().parse().ok());
        let stand_ins = stand_ins.collect();
        Ok(Self { grid, size, options, stand_ins, bad_places: Vec::new(), warnings: Vec::new() })
    }

    /// Sets all the cells of one source.
    pub fn set_row(
        &mut self,
        source: usize,
        row: impl ExactSizeIterator<Item = Cell>,
    ) -> Result<()> {
        let (width, found) = (self.size[1], row.len());
        ensure!(found == width, "row 1 has {width} cells, but row {} has {found}", source + 1);
        row.enumerate().try_for_each(|(destination, cell)| self.set([source, destination], cell))
    }

    /// `pair` lies within the table's size.
    pub fn set(&mut self, pair: Pair, cell: Cell) -> Result<()> {
        let place = || format!("source {}, destination {}", pair[0] + 1, pair[1] + 1);
        let length = match cell {
            Cell::Length(length) if self.stand_ins.contains(&length) => f64::INFINITY,
            Cell::Length(length) if length >= 0.0 => length,
            Cell::Length(length) => bail!(
                "{}: the distance {length} is negative; if it means no route, give --no-route {length}",
                place()
            ),
            Cell::NoRoute => f64::INFINITY,
            Cell::BadPlace => {
                self.bad_places.push(pair);
                f64::INFINITY
            }
            Cell::Failed(_) if self.options.no_route.iter().any(|word| word == FAILED) => {
                f64::INFINITY
            }
            Cell::Failed(reason) => bail!(
                "{}: the service gave no answer ({}); ask it again or, to take such pairs as \
                 having no route, give --no-route {FAILED}",
                place(),
                excerpt(&reason)
            ),
        };
        let earlier = std::mem::replace(&mut self.grid.row(pair[0])[pair[1]], length);
        ensure!(
            earlier.is_nan() || earlier == length,
            "{}: the pair is repeated with another value; the file must hold one response, \
             with the indices of its elements",
            place()
        );
        Ok(())
    }

    /// What the sources and the destinations are.
    fn nouns(&self) -> [&'static str; 2] {
        if self.options.transpose { ["site", "customer"] } else { ["customer", "site"] }
    }

    /// Warns of some sources (`side` 0) or destinations (1). Each comes with a remark, or none.
    pub fn warn_of_places(&mut self, what: &str, side: usize, places: Vec<(usize, String)>) {
        let noun = self.nouns()[side];
        let name = |(index, remark): &(usize, String)| format!("{noun} {}{remark}", index + 1);
        self.warn(what, noun, places.len(), places.iter().take(NAMED).map(name).collect());
    }

    pub fn warn_of_pairs(&mut self, what: &str, pairs: &[Pair]) {
        self.warn(what, "pair", pairs.len(), self.pair_names(pairs));
    }

    fn pair_names(&self, pairs: &[Pair]) -> Vec<String> {
        let [from, to] = self.nouns();
        let name = |pair: &Pair| {
            let [source, destination] = pair.map(|index| index.saturating_add(1));
            format!("{from} {source} to {to} {destination}")
        };
        pairs.iter().take(NAMED).map(name).collect()
    }

    fn warn(&mut self, what: &str, noun: &str, count: usize, names: Vec<String>) {
        if count > 0 {
            let names = names.join(", ");
            let more = if count > NAMED { ", ..." } else { "" };
            self.warnings.push(format!("{what} for {}: {names}{more}", counted(count, noun)));
        }
    }

    /// `table` is such as `a Valhalla table`.
    pub fn into_input(mut self, table: &str, quantity: Quantity) -> Result<Input> {
        let bad_places = std::mem::take(&mut self.bad_places);
        self.warn_of_pairs("the service could not use a place, so no route is read", &bad_places);
        let (count, absent) = self.close_absent();
        let names = self.pair_names(&absent);
        self.warn("the file has no element, so no route is read", "pair", count, names);

        let [sources, destinations] = self.size.map(Ids::Numbered);
        let mut input = self.grid.into_input((sources, destinations), self.options)?;
        input.layout.insert_str(0, &format!("{table} ({})", quantity.name));
        input.units = quantity.units.map(String::from);
        input.reading.distance_column = Some(quantity.name.into());
        input.warnings.append(&mut self.warnings);
        Ok(input)
    }

    /// Gives no route to the pairs that were never set, and returns their count and the first few.
    fn close_absent(&mut self) -> (usize, Vec<Pair>) {
        let (mut count, mut absent) = (0, Vec::new());
        for source in 0..self.size[0] {
            for (destination, length) in self.grid.row(source).iter_mut().enumerate() {
                if length.is_nan() {
                    *length = f64::INFINITY;
                    count += 1;
                    absent.extend((count <= NAMED).then_some([source, destination]));
                }
            }
        }
        (count, absent)
    }
}
