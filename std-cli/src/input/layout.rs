//! Telling whether a table is a long table, a matrix or points, and handing it to that reader.

use anyhow::{Context, Result, ensure};

use super::options::Format;
use super::table::columns::Header;
use super::table::{Origin, Table};
use super::{Input, Options, long, matrix, points};

pub fn read(table: &mut Table<'_>, options: &Options) -> Result<(Input, Format)> {
    let is_long = |header: &Header| long::is_header(header, options);
    let is_points = |header: &Header| points::is_header(header, options);
    let asked = options.format.or(options.labels.map(|_| Format::Matrix));
    let asked = asked.or(options.names_long_columns().then_some(Format::Long));
    let may_be = |format| asked.is_none_or(|asked| asked == format);
    let format = if may_be(Format::Long) && table.seek(is_long) {
        Format::Long
    } else if may_be(Format::Points) && table.seek(is_points) {
        ensure!(
            asked.is_some() || !has_lettered_sites(&Header::new(&table.sample[0])),
            "X and Y may be coordinates or sites; give --format points or --format matrix"
        );
        Format::Points
    } else {
        table.skip_titles();
        let has_points = matches!(table.origin, Origin::Features { .. })
            || (asked.is_none() && points::shown_by_values(table, options)?)
            || (options.names_point_columns() && !options.has_point_files());
        asked.unwrap_or(if has_points { Format::Points } else { Format::Matrix })
    };
    let input = match format {
        Format::Long => long::read(table, options),
        Format::Points => points::read(table, options),
        Format::Matrix => matrix::read(table, options),
        _ => None.context("--format does not fit: this is a workbook"),
    };
    Ok((input?, format))
}

/// Whether a header such as `customer,W,X,Y` has further single letters beside X and Y.
fn has_lettered_sites(header: &Header) -> bool {
    let letters = header.keys.iter().skip(1).filter(|key| key.len() == 1).count();
    let is_xyz = header.keys[1..] == ["x", "y", "z"] && ["id", "name"].contains(&&*header.keys[0]);
    letters > 2 && letters + 1 == header.keys.len() && header.keys[0].len() != 1 && !is_xyz
}
