//! Why a question was refused. Reaching a limit is not an error; see [`Stop`](crate::Stop).

use super::{Customer, MAX_ALPHA, MAX_NODES, Site};

/// An instance or a problem that makes no sense.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// There are no customers, or no sites.
    #[error("an instance needs at least one customer and one site")]
    EmptyInstance,
    /// There are more than [`MAX_NODES`] customers or sites, or more than the storage holds.
    #[error("the instance exceeds its storage, or {MAX_NODES} customers or sites")]
    InstanceTooLarge,
    /// A table does not have one entry for each customer and site.
    #[error("the table does not have one entry for each customer and site")]
    WrongTableSize,
    /// A distance does not fit the matrix's cells or, once scaled, a [`Distance`](crate::Distance).
    #[error("a distance is too large to store")]
    DistanceTooLarge,
    /// A coordinate or the scale is not finite, or is out of range.
    #[error("a coordinate or the scale is out of range")]
    BadCoordinate,
    /// The lists given to [`Sorted`](crate::Sorted) belong to other distances.
    #[error("the site lists are not sorted by these distances")]
    NotSorted,
    /// α is 0 or above [`MAX_ALPHA`].
    #[error("alpha must be between 1 and {MAX_ALPHA}")]
    AlphaOutOfRange,
    /// A customer needs more sites than a plan opens.
    #[error("alpha is {alpha}, but a plan has only {p} sites")]
    AlphaExceedsP {
        /// Sites that serve each customer.
        alpha: usize,
        /// Sites in a plan.
        p: usize,
    },
    /// p exceeds the sites that are not excluded.
    #[error("p is {p}, but only {usable} sites can be opened")]
    TooFewSites {
        /// Sites in a plan.
        p: usize,
        /// Sites that are not excluded.
        usable: usize,
    },
    /// More sites must stay open than a plan has.
    #[error("{kept} sites must stay open, but p is {p}")]
    TooManyKept {
        /// Sites in a plan.
        p: usize,
        /// Sites that must be open.
        kept: usize,
    },
    /// The instance has no such site.
    #[error("the instance has no site at index {}", .0.0)]
    UnknownSite(Site),
    /// The instance has no such customer.
    #[error("the instance has no customer at index {}", .0.0)]
    UnknownCustomer(Customer),
    /// A list names a site twice.
    #[error("the site at index {} is listed twice", .0.0)]
    RepeatedSite(Site),
    /// A site must be both open and closed.
    #[error("the site at index {} is both kept and excluded", .0.0)]
    KeptAndExcluded(Site),
    /// [`Problem::demand`](crate::Problem::demand) is neither empty nor one value a customer.
    #[error("the demand does not have one value for each customer")]
    WrongDemandSize,
    /// A [related objective](crate::related) was asked of customers that are not the sites.
    #[error("this objective needs the customers and the sites to be the same places")]
    NotSquare,
    /// A [`Solver`](crate::Solver) was given choices that do not go together.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
}

/// A combination that a [`Solver`](crate::Solver) cannot do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message is its documentation")]
pub enum Unsupported {
    #[error("only the assignment method has a setting")]
    Setting,
    #[error("the related objectives work only with the default method")]
    Method,
    #[error("neither the assignment method nor a related objective gives a certificate")]
    Certificate,
    #[error("a related objective, a model or a bound alone cannot leave out customers")]
    LeftOut,
    #[error("a related objective cannot seek the fewest sites")]
    FewestSites,
    #[error(
        "the paper's models and method, a related objective and a device cannot serve only a share"
    )]
    Share,
}
