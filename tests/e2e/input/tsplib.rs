//! TSPLIB's explicit matrices and its own rounding.

use alphacenter::input::{Input, tsplib};
use alphacenter_core::{Customer, Site};
use alphacenter_tests::public_instance;

/// Symmetric, and no two pairs alike.
const MATRIX: [[u32; 4]; 4] = [[0, 3, 5, 9], [3, 0, 4, 7], [5, 4, 0, 2], [9, 7, 2, 0]];

fn explicit(format: &str, weights: &str) -> String {
    format!(
        "NAME: t\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {format}\nEDGE_WEIGHT_SECTION\n{weights}\n"
    )
}

fn distance(input: &Input, from: usize, to: usize) -> u32 {
    input.instance.distance(Customer(from as u32), Site(to as u32)).0
}

#[test]
fn every_layout_gives_the_same_matrix() {
    let layouts = [
        ("FULL_MATRIX", "0 3 5 9 3 0\n4 7 5 4 0 2 9 7 2 0"),
        ("UPPER_ROW", "3 5 9\n4 7\n2"),
        ("LOWER_COL", "3 5 9 4 7 2"),
        ("LOWER_ROW", "3\n5 4\n9 7 2"),
        ("UPPER_COL", "3 5 4 9 7 2"),
        ("UPPER_DIAG_ROW", "0 3 5 9 0 4 7 0 2 0"),
        ("LOWER_DIAG_COL", "0 3 5 9 0 4 7 0 2 0"),
        ("LOWER_DIAG_ROW", "0 3 0 5 4 0 9 7 2 0"),
        (
            "upper_diag_col",
            "0 3 0 5 4 0 9 7 2 0\nDISPLAY_DATA_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 5 5\nEOF",
        ),
    ];
    for (format, weights) in layouts {
        let input = tsplib::parse(&explicit(format, weights), false).unwrap();
        assert_eq!(
            [0, 1, 2, 3].map(|from| [0, 1, 2, 3].map(|to| distance(&input, from, to))),
            MATRIX,
            "{format}"
        );
        assert_eq!(input.points.is_some(), weights.contains("DISPLAY"));
    }
}

#[test]
fn a_bad_matrix_is_refused_at_its_line() {
    let cases = [
        (explicit("UPPER_ROW", "3 5 9\n4 7\nEOF"), "line 7: the file is cut off after 5 of 6"),
        (explicit("UPPER_ROW", "3 5 9\n4 7 2 1"), "line 7: there are more than the 6"),
        (explicit("UPPER_ROW", "3 5 -9"), "line 6: the distance '-9' is negative"),
        (explicit("SPIRAL", "3"), "line 4: EDGE_WEIGHT_FORMAT 'SPIRAL' is not known"),
        (explicit("UPPER_ROW", "3").replace(": 4", ": 9000000"), "too many"),
    ];
    for (text, cause) in cases {
        let error = format!("{:#}", tsplib::parse(&text, false).err().unwrap());
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn each_type_has_its_own_rounding() {
    // 10.2 apart in the plane. On the globe, 10° 12' of a meridian on a radius of 6378.388 km.
    let cases = [
        ("EUC_2D", "10.2", 10),
        ("CEIL_2D", "10.2", 11),
        ("ATT", "10.2", 4),
        ("GEO", "10.12", 1136),
    ];
    for (kind, x, expected) in cases {
        let text =
            format!("DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 0 0\n2 {x} 0\n");
        let input = tsplib::parse(&text, true).unwrap();
        assert_eq!((distance(&input, 0, 1), distance(&input, 1, 1)), (expected, 0), "{kind}");
    }
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs ALPHACENTER_DATA")]
fn every_public_file_loads() {
    // Found through one of its files, so that an empty folder does not pass.
    let one = public_instance("tsplib/att48.tsp");
    for file in std::fs::read_dir(one.parent().unwrap()).unwrap().map(|file| file.unwrap().path()) {
        let text = std::fs::read_to_string(&file).unwrap();
        let input =
            tsplib::parse(&text, false).unwrap_or_else(|error| panic!("{file:?}: {error:#}"));
        let last = input.instance.sites() - 1;
        assert!(file.to_string_lossy().contains(&(last + 1).to_string()), "{file:?}");
        assert_eq!(distance(&input, 0, last), distance(&input, last, 0), "{file:?}");
    }
}

/// TSPLIB's documentation gives the length of the tour 1, 2, …, n as a check on the rounding.
#[test]
#[cfg_attr(not(has_data), ignore = "needs ALPHACENTER_DATA")]
fn the_canonical_tours_have_their_published_lengths() {
    for (name, length) in [("pcb442", 221_440), ("gr666", 423_710), ("att532", 309_636)] {
        let file = public_instance(&format!("tsplib/{name}.tsp"));
        let input = tsplib::parse(&std::fs::read_to_string(file).unwrap(), true).unwrap();
        let nodes = input.instance.sites();
        assert_eq!(
            (0..nodes).map(|node| distance(&input, node, (node + 1) % nodes)).sum::<u32>(),
            length
        );
    }
}
