//! The options that a plan file records, so that its input is read again in the same way.

use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};
use serde_json::Value;

use super::demand::names;
use super::source::is_standard_input;
use super::table::columns::key;
use super::{Format, Options};

impl Options {
    /// These options, with those of `other` wherever they say nothing.
    pub(crate) fn or(self, other: Self) -> Self {
        let list = |ours: Vec<String>, theirs| if ours.is_empty() { theirs } else { ours };
        Self {
            format: self.format.or(other.format),
            metric: self.metric.or(other.metric),
            sites: self.sites.or(other.sites),
            customers: self.customers.or(other.customers),
            customer_column: self.customer_column.or(other.customer_column),
            site_column: self.site_column.or(other.site_column),
            distance_column: self.distance_column.or(other.distance_column),
            keep_column: self.keep_column.or(other.keep_column),
            weight_column: self.weight_column.or(other.weight_column),
            unit: self.unit.or(other.unit),
            labels: self.labels.or(other.labels),
            decimal: self.decimal.or(other.decimal),
            sheet: self.sheet.or(other.sheet),
            sites_sheet: self.sites_sheet.or(other.sites_sheet),
            customers_sheet: self.customers_sheet.or(other.customers_sheet),
            direction: self.direction.or(other.direction),
            reverse_column: self.reverse_column.or(other.reverse_column),
            no_route: list(self.no_route, other.no_route),
            id_column: list(self.id_column, other.id_column),
            x_column: list(self.x_column, other.x_column),
            y_column: list(self.y_column, other.y_column),
            skip_column: list(self.skip_column, other.skip_column),
            skip_row: list(self.skip_row, other.skip_row),
            point_column: list(self.point_column, other.point_column),
            transpose: self.transpose || other.transpose,
            as_given: self.as_given || other.as_given,
            no_header: self.no_header || other.no_header,
        }
    }

    /// With the other files' paths as seen from the folder of `input`. They then hold from any
    /// working directory, and when the files move together.
    pub(super) fn seen_from(self, input: &Path) -> Self {
        let folder = folder_of(input).canonicalize();
        self.map_paths(|path| {
            let both = folder_of(&path).canonicalize().ok().zip(folder.as_ref().ok());
            let relative = both.and_then(|(theirs, ours)| pathdiff::diff_paths(theirs, ours));
            let moved = relative.zip(path.file_name()).map(|(folder, name)| folder.join(name));
            // JSON can hold only Unicode.
            moved.unwrap_or(path).to_string_lossy().into_owned().into()
        })
    }

    /// The opposite of [`Self::seen_from`].
    pub(crate) fn beside(self, input: &Path) -> Self {
        self.map_paths(|path| input.parent().map_or(path.clone(), |folder| folder.join(&path)))
    }

    fn map_paths(self, change: impl Fn(PathBuf) -> PathBuf) -> Self {
        let change = |path: PathBuf| if is_standard_input(&path) { path } else { change(path) };
        Self { sites: self.sites.map(change), customers: self.customers.map(change), ..self }
    }

    /// Whether `sites` and `customers` say which places there are or what they weigh, and not only
    /// where to draw them.
    pub(crate) fn has_defining_files(&self) -> bool {
        let has_places = matches!(self.format, Some(Format::Points | Format::Edges));
        (self.has_point_files() && has_places) || self.may_weigh_by_customers_file()
    }

    fn may_weigh_by_customers_file(&self) -> bool {
        // A matrix records its own column or row of weights as skipped.
        let mut skipped = self.skip_column.iter().chain(&self.skip_row);
        let is_elsewhere = |name: &str| !skipped.any(|skipped| key(skipped) == key(name));
        self.customers.is_some() && names::given(self).is_some_and(is_elsewhere)
    }

    /// Without the files that a table of distances has beside it, and their columns.
    pub(crate) fn without_map_files(self) -> Self {
        let none = Self::default();
        let Self { sites, customers, sites_sheet, customers_sheet, keep_column, metric, .. } = none;
        let Self { id_column, x_column, y_column, point_column, .. } = none;
        Self {
            sites,
            customers,
            sites_sheet,
            customers_sheet,
            keep_column,
            metric,
            id_column,
            x_column,
            y_column,
            point_column,
            ..self
        }
    }

    /// Writes only the options that are given.
    pub(crate) fn serialize_given<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut all = serde_json::to_value(self).map_err(serde::ser::Error::custom)?;
        let unset = [Value::Null, Value::Bool(false), Value::Array(Vec::new())];
        if let Some(fields) = all.as_object_mut() {
            fields.retain(|_, value| !unset.contains(value));
        }
        all.serialize(out)
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
