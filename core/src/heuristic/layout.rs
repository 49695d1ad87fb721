//! A plan under change, with each customer's α+1 nearest open sites.
//!
//! The first α serve the customer. The last one takes over when one of those closes, so it prices
//! that closing without a scan.

use alloc::vec;
use alloc::vec::Vec;

use crate::context::{Budget, Lease, Task, bytes, large_block};
use crate::model::{Customer, Distance, Domain, Neighbour, Plan, Site, Stop, nearest_of, wide_sum};

/// Up to this many customers × p, a first plan is finished and a repair's needless moves are taken
/// back whatever the budgets say: it takes a few hundredths of a second, and is worth that.
const ALWAYS_FINISH_PAIRS: u64 = 20_000_000;

pub(crate) struct Layout<'a> {
    pub task: &'a Task<'a>,
    open: Vec<Site>,
    is_open: Vec<bool>,
    /// How many open sites are under the move limit.
    staying: usize,
    nearest: Vec<Neighbour>,
    /// Holds one row or column of the instance.
    pub line: Vec<Distance>,
    _lease: Lease<'a>,
}

impl<'a> Layout<'a> {
    /// A layout with no site open.
    pub fn new(task: &'a Task<'a>) -> Result<Self, Stop> {
        let (customers, sites) = (task.customers(), task.sites());
        let lease = task.memory.lease(
            bytes::<Neighbour>(customers) * (task.alpha as u64 + 1)
                + bytes::<Site>(task.p + 1)
                + bytes::<bool>(sites)
                + bytes::<Distance>(customers.max(sites)),
        )?;
        Ok(Self {
            task,
            open: Vec::with_capacity(task.p + 1),
            is_open: vec![false; sites],
            staying: 0,
            nearest: large_block(Neighbour::NONE, customers * (task.alpha + 1))?,
            line: vec![Distance(0); customers.max(sites)],
            _lease: lease,
        })
    }

    /// Makes `sites` the open ones. If the observer stops it, only some of them are.
    pub fn load(&mut self, sites: &[Site], budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.open.drain(..).for_each(|site| self.is_open[site.index()] = false);
        self.staying = 0;
        self.nearest.fill(Neighbour::NONE);
        sites.iter().try_for_each(|&site| {
            self.open_site(site, budget);
            budget.poll_observer()
        })
    }

    /// Whether opening all p sites takes so long that a stop should not wait for it.
    pub fn is_large(&self) -> bool {
        Self::is_large_for(self.task)
    }

    pub fn is_large_for(task: &Task<'_>) -> bool {
        task.customers() as u64 * task.p as u64 > ALWAYS_FINISH_PAIRS
    }

    pub fn customers(&self) -> usize {
        self.nearest.len() / (self.task.alpha + 1)
    }

    pub fn open(&self) -> &[Site] {
        &self.open
    }

    pub fn plan(&self) -> Plan {
        Plan::from_distinct(self.open.clone())
    }

    /// It reuses the layout's first block. A new one would lie above the others, and split a small
    /// heap in two once they are freed.
    pub fn into_plan(self) -> Plan {
        Plan::from_distinct(self.open)
    }

    #[inline]
    pub fn nearest(&self, customer: Customer) -> &[Neighbour] {
        let width = self.task.alpha + 1;
        &self.nearest[customer.index() * width..][..width]
    }

    /// The customer's α-distance, as a wide sum.
    #[inline]
    pub fn total(&self, customer: Customer) -> u64 {
        wide_sum(&self.nearest(customer)[..self.task.alpha])
    }

    /// The first customer with the largest α-distance, and that distance.
    pub fn worst(&self) -> (Customer, u64) {
        let totals =
            Customer::all(self.customers()).map(|customer| (customer, self.total(customer)));
        totals.fold((Customer(0), 0), |worst, next| if next.1 > worst.1 { next } else { worst })
    }

    #[inline]
    pub fn may_open(&self, site: Site) -> bool {
        !self.is_open[site.index()] && self.task.domain(site) != Domain::Closed
    }

    /// Whether the move limit lets a current site close when `opening` takes its place.
    #[inline]
    pub fn has_move_for(&self, opening: Site) -> bool {
        self.has_move_for_any() || self.task.is_current(opening)
    }

    #[inline]
    fn has_move_for_any(&self) -> bool {
        self.staying > self.task.must_stay
    }

    /// Whether `site` is open and may close, given [`Self::has_move_for`] its replacement.
    #[inline]
    pub fn may_close(&self, site: Site, has_move: bool) -> bool {
        self.is_open[site.index()]
            && self.task.domain(site) == Domain::Free
            && (has_move || !self.task.is_current(site))
    }

    /// Loads the distances from `customer` to every site into `line`.
    pub fn read_row(&mut self, customer: Customer, budget: &mut Budget<'_>) {
        self.task.read_row(customer, &mut self.line[..self.is_open.len()], budget);
    }

    /// Loads the distances from every customer to `site` into `line`.
    pub fn read_column(&mut self, site: Site, budget: &mut Budget<'_>) {
        let customers = self.customers();
        self.task.read_column(site, &mut self.line[..customers], budget);
        budget.tick();
    }

    pub fn open_site(&mut self, site: Site, budget: &mut Budget<'_>) {
        self.mark_open(site);
        self.read_column(site, budget);
        let lists = self.nearest.chunks_exact_mut(self.task.alpha + 1);
        lists
            .zip(&self.line)
            .for_each(|(list, &distance)| Neighbour { distance, site }.offer_to(list));
        budget.spend(self.customers());
    }

    pub fn close_site(&mut self, site: Site, budget: &mut Budget<'_>) {
        self.mark_closed(site);
        for customer in Customer::all(self.customers()) {
            if self.lists(customer, site) {
                self.refill(customer, budget);
            }
        }
        budget.spend(self.customers());
    }

    /// Opens `site` but leaves it to the caller to [`Self::offer`] it to the customers.
    pub fn mark_open(&mut self, site: Site) {
        self.open.push(site);
        self.is_open[site.index()] = true;
        self.staying += usize::from(self.task.is_current(site));
    }

    /// Closes `site` but leaves it to the caller to [`Self::refill`] the customers that list it.
    pub fn mark_closed(&mut self, site: Site) {
        self.open.retain(|&open| open != site);
        self.is_open[site.index()] = false;
        self.staying -= usize::from(self.task.is_current(site));
    }

    #[inline]
    pub fn lists(&self, customer: Customer, site: Site) -> bool {
        self.nearest(customer).iter().any(|near| near.site == site)
    }

    #[inline]
    pub fn offer(&mut self, customer: Customer, neighbour: Neighbour) {
        let width = self.task.alpha + 1;
        neighbour.offer_to(&mut self.nearest[customer.index() * width..][..width]);
    }

    pub fn refill(&mut self, customer: Customer, budget: &mut Budget<'_>) {
        let width = self.task.alpha + 1;
        nearest_of(
            self.task.instance,
            customer,
            &self.open,
            &mut self.nearest[customer.index() * width..][..width],
        );
        budget.spend_lookups(self.open.len(), self.task);
        budget.spend(self.open.len());
    }

    /// As [`Self::refill`], but only from `sites`, which are in order of distance.
    #[cfg(feature = "std")]
    pub fn refill_from(&mut self, customer: Customer, sites: &[u32], budget: &mut Budget<'_>) {
        let (width, mut unseen) = (self.task.alpha + 1, sites.iter());
        for near in &mut self.nearest[customer.index() * width..][..width] {
            *near = unseen.find(|&&site| self.is_open[site as usize]).map_or(
                Neighbour::NONE,
                |&site| {
                    let distance = self.task.instance.distance(customer, Site(site));
                    Neighbour { distance, site: Site(site) }
                },
            );
        }
        budget.spend((sites.len() - unseen.len()) / 2 + 8 * width);
    }
}
