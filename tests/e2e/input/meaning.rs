//! What each format's numbers and IDs mean.

use alphacenter_tests::{Folder, Run, assert_fields};
use serde_json::{Value, json};

use crate::examples::{CORNERS, GRAPH, ROAD, scattered};

/// The outcome of opening one site, whose radius is the distance to the farthest customer.
fn from_site(content: &str, site: &str) -> Value {
    Folder::with("in", content).json(&format!("evaluate in --alpha 1 --open {site}"))
}

#[test]
fn pmed_distances_are_shortest_paths_and_a_repeated_edge_takes_its_last_length() {
    let expected = json!({"objective": 12, "open": ["1"], "metric": "shortest_path"});
    assert_fields(&from_site(GRAPH, "0001"), expected);
    assert_fields(&from_site("2 2 1\n1 2 3\n2 1 8\n", "1"), json!({"objective": 8}));
    let apart = Folder::with("in", "3 1 1\n1 2 3\n").run("evaluate in --alpha 1 --open 1");
    apart.exits(3).prints("reaches no open site: 3");
}

#[test]
fn paths_too_long_for_32_bits_are_scaled_down() {
    let outcome = from_site("3 2 1\n1 2 4000000004\n2 3 4000000000\n", "1");
    let expected = json!({"objective": 8_000_000_000_u64, "resolution": 100, "rounded": true});
    assert_fields(&outcome, expected);
}

#[test]
fn planar_distances_are_unrounded_to_eight_digits() {
    for kind in ["EUC_2D", "ATT", "CEIL_2D"] {
        let folder = Folder::with("in", CORNERS.replace("EUC_2D", kind));
        let run = folder.run("evaluate in --alpha 1 --open 1 --json").exits(0);
        run.prints("\"objective\": 1.4142136,").prints("\"resolution\": 0.0000001,");
    }
}

#[test]
fn geo_coordinates_are_latitude_and_longitude_in_degrees_and_minutes() {
    let header = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n";
    // One degree of a great circle, and one degree of longitude at 60° north.
    for (nodes, metres) in [("1 -0.30 5\n2 0.30 5\n", 111_195.08), ("2 60 0\n1 60 1\n", 55_597.01)]
    {
        let outcome = from_site(&format!("{header}{nodes}"), "1");
        assert_eq!(outcome["metric"], "great_circle");
        assert!((outcome["objective"].as_f64().unwrap() - metres).abs() < 0.01, "{outcome}");
    }
}

#[test]
fn points_too_many_to_tabulate_are_measured_alike() {
    let points = scattered(2100).replacen("2100", "2102", 1) + "2101 -3e4 -4e4\n2102 0 0\n";
    assert_fields(&from_site(&points, "2102"), json!({"objective": 50_000}));
}

#[test]
fn matrix_ids_are_text() {
    let matrix = "Customer,007,7,\"Mill, upper\"\nx,1,2,3\n";
    assert_fields(&from_site(matrix, "007"), json!({"objective": 1}));
    assert_fields(&from_site(matrix, "7"), json!({"objective": 2}));
    let folder = Folder::with("in", matrix);
    let output = folder.command("evaluate in --open").arg("\"Mill, upper\", 7").output().unwrap();
    Run::from(output).exits(0).prints("Open sites: 7, \"Mill, upper\"\n");
}

#[test]
fn files_saved_on_windows_read_the_same() {
    for content in [ROAD, GRAPH, CORNERS] {
        let radius =
            |bytes: &[u8]| Folder::with("in", bytes).json("solve in -p 2")["objective"].take();
        let saved = format!("\u{feff}{}", content.replace('\n', "\r\n"));
        let wide: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(radius(saved.as_bytes()), radius(content.as_bytes()));
        assert_eq!(radius(&wide), radius(content.as_bytes()));
    }
}

#[test]
fn doubtful_files_get_a_warning() {
    let run = |content| Folder::with("in", content).run("solve in -p 2").exits(0);
    run(&GRAPH[..GRAPH.len() - 2]).reports("check that the file was not cut off");
    run("customer,A,B,C\nx,1,2,1e30\n").reports("if it means no route");
    run("customer,site,km\nx,A,1\nx,Total,1\n").reports("'Total' is read as a place");
}
