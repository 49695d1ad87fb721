//! Known optima of public instances, where those files are at hand.

use alphacenter_tests::{Run, public_instance};

use crate::examples::road;

#[test]
fn known_optima_are_proven() {
    for (name, flags, radius) in [
        ("tsplib/att48.tsp", "-p 10 --alpha 1", 1203.18),
        ("tsplib/att48.tsp", "-p 10 --alpha 2", 2827.72),
        ("tsplib/att48.tsp", "-p 10 --alpha 3", 4895.52),
        ("pmed/pmed1.txt", "--alpha 1", 127.0),
        ("pmed/pmed1.txt", "--alpha 2", 268.0),
        ("pmed/pmed2.txt", "--alpha 2", 220.0),
    ] {
        let Some(path) = public_instance(name) else { continue };
        let folder = road();
        let output = folder.command(&format!("solve --json {flags}")).arg(path).output();
        let outcome = Run::from(output.unwrap()).exits(0).json();
        assert_eq!(outcome["status"], "optimal", "{name} {flags}");
        let found = outcome["objective"].as_f64().unwrap();
        assert!((found - radius).abs() < 0.011, "{name} {flags}: {found}");
    }
}
