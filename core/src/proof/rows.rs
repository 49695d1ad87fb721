//! Deriving a row from its name and the distances.

use alloc::borrow::Cow;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::Refusal;
use super::format::{CURRENT, Numbers, Statement};
use crate::model::{Customer, Distance, Instance};

/// A longer cover row is derived again at each use, so that thousands of them fit in memory.
const MOST_STORED_TERMS: usize = 256;

/// Sites by index, with their coefficients.
type Terms = [(usize, u64)];

/// Σ coefficient × y ≥ rhs, which every plan within the radius satisfies.
#[derive(Default)]
pub(super) struct Row {
    terms: Vec<(usize, u64)>,
    /// Stands for the terms, if they are too many.
    name: Option<Name>,
    pub rhs: u64,
}

/// (i, u, K, q)
struct Name {
    customer: Customer,
    threshold: u64,
    skipped: Vec<usize>,
    quota: u64,
}

/// Reads the names of rows, and derives them for plans of radius at most `radius`.
pub(super) struct Deriver<'a> {
    instance: &'a dyn Instance,
    alpha: usize,
    radius: u64,
    distances: Vec<Distance>,
}

impl<'a> Deriver<'a> {
    pub fn new(instance: &'a dyn Instance, alpha: usize, radius: u64) -> Self {
        Self { instance, alpha, radius, distances: vec![Distance(0); instance.sites()] }
    }

    pub fn cover(&mut self, input: &mut Numbers<impl Iterator<Item = u8>>) -> Result<Row, Refusal> {
        let customer = Customer(input.index(self.instance.customers())? as u32);
        let (threshold, quota, skips) =
            (input.number()?, input.number()?, input.index(self.alpha)?);
        let skipped =
            (0..skips).map(|_| input.index(self.distances.len())).collect::<Result<_, _>>()?;
        let name = Name { customer, threshold, skipped, quota };
        let terms = self.derive(&name)?;
        let is_long = terms.len() > MOST_STORED_TERMS;
        Ok(Row {
            terms: if is_long { Vec::new() } else { terms },
            name: is_long.then_some(name),
            rhs: quota,
        })
    }

    pub fn terms<'r>(&mut self, row: &'r Row) -> Result<Cow<'r, Terms>, Refusal> {
        row.name
            .as_ref()
            .map_or(Ok(Cow::Borrowed(&row.terms)), |name| self.derive(name).map(Cow::Owned))
    }

    /// The row (i, u, K, q). With c_j = max(0, u − d(i,j)), the α sites that serve i have
    /// Σ c_j ≥ α·u − R, so those outside K have Σ c_j ≥ b = α·u − R − Σ_K c_k. Their shares
    /// (q−1)·c_j / b add up to at least q − 1, and each coefficient is q or above its share.
    fn derive(&mut self, name: &Name) -> Result<Vec<(usize, u64)>, Refusal> {
        let Name { customer, threshold, quota, .. } = *name;
        let steps = quota.checked_sub(1).ok_or(Refusal::InvalidRow)?;
        let worth = |distance: Distance| {
            if distance.is_route() { threshold.saturating_sub(distance.0.into()) } else { 0 }
        };
        self.instance.row(customer, &mut self.distances);

        let mut demand = threshold
            .checked_mul(self.alpha as u64)
            .ok_or(Refusal::Overflow)?
            .saturating_sub(self.radius);
        for &skipped in &name.skipped {
            demand = demand.saturating_sub(worth(self.distances[skipped]));
            self.distances[skipped] = Distance::NO_ROUTE;
        }
        if demand == 0 {
            return Err(Refusal::InvalidRow);
        }
        let mut terms = Vec::new();
        for (site, worth) in self.distances.iter().map(|&distance| worth(distance)).enumerate() {
            if worth > 0 {
                let share = steps.checked_mul(worth).ok_or(Refusal::Overflow)? / demand;
                terms.push((site, share.saturating_add(1).min(quota)));
            }
        }
        Ok(terms)
    }
}

/// The move limit: enough of the current sites stay open.
pub(super) fn moves(statement: &Statement) -> Row {
    let current = statement.flags.iter().enumerate().filter(|&(_, flags)| flags & CURRENT != 0);
    Row {
        terms: current.map(|(site, _)| (site, 1)).collect(),
        name: None,
        rhs: statement.must_stay,
    }
}

/// Half the sum of some `rows`, rounded up: the left side is then an integer, so the right side
/// may be rounded up too. Adding −y ≥ −1 first rounds a site down instead, for 1 off the sum's
/// right side. With y in {0, 1}, a coefficient beyond the right side does no more than that.
pub(super) fn cut(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    rows: &[Rc<Row>],
    deriver: &mut Deriver<'_>,
) -> Result<Row, Refusal> {
    let sites = deriver.distances.len();
    let (mut sums, mut total) = (vec![0u64; sites], 0u64);
    for _ in 0..input.number()? {
        let row = &rows[input.index(rows.len())?];
        total = total.checked_add(row.rhs).ok_or(Refusal::Overflow)?;
        for &(site, coefficient) in deriver.terms(row)?.iter() {
            sums[site] = sums[site].checked_add(coefficient).ok_or(Refusal::Overflow)?;
        }
    }
    for _ in 0..input.number()? {
        let site = input.index(sites)?;
        (sums[site], total) = (sums[site].saturating_sub(1), total.saturating_sub(1));
    }
    let rhs = total.div_ceil(2);
    let terms = sums.iter().map(|sum| sum.div_ceil(2).min(rhs)).enumerate();
    Ok(Row { terms: terms.filter(|&(_, coefficient)| coefficient > 0).collect(), name: None, rhs })
}
