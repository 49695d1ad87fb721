//! What the functions return. The Python half wraps these in its own classes.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use alphacenter::analysis::what_if;
use alphacenter::input::{Input, SharedInput};
use alphacenter::render::{PlanView, json, outcome_text};
use alphacenter::request::WHAT_IF_TIME;
use alphacenter::result::Outcome;
use anyhow::{Context, Result};
use pyo3::prelude::*;

use crate::caller::{Callbacks, detached};

/// A sweep, or the findings of a verification.
#[derive(Default)]
#[pyclass(frozen, get_all, module = "alphacenter._native")]
pub struct Rendered {
    pub json: String,
    pub text: String,
    pub html: String,
    /// The JSON of the options that the input was read with.
    pub reading: String,
}

/// An outcome with its input, from which any view is made on demand.
#[pyclass(frozen, module = "alphacenter._native")]
pub struct PlanAnswer {
    input: SharedInput,
    /// A report adds the what-if analysis. It is locked only without the GIL.
    outcome: Mutex<Outcome>,
    certificate: Option<Vec<u8>>,
    source: PathBuf,
}

impl PlanAnswer {
    pub fn new(
        input: Input,
        outcome: Outcome,
        certificate: Option<Vec<u8>>,
        source: PathBuf,
    ) -> Self {
        Self { input: input.into_shared(), outcome: Mutex::new(outcome), certificate, source }
    }

    fn outcome(&self) -> MutexGuard<'_, Outcome> {
        self.outcome.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn view<T: Send>(
        &self,
        py: Python<'_>,
        render: impl FnOnce(&PlanView<'_>) -> Result<T> + Send,
    ) -> PyResult<T> {
        detached(py, Callbacks::default(), |_| {
            render(&PlanView::new(&self.input.get(), &self.outcome())?)
        })
    }
}

#[pymethods]
impl PlanAnswer {
    fn json(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, Callbacks::default(), |_| json(&*self.outcome()))
    }

    fn text(&self, py: Python<'_>) -> String {
        py.detach(|| {
            format!(
                "{}{:12}{}\n",
                outcome_text(&self.outcome()),
                "Read:",
                self.input.get().summary()
            )
        })
    }

    fn certificate(&self) -> Option<&[u8]> {
        self.certificate.as_deref()
    }

    fn assignments(&self, py: Python<'_>) -> PyResult<Vec<Vec<String>>> {
        self.view(py, |view| Ok(view.assignments().collect()))
    }

    fn csv(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.view(py, |view| view.csv())
    }

    fn geojson(&self, py: Python<'_>) -> PyResult<String> {
        self.view(py, |view| {
            view.geojson().context("GeoJSON needs coordinates, but the data has none")
        })
    }

    fn map(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.view(py, |view| view.map_html(&self.source))
    }

    fn report(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, Callbacks::default(), |caller| {
            let (input, mut outcome) = (self.input.get(), self.outcome());
            let had = outcome.what_if.is_some();
            if !had {
                what_if(&input, &mut outcome, &mut caller.silent_monitor(WHAT_IF_TIME))?;
            }
            let page = PlanView::new(&input, &outcome)?.html(&self.source);
            // The plan file must not depend on whether a report was saved.
            outcome.what_if.take_if(|_| !had);
            page
        })
    }
}
