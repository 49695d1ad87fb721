//! Telling whether a table is a long table, a matrix or points, and handing it to that reader.
//!
//! Flags decide first, then usual names, then the values. Mixed evidence is an [`Ambiguity`].

use anyhow::{Context, Result, bail, ensure};

use super::ambiguity::Ambiguity;
use super::long::Guess;
use super::options::Format;
use super::table::columns::Header;
use super::table::profile::Profile;
use super::table::{Origin, Table, names};
use super::text::listed;
use super::{Input, Options, long, matrix, points};

pub fn read(table: &mut Table<'_>, options: &Options) -> Result<(Input, Format)> {
    let asked = options.format.or(options.labels.map(|_| Format::Matrix));
    let asked = asked.or(options.names_long_columns().then_some(Format::Long));
    let format = by_names(table, asked, options)?;
    if options.no_header && format != Format::Matrix {
        table.number_columns();
    }
    let input = match format {
        Format::Long => long::read(table, options),
        Format::Points => {
            if asked.is_none() {
                check_points(table, options)?;
            }
            points::read(table, options)
        }
        Format::Matrix if asked.is_none() => return by_values(table, options),
        Format::Matrix => matrix::read(table, options),
        _ => None.context("--format does not fit: this is a workbook"),
    };
    Ok((input?, format))
}

/// The layout that flags or the header name, and else a matrix. The table then starts at its header.
fn by_names(table: &mut Table<'_>, asked: Option<Format>, options: &Options) -> Result<Format> {
    let may_be = |format| !options.no_header && asked.is_none_or(|asked| asked == format);
    if may_be(Format::Long) && table.seek(|header| long::is_header(header, options)) {
        return Ok(Format::Long);
    }
    if may_be(Format::Points) && table.seek(|header| points::is_header(header, options)) {
        return Ok(Format::Points);
    }
    table.skip_titles();
    let names_points = options.names_point_columns() || !options.point_column.is_empty();
    let has_points = matches!(table.origin, Origin::Features { .. })
        || (asked.is_none() && points::shown_by_values(table, options)?)
        || (names_points && !options.has_point_files());
    // Numbered columns of coordinates are those of INPUT, even beside a file of sites.
    let numbers_points = options.no_header && !options.x_column.is_empty();
    Ok(asked.unwrap_or(if has_points || numbers_points { Format::Points } else { Format::Matrix }))
}

/// Reads a table whose header names no layout.
fn by_values(table: &mut Table<'_>, options: &Options) -> Result<(Input, Format)> {
    if !options.as_given && !options.no_header {
        table.pad_short_header(false);
    }
    let is_matrix = !(options.skip_column.is_empty() && options.skip_row.is_empty());
    let guess = if is_matrix { None } else { Guess::new(table, options)? };
    if !(options.as_given || is_matrix) {
        check_trips(table, guess.as_ref())?;
    }
    let Some(guess) = guess else { return Ok((matrix::read(table, options)?, Format::Matrix)) };
    if options.as_given {
        let mut input = matrix::read(table, options)?;
        input.warnings.push(format!("the table is read as a matrix, but {}", guess.evidence()));
        return Ok((input, Format::Matrix));
    }
    if guess.columns().is_some() {
        return Ok((long::read_guessed(table, &guess, options)?, Format::Long));
    }
    let mut doubt = guess.ambiguity(guess.evidence(), options);
    if guess.may_be_matrix {
        doubt.readings.extend(matrix::readings(table, options));
    }
    bail!(doubt)
}

/// Fails if a table with the names of coordinates may also be one of distances.
fn check_points(table: &mut Table<'_>, options: &Options) -> Result<()> {
    let is_lettered = !options.no_header && has_lettered_sites(&Header::new(&table.sample[0]));
    let is_settled = options.as_given
        || matches!(table.origin, Origin::Features { .. })
        || options.no_header
        || !(options.x_column.is_empty() && options.point_column.is_empty());
    if is_settled && !is_lettered {
        return Ok(());
    }
    table.pad_short_header(false);
    let as_points = |doubt: Ambiguity| doubt.or("as points", ["--format", "points"]);
    let guess = if is_lettered { None } else { Guess::new(table, options)? };
    check_trips(table, guess.as_ref())?;
    let profile = Profile::new(table, true, options);
    if let Some(guess) = guess.filter(|guess| guess.repeats_points(&profile)) {
        let cause = format!("the header names coordinates, but {}", guess.evidence());
        bail!(as_points(guess.ambiguity(cause, options)));
    }
    let cause = match matrix::distances_beside(&profile) {
        _ if is_lettered => "X and Y may be coordinates or sites".into(),
        Some(sites) => {
            let sites = listed(sites.iter().map(|&at| table.sample[0].cell(at)));
            format!("the table has coordinates, but the columns {sites} may be distances to sites")
        }
        None => return Ok(()),
    };
    let mut doubt = as_points(Ambiguity::new(cause));
    doubt.readings.extend(matrix::readings(table, options));
    bail!(doubt)
}

/// Fails if the rows are trips between coordinates, and no single column tells the places apart.
fn check_trips(table: &Table<'_>, guess: Option<&Guess>) -> Result<()> {
    let coordinates: Vec<_> =
        table.sample[0].cells().filter(|name| names::is_coordinate(name)).collect();
    let are_ends = || coordinates.iter().all(|name| names::origin_sign(name) != 0);
    ensure!(
        coordinates.len() < 4 || guess.map_or(!are_ends(), |guess| !guess.has_repeats),
        "each row seems to be a trip between two points ({}), but no column has their IDs; \
         add a column of origin IDs and one of destination IDs",
        listed(&coordinates)
    );
    Ok(())
}

/// Whether a header such as `customer,W,X,Y` has further single letters beside X and Y.
fn has_lettered_sites(header: &Header) -> bool {
    let letters = header.keys.iter().skip(1).filter(|key| key.len() == 1).count();
    let is_xyz = header.keys[1..] == ["x", "y", "z"] && ["id", "name"].contains(&&*header.keys[0]);
    letters > 2 && letters + 1 == header.keys.len() && header.keys[0].len() != 1 && !is_xyz
}
