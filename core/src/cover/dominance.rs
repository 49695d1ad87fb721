//! The classical reductions of set cover, after Toregas and ReVelle, for α = 1.
//!
//! A customer is dropped if an open site covers it, or all the sites that cover some other customer
//! do. A site closes if another covers all of its remaining customers. Each makes room for more of
//! the other, so they alternate. A customer's only site opens. A plan for what is left is a plan for
//! all, and if there is any plan, there is one for what is left.

use alloc::vec;
use alloc::vec::Vec;

use super::store::RowStore;
use crate::context::{Budget, Task};
use crate::model::{Customer, Distance, Domain, Radius, Ratio, Site};
use crate::proof::format::ONE;
use crate::proof_log::{CoverRow, Dominance, ProofLog, RowName, Step, Term};

/// Starts a tree: reduces the problem at the radius of `rows`, and records that.
pub(super) type Reduce = fn(&mut RowStore<'_>, &mut [Domain], &mut Budget<'_>, &mut ProofLog<'_>);

/// The share of the free memory that a reduction may take.
const MEMORY_SHARE: Ratio = Ratio(1, 3);

/// The memory for reducing, unless the task is not to be reduced.
pub(super) fn bytes(task: &Task<'_>) -> Option<u64> {
    let (customers, sites) = (task.customers(), task.sites());
    let bytes = Side::bytes(customers, sites) + Side::bytes(sites, customers);
    (task.alpha == 1
        && task.freedom().is_some()
        && bytes <= MEMORY_SHARE.of(task.memory.available()))
    .then_some(bytes)
}

pub(super) fn reduce(
    rows: &mut RowStore<'_>,
    domains: &mut [Domain],
    budget: &mut Budget<'_>,
    log: &mut ProofLog<'_>,
) {
    let task = rows.task;
    rows.implied.clear();
    let reduced = Cover::read(rows, budget).and_then(|cover| cover.reduce(budget));
    let Some((dominance, forced)) = reduced else { return log.record(Step::NewTree(None)) };
    log.record(Step::NewTree(Some(&dominance)));
    dominance.sites.iter().for_each(|[worse, _]| domains[worse.index()] = Domain::Closed);
    rows.implied.resize(task.customers(), true);
    dominance.customers.iter().for_each(|customer| rows.implied[customer.index()] = false);
    for (customer, site) in forced {
        if domains[site.index()] == Domain::Free {
            domains[site.index()] = Domain::Open;
            record_only_site(customer, site, rows.radius(), task, log);
        }
    }
}

fn record_only_site(
    customer: Customer,
    site: Site,
    radius: Radius,
    task: &Task<'_>,
    log: &mut ProofLog<'_>,
) {
    let row =
        RowName::Cover(CoverRow { customer, threshold: radius.0 + 1, skipped: &[], quota: 1 });
    let term = Term { slot: 0, row, multiplier: (task.p as u64 + 1) * ONE };
    log.record(Step::Fix(&mut [term].into_iter(), &mut [(site, Domain::Open)].into_iter()));
}

/// The customers or the sites, each with the set of those on the other side that it is joined to.
struct Side {
    words: usize,
    sets: Vec<u64>,
    /// The set of those that remain.
    remaining: Vec<u64>,
}

impl Side {
    fn bytes(count: usize, others: usize) -> u64 {
        count as u64 * (8 * others.div_ceil(64) as u64 + 16)
    }

    fn new(count: usize, others: usize) -> Self {
        let (words, remaining) = (others.div_ceil(64), vec![0; count.div_ceil(64)]);
        Self { words, sets: vec![0; count * words], remaining }
    }

    fn set(&self, member: usize) -> &[u64] {
        &self.sets[member * self.words..][..self.words]
    }

    fn join(&mut self, member: usize, other: usize) {
        flip(&mut self.sets[member * self.words..], other);
    }

    /// Those of `others` that remain and that `member` is joined to.
    fn partners(&self, member: usize, others: &Self) -> impl Iterator<Item = usize> {
        members(
            self.set(member).iter().zip(&others.remaining).map(|(set, remaining)| set & remaining),
        )
    }

    /// The set of the others on this side whose partners include all of `member`'s.
    fn supersets(&self, member: usize, others: &Self, budget: &mut Budget<'_>) -> Vec<u64> {
        let mut common = self.remaining.clone();
        flip(&mut common, member);
        for partner in self.partners(member, others) {
            let mut any = 0;
            for (common, set) in common.iter_mut().zip(others.set(partner)) {
                *common &= set;
                any |= *common;
            }
            budget.spend(common.len() + 8);
            if any == 0 {
                break;
            }
        }
        budget.spend(self.words + 2 * common.len());
        common
    }
}

struct Cover<'t> {
    task: &'t Task<'t>,
    customers: Side,
    sites: Side,
    closed: Vec<[Site; 2]>,
}

impl<'t> Cover<'t> {
    /// `None` if the observer asks to stop.
    fn read(rows: &mut RowStore<'t>, budget: &mut Budget<'_>) -> Option<Self> {
        let (task, reach) = (rows.task, Distance::at_most(rows.radius().0));
        let mut customers = Side::new(task.customers(), task.sites());
        let mut sites = Side::new(task.sites(), task.customers());
        for site in Site::all(task.sites()).filter(|&site| task.domain(site) != Domain::Closed) {
            flip(&mut sites.remaining, site.index());
        }
        for customer in Customer::all(task.customers()) {
            let mut is_covered = false;
            rows.neighbours.visit_within(customer, reach, budget, |site, _| {
                customers.join(customer.index(), site.index());
                sites.join(site.index(), customer.index());
                is_covered |= task.domain(site) == Domain::Open;
            });
            if !is_covered {
                flip(&mut customers.remaining, customer.index());
            }
            budget.poll_observer().ok()?;
        }
        Some(Self { task, customers, sites, closed: Vec::new() })
    }

    /// Returns what is left, and the customers that have only one site.
    fn reduce(mut self, budget: &mut Budget<'_>) -> Option<(Dominance, Vec<(Customer, Site)>)> {
        loop {
            let before = self.closed.len();
            self.drop_customers(budget)?;
            self.close_sites(budget)?;
            if self.closed.len() == before {
                break;
            }
        }
        let remaining = || members(self.customers.remaining.iter().copied());
        let only_site = |customer| {
            let mut sites = self.customers.partners(customer, &self.sites);
            let first = sites.next().filter(|_| sites.next().is_none())?;
            Some((Customer(customer as u32), Site(first as u32)))
        };
        let forced = remaining().filter_map(only_site).collect();
        let customers = remaining().map(|customer| Customer(customer as u32)).collect();
        Some((Dominance { customers, sites: self.closed }, forced))
    }

    fn drop_customers(&mut self, budget: &mut Budget<'_>) -> Option<()> {
        for customer in 0..self.task.customers() {
            if contains(&self.customers.remaining, customer) {
                let implied = self.customers.supersets(customer, &self.sites, budget);
                let remaining = self.customers.remaining.iter_mut();
                remaining.zip(implied).for_each(|(remaining, implied)| *remaining &= !implied);
                budget.poll_observer().ok()?;
            }
        }
        Some(())
    }

    fn close_sites(&mut self, budget: &mut Budget<'_>) -> Option<()> {
        let task = self.task;
        for site in
            Site::all(task.sites()).filter(|&site| task.is_free(site) && !task.is_current(site))
        {
            if contains(&self.sites.remaining, site.index())
                && let Some(better) =
                    members(self.sites.supersets(site.index(), &self.customers, budget)).next()
            {
                flip(&mut self.sites.remaining, site.index());
                self.closed.push([site, Site(better as u32)]);
            }
            budget.poll_observer().ok()?;
        }
        Some(())
    }
}

fn flip(set: &mut [u64], member: usize) {
    set[member / 64] ^= 1 << (member % 64);
}

fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

fn members(set: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    set.into_iter().enumerate().flat_map(|(place, word)| {
        let rest = |word: &u64| Some(word & word.wrapping_sub(1));
        let words = core::iter::successors(Some(word), rest).take_while(|&word| word != 0);
        words.map(move |word| 64 * place + word.trailing_zeros() as usize)
    })
}
