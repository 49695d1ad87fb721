//! Known optima of public instances, where those files are at hand.

use alphacenter_tests::{Run, public_instance};

use crate::examples::road;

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
    let files = [
        "SF_network_distance_candidateStore_16_censusTract_205_new",
        "SF_demand_205_centroid_uniform_weight",
        "SF_store_site_16_longlat",
    ];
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
