//! What is in doubt about a matrix, in words, and the flags that force each reading.

use super::extras::{Extra, Kind};
use super::shape::Shape;
use crate::input::ambiguity::{Ambiguity, Reading, command_line};
use crate::input::text::{excerpt, listed};
use crate::input::{Format, Labels, Options};

impl Shape {
    /// Each doubt in words, with what settles it.
    pub fn doubts_in_words(&self) -> Vec<(String, String)> {
        let column = |extra: &Extra| {
            let name = self.header.argument(extra.at);
            let doubt = format!("the column {} looks like {}", excerpt(&name), extra.kind.noun());
            (doubt, format!("--skip-column {}", command_line([name])))
        };
        let row = |id: &String| {
            let flag = format!("--skip-row {}", command_line([id]));
            (format!("the row {} looks like a total", excerpt(id)), flag)
        };
        let transposed =
            || ("the labels suggest that the rows are sites".into(), "--transpose".into());
        let doubts = self.doubts.iter().map(column).chain(self.doubtful_rows.iter().map(row));
        doubts.chain(self.seems_transposed.then(transposed)).collect()
    }

    /// The ways to settle the doubts, from skipping all that is in doubt to skipping nothing.
    fn readings(&self, options: &Options) -> Vec<Reading> {
        let all: Vec<_> = self.doubts.iter().collect();
        let only = |keep: &dyn Fn(&Extra) -> bool| {
            all.iter()
                .copied()
                .filter(|extra| keep(extra) || !extra.is_readable)
                .collect::<Vec<_>>()
        };
        let mut choices = vec![(all.clone(), true)];
        if all.len() <= 3 {
            let is_twin = |a: &Extra, b: &Extra| {
                a.at == b.at || (a.kind == Kind::Coordinate && b.kind == a.kind)
            };
            choices.extend(all.iter().map(|kept| (only(&|extra| !is_twin(extra, kept)), true)));
        }
        choices.push((only(&|_| false), false));
        choices.retain(|(skipped, _)| skipped.len() < self.columns.len());
        let mut readings: Vec<Reading> = Vec::new();
        for transpose in [true, false].into_iter().skip((!self.seems_transposed).into()) {
            for (skipped, skips_rows) in &choices {
                let rows = if *skips_rows { &self.doubtful_rows[..] } else { &[] };
                let reading = self.reading(skipped, rows, transpose, options);
                if readings.iter().all(|other| other.arguments != reading.arguments) {
                    readings.push(reading);
                }
            }
        }
        readings
    }

    fn reading(
        &self,
        skipped: &[&Extra],
        rows: &[String],
        transpose: bool,
        options: &Options,
    ) -> Reading {
        let mut arguments: Vec<String> = Vec::new();
        if options.format.is_none() {
            arguments.extend(["--format".into(), "matrix".into()]);
        }
        if options.labels.is_none() {
            arguments.extend(["--labels".into(), format!("{:?}", self.labels).to_lowercase()]);
        }
        let columns: Vec<_> = skipped.iter().map(|extra| self.header.argument(extra.at)).collect();
        for (flag, names) in [("--skip-column", &columns[..]), ("--skip-row", rows)] {
            arguments.extend(names.iter().flat_map(|name| [flag.into(), name.clone()]));
        }
        arguments.extend(transpose.then(|| "--transpose".into()));
        let mut meaning =
            format!("as a matrix ({})", describe(self, transpose || options.transpose));
        if !(columns.is_empty() && rows.is_empty()) {
            meaning += &format!(" without {}", listed(columns.iter().chain(rows)));
        }
        Reading { meaning, arguments }
    }
}

/// Whether the flags say that this is a matrix, and which IDs it has. Doubts are then warnings.
pub fn is_forced(options: &Options) -> bool {
    options.format == Some(Format::Matrix) && options.labels.is_some()
}

/// What is in doubt about these shapes, and every reading of them.
pub fn ambiguity(shapes: &[Shape], options: &Options) -> Ambiguity {
    let differ = |has: fn(Labels) -> bool| {
        shapes.iter().any(|shape| has(shape.labels) != has(shapes[0].labels))
    };
    let mut causes: Vec<String> = Vec::new();
    causes.extend(
        differ(Labels::has_header).then(|| "the first row may hold IDs or distances".into()),
    );
    causes.extend(
        differ(Labels::has_row_ids).then(|| "the first column may hold IDs or distances".into()),
    );
    if shapes.iter().any(|shape| shape.repeats_ids) {
        causes.push("many rows have the same ID, so each may be a pair of a long table, which needs --customer-column and --site-column".into());
    }
    let with_points = shapes.iter().find(|shape| !shape.points.is_empty());
    let doubts = with_points.unwrap_or(&shapes[0]).doubts_in_words();
    causes.extend(doubts.into_iter().map(|(doubt, _)| doubt));
    let points = with_points.iter().flat_map(|shape| shape.points.clone());
    let matrices = shapes.iter().flat_map(|shape| shape.readings(options));
    Ambiguity { cause: causes.join(", and "), readings: points.chain(matrices).collect() }
}

/// Where the IDs of the customers and of the sites are.
pub fn describe(shape: &Shape, transpose: bool) -> String {
    let (rows, columns) = if transpose { ("sites", "customers") } else { ("customers", "sites") };
    let down = match shape.ids {
        None if !shape.labels.has_header() => {
            return format!("rows are {rows} and columns are {columns}, numbered from 1");
        }
        None => "numbered from 1".into(),
        Some(0) => "down the first column".into(),
        Some(at) => format!("down column {}", shape.header.quoted(at)),
    };
    let along = if shape.labels.has_header() { "along the first row" } else { "numbered from 1" };
    format!("{rows} {down}, {columns} {along}")
}
