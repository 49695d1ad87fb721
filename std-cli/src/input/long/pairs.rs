//! Finding a long table's two columns of IDs by their values, whatever the header says.
//!
//! Both columns repeat their IDs, yet no pair of IDs repeats. Small distances can do the same by
//! chance, so each pair of columns gets a score: about minus the logarithm of that chance.

use std::collections::HashSet;

use crate::input::table::columns::names_customers;
use crate::input::table::names;
use crate::input::table::profile::{Column, Profile};

/// From this score on the table may be a long table, and from the next it is one.
const POSSIBLE: f64 = 4.0;
const CLEAR: f64 = 8.0;

/// What one further sign for or against a long table is worth.
const SIGN: f64 = 4.0;

/// Weak signs count only in a table of at most this many columns.
const NARROW: usize = 10;

/// Two columns that may hold the IDs, the left one first.
pub struct Pair {
    pub ids: [usize; 2],
    /// The columns that may hold the distance.
    pub distances: Vec<usize>,
    /// Whether every customer meets every site.
    is_complete: bool,
    pub has_repeats: bool,
    is_clear: bool,
    score: f64,
}

impl Pair {
    /// Whether the values leave no other reading.
    pub fn is_clear(&self) -> bool {
        self.is_clear && (self.is_complete || self.precedes_distance())
    }

    /// Whether every pair has one row.
    pub fn is_exact(&self) -> bool {
        self.is_complete && !self.has_repeats
    }

    fn precedes_distance(&self) -> bool {
        self.distances.last() > Some(&self.ids[1])
    }

    fn doubtful(profile: &Profile<'_>, ids: [&Column<'_>; 2]) -> Option<Self> {
        let distances = distances(profile, ids);
        let ids = ids.map(|column| column.at);
        let pair = Self {
            ids,
            distances,
            is_complete: false,
            has_repeats: false,
            is_clear: false,
            score: 0.0,
        };
        (!pair.distances.is_empty()).then_some(pair)
    }
}

/// The pairs of columns that may hold the IDs, the likeliest first. Unless the profile `is_whole`,
/// it has only the table's first rows.
pub fn find(profile: &Profile<'_>, is_whole: bool) -> Vec<Pair> {
    let repeats = |column: &&Column<'_>| {
        let (distinct, rows) = (column.distinct.len(), profile.rows);
        let most = if is_whole { rows * 3 / 4 } else { rows.saturating_sub(1) };
        (2..=most).contains(&distinct) && !column.distinct.contains_key("")
    };
    let columns: Vec<_> = profile.columns.iter().filter(repeats).collect();
    let tried = (columns.len() * columns.len().saturating_sub(1) / 2) as f64;
    let mut pairs: Vec<_> =
        each_two(&columns).filter_map(|ids| assess(profile, ids, tried.ln())).collect();
    let order = |pair: &Pair| {
        let are_ids = pair.ids.iter().filter_map(|&at| profile.column(at)).all(could_be_ids);
        (!pair.has_repeats, pair.is_complete, are_ids, pair.precedes_distance())
    };
    pairs.sort_by(|a, b| order(b).cmp(&order(a)).then(b.score.total_cmp(&a.score)));
    if pairs.is_empty() && !is_whole {
        pairs.extend(in_first_block(profile));
    }
    pairs
}

fn each_two<'a, T: Copy>(all: &'a [T]) -> impl Iterator<Item = [T; 2]> + 'a {
    (0..all.len()).flat_map(move |at| all[at + 1..].iter().map(move |&other| [all[at], other]))
}

fn assess(profile: &Profile<'_>, ids: [&Column<'_>; 2], penalty: f64) -> Option<Pair> {
    let rows = profile.rows;
    // The number of repeated pairs that independent columns would have.
    let expected = equal_rows(ids[0]) * equal_rows(ids[1]) / (rows * (rows - 1) / 2) as f64;
    let grouping = grouping(ids[0]).max(grouping(ids[1]));
    let is_narrow = profile.columns.len() <= NARROW;
    let texts = ids.iter().filter(|column| column.is_text()).count();
    let may_repeat = is_narrow && (grouping > CLEAR || texts == 2);
    let distinct = distinct_pairs(ids, if may_repeat { rows } else { rows / 100 })?;
    let is_complete = is_complete(ids, distinct);
    let has_repeats = rows - distinct > rows / 100;
    if has_repeats && !is_complete {
        return None;
    }
    let pair = Pair::doubtful(profile, ids)?;
    let has_order = is_complete || grouping > 0.0 || texts > 0;
    let signs = f64::from(is_complete) + 0.75 * texts as f64 + f64::from(texts == 2)
        - f64::from(!has_order)
        - f64::from(blends_in(profile, ids))
        - f64::from(has_customer_ids(profile));
    let surprise = expected - 4.0 * (rows - distinct) as f64;
    // A matrix may be sorted by a column too, so the order alone counts for little.
    let score = surprise.max(0.0) + grouping.min(expected + 2.0) + SIGN * signs - penalty;
    let are_ids = ids.iter().all(|column| could_be_ids(column));
    let is_rank = is_rank(profile, ids) || is_rank(profile, [ids[1], ids[0]]);
    let is_clear = score >= CLEAR && has_order && are_ids && !has_repeats && !is_rank;
    let is_possible = score >= POSSIBLE && (is_narrow || is_complete || texts > 0);
    let is_complete = is_complete && !is_rank;
    is_possible.then_some(Pair { is_complete, has_repeats, is_clear, score, ..pair })
}

fn could_be_ids(column: &Column<'_>) -> bool {
    // Census tracts have codes such as 060750479.01.
    let is_code = |cell: &&str| cell.bytes().take_while(u8::is_ascii_digit).count() > 6;
    let is_measure = names::is_coordinate(column.name) || names::is_quantity(column.name);
    column.is_text()
        || (!is_measure && (column.fractions() == 0 || column.distinct.keys().all(is_code)))
}

fn frequencies(column: &Column<'_>) -> Vec<usize> {
    let mut counts = vec![0; column.distinct.len()];
    column.codes.iter().for_each(|&code| counts[code] += 1);
    counts
}

/// How many pairs of rows have the same cell.
fn equal_rows(column: &Column<'_>) -> f64 {
    frequencies(column).iter().map(|count| (count * (count - 1) / 2) as f64).sum()
}

/// If equal cells are all adjacent, minus the logarithm of the chance of that. Otherwise 0.
fn grouping(column: &Column<'_>) -> f64 {
    if !column.codes.is_sorted() {
        return 0.0;
    }
    let ln_factorial = |count: usize| libm::lgamma(count as f64 + 1.0);
    let within: f64 = frequencies(column).into_iter().map(ln_factorial).sum();
    ln_factorial(column.codes.len()) - ln_factorial(column.distinct.len()) - within
}

/// The number of distinct pairs, unless more than `repeats` rows repeat one.
fn distinct_pairs([left, right]: [&Column<'_>; 2], repeats: usize) -> Option<usize> {
    let mut seen = HashSet::new();
    for (pair, rows) in left.codes.iter().zip(&right.codes).zip(1..) {
        seen.insert(pair);
        if rows - seen.len() > repeats {
            return None;
        }
    }
    Some(seen.len())
}

/// Whether this many pairs fill a matrix or a triangle, with or without the diagonal.
fn is_complete([left, right]: [&Column<'_>; 2], pairs: usize) -> bool {
    let shared = left.distinct.keys().filter(|id| right.distinct.contains_key(*id)).count();
    let (rows, columns) = (left.distinct.len(), right.distinct.len());
    let places = rows + columns - shared;
    pairs == rows * columns
        || (shared == rows.min(columns) && pairs + shared == rows * columns)
        || (shared == places && 2 * pairs == places * (places + 1))
        || (shared + 2 == places && 2 * pairs == places * (places - 1))
}

/// Whether all columns have whole numbers of about the same range, as in a matrix.
fn blends_in(profile: &Profile<'_>, ids: [&Column<'_>; 2]) -> bool {
    let [left, right] = ids.map(Column::range);
    let (low, high) = (left.0.min(right.0), left.1.max(right.1));
    let overlap = left.0 <= right.1 + 1.0 && right.0 <= left.1 + 1.0;
    let fits = |column: &Column<'_>| {
        let (least, greatest) = column.range();
        column.fractions() == 0 && least >= low - 2.0 && greatest <= 1.5 * high + 1.0
    };
    let mut numeric = profile.columns.iter().filter(|column| column.is_numeric());
    overlap && ids.iter().all(|column| column.is_numeric()) && numeric.all(fits)
}

/// Whether the first column has a word of its own for each row, as a matrix with IDs does.
fn has_customer_ids(profile: &Profile<'_>) -> bool {
    profile.columns.first().is_some_and(|first| first.is_text() && first.is_unique())
}

/// Whether `second` numbers each origin's rows in the order of their distances.
fn is_rank(profile: &Profile<'_>, [origin, second]: [&Column<'_>; 2]) -> bool {
    let steps = || (1..profile.rows).filter(|&row| origin.codes[row] == origin.codes[row - 1]);
    let always = |column: &Column<'_>, holds: fn(f64) -> bool| {
        column.values.len() == profile.rows
            && steps().all(|row| holds(column.values[row] - column.values[row - 1]))
    };
    let is_sorted = |column: &Column<'_>| {
        !column.follows(origin)
            && !always(column, |step| step == 1.0)
            && !column.follows(second)
            && !column.rises()
            && always(column, |step| step >= 0.0)
    };
    profile.columns.len() > 3
        && steps().count() > 2
        && always(second, |step| step == 1.0)
        && profile.columns.iter().any(is_sorted)
}

/// A column with one ID in all of the first rows, beside one with a new ID in each.
fn in_first_block(profile: &Profile<'_>) -> Option<Pair> {
    let is_id = |column: &&Column<'_>| could_be_ids(column) && !column.distinct.contains_key("");
    let columns: Vec<_> = profile.columns.iter().filter(is_id).collect();
    let fits = |[a, b]: &[&Column<'_>; 2]| {
        (a.distinct.len() == 1 && b.is_unique()) || (a.is_unique() && b.distinct.len() == 1)
    };
    let ids = each_two(&columns).filter(fits).min_by_key(|[a, b]| (b.at - a.at, !b.is_unique()))?;
    Pair::doubtful(profile, ids).filter(|_| profile.columns.len() <= NARROW)
}

/// The two columns of IDs before one that is named as a distance, or if `is_asked` before the last.
/// This is for tables too small or too sparse for their values to tell.
pub fn by_position(profile: &Profile<'_>, is_asked: bool) -> Option<Pair> {
    let is_distance = |column: &Column<'_>| column.is_numeric() && names::is_distance(column.name);
    let named = profile.columns.iter().position(is_distance);
    let end = named.or(profile.columns.len().checked_sub(1).filter(|_| is_asked))?;
    let mut columns = profile.columns[..end].iter().rev().filter(|column| could_be_ids(column));
    let (right, left) = (columns.next()?, columns.next()?);
    Pair::doubtful(profile, [left, right]).filter(|_| profile.columns.len() <= NARROW)
}

/// The columns of numbers that are no index and no property of a customer or of a site.
pub fn distances(profile: &Profile<'_>, ids: [&Column<'_>; 2]) -> Vec<usize> {
    let is_index = |column: &Column<'_>| {
        let is_named_so = names_customers(column.name) && column.is_unique() && column.is_whole();
        let leads = column.at < ids[0].at.min(ids[1].at);
        is_named_so || (profile.rows > 3 && (column.counts() || (leads && column.rises())))
    };
    let may_be = |column: &&Column<'_>| {
        let is_id = ids.iter().any(|id| id.at == column.at);
        !is_id && !column.is_text() && !is_index(column) && !names::is_coordinate(column.name)
    };
    let all: Vec<_> = profile.columns.iter().filter(may_be).collect();
    let varies = |column: &&&Column<'_>| !ids.iter().any(|id| column.follows(id));
    let varying: Vec<_> = all.iter().filter(varies).map(|column| column.at).collect();
    if varying.is_empty() && all.len() == 1 { vec![all[0].at] } else { varying }
}
