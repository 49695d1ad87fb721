//! Telling a network from a table of pairs by the values, once the rows have been read as pairs.

use alphacenter_core::{Customer, Site};

use crate::input::{Ids, Input};

/// How many customers, and how many neighbours of each, the test for a cut-off looks at.
const PROBES: (usize, usize) = (200, 8);

/// Whether a table that was read as pairs is a sparse graph over one set of places.
pub fn is_network(input: &Input) -> bool {
    let Some(table) = Overlap::new(input) else { return false };
    let (customers, sites) = (input.customers.len(), input.sites.len());
    let shared = table.customer_of.iter().flatten().count();
    4 * shared >= customers + sites - shared
        && !table.has_own_trips(shared)
        && table.is_sparse()
        && !table.is_cut_off()
}

/// A table of pairs, some of whose sites are customers too.
struct Overlap<'a> {
    input: &'a Input,
    /// For each site, the customer with its ID.
    customer_of: Vec<Option<usize>>,
    site_of: Vec<Option<usize>>,
}

impl<'a> Overlap<'a> {
    fn new(input: &'a Input) -> Option<Self> {
        let (Ids::Named(customers), Ids::Named(sites)) = (&input.customers, &input.sites) else {
            return None;
        };
        let customer_of = sites.iter().map(|id| customers.get_index_of(id)).collect();
        let site_of = customers.iter().map(|id| sites.get_index_of(id)).collect();
        Some(Self { input, customer_of, site_of })
    }

    fn length(&self, customer: usize, site: usize) -> Option<f64> {
        let length = self.input.unrounded(Customer(customer as u32), Site(site as u32));
        length.is_finite().then_some(length)
    }

    /// The sites other than the customer's own place.
    fn others(&self, customer: usize) -> impl Iterator<Item = usize> {
        (0..self.customer_of.len()).filter(move |&site| self.site_of[customer] != Some(site))
    }

    /// The other sites that a customer has a route to, with its length.
    fn routes(&self, customer: usize) -> impl Iterator<Item = (usize, f64)> {
        self.others(customer).filter_map(move |site| Some((site, self.length(customer, site)?)))
    }

    /// Whether many places are some way from themselves. Customers and sites are then different
    /// places that share their numbers.
    fn has_own_trips(&self, shared: usize) -> bool {
        let own = |(site, customer): (usize, &Option<usize>)| self.length((*customer)?, site);
        let lengths = self.customer_of.iter().enumerate().filter_map(own);
        4 * lengths.filter(|&length| length > 0.0).count() > shared
    }

    /// Whether a quarter of the pairs are linked in neither direction.
    fn is_sparse(&self) -> bool {
        let (mut pairs, mut unlinked) = (0_usize, 0);
        for customer in 0..self.site_of.len() {
            for site in self.others(customer) {
                let back = || self.length(self.customer_of[site]?, self.site_of[customer]?);
                pairs += 1;
                unlinked += usize::from(self.length(customer, site).or_else(back).is_none());
            }
        }
        unlinked > 0 && 4 * unlinked >= pairs
    }

    /// Whether the table has all trips up to some length, or each customer's nearest. Then it has
    /// every trip of two steps that is shorter than the customer's longest, which a network lacks.
    fn is_cut_off(&self) -> bool {
        let customers = self.site_of.len();
        let (mut probed, mut trips, mut listed) = (0, 0_usize, 0);
        for customer in (0..customers).step_by(customers.div_ceil(PROBES.0)) {
            let mut routes: Vec<_> = self.routes(customer).collect();
            routes.sort_by(|a, b| a.1.total_cmp(&b.1));
            let longest = routes.last().map_or(0.0, |route| route.1);
            let stops =
                routes.iter().filter_map(|&(site, first)| Some((self.customer_of[site]?, first)));
            for (stop, first) in stops.take(PROBES.1) {
                for (site, second) in self.routes(stop) {
                    if first + second <= longest && self.site_of[customer] != Some(site) {
                        trips += 1;
                        listed += usize::from(self.length(customer, site).is_some());
                    }
                }
            }
            probed += 1;
        }
        2 * trips >= probed && 10 * listed >= 9 * trips
    }
}
