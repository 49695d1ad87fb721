//! The answer: which sites are open.

use alloc::vec::Vec;

use super::{Error, Site, sort_by_key};

/// A set of open sites.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Plan {
    sites: Vec<Site>,
}

impl Plan {
    /// The plan that opens `sites`, given in any order.
    ///
    /// # Errors
    /// If a site is listed twice.
    pub fn new(sites: impl IntoIterator<Item = Site>) -> Result<Self, Error> {
        let plan = Self::from_distinct(sites.into_iter().collect());
        match plan.sites.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(Error::RepeatedSite(pair[0])),
            None => Ok(plan),
        }
    }

    pub(crate) fn from_distinct(sites: Vec<Site>) -> Self {
        Self { sites: sorted(sites) }
    }

    pub(crate) fn into_sites(self) -> Vec<Site> {
        self.sites
    }

    /// The open sites, in ascending order.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// Whether `site` is open.
    pub fn contains(&self, site: Site) -> bool {
        self.sites.binary_search(&site).is_ok()
    }
}

pub(crate) fn sorted(mut sites: Vec<Site>) -> Vec<Site> {
    if !sites.is_sorted() {
        sort_by_key(&mut sites, |&site| site);
    }
    sites
}
