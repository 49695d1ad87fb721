//! The data of a call: a file, or a matrix that is copied out of NumPy.

use std::path::PathBuf;

use alphacenter::input::{Ids, Input, LabelledMatrix};
use alphacenter::request::plan_of;
use alphacenter::result::{Purpose, StoredPlan};
use anyhow::{Context, Result, ensure};
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use crate::call::Call;
use crate::caller::Caller;

#[derive(FromPyObject)]
pub struct Data {
    /// What messages and reports call the data, and where it is unless there is a `matrix`.
    pub path: PathBuf,
    #[pyo3(from_py_with = copy_matrix)]
    matrix: Option<LabelledMatrix>,
    /// Whether the file was written from a DataFrame, whose rows must keep their labels.
    is_frame: bool,
}

/// The copy lets other threads change the array during the search.
fn copy_matrix(given: &Bound<'_, PyAny>) -> PyResult<Option<LabelledMatrix>> {
    let parts: Option<(PyReadonlyArray2<'_, f64>, _, _)> = given.extract()?;
    let copy = |(array, customers, sites): (PyReadonlyArray2<'_, f64>, _, _)| {
        let lengths =
            array.as_array().as_standard_layout().into_owned().into_raw_vec_and_offset().0;
        LabelledMatrix { lengths, customers, sites }
    };
    Ok(parts.map(copy))
}

#[pyfunction]
pub fn is_plain_matrix(names: Vec<String>, sample: &str) -> bool {
    LabelledMatrix::is_plain(&names, sample)
}

impl Data {
    /// The input, and the plan of the call, which is empty if it gives none.
    pub fn open(
        &mut self,
        call: &Call,
        purpose: Purpose,
        caller: &Caller,
    ) -> Result<(Input, StoredPlan)> {
        let (input, stored) = match (self.matrix.take(), &call.plan) {
            (None, Some(plan)) => StoredPlan::open(plan, &self.path, &call.reading, purpose)?,
            (None, None) => with_plan(Input::read_with(&self.path, &call.reading)?, call)?,
            (Some(matrix), _) => with_plan(matrix.into_input(&self.path, &call.reading)?, call)?,
        };
        ensure!(
            !(self.is_frame && matches!(input.customers, Ids::Numbered(_))),
            "the DataFrame's rows have no IDs; give it a unique index, or give --id-column"
        );
        ensure!(
            input.points.is_some() || !call.wants_coordinates,
            "--geojson needs coordinates, but the data has none"
        );
        if self.is_frame && input.is_completed() {
            caller.warn(&format!(
                "the DataFrame is read as {}; give --as-given if NaN is no route",
                input.summary()
            ));
        }
        for warning in &input.warnings {
            caller.warn(&format!("{}: {warning}", self.path.display()));
        }
        Ok((input, stored))
    }
}

fn with_plan(input: Input, call: &Call) -> Result<(Input, StoredPlan)> {
    let stored = match &call.plan {
        Some(path) => StoredPlan::read_for(path, &input)?,
        None => plan_of(&call.open, &input).context("--open")?,
    };
    Ok((input, stored))
}
