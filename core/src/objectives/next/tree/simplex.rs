//! Lemke's dual simplex in fixed point, which minimises the number of open sites under the rows.
//!
//! A vertex is given by its tight constraints: rows, and sites at a bound. The tableau has a column
//! for the slack of each, and a line for each *basic* site, which is at no bound. Rows that are not
//! tight wait in a pool and take no room in it, and a decided site loses its column. Nothing here
//! needs to be right: `bound` checks the multipliers.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::fixed::Fixed;
use super::row::Row;
use crate::context::{Budget, Random, bytes};
use crate::model::{Domain, Site};

/// Smaller pivots would magnify the rounding errors too much.
const LEAST_PIVOT: Fixed = Fixed::one_in(1 << 12);

/// Smaller entries are rounding errors.
const NOISE: Fixed = Fixed::one_in(1 << 24);

/// Costs are raised at random by up to this, so that pivots do not stall on ties.
const PERTURBATION: Fixed = Fixed::one_in(1 << 13);

/// How far a multiplier may fall below zero for the sake of a larger pivot (Harris's ratio test).
const DUAL_TOLERANCE: Fixed = Fixed::one_in(1 << 22);

/// The multiplier of a constraint that no pivot can satisfy.
const RAY_LENGTH: Fixed = Fixed::ONE.times(1 << 16);

/// So many of the most violated constraints are compared by steepest edge.
const SHORTLIST: usize = 6;

#[derive(Clone)]
enum Constraint<'a> {
    Lower(Site),
    Upper(Site),
    Row(Rc<Row<'a>>),
}

/// A constraint that is not tight: a basic site's bound by its line, or a row of the pool.
#[derive(Clone, Copy)]
enum Loose {
    Lower(usize),
    Upper(usize),
    Row(usize),
}

/// Where a site is in the tableau.
#[derive(Clone, Copy)]
enum Place {
    Line(u32),
    Lower(u32),
    Upper(u32),
    Decided,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pivot {
    Made,
    /// No constraint is violated, or the tableau has no room for another line.
    Finished,
    /// A constraint cannot be met. The multipliers show that, and the tableau is of no further use.
    Infeasible,
}

#[derive(Clone)]
pub(super) struct Simplex<'a> {
    values: Vec<Fixed>,
    places: Vec<Place>,
    tight: Vec<Constraint<'a>>,
    /// The multiplier of each tight constraint.
    duals: Vec<Fixed>,
    /// For each basic site, how its value changes with the slack of each tight constraint.
    lines: Vec<(Site, Vec<Fixed>)>,
    most_lines: usize,
    pool: Vec<Rc<Row<'a>>>,
    /// The row that proved to be infeasible.
    unmet: Option<Rc<Row<'a>>>,
    objective: Fixed,
}

impl<'a> Simplex<'a> {
    /// The vertex at which every site is closed.
    pub fn new(sites: usize, most_lines: usize) -> Self {
        let mut random = Random::new(0);
        let cost = |_| Fixed::ONE + Fixed(random.below(PERTURBATION.0 as usize) as i64);
        Self {
            values: vec![Fixed::ZERO; sites],
            places: (0..sites as u32).map(Place::Lower).collect(),
            tight: Site::all(sites).map(Constraint::Lower).collect(),
            duals: (0..sites).map(cost).collect(),
            lines: Vec::new(),
            most_lines,
            pool: Vec::new(),
            unmet: None,
            objective: Fixed::ZERO,
        }
    }

    /// The most bytes that a tableau of this shape takes, without its rows.
    pub fn size_for(sites: usize, lines: usize, columns: usize) -> u64 {
        bytes::<[u64; 8]>(sites) + lines as u64 * bytes::<Fixed>(columns + 4)
    }

    /// The bytes of a copy.
    pub fn size(&self) -> u64 {
        Self::size_for(self.values.len(), self.lines.len(), self.tight.len())
            + bytes::<u64>(self.pool.len())
    }

    pub fn values(&self) -> &[Fixed] {
        &self.values
    }

    /// The number of open sites, with their costs perturbed.
    pub fn objective(&self) -> Fixed {
        self.objective
    }

    pub fn multipliers(&self) -> impl Iterator<Item = (&Row<'a>, Fixed)> {
        let tight = self.tight.iter().zip(&self.duals).filter_map(|(tight, &dual)| match tight {
            Constraint::Row(row) => Some((&**row, dual)),
            _ => None,
        });
        tight.chain(self.unmet.as_deref().map(|row| (row, RAY_LENGTH)))
    }

    /// What opening a site that is at 0 would add to the objective, at least.
    #[inline]
    pub fn reduced_cost(&self, site: Site) -> Fixed {
        match self.places[site.index()] {
            Place::Lower(column) => self.duals[column as usize],
            _ => Fixed::ZERO,
        }
    }

    pub fn add(&mut self, row: Rc<Row<'a>>) {
        self.pool.push(row);
    }

    /// Drops the rows that hold with more than `slack` to spare.
    pub fn drop_rows(&mut self, slack: Fixed, budget: &mut Budget<'_>) {
        self.pool.retain(|row| {
            budget.spend(2 * row.terms.len());
            row.violation(&self.values) >= -slack
        });
    }

    /// Moves the decided sites that are at a bound to their value, and removes their columns.
    pub fn restrict(&mut self, domains: &[Domain], budget: &mut Budget<'_>) {
        for column in (0..self.tight.len()).rev() {
            let (site, opposite) = match self.tight[column] {
                Constraint::Lower(site) => (site, Domain::Open),
                Constraint::Upper(site) => (site, Domain::Closed),
                Constraint::Row(_) => continue,
            };
            let domain = domains[site.index()];
            if domain == opposite {
                self.values[site.index()] = range(domain).0;
                self.objective += self.duals[column];
                self.lines
                    .iter()
                    .for_each(|(site, line)| self.values[site.index()] += line[column]);
            }
            if domain != Domain::Free {
                self.remove_column(column, site);
                budget.spend(4 * self.lines.len());
            }
        }
        budget.spend(2 * self.tight.len());
    }

    /// Makes one violated constraint tight.
    pub fn pivot(&mut self, domains: &[Domain], budget: &mut Budget<'_>) -> Pivot {
        if self.unmet.is_some() || self.lines.len() >= self.most_lines {
            return Pivot::Finished;
        }
        let Some((loose, violation, slack)) = self.steepest(domains, budget) else {
            return Pivot::Finished;
        };
        let Some(column) = self.ratio_test(&slack) else {
            self.follow_ray(loose, &slack);
            return Pivot::Infeasible;
        };
        self.release(column);
        self.eliminate(column, violation, &slack, budget);
        self.tighten(loose, column, domains);
        budget.statistics.pivots += 1;
        Pivot::Made
    }

    /// The violated constraint to make tight, its violation, and its slack in terms of the columns.
    fn steepest(
        &self,
        domains: &[Domain],
        budget: &mut Budget<'_>,
    ) -> Option<(Loose, Fixed, Vec<Fixed>)> {
        let shortlist = self.most_violated(domains, budget).into_iter().flatten();
        let candidates = shortlist.map(|(loose, violation)| {
            let slack = self.slack(loose, budget);
            let norm = Fixed::ONE + slack.iter().map(|&entry| entry * entry).sum();
            (violation * violation / norm, (loose, violation, slack))
        });
        candidates.max_by_key(|&(score, _)| score).map(|(_, best)| best)
    }

    fn most_violated(
        &self,
        domains: &[Domain],
        budget: &mut Budget<'_>,
    ) -> [Option<(Loose, Fixed)>; SHORTLIST] {
        let mut shortlist = [None::<(Loose, Fixed)>; SHORTLIST];
        let mut offer = |loose, violation| {
            if violation > Fixed::TOLERANCE
                && let Some(rank) =
                    shortlist.iter().position(|held| held.is_none_or(|(_, held)| violation > held))
            {
                shortlist[rank..].rotate_right(1);
                shortlist[rank] = Some((loose, violation));
            }
        };
        for (line, (site, _)) in self.lines.iter().enumerate() {
            let (value, (lower, upper)) = (self.values[site.index()], range(domains[site.index()]));
            offer(Loose::Lower(line), lower - value);
            offer(Loose::Upper(line), value - upper);
        }
        for (index, row) in self.pool.iter().enumerate() {
            offer(Loose::Row(index), row.violation(&self.values));
            budget.spend(2 * row.terms.len() + 16);
        }
        shortlist
    }

    fn slack(&self, loose: Loose, budget: &mut Budget<'_>) -> Vec<Fixed> {
        let mut slack = vec![Fixed::ZERO; self.tight.len()];
        budget.spend(6 * slack.len());
        let terms = match loose {
            Loose::Lower(line) => &[(self.lines[line].0, 1)][..],
            Loose::Upper(line) => &[(self.lines[line].0, -1)],
            Loose::Row(index) => &self.pool[index].terms,
        };
        for &(site, factor) in terms {
            match self.places[site.index()] {
                Place::Lower(column) => slack[column as usize] += Fixed::ONE.times(factor),
                Place::Upper(column) => slack[column as usize] -= Fixed::ONE.times(factor),
                Place::Line(line) => {
                    add_multiple(&mut slack, &self.lines[line as usize].1, factor);
                    budget.spend(slack.len());
                }
                Place::Decided => {}
            }
        }
        slack
    }

    /// The tight constraint whose multiplier first falls to zero as the new one's grows.
    fn ratio_test(&self, slack: &[Fixed]) -> Option<usize> {
        let columns = (0..slack.len()).filter(|&column| slack[column] > LEAST_PIVOT);
        let mut longest = RAY_LENGTH;
        for column in columns.clone() {
            let reach = self.duals[column] + DUAL_TOLERANCE;
            if reach < longest * slack[column] {
                longest = reach.max(DUAL_TOLERANCE) / slack[column];
            }
        }
        columns
            .filter(|&column| self.duals[column] <= longest * slack[column])
            .max_by_key(|&column| slack[column])
    }

    fn follow_ray(&mut self, loose: Loose, slack: &[Fixed]) {
        self.duals.iter_mut().zip(slack).for_each(|(dual, &entry)| *dual -= RAY_LENGTH * entry);
        if let Loose::Row(index) = loose {
            self.unmet = Some(self.pool.swap_remove(index));
        }
    }

    /// Gives a line to the site of `column`, or returns its row to the pool.
    fn release(&mut self, column: usize) {
        let (site, direction) = match &self.tight[column] {
            Constraint::Lower(site) => (*site, Fixed::ONE),
            Constraint::Upper(site) => (*site, -Fixed::ONE),
            Constraint::Row(row) => return self.pool.push(row.clone()),
        };
        let mut line = vec![Fixed::ZERO; self.tight.len()];
        line[column] = direction;
        self.places[site.index()] = Place::Line(self.lines.len() as u32);
        self.lines.push((site, line));
    }

    /// Rewrites the tableau so that `column` stands for `slack`, and moves to the new vertex.
    fn eliminate(
        &mut self,
        column: usize,
        violation: Fixed,
        slack: &[Fixed],
        budget: &mut Budget<'_>,
    ) {
        let inverse = Fixed::ONE / slack[column];
        let entries: Vec<(usize, Fixed)> =
            slack.iter().copied().enumerate().filter(|(_, entry)| entry.abs() > NOISE).collect();
        let mut substitute = |line: &mut [Fixed]| {
            let factor = line[column] * inverse;
            if factor.abs() > NOISE {
                entries.iter().for_each(|&(index, entry)| line[index] -= factor * entry);
                budget.spend(3 * entries.len());
            }
            line[column] = factor;
            factor * violation
        };
        for (site, line) in &mut self.lines {
            self.values[site.index()] += substitute(line);
        }
        self.duals[column] = self.duals[column].max(Fixed::ZERO);
        self.objective += substitute(&mut self.duals);
        budget.spend(12 * slack.len());
    }

    /// Records that `column` now belongs to `loose`.
    fn tighten(&mut self, loose: Loose, column: usize, domains: &[Domain]) {
        let line = match loose {
            Loose::Row(index) => {
                return self.tight[column] = Constraint::Row(self.pool.swap_remove(index));
            }
            Loose::Lower(line) | Loose::Upper(line) => line,
        };
        let (site, _) = self.lines.swap_remove(line);
        if let Some((moved, _)) = self.lines.get(line) {
            self.places[moved.index()] = Place::Line(line as u32);
        }
        let (lower, upper) = range(domains[site.index()]);
        (self.tight[column], self.values[site.index()]) = match loose {
            Loose::Lower(_) => (Constraint::Lower(site), lower),
            _ => (Constraint::Upper(site), upper),
        };
        self.locate(column);
        if lower == upper {
            self.remove_column(column, site);
        }
    }

    fn remove_column(&mut self, column: usize, site: Site) {
        self.places[site.index()] = Place::Decided;
        self.tight.swap_remove(column);
        self.duals.swap_remove(column);
        for (_, line) in &mut self.lines {
            line.swap_remove(column);
        }
        self.locate(column);
    }

    /// Tells the site of `column`, if any, where it is.
    fn locate(&mut self, column: usize) {
        match self.tight.get(column) {
            Some(Constraint::Lower(site)) => {
                self.places[site.index()] = Place::Lower(column as u32)
            }
            Some(Constraint::Upper(site)) => {
                self.places[site.index()] = Place::Upper(column as u32)
            }
            _ => {}
        }
    }
}

/// The least and the largest value of a site.
fn range(domain: Domain) -> (Fixed, Fixed) {
    match domain {
        Domain::Free => (Fixed::ZERO, Fixed::ONE),
        Domain::Open => (Fixed::ONE, Fixed::ONE),
        Domain::Closed => (Fixed::ZERO, Fixed::ZERO),
    }
}

fn add_multiple(sum: &mut [Fixed], line: &[Fixed], factor: i32) {
    let pairs = sum.iter_mut().zip(line);
    // Nearly every factor is 1 or 2, and additions vectorise where 64-bit products do not.
    match factor {
        1 => pairs.for_each(|(sum, &entry)| *sum += entry),
        2 => pairs.for_each(|(sum, &entry)| *sum += entry + entry),
        _ => pairs.for_each(|(sum, &entry)| *sum += entry.times(factor)),
    }
}
