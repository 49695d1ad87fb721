//! Finding the IDs of a table of distances in a column of another file.

use std::collections::{BTreeSet, HashMap};

use csv::StringRecord;

/// A cell that holds a wanted ID.
#[derive(Clone, Copy)]
pub struct Hit {
    pub id: usize,
    pub row: usize,
    pub exact: bool,
}

/// One column, and the rows in which it has the wanted IDs.
pub struct Match<'a> {
    pub column: usize,
    pub cells: &'a StringRecord,
    /// For each ID, its first exact hit or, without any, its first hit as a number.
    pub hits: Vec<Option<Hit>>,
    /// For each row, the ID that it has.
    pub owners: Vec<Option<usize>>,
    /// The IDs that are in several rows.
    pub repeated: BTreeSet<usize>,
}

impl<'a> Match<'a> {
    fn new(column: usize, cells: &'a StringRecord, ids: usize, all: &[Hit]) -> Self {
        let mut hits: Vec<Option<Hit>> = vec![None; ids];
        for &hit in all {
            if hits[hit.id].is_none_or(|known| hit.exact && !known.exact) {
                hits[hit.id] = Some(hit);
            }
        }
        let (mut owners, mut repeated) = (vec![None; cells.len()], BTreeSet::new());
        for hit in all {
            let Some(first) = hits[hit.id].filter(|first| first.exact == hit.exact) else {
                continue;
            };
            owners[hit.row] = Some(hit.id);
            repeated.extend((first.row != hit.row).then_some(hit.id));
        }
        Self { column, cells, hits, owners, repeated }
    }

    pub fn found(&self) -> usize {
        self.hits.iter().flatten().count()
    }

    pub fn found_once(&self) -> usize {
        self.found() - self.repeated.len()
    }

    pub fn rows(&self) -> Vec<Option<usize>> {
        self.hits.iter().map(|hit| hit.map(|hit| hit.row)).collect()
    }

    fn quality(&self) -> [usize; 3] {
        [
            self.found(),
            self.found_once(),
            self.hits.iter().flatten().filter(|hit| hit.exact).count(),
        ]
    }
}

/// Those of the `columns` that have the most of the IDs in `names`.
pub fn best<'a>(names: &[String], columns: &'a [(usize, StringRecord)]) -> Vec<Match<'a>> {
    let find = finder(names);
    let in_column = |(column, cells): &'a (usize, StringRecord)| {
        let hit = |(row, cell)| find(cell).map(|(id, exact)| Hit { id, row, exact });
        let all: Vec<_> = cells.iter().enumerate().filter_map(hit).collect();
        Match::new(*column, cells, names.len(), &all)
    };
    let mut matches: Vec<_> = columns.iter().map(in_column).collect();
    let best = matches.iter().map(Match::quality).max();
    matches.retain(|found| Some(found.quality()) == best);
    matches
}

/// Finds the ID that a cell spells exactly, or else the only one that is the same number.
fn finder(names: &[String]) -> impl Fn(&str) -> Option<(usize, bool)> {
    let exact: HashMap<_, _> = names.iter().map(String::as_str).zip(0..).collect();
    let mut numeric = HashMap::new();
    for (digits, id) in names.iter().zip(0..).filter_map(|(name, id)| Some((digits(name)?, id))) {
        numeric.entry(digits).and_modify(|only| *only = None).or_insert(Some(id));
    }
    move |cell| match exact.get(cell) {
        Some(&id) => Some((id, true)),
        None => Some(((*numeric.get(digits(cell)?)?)?, false)),
    }
}

/// A decimal number without the zeros that do not change its value.
fn digits(id: &str) -> Option<&str> {
    let is_number = !id.is_empty()
        && id.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
        && id.matches('.').count() <= 1;
    let id = if id.contains('.') { id.trim_end_matches('0').trim_end_matches('.') } else { id };
    is_number.then(|| id.trim_start_matches('0'))
}
