//! Sharing data among threads where there are any, with the same code where there are none.

#[cfg(not(feature = "std"))]
pub(crate) use alloc::rc::Rc as Handle;
#[cfg(feature = "std")]
pub(crate) use alloc::sync::Arc as Handle;

#[cfg(feature = "std")]
pub(crate) struct Locked<T>(std::sync::Mutex<T>);
#[cfg(not(feature = "std"))]
pub(crate) struct Locked<T>(core::cell::RefCell<T>);

impl<T> Locked<T> {
    pub fn new(value: T) -> Self {
        Self(value.into())
    }

    /// A thread that panics also fails the run, so what it leaves here is never relied on.
    pub fn with<R>(&self, access: impl FnOnce(&mut T) -> R) -> R {
        #[cfg(feature = "std")]
        return access(&mut self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner));
        #[cfg(not(feature = "std"))]
        access(&mut self.0.borrow_mut())
    }
}
