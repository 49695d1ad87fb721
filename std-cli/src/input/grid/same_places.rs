//! Completing a table whose customers and sites are the same places: a triangle is mirrored, and a
//! missing diagonal is filled with 0. A missing cell may also be a real lack of a route, so each
//! repair needs a pattern that chance would not give.

use std::collections::HashMap;

use anyhow::Result;
use indexmap::IndexSet;

use super::Grid;
use crate::input::Ids;
use crate::input::table::columns::key;
use crate::input::table::numbers::is_number;
use crate::input::text::listed;

/// A diagonal is filled if random gaps would hit all of it with less than this probability.
const CHANCE: f64 = 0.05;

const UNDO: &str = "give --as-given if those pairs have no route";

/// What was done to a table, and the doubts about it.
#[derive(Default)]
pub struct Repairs {
    pub is_mirrored: bool,
    is_filled: bool,
    pub(super) warnings: Vec<String>,
}

impl Repairs {
    pub const NOTES: [&str; 2] =
        [", mirrored from one triangle", ", with 0 filled in from a place to itself"];

    pub(super) fn note(&self) -> String {
        let mirrored = self.is_mirrored.then_some(Self::NOTES[0]);
        let filled = self.is_filled.then_some(Self::NOTES[1]);
        mirrored.into_iter().chain(filled).collect()
    }
}

/// A place, with its row as a customer and its column as a site.
#[derive(Clone, Copy)]
struct Place {
    row: Option<usize>,
    column: Option<usize>,
}

struct Places {
    /// The customers in their order, then the other sites.
    all: Vec<Place>,
    /// The row and the column of those that have both.
    shared: Vec<(usize, usize)>,
    /// Whether IDs matched them, and not only their positions in a square.
    by_id: bool,
}

pub fn repair(grid: &mut Grid, ids: &mut (Ids, Ids), as_given: bool) -> Result<Repairs> {
    let mut repairs = Repairs::default();
    let Some(mut places) = Places::of(ids) else { return Ok(repairs) };
    if let Some(half) = Half::of(grid, &places) {
        if !as_given && half.is_triangle(grid, &places) {
            repairs.warnings.extend(half.doubt(grid, &places));
            places = mirror(grid, ids, &places, &half)?;
            repairs.is_mirrored = true;
        } else if half.given > 2 {
            let warning = "no pair of places has a distance in both directions, and the table is \
                not mirrored; if travel is two-way, add the other directions";
            repairs.warnings.push(warning.into());
        }
    }
    let is_missing = |&(row, column): &(usize, usize)| !grid.cell(row, column).is_finite();
    let mut missing: Vec<_> = places.shared.iter().copied().filter(is_missing).collect();
    if !as_given && !missing.is_empty() {
        let is_omitted = missing.len() == places.shared.len()
            && (repairs.is_mirrored || is_diagonal_omitted(grid, &places, ids));
        let fills_blanks = grid.shares_ids || (places.are_same() && places.have_zeros(grid));
        missing.retain(|&(row, column)| {
            let fills = is_omitted || (fills_blanks && grid.cell(row, column).is_nan());
            if fills {
                grid.row(row)[column] = 0.0;
                repairs.is_filled = true;
            }
            !fills
        });
    }
    if places.are_same() && places.all.len() > 1 && !missing.is_empty() {
        repairs.warnings.push(format!(
            "these places have no route to themselves, so they cannot serve themselves: {}; \
             give them a distance of 0 if they can",
            listed(missing.iter().map(|&(row, _)| ids.0.name(row)))
        ));
    }
    Ok(repairs)
}

impl Places {
    fn of((customers, sites): &(Ids, Ids)) -> Option<Self> {
        let matched = match (customers, sites) {
            (Ids::Named(customers), Ids::Named(sites)) => matching(customers, sites),
            _ => Vec::new(),
        };
        let by_id = !matched.is_empty();
        let shared = match by_id {
            true => matched,
            false if customers.len() == sites.len() => (0..sites.len()).zip(0..).collect(),
            false => return None,
        };
        let mut all: Vec<_> =
            (0..customers.len()).map(|row| Place { row: Some(row), column: None }).collect();
        let mut others = vec![true; sites.len()];
        for &(row, column) in &shared {
            (all[row].column, others[column]) = (Some(column), false);
        }
        let others = (0..sites.len()).filter(|&column| others[column]);
        all.extend(others.map(|column| Place { row: None, column: Some(column) }));
        Some(Self { all, shared, by_id })
    }

    fn are_same(&self) -> bool {
        self.by_id && self.shared.len() == self.all.len()
    }

    /// Whether no place is at a distance from itself.
    fn have_zeros(&self, grid: &Grid) -> bool {
        !self.shared.iter().any(|&(row, column)| is_positive(grid.cell(row, column)))
    }

    /// The cell from each place to each later one, and the cell back.
    fn pairs<'a>(&'a self, grid: &'a Grid) -> impl Iterator<Item = [f64; 2]> + 'a {
        self.all.iter().enumerate().flat_map(move |(index, &from)| {
            let both = move |&to: &Place| [between(grid, from, to), between(grid, to, from)];
            self.all[index + 1..].iter().map(both)
        })
    }
}

/// The row and the column of each ID that both have.
fn matching(customers: &IndexSet<String>, sites: &IndexSet<String>) -> Vec<(usize, usize)> {
    if customers.len() == sites.len() && customers != sites {
        // R turns the column `New York` into `New.York` and `1` into `X1`, and pandas writes `1.0`.
        let plain = |id: &str| {
            let number = id.strip_prefix('X').filter(|rest| is_number(rest)).unwrap_or(id);
            key(number.strip_suffix(".0").unwrap_or(number))
        };
        let mut columns: HashMap<_, _> = sites.iter().map(|id| plain(id)).zip(0..).collect();
        let pair = |(id, row): (&String, usize)| Some((row, columns.remove(&plain(id))?));
        if let Some(all) = customers.iter().zip(0..).map(pair).collect() {
            return all;
        }
    }
    let pair = |(id, column)| Some((customers.get_index_of::<String>(id)?, column));
    sites.iter().zip(0..).filter_map(pair).collect()
}

fn between(grid: &Grid, from: Place, to: Place) -> f64 {
    from.row.zip(to.column).map_or(f64::NAN, |(row, column)| grid.cell(row, column))
}

fn is_positive(length: f64) -> bool {
    length > 0.0 && length.is_finite()
}

/// A table in which no pair of places has a positive distance both ways.
#[derive(Default)]
struct Half {
    pairs: usize,
    /// The pairs with a distance.
    given: usize,
    /// Those with a positive distance only forwards, and only backwards, in the places' order.
    one_way: [usize; 2],
    /// Those whose other direction is 0, and those where it is said to have no route.
    zeros: usize,
    denied: usize,
}

impl Half {
    fn of(grid: &Grid, places: &Places) -> Option<Self> {
        // Only the first place of a triangle can lack a column, and only the last a row.
        if places.all.len() < 3 || 2 * (places.shared.len() + 1) < places.all.len() {
            return None;
        }
        let mut half = Self::default();
        for cells in places.pairs(grid) {
            half.pairs += 1;
            half.given += usize::from(cells.iter().any(|cell| cell.is_finite()));
            let way = match cells.map(is_positive) {
                [true, true] => return None,
                [false, false] => continue,
                [_, backwards] => usize::from(backwards),
            };
            half.one_way[way] += 1;
            half.zeros += usize::from(cells[1 - way] == 0.0);
            half.denied += usize::from(cells[1 - way].is_infinite());
        }
        (half.positive() > 1).then_some(half)
    }

    fn positive(&self) -> usize {
        self.one_way[0] + self.one_way[1]
    }

    fn is_triangle(&self, grid: &Grid, places: &Places) -> bool {
        let is_one_side = self.one_way.contains(&0);
        let is_complete = self.given == self.pairs;
        let are_places = places.by_id || (is_one_side && places.have_zeros(grid));
        let fits = if self.zeros > 0 {
            let is_full = self.positive() > 2 && 10 * self.positive() >= 9 * self.pairs;
            is_full && is_one_side && self.zeros == self.positive() && places.have_zeros(grid)
        } else if self.denied > 0 {
            is_complete && is_one_side && places.all.len() > 3
        } else {
            is_complete || (self.given > 4 && 2 * self.given > self.pairs)
        };
        // Each routing table of this kind has every direction that has a route.
        are_places && fits && !grid.shares_ids
    }

    fn doubt(&self, grid: &Grid, places: &Places) -> Option<String> {
        let cause = if self.denied > 0 {
            "one triangle of the table is marked as having no route"
        } else if self.given < self.pairs {
            "no pair of places has a distance in both directions, and some have none"
        } else if !places.have_zeros(grid) {
            "only one triangle of the table has distances, and its diagonal is not 0"
        } else {
            return None;
        };
        Some(format!("{cause}; each distance is used for the way back too, so {UNDO}"))
    }
}

/// Makes every place a customer and a site, with each distance in both directions.
fn mirror(grid: &mut Grid, ids: &mut (Ids, Ids), places: &Places, half: &Half) -> Result<Places> {
    let mut all = places.all.clone();
    let is_square = places.shared.len() == all.len();
    // A lower triangle without a diagonal has no row for its first place.
    if half.one_way[1] > 0 && all.last().is_some_and(|place| place.column == Some(0)) && !is_square
    {
        all.rotate_right(1);
    }
    let cell = |from: usize, to: usize| {
        let cells = [between(grid, all[from], all[to]), between(grid, all[to], all[from])];
        cells.into_iter().filter(|cell| cell.is_finite()).reduce(f64::max).unwrap_or(f64::NAN)
    };
    *grid = Grid::from_fn((all.len(), all.len()), cell)?;
    if places.by_id {
        let name = |place: &Place| match (place.row, place.column) {
            (Some(row), _) => ids.0.name(row),
            (None, column) => ids.1.name(column.unwrap_or_default()),
        };
        let names = Ids::Named(all.iter().map(name).collect());
        *ids = (names.clone(), names);
    }
    let shared: Vec<_> = (0..all.len()).zip(0..).collect();
    let place = |&(row, column): &(usize, usize)| Place { row: Some(row), column: Some(column) };
    Ok(Places { all: shared.iter().map(place).collect(), shared, by_id: places.by_id })
}

/// Whether a diagonal without any distance was left out because it is 0.
fn is_diagonal_omitted(grid: &Grid, places: &Places, ids: &(Ids, Ids)) -> bool {
    let (customers, sites) = grid.size();
    let routes = grid.lengths.iter().filter(|length| length.is_finite()).count();
    let gaps = 1.0 - routes as f64 / (customers * sites) as f64;
    let is_no_chance = places.shared.len() > 1 && gaps.powf(places.shared.len() as f64) < CHANCE;
    match ids {
        _ if routes == 0 => false,
        _ if places.are_same() => true,
        // Customers and sites may be numbered apart, but a shared name is one place.
        _ if places.by_id => {
            let is_blank_name = |&(row, column): &(usize, usize)| {
                grid.cell(row, column).is_nan() && !is_number(&ids.0.name(row))
            };
            is_no_chance || places.shared.iter().all(is_blank_name)
        }
        // IDs that differ speak against the same places, unless the distances are symmetric.
        (Ids::Named(_), Ids::Named(_)) => {
            let is_even = |[there, back]: [f64; 2]| there == back || !there.min(back).is_finite();
            is_no_chance && places.pairs(grid).all(is_even)
        }
        _ => is_no_chance,
    }
}
