//! Where a device keeps its state while it has no power.

/// Holds one record of bytes.
pub trait Store {
    /// Copies the last record that was saved to the start of `buffer`, and returns its length.
    ///
    /// # Errors
    /// If the memory cannot be read, or the record is longer than `buffer`.
    fn load(&mut self, buffer: &mut [u8]) -> Result<Option<usize>, StoreError>;

    /// Replaces the record, which is at most [`MAX_RECORD`] bytes long. If the power fails before
    /// it returns, [`Self::load`] then gives either the old record or the new one, whole.
    ///
    /// # Errors
    /// If the memory cannot be written.
    fn save(&mut self, record: &[u8]) -> Result<(), StoreError>;
}

/// The most bytes in a record.
pub const MAX_RECORD: usize = 1536;

/// Why a [`Store`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message is its documentation")]
pub enum StoreError {
    #[error("the memory could not be read or written")]
    Hardware,
    #[error("the memory holds something that is not a record")]
    Damaged,
    #[error("the record is too long")]
    TooLong,
}
