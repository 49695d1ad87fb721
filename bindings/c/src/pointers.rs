//! Checking the caller's pointers, as far as that can be done, and reading through them.

use alloc::vec::Vec;
use core::slice;

use alphacenter_core::Site;

use crate::code::Code;
use crate::types::Sites;

/// `start`, if `count` items could lie there.
pub fn checked<T>(start: *const T, count: usize) -> Result<*const T, Code> {
    if start.is_null() || !start.is_aligned() {
        return Err(Code::BadPointer);
    }
    let bytes = count.checked_mul(size_of::<T>()).filter(|&bytes| bytes <= isize::MAX as usize);
    bytes.and_then(|bytes| start.addr().checked_add(bytes)).map(|_| start).ok_or(Code::BadSize)
}

/// A copy, so that the caller may write a result over the original.
///
/// # Safety
/// Unless it is null, `item` points to a `T`.
pub unsafe fn read<T: Copy>(item: *const T) -> Result<T, Code> {
    // SAFETY: it is aligned and not null, and the caller promises the rest.
    checked(item, 1).map(|item| unsafe { item.read() })
}

/// # Safety
/// Unless it is null, `start` points to `count` items that stay as they are during `'a`.
pub unsafe fn items<'a, T>(start: *const T, count: usize) -> Result<&'a [T], Code> {
    // SAFETY: it is aligned, not null and within the address space, and the caller promises the rest.
    checked(start, count).map(|start| unsafe { slice::from_raw_parts(start, count) })
}

impl Sites {
    /// # Safety
    /// Unless the list is empty or null, it has `count` items.
    pub(crate) unsafe fn to_vec(self) -> Result<Vec<Site>, Code> {
        if self.count == 0 {
            return Ok(Vec::new());
        }
        // SAFETY: the caller promises the items, and they are copied at once.
        Ok(unsafe { items(self.items, self.count) }?.iter().copied().map(Site).collect())
    }
}

/// Where a result goes. It is checked before the work, and written through no reference, since it
/// may be uninitialised or overlap an argument.
pub struct Output<T> {
    start: *mut T,
    capacity: usize,
}

impl<T> Output<T> {
    /// # Safety
    /// Unless it is null, `start` has room for `capacity` items for as long as the result lives.
    pub unsafe fn new(start: *mut T, capacity: usize) -> Result<Self, Code> {
        checked(start, capacity).map(|_| Self { start, capacity })
    }

    /// Writes as many of `items` as there is room for.
    pub fn fill(self, items: impl IntoIterator<Item = T>) {
        for (place, item) in (0..self.capacity).zip(items) {
            // SAFETY: the place is within the room that `new` was promised, and aligned.
            unsafe { self.start.add(place).write(item) };
        }
    }
}
