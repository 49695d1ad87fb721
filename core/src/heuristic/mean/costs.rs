//! The cost of a plan, and what each swap would change.
//!
//! What closing each site would cost is kept. A candidate changes that only for the customers to
//! which it is nearer than their spare site, so one pass prices all its swaps. The idea is from
//! Resende and Werneck's swap search for the p-median problem.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Add, AddAssign, Sub};

use super::Standard;
use crate::context::{Budget, Lease, Random, bytes};
use crate::heuristic::Layout;
use crate::model::{Allowance, Customer, Distance, Plan, Site, Stop, wide_sum};

/// The work of one [`Cost`], which is several 128-bit operations.
const COST_WORK: usize = 8;

/// Compared in the order of the fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    /// The customers beyond the radius, each counted by its penalty or, for a share, by its weight.
    pub beyond: i64,
    /// Demand times α-distance, over all customers.
    pub sum: i128,
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { beyond: self.beyond + other.beyond, sum: self.sum + other.sum }
    }
}

impl Sub for Cost {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { beyond: self.beyond - other.beyond, sum: self.sum - other.sum }
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Standard<'_> {
    /// Without `std` there is none, which saves a firmware the code.
    #[inline]
    pub(super) fn allowance(&self) -> Option<&Allowance> {
        self.allowance.filter(|_| cfg!(feature = "std"))
    }

    /// The cost of a whole plan, less what is allowed beyond the radius.
    #[inline]
    pub(super) fn excess(&self, cost: Cost) -> Cost {
        let less = |allowance: &Allowance| (cost.beyond - allowance.most as i64).max(0);
        Cost { beyond: self.allowance().map_or(cost.beyond, less), ..cost }
    }

    /// What `customer` adds to the cost if its α-distance is the wide sum `total`.
    #[inline]
    pub(super) fn cost(&self, customer: Customer, total: u64, penalty: u8) -> Cost {
        let count = || self.allowance().map_or(penalty.into(), |it| it.weight(customer) as i64);
        Cost {
            beyond: if total > self.radius.0 { count() } else { 0 },
            sum: i128::from(total) * i128::from(self.problem.demand_of(customer)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Swap {
    pub opening: Site,
    pub closing: Site,
    pub change: Cost,
}

pub(super) struct Costs<'a> {
    pub layout: Layout<'a>,
    standard: Standard<'a>,
    total: Cost,
    /// By customer: what it counts for while it is beyond the radius.
    penalties: Vec<u8>,
    /// By customer: how far the site is that would take over from one of its own.
    spares: Vec<Distance>,
    /// By site: its place among the open ones.
    places: Vec<u32>,
    /// By place: what closing the site adds, alone and with the last candidate.
    losses: Vec<Cost>,
    losses_with: Vec<Cost>,
    _lease: Lease<'a>,
}

impl<'a> Costs<'a> {
    pub fn new(
        layout: Layout<'a>,
        standard: Standard<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (customers, task) = (layout.customers(), layout.task);
        // Lists of sites come and go, and a `Cost` has 32 bytes at most.
        let by_site = bytes::<[u32; 3]>(task.sites()) + bytes::<[u8; 72]>(task.p);
        let mut costs = Self {
            _lease: task.memory.lease(bytes::<[u8; 5]>(customers) + by_site)?,
            layout,
            standard,
            total: Cost::default(),
            penalties: vec![1; customers],
            spares: vec![Distance(0); customers],
            places: vec![0; task.sites()],
            losses: vec![Cost::default(); task.p],
            losses_with: vec![Cost::default(); task.p],
        };
        costs.refresh(budget);
        Ok(costs)
    }

    pub fn total(&self) -> Cost {
        self.standard.excess(self.total)
    }

    /// Each swap for `opening` that the side conditions allow.
    pub fn swaps(
        &mut self,
        opening: Site,
        budget: &mut Budget<'_>,
    ) -> impl Iterator<Item = Swap> + use<'_, 'a> {
        self.layout.read_column(opening, budget);
        self.losses_with.copy_from_slice(&self.losses);
        let (layout, mut gain, mut priced) = (&self.layout, Cost::default(), 0);
        let offers = Customer::all(layout.customers()).zip(layout.line.iter().zip(&self.spares));
        for (customer, (offered, spare)) in offers.filter(|(_, (offered, spare))| offered < spare) {
            let serving = &layout.nearest(customer)[..self.standard.needs.of(customer)];
            let cost =
                |total| self.standard.cost(customer, total, self.penalties[customer.index()]);
            let (total, last) = (wide_sum(serving), serving[serving.len() - 1].distance.wide());
            let saved = cost(total - last + last.min(offered.wide())) - cost(total);
            gain += saved;
            for near in serving.iter().filter(|near| near.distance.is_route()) {
                let rest = total - near.distance.wide();
                self.losses_with[self.places[near.site.index()] as usize] +=
                    cost(rest + offered.wide()) - cost(rest + spare.wide()) - saved;
            }
            priced += 2 + 2 * serving.len();
        }
        budget.spend(2 * layout.customers() + COST_WORK * (priced + self.losses.len()));
        let has_move = layout.has_move_for(opening);
        let open = layout.open().iter().zip(&self.losses_with);
        let (standard, before) = (self.standard, self.total);
        let change = move |loss| standard.excess(before + gain + loss) - standard.excess(before);
        open.filter(move |&(&site, _)| layout.may_close(site, has_move))
            .map(move |(&closing, &loss)| Swap { opening, closing, change: change(loss) })
    }

    pub fn apply(&mut self, swap: Swap, budget: &mut Budget<'_>) {
        self.layout.open_site(swap.opening, budget);
        self.layout.close_site(swap.closing, budget);
        self.refresh(budget);
    }

    pub fn return_to(&mut self, plan: &Plan, budget: &mut Budget<'_>) {
        let mut extra = self.layout.open().to_vec();
        extra.retain(|&site| !plan.contains(site));
        if extra.is_empty() {
            return;
        }
        for &site in plan.sites() {
            if self.layout.may_open(site) {
                self.layout.open_site(site, budget);
                extra.pop().into_iter().for_each(|site| self.layout.close_site(site, budget));
            }
        }
        self.refresh(budget);
    }

    /// Raises the penalty of a random customer beyond the radius, and lists the sites that help it.
    pub fn press_random_customer(
        &mut self,
        random: &mut Random,
        budget: &mut Budget<'_>,
    ) -> Vec<Site> {
        let Self { layout, standard, .. } = self;
        let serving = |customer| &layout.nearest(customer)[..standard.needs.of(customer)];
        let mut beyond = Customer::all(layout.customers())
            .filter(|&customer| wide_sum(serving(customer)) > standard.radius.0);
        let Some(customer) = beyond.nth(random.below(beyond.clone().count())) else {
            return Vec::new();
        };
        let last = serving(customer).last().map(|near| near.distance);
        self.penalties[customer.index()] += 1;
        self.refresh(budget);
        let layout = &mut self.layout;
        layout.read_row(customer, budget);
        let helps = |site: &Site| Some(layout.line[site.index()]) < last && layout.may_open(*site);
        Site::all(layout.task.sites()).filter(helps).collect()
    }

    /// Counts every customer once again.
    pub fn relax(&mut self, budget: &mut Budget<'_>) {
        if self.penalties.iter().any(|&penalty| penalty > 1) {
            self.penalties.fill(1);
            self.refresh(budget);
        }
    }

    fn refresh(&mut self, budget: &mut Budget<'_>) {
        let layout = &self.layout;
        (0..).zip(layout.open()).for_each(|(place, site)| self.places[site.index()] = place);
        self.losses.fill(Cost::default());
        self.total = Cost::default();
        for customer in Customer::all(layout.customers()) {
            let (nearest, need) = (layout.nearest(customer), self.standard.needs.of(customer));
            let (total, spare) = (wide_sum(&nearest[..need]), nearest[need].distance);
            let cost =
                |total| self.standard.cost(customer, total, self.penalties[customer.index()]);
            self.total += cost(total);
            self.spares[customer.index()] = if need > 0 { spare } else { Distance(0) };
            for near in nearest[..need].iter().filter(|near| near.distance.is_route()) {
                self.losses[self.places[near.site.index()] as usize] +=
                    cost(total - near.distance.wide() + spare.wide()) - cost(total);
            }
            budget.spend(COST_WORK * (2 + layout.task.alpha));
        }
    }
}
