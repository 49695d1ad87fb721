//! Places with coordinates: as the instance itself, or beside a table of distances.

pub mod beside;
mod cell;
mod coordinates;
mod degrees;
mod evidence;
mod flags;
mod frame;
mod keep;
mod matching;
mod names;
mod naming;
mod outliers;
mod places;
mod reader;
mod system;

use std::path::Path;

use alphacenter_core::{Metric, Point, Points};
use anyhow::{Context, Result, ensure};

use super::table::Table;
use super::{Input, MetricName, Options, Resolution, detect};
pub use evidence::shown_by_values;
use frame::Purpose;
pub use names::is_header;
use naming::{Role, named_places};
use places::Places;

/// The points of `table` are the customers and, without `--sites`, the sites too.
pub fn read(table: &mut Table<'_>, options: &Options) -> Result<Input> {
    ensure!(
        options.customers.is_none(),
        "--customers goes with distances, but this file has points"
    );
    let role = if options.sites.is_some() { Role::Customers } else { Role::Both };
    let customers = named_places(table, role, options)?;
    let read_sites = |path| {
        let sheet = options.sites_sheet.as_deref();
        read_file(path, "--sites", sheet, options, |table| {
            named_places(table, Role::Sites, options)
        })
    };
    let sites = options.sites.as_deref().map(read_sites).transpose()?;
    let files: Vec<_> = [&customers].into_iter().chain(&sites).collect();

    let (metric, doubts) = frame::metric(&files, Purpose::Distances, options)?;
    let warnings: Vec<_> =
        files.iter().flat_map(|file| file.all_warnings()).chain(doubts).collect();
    let described: Vec<_> = files.iter().map(|file| file.describe("numbered from 1")).collect();
    let mut reading = Options { metric: Some(metric_name(metric)), ..Options::default() };
    flags::record(&files, &mut reading);
    let keep = sites.as_ref().unwrap_or(&customers).kept();

    let (site_points, site_ids) = sites.map(|sites| (sites.points, sites.ids)).unzip();
    let site_ids = site_ids.unwrap_or_else(|| customers.ids.clone());
    let (points, resolution) = scaled(customers.points, site_points, metric)?;
    let mut input = Input::from_points(points, (customers.ids, site_ids), resolution)?;
    (input.keep, input.offers, input.reading) = (keep, customers.offers, reading);
    input.layout = format!("points{}", described.join(" and their sites"));
    input.warnings.extend(warnings);
    Ok(input)
}

fn metric_name(metric: Metric) -> MetricName {
    if metric == Metric::GreatCircle { MetricName::GreatCircle } else { MetricName::Euclidean }
}

/// The places in the file that `flag` names. Its errors and warnings name it.
fn read_file(
    path: &Path,
    flag: &str,
    sheet: Option<&str>,
    options: &Options,
    read: impl FnOnce(&mut Table<'_>) -> Result<Places>,
) -> Result<Places> {
    let file = format!("{flag} {}", path.display());
    let read = detect::point_file(path, (sheet, &format!("{flag}-sheet")), options, read);
    let (mut places, of_text) = read.with_context(|| file.clone())?;
    // These start with the path, which every warning gets below.
    let start = format!("{}: ", path.display());
    places.warnings.extend(of_text.iter().map(|warning| warning.replacen(&start, "", 1)));
    places.offers = places.offers.into_iter().map(|offer| offer.in_file(&file)).collect();
    places.file = Some(file);
    Ok(places)
}

/// The points at a resolution that suits their extent. Without `sites`, each customer is a site.
pub fn scaled(
    customers: Vec<Point>,
    sites: Option<Vec<Point>>,
    metric: Metric,
) -> Result<(Points, Resolution)> {
    let span = metric.span(customers.iter().chain(sites.iter().flatten()).copied());
    ensure!(span.is_finite(), "the points are too far apart to measure");
    let resolution = Resolution::rounding(span);
    Ok((Points::new(customers, sites, metric, resolution.scale())?, resolution))
}
