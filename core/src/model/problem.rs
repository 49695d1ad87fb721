//! The question: how many sites to open, and under which side conditions.

use alloc::vec::Vec;

use super::{Customer, Error, Instance, Share, Site, Unsupported, check_size, sorted};

/// The largest α. It keeps every sum of distances within 64 bits.
pub const MAX_ALPHA: usize = 10_000;

/// Open `p` sites so that the worst customer's summed distance to its `alpha` nearest is least.
///
/// The lists are sets: order and repeats do not matter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Problem {
    /// How many sites to open.
    pub p: usize,
    /// How many open sites serve each customer.
    pub alpha: usize,
    /// Sites that must be open.
    pub keep: Vec<Site>,
    /// Sites that must not be open.
    pub exclude: Vec<Site>,
    /// A cap on how many of some given sites may close.
    pub move_limit: Option<MoveLimit>,
    /// Customers that the radius and the mean leave out.
    pub ignore: Vec<Customer>,
    /// Whether to serve those who can be served. A customer that reaches k < α usable sites then
    /// needs those k and counts their sum, and with k = 0 it is left out. If no p sites meet these
    /// needs, as few more are left out as a search finds, and the result is not optimal.
    pub best_effort: bool,
    /// Each customer's weight, in the share and in the mean α-distance, which breaks ties. If empty,
    /// all weigh 1.
    pub demand: Vec<u32>,
    /// The share of the demand that the radius must hold for, not counting ignored customers. A
    /// customer with no route is beyond every radius. Less than [all](Share::ALL) needs the `std`
    /// feature, the default objective and a method of our own.
    pub serve: Share,
}

/// Of `sites`, at most `max_moves` may be closed. An excluded site counts as closed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct MoveLimit {
    /// The sites that are open today.
    pub sites: Vec<Site>,
    /// How many of them may close.
    pub max_moves: usize,
}

/// Every field of a [`Problem`], for the `alphacenter` crate to destructure in full, so that a new
/// field cannot be ignored there by accident. Not part of the API: it grows with `Problem`.
#[doc(hidden)]
pub struct ProblemParts<'a> {
    pub p: usize,
    pub alpha: usize,
    pub keep: &'a [Site],
    pub exclude: &'a [Site],
    pub move_limit: Option<&'a MoveLimit>,
    pub ignore: &'a [Customer],
    pub best_effort: bool,
    pub demand: &'a [u32],
    pub serve: Share,
}

impl Problem {
    #[doc(hidden)]
    pub fn parts(&self) -> ProblemParts<'_> {
        let Self {
            p,
            alpha,
            ref keep,
            ref exclude,
            ref move_limit,
            ref ignore,
            best_effort,
            ref demand,
            serve,
        } = *self;
        ProblemParts {
            p,
            alpha,
            keep,
            exclude,
            move_limit: move_limit.as_ref(),
            ignore,
            best_effort,
            demand,
            serve,
        }
    }

    /// The problem without side conditions.
    pub fn new(p: usize, alpha: usize) -> Self {
        Self {
            p,
            alpha,
            keep: Vec::new(),
            exclude: Vec::new(),
            move_limit: None,
            ignore: Vec::new(),
            best_effort: false,
            demand: Vec::new(),
            serve: Share::ALL,
        }
    }

    /// Whether some customers may need fewer than α sites.
    pub(crate) fn may_leave_out(&self) -> bool {
        self.best_effort || !self.ignore.is_empty()
    }

    /// Whether the radius is for only a share of the demand. Without `std` such a problem is
    /// refused, so that a firmware links nothing for it.
    #[inline]
    pub(crate) fn has_share(&self) -> bool {
        cfg!(feature = "std") && self.serve != Share::ALL
    }

    #[inline]
    pub(crate) fn demand_of(&self, customer: Customer) -> u32 {
        self.demand.get(customer.index()).copied().unwrap_or(1)
    }

    /// Checks that the problem makes sense for `instance`. [`solve`](crate::solve) does so too.
    ///
    /// # Errors
    /// Unless 1 ≤ α ≤ p ≤ usable sites, every site and customer exists, no site is both kept and
    /// excluded, at most p are kept, and any demand has a value for each customer.
    pub fn validate(&self, instance: &dyn Instance) -> Result<(), Error> {
        let ProblemParts { p, alpha, keep, exclude, move_limit, .. } = self.parts();
        self.validate_customers(instance)?;
        check_alpha(alpha, p)?;
        let current = move_limit.map_or(&[][..], |limit| &limit.sites);
        check_sites(instance, keep.iter().chain(exclude).chain(current))?;
        let (keep, exclude) = (distinct(keep), distinct(exclude));
        if let Some(&site) = keep.iter().find(|site| exclude.binary_search(site).is_ok()) {
            return Err(Error::KeptAndExcluded(site));
        }
        let (kept, usable) = (keep.len(), instance.sites() - exclude.len());
        if p > usable {
            return Err(Error::TooFewSites { p, usable });
        }
        if kept > p {
            return Err(Error::TooManyKept { p, kept });
        }
        Ok(())
    }

    /// [`Self::validate`], for work that cannot leave out customers.
    pub(crate) fn validate_plain(&self, instance: &dyn Instance) -> Result<(), Error> {
        if self.may_leave_out() {
            Err(Unsupported::LeftOut.into())
        } else if self.has_share() {
            Err(Unsupported::Share.into())
        } else {
            self.validate(instance)
        }
    }

    /// The part of [`Self::validate`] that scoring a plan needs.
    pub(crate) fn validate_customers(&self, instance: &dyn Instance) -> Result<(), Error> {
        check_size(instance.customers(), instance.sites())?;
        check_alpha(self.alpha, usize::MAX)?;
        if self.serve != Share::ALL && !self.has_share() {
            return Err(Unsupported::Share.into());
        }
        if !self.demand.is_empty() && self.demand.len() != instance.customers() {
            return Err(Error::WrongDemandSize);
        }
        let unknown = self.ignore.iter().find(|customer| customer.index() >= instance.customers());
        unknown.map_or(Ok(()), |&customer| Err(Error::UnknownCustomer(customer)))
    }
}

pub(crate) fn check_alpha(alpha: usize, p: usize) -> Result<(), Error> {
    if alpha == 0 || alpha > MAX_ALPHA {
        Err(Error::AlphaOutOfRange)
    } else if alpha > p {
        Err(Error::AlphaExceedsP { alpha, p })
    } else {
        Ok(())
    }
}

pub(crate) fn check_sites<'a>(
    instance: &dyn Instance,
    sites: impl IntoIterator<Item = &'a Site>,
) -> Result<(), Error> {
    match sites.into_iter().find(|site| site.index() >= instance.sites()) {
        Some(&site) => Err(Error::UnknownSite(site)),
        None => Ok(()),
    }
}

/// `sites` in ascending order, each once.
pub(crate) fn distinct(sites: &[Site]) -> Vec<Site> {
    let mut sites = sorted(sites.to_vec());
    sites.dedup();
    sites
}
