//! Error codes.

use core::ffi::c_char;

use alphacenter_core::Error;
use alphacenter_core::link::BakeError;

/// Whether a call was carried out. After an error, it has written no result. Later releases may add
/// codes.
#[repr(i32)]
#[derive(Clone, Copy)]
pub enum Code {
    /// The call was carried out. A run's outcome says whether it found a plan.
    Ok = 0,
    /// A pointer is null, or not aligned for its type.
    BadPointer = 1,
    /// A count is 0, too large or does not fit the other counts.
    BadSize = 2,
    /// The memory is too small to start.
    TooLittleMemory = 3,
    /// Another call is under way, in another thread or below this callback.
    Busy = 4,
    /// The instance was not opened, or the baked bytes are damaged.
    BadInstance = 5,
    /// The instance was baked in a newer format.
    NewerFormat = 6,
    /// A site is unknown, or is twice in a plan.
    BadSite = 7,
    /// p, alpha and the kept and excluded sites do not fit together.
    BadProblem = 8,
    /// The instance has no baked plan.
    NoPlan = 9,
}

const TEXTS: [&core::ffi::CStr; 10] = [
    c"no error",
    c"a pointer is null or misaligned",
    c"a count is 0, too large or does not fit the other counts",
    c"the memory is too small to start",
    c"another call is under way",
    c"the instance was not opened, or the baked bytes are damaged",
    c"the instance was baked in a newer format",
    c"a site is unknown, or is twice in a plan",
    c"p, alpha and the kept and excluded sites do not fit together",
    c"the instance has no baked plan",
];

/// What a code means, as a string that lives for ever.
// SAFETY: the prefix keeps this and every other exported name apart from those of other libraries.
#[unsafe(no_mangle)]
pub extern "C" fn alphacenter_code_text(code: i32) -> *const c_char {
    let text = usize::try_from(code).ok().and_then(|code| TEXTS.get(code));
    text.map_or(c"unknown code", |text| text).as_ptr()
}

impl Code {
    pub(crate) fn of(call: impl FnOnce() -> Result<(), Self>) -> Self {
        call().err().unwrap_or(Self::Ok)
    }
}

impl From<Error> for Code {
    fn from(error: Error) -> Self {
        match error {
            Error::EmptyInstance | Error::InstanceTooLarge | Error::WrongTableSize => Self::BadSize,
            Error::UnknownSite(_) | Error::RepeatedSite(_) => Self::BadSite,
            _ => Self::BadProblem,
        }
    }
}

impl From<BakeError> for Code {
    fn from(error: BakeError) -> Self {
        match error {
            BakeError::NewerFormat => Self::NewerFormat,
            BakeError::Misaligned => Self::BadPointer,
            _ => Self::BadInstance,
        }
    }
}
