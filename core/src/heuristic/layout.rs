//! A plan under change, with each customer's α+1 nearest open sites. The extra one says what
//! closing a site would cost.

use alloc::vec;
use alloc::vec::Vec;

use crate::conditions::{Conditions, Domain};
use crate::memory::{Lease, bytes};
use crate::score::{Neighbour, nearest_of, wide_sum};
use crate::{Customer, Distance, Plan, Run, Site, Stop};

pub(crate) struct Layout<'a> {
    pub conditions: &'a Conditions<'a>,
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
    pub fn new(conditions: &'a Conditions<'a>, run: &Run<'_>) -> Result<Self, Stop> {
        let (customers, sites) = (run.instance.customers(), conditions.sites());
        let lease = conditions.memory.lease(
            bytes::<Neighbour>(customers) * (conditions.alpha as u64 + 1)
                + bytes::<Site>(conditions.p + 1)
                + bytes::<bool>(sites)
                + bytes::<Distance>(customers.max(sites)),
        )?;
        Ok(Self {
            conditions,
            open: Vec::with_capacity(conditions.p + 1),
            is_open: vec![false; sites],
            staying: 0,
            nearest: vec![Neighbour::NONE; customers * (conditions.alpha + 1)],
            line: vec![Distance(0); customers.max(sites)],
            _lease: lease,
        })
    }

    /// Makes `sites` the open ones.
    pub fn load(&mut self, sites: &[Site], run: &mut Run<'_>) {
        self.open.drain(..).for_each(|site| self.is_open[site.index()] = false);
        self.staying = 0;
        self.nearest.fill(Neighbour::NONE);
        sites.iter().for_each(|&site| self.open_site(site, run));
    }

    pub fn customers(&self) -> usize {
        self.nearest.len() / (self.conditions.alpha + 1)
    }

    pub fn open(&self) -> &[Site] {
        &self.open
    }

    pub fn plan(&self) -> Plan {
        Plan::from_distinct(self.open.clone())
    }

    #[inline]
    pub fn nearest(&self, customer: Customer) -> &[Neighbour] {
        let width = self.conditions.alpha + 1;
        &self.nearest[customer.index() * width..][..width]
    }

    /// The customer's α-distance, as a wide sum.
    #[inline]
    pub fn total(&self, customer: Customer) -> u64 {
        wide_sum(&self.nearest(customer)[..self.conditions.alpha])
    }

    /// The first customer with the largest α-distance, and that distance.
    pub fn worst(&self) -> (Customer, u64) {
        let totals =
            Customer::all(self.customers()).map(|customer| (customer, self.total(customer)));
        totals.fold((Customer(0), 0), |worst, next| if next.1 > worst.1 { next } else { worst })
    }

    #[inline]
    pub fn may_open(&self, site: Site) -> bool {
        !self.is_open[site.index()] && self.conditions.domain(site) != Domain::Closed
    }

    /// Whether the move limit lets a current site close when `opening` takes its place.
    #[inline]
    pub fn has_move_for(&self, opening: Site) -> bool {
        self.staying > self.conditions.must_stay || self.conditions.is_current(opening)
    }

    /// Whether `site` is open and may close, given [`Self::has_move_for`] its replacement.
    #[inline]
    pub fn may_close(&self, site: Site, has_move: bool) -> bool {
        self.is_open[site.index()]
            && self.conditions.domain(site) == Domain::Free
            && (has_move || !self.conditions.is_current(site))
    }

    /// Loads the distances from `customer` to every site into `line`.
    pub fn read_row(&mut self, customer: Customer, run: &mut Run<'_>) {
        run.instance.row(customer, &mut self.line[..self.is_open.len()]);
        run.spend_lookups(self.is_open.len());
    }

    /// Loads the distances from every customer to `site` into `line`.
    pub fn read_column(&mut self, site: Site, run: &mut Run<'_>) {
        let customers = self.customers();
        run.instance.column(site, &mut self.line[..customers]);
        run.spend_lookups(customers);
        run.tick();
    }

    pub fn open_site(&mut self, site: Site, run: &mut Run<'_>) {
        self.mark_open(site);
        self.read_column(site, run);
        let lists = self.nearest.chunks_exact_mut(self.conditions.alpha + 1);
        lists
            .zip(&self.line)
            .for_each(|(list, &distance)| Neighbour { distance, site }.offer_to(list));
        run.spend(self.customers());
    }

    pub fn close_site(&mut self, site: Site, run: &mut Run<'_>) {
        self.mark_closed(site);
        for customer in Customer::all(self.customers()) {
            if self.lists(customer, site) {
                self.refill(customer, run);
            }
        }
        run.spend(self.customers());
    }

    /// Opens `site` but leaves it to the caller to [`Self::offer`] it to the customers.
    pub fn mark_open(&mut self, site: Site) {
        self.open.push(site);
        self.is_open[site.index()] = true;
        self.staying += usize::from(self.conditions.is_current(site));
    }

    /// Closes `site` but leaves it to the caller to [`Self::refill`] the customers that list it.
    pub fn mark_closed(&mut self, site: Site) {
        self.open.retain(|&open| open != site);
        self.is_open[site.index()] = false;
        self.staying -= usize::from(self.conditions.is_current(site));
    }

    #[inline]
    pub fn lists(&self, customer: Customer, site: Site) -> bool {
        self.nearest(customer).iter().any(|near| near.site == site)
    }

    #[inline]
    pub fn offer(&mut self, customer: Customer, neighbour: Neighbour) {
        let width = self.conditions.alpha + 1;
        neighbour.offer_to(&mut self.nearest[customer.index() * width..][..width]);
    }

    pub fn refill(&mut self, customer: Customer, run: &mut Run<'_>) {
        let width = self.conditions.alpha + 1;
        nearest_of(
            run.instance,
            customer,
            &self.open,
            &mut self.nearest[customer.index() * width..][..width],
        );
        run.spend_lookups(self.open.len());
        run.spend(self.open.len());
    }
}
