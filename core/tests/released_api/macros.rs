//! Checks that fail to compile when an item changes.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// The auto traits, which a new private field can take away.
pub trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

/// What nearly every public type implements.
pub trait Data: Auto + Clone + Debug + PartialEq {}
impl<T: Auto + Clone + Debug + PartialEq> Data for T {}

/// The exact type of a place, with no coercion.
pub fn type_of<T>(_: &T) -> PhantomData<T> {
    PhantomData
}

/// Each type meets the bounds.
macro_rules! implements {
    ([$($type:ty),+ $(,)?]: $($bounds:tt)+) => {
        const _: () = {
            const fn meets<T: $($bounds)+>() {}
            $(meets::<$type>();)+
        };
    };
}

/// Each function coerces to its pointer type.
macro_rules! signatures {
    ($($function:path: $pointer:ty;)+) => {
        $(const _: $pointer = $function;)+
    };
}

/// The body compiles for all arguments that meet the bounds. It is never called.
macro_rules! compiles {
    ($($function:item)+) => {
        $(#[expect(dead_code, reason = "compiling it is the check")] $function)+
    };
}

/// The struct has these fields. Without `..` it has no others, so that a literal builds it.
macro_rules! fields {
    ($name:ident { $($field:ident: $type:ty,)+ .. }) => {
        const _: fn($name) = |value| {
            let $name { $($field,)+ .. } = value;
            $(let _: std::marker::PhantomData<$type> = crate::macros::type_of(&$field);)+
        };
    };
    ($name:ident { $($field:ident: $type:ty),+ $(,)? }) => {
        fields!($name { $($field: $type,)+ .. });
        const _: fn($($type),+) -> $name = |$($field),+| $name { $($field),+ };
    };
}

/// The enum has at least these variants, each of which can be built and matched.
macro_rules! variants {
    (
        $name:ident:
        $($variant:ident $(($inner:ty))? $({ $($field:ident: $type:ty),+ })?),+ $(,)?
    ) => {
        $(
            variants!(@build $name $variant $(($inner))? $({ $($field: $type),+ })?);
            const _: fn($name) -> bool = |value| matches!(value, $name::$variant { .. });
        )+
    };
    (@build $name:ident $variant:ident) => {
        const _: $name = $name::$variant;
    };
    (@build $name:ident $variant:ident ($inner:ty)) => {
        const _: fn($inner) -> $name = $name::$variant;
    };
    (@build $name:ident $variant:ident { $($field:ident: $type:ty),+ }) => {
        const _: fn($($type),+) -> $name = |$($field),+| $name::$variant { $($field),+ };
    };
}

/// Each constant has this type and value.
macro_rules! constants {
    ($($constant:path: $type:ty = $value:expr;)+) => {
        $(const _: () = {
            let constant: $type = $constant;
            assert!(constant == $value, concat!(stringify!($constant), " has changed"));
        };)+
    };
}
