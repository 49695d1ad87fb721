//! A plan under change: which customers it serves within a target, and what closing a site costs.
//!
//! A customer's state after any one closing follows from its two nearest distances, the open sites
//! at those distances, and their two nearest backups. So each customer names the sites whose
//! closing would change its state, at most two, and adds its weight to their loss. One opening
//! then prices all p swaps. This extends Whitaker's fast interchange to backups and ties.

use alloc::vec;
use alloc::vec::Vec;

use super::neighbours::Neighbours;
use crate::context::{Budget, Lease, Task, bytes};
use crate::model::{Customer, FAR, Radius, Site, Stop};

/// The work of updating one customer's list, and of finding its state.
const LIST_WORK: usize = 24;
const STATE_WORK: usize = 64;

/// No site. No instance is large enough to have it.
const NO_SITE: Site = Site(u32::MAX);

#[derive(Clone, Copy)]
struct State {
    is_served: bool,
    /// Closing one of these would reverse `is_served`.
    pivotal: [Site; 2],
}

const UNSERVED: State = State { is_served: false, pivotal: [NO_SITE; 2] };

/// The two nearest backups of an open site.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Backups {
    nearest: Site,
    lengths: [u64; 2],
}

const NO_BACKUPS: Backups = Backups { nearest: NO_SITE, lengths: [FAR; 2] };

pub(super) struct Service<'a> {
    neighbours: &'a Neighbours<'a>,
    target: Radius,
    open: Vec<Site>,
    is_open: Vec<bool>,
    /// Each customer's open sites within the target, nearest first.
    near: Vec<Vec<(Site, u64)>>,
    backups: Vec<Backups>,
    states: Vec<State>,
    weights: Vec<i64>,
    /// The weight of the customers that are not served.
    penalty: i64,
    /// How much closing each site would add to the penalty.
    losses: Vec<i64>,
    /// The customers whose state the last change may have altered, each with its state before.
    touched: Vec<(Customer, State)>,
    is_touched: Vec<bool>,
    _lease: Lease<'a>,
}

impl<'a> Service<'a> {
    /// No site is open, and every weight is 1.
    pub fn new(task: &Task<'a>, neighbours: &'a Neighbours<'a>) -> Result<Self, Stop> {
        let places = task.sites();
        let rooms = Customer::all(places).map(|place| neighbours.count(place).min(task.p + 1));
        let entries = bytes::<[u64; 2]>(rooms.clone().sum());
        let _lease = task.memory.lease(entries + bytes::<[u64; 13]>(places))?;
        Ok(Self {
            neighbours,
            target: Radius(0),
            open: Vec::with_capacity(task.p + 1),
            is_open: vec![false; places],
            near: rooms.map(Vec::with_capacity).collect(),
            backups: vec![NO_BACKUPS; places],
            states: vec![UNSERVED; places],
            weights: vec![1; places],
            penalty: places as i64,
            losses: vec![0; places],
            touched: Vec::with_capacity(places),
            is_touched: vec![false; places],
            _lease,
        })
    }

    /// Starts again with `sites` open. The weights stay.
    pub fn load(&mut self, sites: &[Site], target: Radius, budget: &mut Budget<'_>) {
        self.target = target;
        self.open.clear();
        self.is_open.fill(false);
        self.near.iter_mut().for_each(Vec::clear);
        Customer::all(self.near.len()).for_each(|customer| self.set_state(customer, UNSERVED));
        for &site in sites {
            self.open_site(site, budget);
            budget.tick();
        }
    }

    pub fn target(&self) -> Radius {
        self.target
    }

    pub fn open(&self) -> &[Site] {
        &self.open
    }

    pub fn is_open(&self, site: Site) -> bool {
        self.is_open[site.index()]
    }

    pub fn unserved(&self) -> impl Iterator<Item = Customer> {
        Customer::all(self.states.len()).filter(|place| !self.states[place.index()].is_served)
    }

    /// The customer's nearest open sites, if they are within the target.
    pub fn firsts(&self, customer: Customer) -> &[(Site, u64)] {
        nearest_tie(&self.near[customer.index()])
    }

    /// The weight of the customers that would not be served if `site` closed.
    pub fn penalty_without(&self, site: Site) -> i64 {
        self.penalty + self.losses[site.index()]
    }

    pub fn raise_weight(&mut self, customer: Customer) {
        self.weights[customer.index()] += 1;
        self.count(self.states[customer.index()], 1);
    }

    pub fn open_site(&mut self, site: Site, budget: &mut Budget<'_>) {
        self.open.push(site);
        self.is_open[site.index()] = true;
        self.touched.clear();
        for (customer, length) in self.neighbours.customers(site, self.target.0) {
            let near = &mut self.near[customer.index()];
            let place = near.iter().position(|&(_, other)| other > length).unwrap_or(near.len());
            near.insert(place, (site, length));
            self.touch(customer, length);
            self.update_backups(Site(customer.0), length, budget);
            budget.spend(LIST_WORK);
        }
        self.backups[site.index()] = self.find_backups(site);
        self.update_states(budget);
    }

    pub fn close_site(&mut self, site: Site, budget: &mut Budget<'_>) {
        self.open.retain(|&open| open != site);
        self.is_open[site.index()] = false;
        self.touched.clear();
        for (customer, length) in self.neighbours.customers(site, self.target.0) {
            self.touch(customer, length);
            self.near[customer.index()].retain(|&(open, _)| open != site);
            self.update_backups(Site(customer.0), length, budget);
            budget.spend(LIST_WORK);
        }
        self.update_states(budget);
    }

    /// Shows `judge` the plan with `site` open as well.
    pub fn try_site<T>(
        &mut self,
        site: Site,
        budget: &mut Budget<'_>,
        judge: impl FnOnce(&Self) -> T,
    ) -> T {
        self.open_site(site, budget);
        let verdict = judge(self);
        self.open.pop();
        self.is_open[site.index()] = false;
        for (customer, _) in self.neighbours.customers(site, self.target.0) {
            self.near[customer.index()].retain(|&(open, _)| open != site);
            if self.is_open[customer.index()] {
                self.backups[customer.index()] = self.find_backups(Site(customer.0));
            }
            budget.spend(LIST_WORK);
        }
        while let Some((customer, state)) = self.touched.pop() {
            self.set_state(customer, state);
        }
        verdict
    }

    /// Notes a change at a site `length` from `customer`, unless two open sites are nearer.
    #[inline]
    fn touch(&mut self, customer: Customer, length: u64) {
        let index = customer.index();
        let matters = self.near[index].get(1).is_none_or(|&(_, second)| length <= second);
        if matters && !self.is_touched[index] {
            self.is_touched[index] = true;
            self.touched.push((customer, self.states[index]));
        }
    }

    /// Follows the opening or closing of a site that is `onward` from `first`.
    #[inline]
    fn update_backups(&mut self, first: Site, onward: u64, budget: &mut Budget<'_>) {
        if !self.is_open(first) {
            return;
        }
        let backups = self.find_backups(first);
        if core::mem::replace(&mut self.backups[first.index()], backups) != backups {
            for (customer, length) in self.neighbours.customers(first, self.target.0 - onward) {
                self.touch(customer, length);
                budget.spend(4);
            }
        }
    }

    fn find_backups(&self, first: Site) -> Backups {
        let mut others = self.near[first.index()].iter().filter(|&&(site, _)| site != first);
        let Some(&(nearest, length)) = others.next() else { return NO_BACKUPS };
        Backups { nearest, lengths: [length, others.next().map_or(FAR, |&(_, length)| length)] }
    }

    fn update_states(&mut self, budget: &mut Budget<'_>) {
        for index in 0..self.touched.len() {
            let (customer, _) = self.touched[index];
            self.is_touched[customer.index()] = false;
            self.set_state(customer, self.find_state(customer));
        }
        budget.spend(STATE_WORK * self.touched.len());
    }

    fn find_state(&self, customer: Customer) -> State {
        let near = &self.near[customer.index()];
        let firsts = nearest_tie(near);
        // A closing harms the customer only if it cuts the route through each of its first sites.
        let routes = firsts.iter().filter_map(|&(first, length)| self.needs(first, length));
        let shared = routes.reduce(|shared, needs| {
            shared.map(|site| if needs.contains(&site) { site } else { NO_SITE })
        });
        let mut state = shared.map_or(UNSERVED, |pivotal| State { is_served: true, pivotal });
        if let [(only, _)] = *firsts {
            let stays_served = nearest_tie(&near[1..]).iter().any(|&(next, length)| {
                self.needs(next, length).is_some_and(|[_, backup]| backup != only)
            });
            state.pivotal[0] = if stays_served == state.is_served { NO_SITE } else { only };
        }
        state
    }

    /// If a route through `first`, which is `length` away, is within the target: that site, and its
    /// backup unless another would do.
    #[inline]
    fn needs(&self, first: Site, length: u64) -> Option<[Site; 2]> {
        let Backups { nearest, lengths } = self.backups[first.index()];
        let [has_one, has_two] = lengths.map(|onward| length + onward <= self.target.0);
        has_one.then_some([first, if has_two { NO_SITE } else { nearest }])
    }

    #[inline]
    fn set_state(&mut self, customer: Customer, state: State) {
        let before = core::mem::replace(&mut self.states[customer.index()], state);
        let weight = self.weights[customer.index()];
        self.count(before, -weight);
        self.count(state, weight);
    }

    #[inline]
    fn count(&mut self, state: State, weight: i64) {
        self.penalty += if state.is_served { 0 } else { weight };
        for site in state.pivotal {
            if let Some(loss) = self.losses.get_mut(site.index()) {
                *loss += if state.is_served { weight } else { -weight };
            }
        }
    }
}

/// The first of `near`, with all that are as near.
#[inline]
fn nearest_tie(near: &[(Site, u64)]) -> &[(Site, u64)] {
    &near[..near.iter().take_while(|&&(_, length)| length == near[0].1).count()]
}
