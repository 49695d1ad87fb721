//! Choosing a long table's columns of customers, sites and distances, by flags, names and values.

use anyhow::{Result, bail, ensure};

use super::pairs;
use crate::input::Options;
use crate::input::ambiguity::{Ambiguity, Reading};
use crate::input::demand::names::{columns_named, given_for_table};
use crate::input::table::columns::{Header, position};
use crate::input::table::names::{customer_sign, origin_sign};
use crate::input::table::profile::Profile;
use crate::input::table::{Row, Table};
use crate::input::text::listed;

/// Column keys in order of preference. ArcGIS has the origin's own ID in `OriginOID`, and a
/// number of its own making in `OriginID`.
const CUSTOMERS: &str = "customer customerid customername originoid originid origin originname \
    fromid from inputid infid source sourceid demandid client";
const SITES: &str = "site siteid sitename destinationoid destinationid destination \
    destinationname destid dest toid to targetid nearfid target facility facilityid";

/// pgRouting's origins and destinations: vertices, or points beside the edges.
const PGROUTING: [&str; 2] = ["startvid startpid", "endvid endpid"];

/// How the keys of distance columns start.
const DISTANCES: &str = "total dist duration time traveltime cost length minutes seconds meters metres miles km neardist";

#[derive(Clone, Copy, PartialEq)]
pub struct Columns {
    pub customer: usize,
    pub site: usize,
    pub distance: usize,
}

/// The columns that the flags name or, failing that, those with the usual names.
fn named_ids(header: &Header, options: &Options) -> [Vec<usize>; 2] {
    let usual = |keys, pgrouting| match header.first_of(keys) {
        none if none.is_empty() && !options.as_given => header.first_of(pgrouting),
        found => found,
    };
    let mut usual = [usual(CUSTOMERS, PGROUTING[0]), usual(SITES, PGROUTING[1])];
    if let ([customer], [site]) = (&usual[0][..], &usual[1][..])
        && options.transpose
        && origin(header, [*customer, *site]) == *customer
    {
        usual.swap(0, 1);
    }
    let [customers, sites] = usual;
    let given = |flag: &Option<String>| flag.is_some().then(|| header.named(flag.as_slice()));
    [
        given(&options.customer_column).unwrap_or(customers),
        given(&options.site_column).unwrap_or(sites),
    ]
}

/// Whether these are the columns of a long table, by their names or by the flags.
pub fn is_header(header: &Header, options: &Options) -> bool {
    let flags = [&options.customer_column, &options.site_column, &options.distance_column];
    let is_here = |name: &String| {
        position(name).is_none() && !header.named(std::slice::from_ref(name)).is_empty()
    };
    let unflagged = Options { as_given: options.as_given, ..Options::default() };
    flags.into_iter().flatten().any(is_here)
        || named_ids(header, &unflagged).iter().all(|found| !found.is_empty())
}

/// Whether flags or usual names stand for both columns of IDs.
pub fn are_named(header: &Header, options: &Options) -> bool {
    let [customers, sites] = named_ids(header, options);
    let is_settled = |found: &[usize], flag: &Option<String>| flag.is_some() || !found.is_empty();
    is_settled(&customers, &options.customer_column) && is_settled(&sites, &options.site_column)
}

pub fn is_pgrouting(header: &Header, columns: Columns) -> bool {
    let ids = [columns.customer, columns.site];
    PGROUTING.iter().all(|keys| header.first_of(keys).iter().any(|found| ids.contains(found)))
}

/// Of two columns of IDs, the one where trips start: by its name, or else the left one.
pub fn origin(header: &Header, [a, b]: [usize; 2]) -> usize {
    let rank = |column: usize| (-origin_sign(&header.names[column]), column);
    if rank(a) < rank(b) { a } else { b }
}

/// Of two columns of IDs, the one that their names make the customers, or else the IDs of a `row`.
pub fn named_customer(header: &Header, row: &Row, [a, b]: [usize; 2]) -> Option<usize> {
    let by_header = customer_sign(&header.names[a]) - customer_sign(&header.names[b]);
    let by_ids = customer_sign(row.cell(a)) - customer_sign(row.cell(b));
    let lead = if by_header != 0 { by_header } else { by_ids };
    (lead != 0).then_some(if lead > 0 { a } else { b })
}

impl Columns {
    /// The columns of a table whose IDs [`are_named`].
    pub fn named(table: &mut Table<'_>, options: &Options) -> Result<Self> {
        let header = Header::new(&table.sample[0]);
        let [customers, sites] = named_ids(&header, options);
        let customer =
            header.choose("--customer-column", options.customer_column.as_slice(), customers)?;
        let site = header.choose("--site-column", options.site_column.as_slice(), sites)?;
        let mut varying = Vec::new();
        if options.distance_column.is_none() && !options.as_given && table.width > 3 {
            table.look_ahead()?;
            let profile = Profile::new(table, true, options);
            let ids = profile.column(customer).zip(profile.column(site));
            varying.extend(ids.iter().flat_map(|&(a, b)| pairs::distances(&profile, [a, b])));
        }
        let choices = distances(&header, [customer, site], &varying, options)?;
        let with = |distance| Self { customer, site, distance };
        let [distance] = choices[..] else {
            let mut doubt = Ambiguity::new(several_distances(&header, &choices));
            doubt.readings.extend(choices.iter().map(|&column| Reading {
                meaning: format!("for {}", header.quoted(column)),
                arguments: vec!["--distance-column".into(), header.argument(column)],
            }));
            bail!(doubt);
        };
        with(distance).check(&header, options)?;
        Ok(with(distance))
    }

    fn check(self, header: &Header, options: &Options) -> Result<()> {
        let Self { customer, site, distance } = self;
        ensure!(
            customer != site && customer != distance && site != distance,
            "customers, sites and distances need three different columns; \
             give --customer-column, --site-column and --distance-column"
        );
        ensure!(
            !options.transpose || origin(header, [customer, site]) == site,
            "--transpose makes the origins under {} the sites, but the flags make them the \
             customers; leave out --transpose, since --customer-column and --site-column \
             alone say which is which",
            header.quoted(customer)
        );
        Ok(())
    }

    /// The flags that force these columns, without those that were given.
    pub fn reading(self, header: &Header, has_header: bool, options: &Options) -> Reading {
        let mut arguments = Vec::new();
        if options.format.is_none() {
            arguments.extend(["--format".into(), "long".into()]);
        }
        if !has_header && !options.no_header {
            arguments.push("--no-header".into());
        }
        let flags = [
            ("--customer-column", &options.customer_column, self.customer),
            ("--site-column", &options.site_column, self.site),
            ("--distance-column", &options.distance_column, self.distance),
        ];
        for (flag, _, column) in flags.into_iter().filter(|(_, given, _)| given.is_none()) {
            arguments.extend([flag.into(), header.argument(column)]);
        }
        Reading { meaning: format!("as a long table ({})", self.describe(header)), arguments }
    }

    pub fn describe(self, header: &Header) -> String {
        let [customer, site, distance] =
            [self.customer, self.site, self.distance].map(|column| header.quoted(column));
        format!("customer {customer}, site {site}, distance {distance}")
    }
}

pub fn several_distances(header: &Header, choices: &[usize]) -> String {
    let names = listed(choices.iter().map(|&column| header.argument(column)));
    format!("the columns {names} may all hold the distance; choose one with --distance-column")
}

/// The columns that may hold the distance, given those whose values are `varying` with the pair.
pub fn distances(
    header: &Header,
    ids: [usize; 2],
    varying: &[usize],
    options: &Options,
) -> Result<Vec<usize>> {
    let weights = columns_named(header, given_for_table(options));
    let others = |mut columns: Vec<usize>| {
        columns.retain(|column| !ids.contains(column) && !weights.contains(column));
        columns
    };
    let varying = others(varying.into());
    let is_distance = |key: &str| DISTANCES.split(' ').any(|start| key.starts_with(start));
    let mut choices = others(header.matching(is_distance));
    if choices.is_empty() && !options.as_given {
        choices = others(header.first_of("aggcost"));
    }
    match choices[..] {
        [] if varying.is_empty() => choices = others(header.matching(|key| !key.is_empty())),
        [] => choices = varying,
        // Such as `total_population`, which is the same in all rows of a customer.
        [only] if !varying.contains(&only) => choices.extend(varying),
        _ => {}
    }
    let given = options.distance_column.as_slice();
    if choices.is_empty() || !given.is_empty() {
        choices = vec![header.choose("--distance-column", given, choices)?];
    }
    Ok(choices)
}
