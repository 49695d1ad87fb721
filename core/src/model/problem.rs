//! The question: how many sites to open, and under which side conditions.

use alloc::vec::Vec;

use super::{Error, Instance, Site, check_size, sorted};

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
}

impl Problem {
    #[doc(hidden)]
    pub fn parts(&self) -> ProblemParts<'_> {
        let Self { p, alpha, ref keep, ref exclude, ref move_limit } = *self;
        ProblemParts { p, alpha, keep, exclude, move_limit: move_limit.as_ref() }
    }

    /// The problem without side conditions.
    pub fn new(p: usize, alpha: usize) -> Self {
        Self { p, alpha, keep: Vec::new(), exclude: Vec::new(), move_limit: None }
    }

    /// Checks that the problem makes sense for `instance`. [`solve`](crate::solve) does so too.
    ///
    /// # Errors
    /// Unless 1 ≤ α ≤ p ≤ usable sites, every site exists, none is both kept and excluded, and
    /// at most p are kept.
    pub fn validate(&self, instance: &dyn Instance) -> Result<(), Error> {
        let ProblemParts { p, alpha, keep, exclude, move_limit } = self.parts();
        check_size(instance.customers(), instance.sites())?;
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
