//! Known optima of public instances, where those files are at hand.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use alphacenter_tests::{Folder, Run, public_instance};

use crate::examples::road;
use crate::highs::highs;

const SAN_FRANCISCO: &str = "SF_network_distance_candidateStore_16_censusTract_205_new";

#[test]
#[cfg_attr(not(has_data), ignore = "needs ALPHACENTER_DATA")]
fn known_optima_are_proven() {
    for (name, flags, radius) in [
        ("tsplib/att48.tsp", "-p 10 --alpha 1", 1203.18),
        ("tsplib/att48.tsp", "-p 10 --alpha 2", 2827.72),
        ("tsplib/att48.tsp", "-p 10 --alpha 3", 4895.52),
        ("pmed/pmed1.txt", "--alpha 1", 127.0),
        ("pmed/pmed1.txt", "--alpha 2", 268.0),
        ("pmed/pmed2.txt", "--alpha 2", 220.0),
    ] {
        let path = public_instance(name);
        let folder = road();
        let output = folder.command(&format!("solve --json {flags}")).arg(path).output();
        let outcome = Run::from(output.unwrap()).exits(0).json();
        assert_eq!(outcome["status"], "optimal", "{name} {flags}");
        let found = outcome["objective"].as_f64().unwrap();
        assert!((found - radius).abs() < 0.011, "{name} {flags}: {found}");
    }
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs ALPHACENTER_DATA")]
fn san_francisco_has_its_known_radii_and_a_map() {
    let files =
        [SAN_FRANCISCO, "SF_demand_205_centroid_uniform_weight", "SF_store_site_16_longlat"];
    let [table, customers, sites] =
        files.map(|name| public_instance(&format!("san-francisco/{name}.csv")));
    for (alpha, p, radius) in [(1, 4, 7403.06), (2, 4, 15091.39), (3, 6, 22592.76)] {
        let folder = road();
        let mut command = folder.command(&format!(
            "solve --json -p {p} --alpha {alpha} --report map.html \
             --customer-column DestinationName --site-column name --distance-column distance"
        ));
        command.arg(&table).arg("--customers").arg(&customers).arg("--sites").arg(&sites);
        let outcome = Run::from(command.output().unwrap()).exits(0).json();
        assert!((outcome["objective"].as_f64().unwrap() - radius).abs() < 0.01, "{outcome}");
        assert!(folder.read("map.html").contains("class=\"map\""));
    }
}

/// A customer's demand, and its distance to each site.
type Tract<'a> = (u64, Vec<(&'a str, f64)>);

/// Reads San Francisco's table without the product's reader.
fn tracts(table: &str) -> Vec<Tract<'_>> {
    let mut tracts = BTreeMap::<_, Tract<'_>>::new();
    for row in table.lines().skip(1) {
        let [distance, site, tract, demand] = row.split(',').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let tract = tracts.entry(tract).or_insert((demand.parse().unwrap(), Vec::new()));
        tract.1.push((site, distance.parse().unwrap()));
    }
    tracts.into_values().collect()
}

/// The maximal covering model as an LP file: the most demand that `p` sites have within `radius`.
fn maximal_covering(tracts: &[Tract<'_>], p: usize, radius: f64) -> String {
    let (mut gain, mut rows, mut bounds) = (String::new(), String::new(), String::new());
    for (index, (demand, distances)) in tracts.iter().enumerate() {
        let near = distances.iter().filter(|&&(_, distance)| distance <= radius);
        let near: String = near.map(|(site, _)| format!(" - {site}")).collect();
        gain += &format!(" + {demand} z{index}\n");
        rows += &format!(" z{index}{near} <= 0\n");
        bounds += &format!(" z{index} <= 1\n");
    }
    let sites: BTreeSet<_> = tracts.iter().flat_map(|tract| &tract.1).map(|leg| leg.0).collect();
    let sites = Vec::from_iter(sites);
    let (count, names) = (sites.join(" + "), sites.join(" "));
    format!(
        "Maximize\n{gain}Subject To\n{rows} {count} = {p}\nBounds\n{bounds}Binary\n {names}\nEnd\n"
    )
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs ALPHACENTER_DATA")]
fn highs_covers_a_share_of_san_francisco_at_our_radius_and_not_below() {
    let table = public_instance(&format!("san-francisco/{SAN_FRANCISCO}.csv"));
    let table = fs::read_to_string(table).unwrap();
    let (folder, tracts) = (Folder::with("in.csv", &table), tracts(&table));
    let all: u64 = tracts.iter().map(|tract| tract.0).sum();
    for (p, per_mille) in [2, 4, 7].into_iter().flat_map(|p| [(p, 500), (p, 900), (p, 995)]) {
        let outcome = folder.json(&format!(
            "solve in.csv -p {p} --alpha 1 --serve {}.{} --weight-column demand \
             --customer-column DestinationName --site-column name --distance-column distance",
            per_mille / 10,
            per_mille % 10
        ));
        assert_eq!(outcome["status"], "optimal", "{outcome}");
        let [radius, step] =
            ["objective", "resolution"].map(|name| outcome[name].as_f64().unwrap());
        // Every distance that rounds to the radius is within half a step of it.
        folder.write("at.lp", maximal_covering(&tracts, p, radius + step / 2.0));
        folder.write("below.lp", maximal_covering(&tracts, p, radius - step / 2.0));
        let found = highs(&folder, &["at.lp".into(), "below.lp".into()]);
        let covered = |file: &str| found[file]["optimum"].as_f64().unwrap().round() as u64;
        assert!(1000 * covered("at.lp") >= per_mille * all, "{found} {outcome}");
        assert!(1000 * covered("below.lp") < per_mille * all, "{found} {outcome}");
    }
}
