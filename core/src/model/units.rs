//! Sites, customers and lengths, each with a type of its own so that they cannot be swapped.

/// A candidate site, by its position in the instance, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Site(pub u32);

/// A customer, by its position in the instance, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Customer(pub u32);

/// The length of one route, in whole units of the caller's choosing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Distance(pub u32);

/// A sum of α distances: one customer's α-distance, or the largest of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Radius(pub u64);

impl Site {
    /// The position, for indexing.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The first `count` sites.
    pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (0..count as u32).map(Self)
    }
}

impl Customer {
    /// The position, for indexing.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The first `count` customers.
    pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (0..count as u32).map(Self)
    }
}

/// What a missing route adds to a sum. It exceeds any α real distances, and
/// [`MAX_ALPHA`](crate::MAX_ALPHA) + 1 of them still fit in an `i64`.
pub(crate) const FAR: u64 = 1 << 47;

impl Distance {
    /// The customer cannot reach the site. It sorts after every real distance.
    pub const NO_ROUTE: Self = Self(u32::MAX);

    /// The longest real distance.
    pub const MAX: Self = Self(u32::MAX - 1);

    /// Whether this is a real distance.
    #[inline]
    pub const fn is_route(self) -> bool {
        self.0 != u32::MAX
    }

    /// The distance as a term of a sum.
    #[inline]
    pub(crate) const fn wide(self) -> u64 {
        if self.is_route() { self.0 as u64 } else { FAR }
    }

    /// The longest real distance that is at most `length`.
    #[inline]
    pub(crate) fn at_most(length: u64) -> Self {
        Self(length.min(Self::MAX.0.into()) as u32)
    }
}

impl Radius {
    /// A sum of [`Distance::wide`] terms, unless one of them was a missing route.
    pub(crate) fn from_wide(sum: u64) -> Option<Self> {
        (sum < FAR).then_some(Self(sum))
    }

    /// The largest radius that any plan can have.
    pub(crate) fn largest(alpha: usize) -> Self {
        Self(alpha as u64 * Distance::MAX.wide())
    }
}
