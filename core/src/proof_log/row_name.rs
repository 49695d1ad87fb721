//! The names of rows, by which both the LP and the certificate know them.
//!
//! `cover/row.rs` says which row each name stands for.

use crate::model::Customer;

/// These stand in the customer's place in the names of the move limit's row and of a cut.
const MOVES: u32 = u32::MAX;
const CUT: u32 = u32::MAX - 1;

/// A cut's place in the pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CutId(pub u16);

/// A row's name, from which anyone can derive it again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowName<'a> {
    Cover(CoverRow<'a>),
    /// Enough of the current sites stay open.
    Moves,
    Cut(CutId),
}

/// The covering row (i, u, K, q).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CoverRow<'a> {
    pub customer: Customer,
    pub threshold: u64,
    /// The indices of the sites in K.
    pub skipped: &'a [u32],
    pub quota: u8,
}

impl CoverRow<'_> {
    /// Its name in a certificate.
    pub fn numbers(self) -> impl Iterator<Item = u64> {
        let Self { customer, threshold, skipped, quota } = self;
        let head = [customer.0.into(), threshold, quota.into(), skipped.len() as u64];
        head.into_iter().chain(skipped.iter().map(|&site| site.into()))
    }
}

impl<'a> RowName<'a> {
    /// The words that a packed name takes.
    pub fn words(alpha: usize) -> usize {
        3 + alpha
    }

    pub fn pack(self, words: &mut [u32]) {
        words.fill(0);
        match self {
            Self::Moves => words[0] = MOVES,
            Self::Cut(id) => (words[0], words[1]) = (CUT, id.0.into()),
            Self::Cover(CoverRow { customer, threshold, skipped, quota }) => {
                let sizes = u32::from(quota) | (skipped.len() as u32) << 8;
                words[..4].copy_from_slice(&[
                    customer.0,
                    threshold as u32,
                    (threshold >> 32) as u32,
                    sizes,
                ]);
                words[4..][..skipped.len()].copy_from_slice(skipped);
            }
        }
    }

    pub fn unpack(words: &'a [u32]) -> Self {
        match words[0] {
            MOVES => Self::Moves,
            CUT => Self::Cut(CutId(words[1] as u16)),
            customer => Self::Cover(CoverRow {
                customer: Customer(customer),
                threshold: u64::from(words[1]) | u64::from(words[2]) << 32,
                skipped: &words[4..][..(words[3] >> 8) as usize],
                quota: words[3] as u8,
            }),
        }
    }
}
