//! Telling what a file holds, and handing it to that reader.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::edges::{self, evidence::Evidence};
use super::options::{Format, MetricName};
use super::source::{Source, Text};
use super::table::numbers::is_number;
use super::table::workbook::Workbook;
use super::table::{Table, delimited, geojson};
use super::{Input, Measure, Options, demand, layout, pmed, points, routing, text, tsplib};

/// The sheet that was asked for, and the flag that asks.
type Sheet<'a> = (Option<&'a str>, &'a str);

pub fn read(source: Source<'_>, options: &Options) -> Result<Input> {
    let (input, format) = if source.is_zip() {
        let mut workbook = Workbook::open(source, options)?;
        let mut read =
            from_table(&mut workbook.table(options.sheet.as_deref(), "--sheet")?, options)?;
        workbook.check_formulas(&mut read.0)?;
        read.0.warnings.extend(workbook.doubt());
        read
    } else {
        ensure!(options.sheet.is_none(), "--sheet is only for workbooks");
        let mut text = Text::new(source)?;
        let (mut input, format) = from_text(&mut text, options)?;
        input.warnings.extend(text.warnings());
        (input, format)
    };
    complete(input, format, options)
}

/// What follows every reader: the check of the flags, the files beside the input, and the demand.
pub fn complete(mut input: Input, format: Format, options: &Options) -> Result<Input> {
    check_flags(format, &input, options)?;
    input.reading.format = Some(format);
    // The readers of points and of networks read those files themselves.
    if !matches!(format, Format::Points | Format::Edges) && options.has_point_files() {
        points::beside::add(&mut input, options)?;
    }
    demand::choose(&mut input, options)?;
    Ok(input)
}

/// Hands a file of points to `read`. Returns its result, and warnings that name the file.
pub fn point_file<T>(
    path: &Path,
    sheet: Sheet<'_>,
    options: &Options,
    read: impl FnOnce(&mut Table<'_>) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    side_file(path, sheet, options, |table| {
        if !table.seek(|header| points::is_header(header, options)) {
            table.skip_titles();
        }
        if options.no_header && table.sample[0].cells().filter(|cell| is_number(cell)).count() > 1 {
            table.number_columns();
        }
        read(table)
    })
}

/// As [`point_file`], but `read` gets the table with any titles above it.
pub fn side_file<T>(
    path: &Path,
    (sheet, flag): Sheet<'_>,
    options: &Options,
    read: impl FnOnce(&mut Table<'_>) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let read = |mut table: Table<'_>| read(&mut table);
    let source = Source::open(path)?;
    if source.is_zip() {
        let mut workbook = Workbook::open(source, options)?;
        let result = read(workbook.table(sheet, flag)?)?;
        let doubt = workbook.doubt().map(|doubt| format!("{}: {doubt}", path.display()));
        return Ok((result, doubt.into_iter().collect()));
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
    let head = head.trim_start();
    let object = head.strip_prefix('[').map_or(head, str::trim_start);
    object.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

fn from_table(table: &mut Table<'_>, options: &Options) -> Result<(Input, Format)> {
    match options.format {
        Some(Format::Edges) => Ok((edges::read(table, options)?, Format::Edges)),
        None if options.labels.is_none() => {
            Evidence::new(table, options).guard(options, || layout::read(table, options))
        }
        _ => layout::read(table, options),
    }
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
        Some(Format::Pmed) => (pmed::parse(&text.whole()?, options)?, Format::Pmed, "a pmed graph"),
        _ if format == Some(Format::Json) || is_json(text.head()) => {
            let json = text.whole()?;
            if format != Some(Format::Json) && geojson::is_geojson(&json) {
                return from_table(&mut geojson::table(&json)?, options);
            }
            ensure!(
                format.is_none_or(|format| format == Format::Json),
                "--format does not fit: this is a JSON table"
            );
            return Ok((routing::parse(&json, options)?, Format::Json));
        }
        _ => return from_table(&mut delimited::table(text)?, options),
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
    let names_points = options.names_point_columns() || !options.point_column.is_empty();
    let skips = !(options.skip_column.is_empty() && options.skip_row.is_empty());
    let names_ways = options.direction.is_some() || options.reverse_column.is_some();
    let has_id_columns = matches!(format, Format::Long | Format::Edges);
    let has_distance_column = has_id_columns || format == Format::Json;
    let has_lengths = has_distance_column || format == Format::Matrix;
    let is_table = has_id_columns || matches!(format, Format::Matrix | Format::Points);
    let has_sites = format == Format::Points || options.sites.is_some();
    let has_files_beside = options.has_point_files() && format != Format::Points;
    let has_customer_rows = (is_table && format != Format::Edges) || options.customers.is_some();
    let names_weights = demand::names::given(options).is_some();
    let misfits = [
        (!fits_metric, "this --metric"),
        (names_ids && !has_id_columns, "--customer-column or --site-column"),
        (options.distance_column.is_some() && !has_distance_column, "--distance-column"),
        (!options.no_route.is_empty() && !has_lengths, "--no-route"),
        (options.labels.is_some() && format != Format::Matrix, "--labels"),
        (skips && format != Format::Matrix, "--skip-column or --skip-row"),
        (options.no_header && !is_table, "--no-header"),
        (names_ways && format != Format::Edges, "--direction or --reverse-column"),
        (options.keep_column.is_some() && !has_sites, "--keep-column without --sites"),
        (names_weights && !has_customer_rows, "--weight-column without --customers"),
        (names_points && !has_points, "--id-column, --x-column, --y-column or --point-column"),
        (has_files_beside && is_measured, "--sites or --customers"),
    ];
    match misfits.iter().find(|(misfits, _)| *misfits) {
        Some((_, flag)) => bail!("{flag} does not apply to {}", input.layout),
        None => Ok(()),
    }
}
