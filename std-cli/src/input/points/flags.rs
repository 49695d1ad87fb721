//! The flags that force the columns which were found.
//!
//! One list of names serves both files, and each takes the first name that it has. So some
//! choices cannot be forced, and are then left to the same guess again.

use super::names::whole_names;
use super::places::Places;
use crate::input::Options;

/// Records the columns of the customers' file and the sites' file, if any.
pub fn record(files: &[&Places], reading: &mut Options) {
    if let Some([x, y]) = axes(files) {
        (reading.x_column, reading.y_column) = (x, y);
    }
    let id = |places: &Places| Some(places.columns.header.names[places.columns.id?].clone());
    reading.id_column = list(files, id).unwrap_or_default();
    reading.keep_column = files.last().and_then(|sites| keep_column(sites));
}

pub fn keep_column(sites: &Places) -> Option<String> {
    sites.columns.keep.map(|column| sites.columns.header.names[column].clone())
}

/// The arguments that exchange x and y in all `files`.
pub fn exchanging(files: &[&Places]) -> Option<Vec<String>> {
    let [x, y] = axes(files)?;
    let arguments = |flag: &'static str, names: Vec<String>| {
        names.into_iter().flat_map(move |name| [flag.to_owned(), name])
    };
    Some(arguments("--x-column", y).chain(arguments("--y-column", x)).collect())
}

fn axes(files: &[&Places]) -> Option<[Vec<String>; 2]> {
    let name = |places: &Places, axis: usize| {
        Some(places.columns.coordinates?.names(&places.columns.header)[axis].clone())
    };
    Some([list(files, |places| name(places, 0))?, list(files, |places| name(places, 1))?])
}

/// Each file's `name`, unless a file would then take another column.
fn list(files: &[&Places], name: impl Fn(&Places) -> Option<String>) -> Option<Vec<String>> {
    let mut names: Vec<_> = files.iter().map(|places| name(places)).collect::<Option<_>>()?;
    let is_forced = |(places, own): (&&Places, &String)| {
        let header = &places.columns.header;
        let matches = |name: &String| {
            let name = std::slice::from_ref(name);
            header.named(name).len() + header.named(&whole_names(name)).len()
        };
        names.iter().all(|name| matches(name) == usize::from(name == own))
    };
    let are_forced = files.iter().zip(&names).all(is_forced);
    names.dedup();
    are_forced.then_some(names)
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use std::fs;

    use crate::input::{Input, MetricName, Options};

    #[test]
    fn the_recorded_flags_give_the_same_places() {
        let files = [
            "name,latitud,longitud\na,59.91,10.71\nb,59.93,10.82\n",
            "id,name,wkt,keep\n7,a,POINT (10.73 59.95),yes\n7,b,POINT (10.84 59.92),\n",
            "Title\n\nort,at\na,\"59.91, 10.75\"\nb,\"59.96, 10.81\"\n",
            "lon,lat,name\n10.7,59.9,\n10.8,59.8,b\n",
        ];
        let folder = tempfile::tempdir().unwrap();
        let [main, other] = ["main", "other"].map(|name| folder.path().join(name));
        for customers in files {
            for sites in files.map(Some).into_iter().chain([None]) {
                fs::write(&main, customers).unwrap();
                fs::write(&other, sites.unwrap_or_default()).unwrap();
                let sites = sites.map(|_| other.clone());
                let given = Options { sites: sites.clone(), ..Options::default() };
                let first = Input::read_with(&main, &given).unwrap();
                assert_eq!(first.reading.metric, Some(MetricName::GreatCircle));
                assert!(!first.reading.x_column.is_empty());
                let again = Input::read_with(&main, &Options { sites, ..first.reading.clone() });
                let all = |input: Input| {
                    let points = input.points.as_ref().unwrap();
                    let points = [points.customer_points(), points.site_points()];
                    format!("{:?}", (points, &input.customers, &input.sites, &input.keep))
                };
                assert_eq!(all(again.unwrap()), all(first));
            }
        }
    }
}
