//! The native half of the Python package. The Python half checks the keywords, and passes them on as
//! JSON. `python/alphacenter/_native.pyi` has the signatures.

#![forbid(unsafe_code)]

mod answers;
mod call;
mod caller;
mod commands;
mod data;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::answers::{PlanAnswer, Rendered};
    #[pymodule_export]
    use crate::commands::{evaluate, repair, solve, sweep, verify};
    #[pymodule_export]
    use crate::data::is_plain_matrix;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
