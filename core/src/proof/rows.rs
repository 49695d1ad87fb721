//! Deriving a row from its name and the distances.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::Refusal;
use super::format::{CURRENT, Numbers, Statement};
use super::limits::{Held, Limits};
use crate::model::{Customer, Distance, Instance};

/// A longer cover row is derived again at each use, so that thousands of them fit in memory.
const MOST_STORED_TERMS: usize = 256;

/// A site's index, and its coefficient.
type Term = (u32, u32);

/// Σ coefficient × y ≥ rhs, which every plan within the radius satisfies.
#[derive(Default)]
pub(super) struct Row {
    terms: Box<[Term]>,
    /// Stands for the terms, if they are too many.
    name: Option<Name>,
    pub rhs: u32,
    _held: Held,
}

impl Row {
    fn new(
        terms: &[Term],
        name: Option<Name>,
        rhs: u64,
        limits: &mut Limits,
    ) -> Result<Self, Refusal> {
        let held = limits.hold(terms.len() + name.as_ref().map_or(0, |name| name.skipped.len()))?;
        Ok(Self { terms: terms.into(), name, rhs: narrow(rhs)?, _held: held })
    }
}

fn narrow(number: u64) -> Result<u32, Refusal> {
    number.try_into().map_err(|_| Refusal::Overflow)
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
    pub instance: &'a dyn Instance,
    alpha: usize,
    pub radius: u64,
    /// In order, if only these may have rows.
    pub customers: Option<Vec<Customer>>,
    distances: Vec<Distance>,
    pub limits: Limits,
}

impl<'a> Deriver<'a> {
    pub fn new(instance: &'a dyn Instance, alpha: usize, radius: u64, limits: Limits) -> Self {
        let distances = vec![Distance(0); instance.sites()];
        Self { instance, alpha, radius, customers: None, distances, limits }
    }

    pub fn cover(
        &mut self,
        input: &mut Numbers<impl Iterator<Item = u8>>,
    ) -> Result<(Customer, Row), Refusal> {
        let customer = Customer(input.index(self.instance.customers())? as u32);
        if self.customers.as_ref().is_some_and(|only| only.binary_search(&customer).is_err()) {
            return Err(Refusal::InvalidRow);
        }
        let (threshold, quota, skips) =
            (input.number()?, input.number()?, input.index(self.alpha)?);
        let skipped =
            (0..skips).map(|_| input.index(self.distances.len())).collect::<Result<_, _>>()?;
        let name = Name { customer, threshold, skipped, quota };
        let terms = self.derive(&name)?;
        let row = if terms.len() > MOST_STORED_TERMS {
            Row::new(&[], Some(name), quota, &mut self.limits)
        } else {
            Row::new(&terms, None, quota, &mut self.limits)
        };
        Ok((customer, row?))
    }

    pub fn terms<'r>(&mut self, row: &'r Row) -> Result<Cow<'r, [Term]>, Refusal> {
        match &row.name {
            Some(name) => self.derive(name).map(Cow::Owned),
            None => self.limits.spend(row.terms.len()).map(|()| Cow::Borrowed(&*row.terms)),
        }
    }

    /// The row (i, u, K, q). With c_j = max(0, u − d(i,j)), the α sites that serve i have
    /// Σ c_j ≥ α·u − R, so those outside K have Σ c_j ≥ b = α·u − R − Σ_K c_k. Their shares
    /// (q−1)·c_j / b add up to at least q − 1, and each coefficient is q or above its share.
    fn derive(&mut self, name: &Name) -> Result<Vec<Term>, Refusal> {
        let Name { customer, threshold, quota, .. } = *name;
        let steps = quota.checked_sub(1).ok_or(Refusal::InvalidRow)?;
        let worth = |distance: Distance| {
            if distance.is_route() { threshold.saturating_sub(distance.0.into()) } else { 0 }
        };
        self.limits.spend(self.distances.len())?;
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
        for (site, worth) in (0..).zip(self.distances.iter().map(|&distance| worth(distance))) {
            if worth > 0 {
                let share = steps.checked_mul(worth).ok_or(Refusal::Overflow)? / demand;
                terms.push((site, narrow(share.saturating_add(1).min(quota))?));
            }
        }
        Ok(terms)
    }
}

/// The move limit: enough of the current sites stay open.
pub(super) fn moves(statement: &Statement, limits: &mut Limits) -> Result<Row, Refusal> {
    limits.spend(statement.flags.len())?;
    let current = (0..).zip(&statement.flags).filter(|&(_, flags)| flags & CURRENT != 0);
    let terms: Vec<Term> = current.map(|(site, _)| (site, 1)).collect();
    Row::new(&terms, None, statement.must_stay, limits)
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
    deriver.limits.spend(sites)?;
    let (mut sums, mut total) = (vec![0u64; sites], 0u64);
    for _ in 0..input.number()? {
        let row = &rows[input.index(rows.len())?];
        total = total.checked_add(row.rhs.into()).ok_or(Refusal::Overflow)?;
        for &(site, coefficient) in deriver.terms(row)?.iter() {
            let sum = &mut sums[site as usize];
            *sum = sum.checked_add(coefficient.into()).ok_or(Refusal::Overflow)?;
        }
    }
    for _ in 0..input.number()? {
        let site = input.index(sites)?;
        (sums[site], total) = (sums[site].saturating_sub(1), total.saturating_sub(1));
    }
    let rhs = total.div_ceil(2);
    let most = narrow(rhs)?;
    let coefficients = sums.iter().map(|sum| narrow(sum.div_ceil(2)).unwrap_or(most).min(most));
    let terms: Vec<Term> =
        (0..).zip(coefficients).filter(|&(_, coefficient)| coefficient > 0).collect();
    Row::new(&terms, None, rhs, &mut deriver.limits)
}
