//! Which open sites cover each customer, and the weight that depends on each of them.
//!
//! The open sites stand in *slots*, and a swap puts another site into one slot. A customer's weight
//! is booked to one *account*: that of the slot that alone covers it, that of the uncovered
//! customers, or none. A swap changes only the customers that just one of its two sites covers.
//!
//! Where lists are long, a table also holds how much of each account every site covers. A swap is
//! then priced by three look-ups. The table is that of Resende and Werneck for the p-median problem.

use alloc::vec;
use alloc::vec::Vec;

use crate::context::{Budget, Lease, Task, bytes};
use crate::heuristic::adjacency::Adjacency;
use crate::model::{Customer, Distance, Radius, Ratio, Site, Stop};

/// The table pays from this many sites for each customer, and may take this share of the memory.
const TABLE_FROM_LENGTH: usize = 24;
const TABLE_SHARE: Ratio = Ratio(1, 4);

/// The weights are halved when their sum exceeds this, so that every price fits an `i32`.
const MOST_WEIGHT: u64 = 1 << 29;

/// The work of moving a customer to another account, besides the table's rows.
const REBOOK_WORK: usize = 16;

/// The slot of a closed site.
const CLOSED: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Covering {
    weight: i32,
    /// How many open sites cover the customer, and the exclusive or of their slots.
    count: u32,
    slots: u32,
    /// The place in `uncovered`, while the count is 0.
    place: u32,
}

pub(crate) struct Coverage<'a> {
    task: &'a Task<'a>,
    limit: Distance,
    sites_of: Adjacency<'a>,
    customers_of: Adjacency<'a>,
    /// Room to sort the lists, until the limit first falls.
    sort_keys: Option<Vec<u64>>,
    open: Vec<Site>,
    slot_of: Vec<u32>,
    coverings: Vec<Covering>,
    uncovered: Vec<Customer>,
    total_weight: u64,
    /// The weight in each account. That of the uncovered customers is the last.
    balances: Vec<i32>,
    /// By account and then by site. Empty if there is no table.
    table: Vec<i32>,
    /// During a swap: the customers that only the closing site is known to cover.
    is_losing: Vec<bool>,
    _leases: (Lease<'a>, Option<Lease<'a>>),
}

impl<'a> Coverage<'a> {
    /// Nothing is covered or booked until [`Self::load`].
    pub fn new(
        task: &'a Task<'a>,
        slots: usize,
        target: Radius,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let limit = Distance::at_most(target.0);
        let (customers, sites, memory) = (task.customers(), task.sites(), task.memory);
        let sites_of = Adjacency::of_customers(limit, task, budget)?;
        let customers_of = sites_of.transposed(task, budget)?;
        let lease = memory.lease(
            bytes::<(Covering, Customer, bool)>(customers)
                + bytes::<u64>(customers.max(sites))
                + bytes::<u32>(sites + 2 * slots + 1),
        )?;
        let table_bytes = bytes::<i32>(sites) * (slots as u64 + 1);
        let has_table = sites_of.pairs() >= TABLE_FROM_LENGTH * customers
            && table_bytes <= TABLE_SHARE.of(memory.available());
        let table_lease = has_table.then(|| memory.lease(table_bytes)).transpose()?;
        Ok(Self {
            task,
            limit,
            sites_of,
            customers_of,
            sort_keys: Some(Vec::with_capacity(customers.max(sites))),
            open: Vec::with_capacity(slots),
            slot_of: vec![CLOSED; sites],
            coverings: vec![Covering { weight: 1, count: 0, slots: 0, place: 0 }; customers],
            uncovered: Vec::with_capacity(customers),
            total_weight: customers as u64,
            balances: vec![0; slots + 1],
            table: vec![0; if has_table { sites * (slots + 1) } else { 0 }],
            is_losing: vec![false; customers],
            _leases: (lease, table_lease),
        })
    }

    /// The open sites, by slot.
    pub fn open(&self) -> &[Site] {
        &self.open
    }

    pub fn uncovered(&self) -> &[Customer] {
        &self.uncovered
    }

    /// The usable sites that cover `customer`.
    #[inline]
    pub fn sites_of(&self, customer: Customer) -> &[u32] {
        self.sites_of.get(customer.index())
    }

    /// The account of the uncovered customers. Every lower one is a slot.
    #[inline]
    pub fn uncovered_account(&self) -> usize {
        self.balances.len() - 1
    }

    /// For each slot, the weight that only its site covers.
    #[inline]
    pub fn losses(&self) -> &[i32] {
        &self.balances[..self.open.len()]
    }

    pub fn has_table(&self) -> bool {
        !self.table.is_empty()
    }

    /// For each site, how much of `account` it covers. There must be a table.
    #[inline]
    pub fn covered_of(&self, account: usize) -> &[i32] {
        &self.table[account * self.slot_of.len()..][..self.slot_of.len()]
    }

    /// Shows `visit` the account and the weight of each of the site's customers that has an account.
    #[inline]
    pub fn visit_accounts(
        &self,
        site: Site,
        budget: &mut Budget<'_>,
        mut visit: impl FnMut(usize, i32),
    ) {
        let customers = self.customers_of.get(site.index());
        for &customer in customers {
            let covering = self.coverings[customer as usize];
            if let Some(account) = self.account(covering) {
                visit(account, covering.weight);
            }
        }
        budget.spend(customers.len());
    }

    pub fn weights(&self) -> impl Iterator<Item = u32> {
        self.coverings.iter().map(|covering| covering.weight as u32)
    }

    /// They are booked by the next [`Self::load`].
    pub fn set_weights(&mut self, weights: impl Iterator<Item = u32>) {
        for (covering, weight) in self.coverings.iter_mut().zip(weights) {
            covering.weight = u64::from(weight).clamp(1, MOST_WEIGHT) as i32;
        }
        self.total_weight = self.weights().map(u64::from).sum();
    }

    /// Fills the slots. The customers follow at the next [`Self::load`].
    pub fn set_open(&mut self, sites: &[Site]) {
        self.open.drain(..).for_each(|site| self.slot_of[site.index()] = CLOSED);
        self.open.extend(sites.iter().take(self.balances.len() - 1));
        (0..).zip(&self.open).for_each(|(slot, site)| self.slot_of[site.index()] = slot);
    }

    /// Counts and books every customer afresh.
    pub fn load(&mut self, budget: &mut Budget<'_>) {
        while self.total_weight > MOST_WEIGHT {
            self.coverings.iter_mut().for_each(|covering| covering.weight -= covering.weight / 2);
            self.total_weight = self.weights().map(u64::from).sum();
        }
        self.coverings.iter_mut().for_each(|covering| (covering.count, covering.slots) = (0, 0));
        for (slot, site) in (0..).zip(&self.open) {
            for &customer in self.customers_of.get(site.index()) {
                let covering = &mut self.coverings[customer as usize];
                (covering.count, covering.slots) = (covering.count + 1, covering.slots ^ slot);
            }
            budget.spend(self.customers_of.get(site.index()).len());
        }
        self.balances.fill(0);
        self.table.fill(0);
        self.uncovered.clear();
        budget.spend(self.table.len() / 4 + REBOOK_WORK * self.coverings.len());
        for customer in Customer::all(self.coverings.len()) {
            self.enter(customer, budget);
            budget.tick();
        }
    }

    /// Drops the pairs beyond `limit`. After a stop it may be called again.
    pub fn lower(&mut self, limit: Distance, budget: &mut Budget<'_>) -> Result<(), Stop> {
        if limit >= self.limit {
            return Ok(());
        }
        let instance = self.task.instance;
        let distance = |customer, site| instance.distance(Customer(customer), Site(site));
        if let Some(keys) = &mut self.sort_keys {
            self.sites_of.sort(distance, keys, budget)?;
            self.customers_of.sort(|site, customer| distance(customer, site), keys, budget)?;
        }
        (self.sort_keys, self.limit) = (None, limit);
        for customer in Customer::all(self.coverings.len()) {
            let is_beyond = |site| distance(customer.0, site) > limit;
            while let Some(site) = self.sites_of.pop_if(customer.index(), is_beyond) {
                self.forget(customer, Site(site), budget);
            }
            budget.tick();
        }
        for site in Site::all(self.slot_of.len()) {
            let is_beyond = |customer| distance(customer, site.0) > limit;
            while self.customers_of.pop_if(site.index(), is_beyond).is_some() {}
        }
        budget.spend(REBOOK_WORK * (self.coverings.len() + self.slot_of.len()));
        Ok(())
    }

    /// Follows the removal of `site` from the customer's list.
    fn forget(&mut self, customer: Customer, site: Site, budget: &mut Budget<'_>) {
        let covering = self.coverings[customer.index()];
        if let Some(account) = self.account(covering).filter(|_| self.has_table()) {
            self.table[account * self.slot_of.len() + site.index()] -= covering.weight;
        }
        if self.slot_of[site.index()] != CLOSED {
            self.recount(customer, self.slot_of[site.index()], -1, budget);
        }
        budget.spend(REBOOK_WORK);
    }

    /// Puts `opening` into `slot`, and returns the site that was there.
    pub fn swap(&mut self, opening: Site, slot: usize, budget: &mut Budget<'_>) -> Site {
        let closing = core::mem::replace(&mut self.open[slot], opening);
        (self.slot_of[closing.index()], self.slot_of[opening.index()]) = (CLOSED, slot as u32);
        let [gained, lost] =
            [opening, closing].map(|site| self.customers_of.get(site.index()).len());
        for &customer in self.customers_of.get(closing.index()) {
            self.is_losing[customer as usize] = true;
        }
        for place in 0..gained {
            let customer = Customer(self.customers_of.get(opening.index())[place]);
            if !core::mem::take(&mut self.is_losing[customer.index()]) {
                self.recount(customer, slot as u32, 1, budget);
            }
        }
        for place in 0..lost {
            let customer = Customer(self.customers_of.get(closing.index())[place]);
            if core::mem::take(&mut self.is_losing[customer.index()]) {
                self.recount(customer, slot as u32, -1, budget);
            }
        }
        budget.spend(gained + lost);
        closing
    }

    /// Adds 1 to the weight of every uncovered customer.
    pub fn raise_weights(&mut self, budget: &mut Budget<'_>) {
        for place in 0..self.uncovered.len() {
            let customer = self.uncovered[place];
            self.coverings[customer.index()].weight += 1;
            self.book(customer, 1, budget);
        }
        budget.spend(2 * self.uncovered.len());
        self.total_weight += self.uncovered.len() as u64;
        if self.total_weight > MOST_WEIGHT {
            self.load(budget);
        }
    }

    #[inline]
    fn account(&self, covering: Covering) -> Option<usize> {
        match covering.count {
            0 => Some(self.uncovered_account()),
            1 => Some(covering.slots as usize),
            _ => None,
        }
    }

    /// The site in `slot` starts to cover the customer, or stops.
    #[inline]
    fn recount(&mut self, customer: Customer, slot: u32, change: i32, budget: &mut Budget<'_>) {
        let Covering { weight, count, slots, place } = self.coverings[customer.index()];
        self.book(customer, -weight, budget);
        if count == 0 {
            self.uncovered.swap_remove(place as usize);
            if let Some(moved) = self.uncovered.get(place as usize) {
                self.coverings[moved.index()].place = place;
            }
        }
        let covering = &mut self.coverings[customer.index()];
        (covering.count, covering.slots) = (count.wrapping_add_signed(change), slots ^ slot);
        self.enter(customer, budget);
        budget.spend(REBOOK_WORK);
    }

    /// Books a customer that is in no account and not in `uncovered`.
    #[inline]
    fn enter(&mut self, customer: Customer, budget: &mut Budget<'_>) {
        let covering = &mut self.coverings[customer.index()];
        if covering.count == 0 {
            covering.place = self.uncovered.len() as u32;
            self.uncovered.push(customer);
        }
        let weight = covering.weight;
        self.book(customer, weight, budget);
    }

    #[inline]
    fn book(&mut self, customer: Customer, weight: i32, budget: &mut Budget<'_>) {
        let Some(account) = self.account(self.coverings[customer.index()]) else { return };
        self.balances[account] += weight;
        if self.has_table() {
            let row = &mut self.table[account * self.slot_of.len()..][..self.slot_of.len()];
            let sites = self.sites_of.get(customer.index());
            sites.iter().for_each(|&site| row[site as usize] += weight);
            budget.spend(sites.len() / 3);
        }
    }
}
