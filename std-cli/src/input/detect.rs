//! Telling what a file holds, and handing it to that reader.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::options::{Format, MetricName};
use super::source::{Source, Text};
use super::table::workbook::Workbook;
use super::table::{Table, delimited, geojson};
use super::{Input, Measure, Options, layout, pmed, points, routing, text, tsplib};

/// The sheet that was asked for, and the flag that asks.
type Sheet<'a> = (Option<&'a str>, &'a str);

pub fn read(source: Source<'_>, options: &Options) -> Result<Input> {
    let (mut input, format) = if source.is_zip() {
        let mut workbook = Workbook::open(source)?;
        layout::read(&mut workbook.table(options.sheet.as_deref(), "--sheet")?, options)?
    } else {
        ensure!(options.sheet.is_none(), "--sheet is only for workbooks");
        let mut text = Text::new(source)?;
        let (mut input, format) = from_text(&mut text, options)?;
        input.warnings.extend(text.warnings());
        (input, format)
    };
    check_flags(format, &input, options)?;
    input.reading.format = Some(format);
    if format != Format::Points && options.has_point_files() {
        points::beside::add(&mut input, options)?;
    }
    Ok(input)
}

/// Hands a file of points to `read`. Returns its result, and warnings that name the file.
pub fn point_file<T>(
    path: &Path,
    (sheet, flag): Sheet<'_>,
    options: &Options,
    read: impl FnOnce(&mut Table<'_>) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let read = |mut table: Table<'_>| {
        if !table.seek(|header| points::is_header(header, options)) {
            table.skip_titles();
        }
        read(&mut table)
    };
    let source = Source::open(path)?;
    if source.is_zip() {
        return Ok((read(Workbook::open(source)?.table(sheet, flag)?)?, Vec::new()));
    }
    ensure!(sheet.is_none(), "{flag} is only for workbooks");
    let mut text = Text::new(source)?;
    let result = if is_json(text.head()) {
        read(geojson::table(&text.whole()?)?)?
    } else {
        read(delimited::table(&mut text)?)?
    };
    let in_file = |warning| format!("{}: {warning}", path.display());
    Ok((result, text.warnings().into_iter().map(in_file).collect()))
}

fn is_json(head: &str) -> bool {
    head.trim_start()
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

fn from_text(text: &mut Text<'_>, options: &Options) -> Result<(Input, Format)> {
    let first = text::lines(text.head()).next().map_or("", |line| line.text);
    let format = options.format.or(if tsplib::starts(first) {
        Some(Format::Tsplib)
    } else {
        (options.labels.is_none() && pmed::starts(text.head())).then_some(Format::Pmed)
    });
    let (mut input, format, layout) = match format {
        Some(Format::Tsplib) => {
            let own_rounding = options.metric == Some(MetricName::Tsplib);
            (tsplib::parse(&text.whole()?, own_rounding)?, Format::Tsplib, "a TSPLIB file")
        }
        Some(Format::Pmed) => (pmed::parse(&text.whole()?)?, Format::Pmed, "a pmed graph"),
        _ if format == Some(Format::Json) || is_json(text.head()) => {
            let json = text.whole()?;
            if format != Some(Format::Json) && geojson::is_geojson(&json) {
                return layout::read(&mut geojson::table(&json)?, options);
            }
            ensure!(
                format.is_none_or(|format| format == Format::Json),
                "--format does not fit: this is a JSON table"
            );
            let input = routing::parse(&json, options.distance_column.as_deref())?;
            (input, Format::Json, "a JSON table")
        }
        _ => return layout::read(&mut delimited::table(text)?, options),
    };
    input.layout = layout.into();
    Ok((input, format))
}

/// A flag that had no effect would leave the user believing that it had.
fn check_flags(format: Format, input: &Input, options: &Options) -> Result<()> {
    let has_points = format == Format::Points || options.has_point_files();
    let is_measured = input.measured_points().is_some();
    let fits_metric = match options.metric {
        None => true,
        Some(MetricName::Tsplib) => format == Format::Tsplib,
        Some(MetricName::Euclidean) => has_points || input.measure == Measure::Euclidean,
        Some(MetricName::GreatCircle) => has_points || input.measure == Measure::GreatCircle,
    };
    let names_ids = options.customer_column.is_some() || options.site_column.is_some();
    let is_table = matches!(format, Format::Long | Format::Matrix);
    let has_sites = format == Format::Points || options.sites.is_some();
    let has_distance_column = matches!(format, Format::Long | Format::Json);
    let has_files_beside = options.has_point_files() && format != Format::Points;
    let misfits = [
        (!fits_metric, "this --metric"),
        (names_ids && format != Format::Long, "--customer-column or --site-column"),
        (options.distance_column.is_some() && !has_distance_column, "--distance-column"),
        (!options.no_route.is_empty() && !is_table, "--no-route"),
        (options.labels.is_some() && format != Format::Matrix, "--labels"),
        (options.keep_column.is_some() && !has_sites, "--keep-column without --sites"),
        (options.names_point_columns() && !has_points, "--id-column, --x-column or --y-column"),
        (has_files_beside && is_measured, "--sites or --customers"),
    ];
    match misfits.iter().find(|(misfits, _)| *misfits) {
        Some((_, flag)) => bail!("{flag} does not apply to {}", input.layout),
        None => Ok(()),
    }
}
