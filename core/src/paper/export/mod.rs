//! A formulation as a file for another solver.

mod lp_file;
mod mps_file;

use alloc::string::{String, ToString};

use super::frame::Scale;
use super::model::Model;
use super::{Failure, Formulation};
use crate::model::{Error, Instance, Problem, Site};

/// A file format for mixed-integer programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// CPLEX's LP format.
    Lp,
    /// Free-format MPS.
    Mps,
}

/// What to export.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Export {
    /// The model.
    pub formulation: Formulation,
    /// Its format.
    pub format: FileFormat,
    /// Add the closest-assignment inequalities, which only F3 and F3-V have. Default: no.
    pub closest_assignment: bool,
    /// Leave x continuous, which keeps the optimum. Default: no.
    pub only_y_binary: bool,
    /// Each distance is divided by this. Default: 1.
    pub scale: f64,
}

impl Export {
    /// The formulation as the paper first states it.
    pub fn new(formulation: Formulation, format: FileFormat) -> Self {
        Self { formulation, format, closest_assignment: false, only_y_binary: false, scale: 1.0 }
    }

    pub(crate) fn model(
        &self,
        instance: &dyn Instance,
        problem: &Problem,
    ) -> Result<Model, Failure> {
        let Self { formulation, closest_assignment, scale, .. } = *self;
        formulation.admit(instance, problem, closest_assignment)?;
        if !(scale.is_finite() && scale > 0.0) {
            return Err(Error::BadCoordinate.into());
        }
        let (mut model, frame) =
            formulation.model(instance, problem, Scale(scale), closest_assignment);
        if !model.rows.iter().flat_map(|(_, row)| &row.terms).all(|term| term.1.is_finite()) {
            return Err(Error::DistanceTooLarge.into());
        }
        if self.only_y_binary {
            model.variables.iter_mut().for_each(|variable| variable.is_integer = false);
            Site::all(instance.sites())
                .for_each(|site| model.variable(frame.y(site)).is_integer = true);
        }
        Ok(model)
    }
}

/// The text of a model file. In its names, customers and sites are numbered from 1.
///
/// ```
/// use alphacenter_core::assignment::{Export, FileFormat, Formulation, export};
/// use alphacenter_core::{Distance, OwnedMatrix, Problem};
///
/// let line: OwnedMatrix = OwnedMatrix::from_fn(3, 3, |from, to| Distance(from.0.abs_diff(to.0)))?;
/// let text = export(&line, &Problem::new(2, 2), &Export::new(Formulation::F1, FileFormat::Lp))?;
/// assert!(text.contains("open: + y_1 + y_2 + y_3 = 2"));
/// # Ok::<(), alphacenter_core::assignment::Failure>(())
/// ```
///
/// # Errors
/// If the problem or the options are invalid, or the model is too large.
pub fn export(
    instance: &dyn Instance,
    problem: &Problem,
    options: &Export,
) -> Result<String, Failure> {
    let model = options.model(instance, problem)?;
    Ok(match options.format {
        FileFormat::Lp => lp_file::LpFile(&model).to_string(),
        FileFormat::Mps => mps_file::MpsFile(&model).to_string(),
    })
}

/// The shortest text that reads back as the same number.
struct Number(f64);

impl core::fmt::Display for Number {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let is_plain = self.0 == 0.0 || (1e-6..1e16).contains(&self.0.abs());
        if is_plain { write!(out, "{}", self.0) } else { write!(out, "{:e}", self.0) }
    }
}
