//! Points: their columns, metric and IDs, and the warnings about them.

use alphacenter_tests::{Folder, Run, assert_fields};
use serde_json::json;

/// Longitude and latitude.
const TOWN: [(f64, f64); 5] =
    [(10.7, 59.9), (10.82, 59.91), (10.71, 59.97), (10.95, 59.88), (10.6, 59.95)];

/// The radius of [`TOWN`] with two sites.
const METRES: f64 = 7871.593;

const SOLVE: &str = "solve in -p 2 --alpha 1 --json";

/// In `row`, `{n}` is a place's number, and `{x}` and `{y}` are its coordinates.
fn table(header: &str, row: &str, points: &[(f64, f64)]) -> String {
    let line = |((x, y), n): (&(f64, f64), usize)| {
        let row = row.replace("{x}", &x.to_string()).replace("{y}", &y.to_string());
        row.replace("{n}", &n.to_string()) + "\n"
    };
    format!("{header}\n{}", points.iter().zip(1..).map(line).collect::<String>())
}

fn xy(points: &[(f64, f64)]) -> String {
    table("id,x,y", "p{n},{x},{y}", points)
}

fn solve(content: &str, flags: &str) -> Run {
    Folder::with("in", content).run(&format!("{SOLVE} {flags}"))
}

#[track_caller]
fn has_town_radius(run: Run) -> Run {
    let run = run.exits(0);
    assert!((run.json()["objective"].as_f64().unwrap() - METRES).abs() < 0.01, "{run:#?}");
    run
}

fn layer(epsg: u32, points: &[(f64, f64)]) -> String {
    let feature =
        |(x, y): &(f64, f64)| json!({"geometry": {"type": "Point", "coordinates": [x, y]}});
    let crs =
        json!({"type": "name", "properties": {"name": format!("urn:ogc:def:crs:EPSG::{epsg}")}});
    json!({"crs": crs, "features": points.iter().map(feature).collect::<Vec<_>>()}).to_string()
}

#[test]
fn x_and_y_like_degrees_offer_each_reading() {
    for (row, right) in [("p{n},{x},{y}", 0), ("p{n},{y},{x}", 1)] {
        let folder = Folder::with("in", table("id,X,Y", row, &TOWN));
        let refusal = folder.run(SOLVE).exits(2);
        let readings = refusal.readings();
        assert_eq!(readings.len(), 3);
        has_town_radius(folder.run_printed(readings[right].1)).reports_only_the_input();
        assert_eq!(folder.run_printed(readings[2].1).exits(0).json()["metric"], "euclidean");
    }
}

#[test]
fn degrees_are_noticed_at_every_extent() {
    let europe = [(-9.14, 38.72), (2.35, 48.86), (24.94, 60.17), (23.73, 37.98), (-6.26, 53.35)];
    let europe: Vec<_> = europe.iter().cycle().take(15).copied().collect();
    let world = [(-122.42, 37.77), (151.21, -33.87), (-0.13, 51.51), (36.82, -1.29)];
    let coarse = [(10.7, 59.9), (10.8, 60.1), (10.5, 59.8)];
    let lagos = [(3.38, 6.52), (3.35, 6.6), (3.42, 6.45)];
    let with = |stray| [&TOWN[..], &[stray]].concat();
    for points in [&europe[..], &world, &coarse, &lagos, &with((0.0, 0.0)), &with((59.9, 10.7))] {
        solve(&xy(points), "").refuses("--metric euclidean");
    }
}

#[test]
fn small_planar_layouts_need_no_flag() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut square = |side: f64, start: f64| -> Vec<_> {
        (0..30).map(|_| (start + side * random.f64(), start + side * random.f64())).collect()
    };
    let grid: Vec<_> = (0..9).map(|at| (f64::from(20 + at % 3), f64::from(40 + at / 3))).collect();
    let few = vec![(1.25, 1.5), (2.33, 2.5), (2.1, 1.75)];
    let squares = [(1.0, 0.0), (0.2, 0.7), (10.0, 0.0), (80.0, 0.0), (100.0, 0.0), (100.0, -50.0)];
    for points in squares.map(|(side, start)| square(side, start)).into_iter().chain([grid, few]) {
        let run = solve(&xy(&points), "").exits(0);
        run.reports_only_the_input();
        assert_eq!(run.json()["metric"], "euclidean");
    }
}

#[test]
fn as_given_reads_degrees_as_planar_and_warns() {
    let run = solve(&xy(&TOWN), "--as-given").exits(0).reports("give --metric great-circle");
    assert_eq!(run.json()["metric"], "euclidean");
    let spanish = table("nombre,latitud,longitud", "p{n},{y},{x}", &TOWN);
    assert_eq!(solve(&spanish, "--as-given").exits(0).json()["metric"], "matrix");
    let named = solve(&spanish, "--as-given --x-column longitud --y-column latitud");
    assert_eq!(named.exits(0).json()["metric"], "euclidean");
}

#[test]
fn columns_are_found_in_other_languages() {
    for names in [
        "latitud,longitud",
        "Breite,Länge",
        "Breitengrad (WGS84),Längengrad (WGS84)",
        "Szerokość geograficzna,Długość geograficzna",
        "Широта,Долгота",
        "纬度,经度",
    ] {
        let content = table(&format!("n,{names}"), "p{n},{y},{x}", &TOWN);
        has_town_radius(solve(&content, "")).reports_only_the_input();
    }
}

#[test]
fn one_cell_may_hold_the_point() {
    for (header, row) in [
        ("name,geometry", "p{n},POINT ({x} {y})"),
        ("WKT,id,people", "POINT Z ({x} {y} 12),{n},40"),
        ("name,ort", "p{n},SRID=4326;POINT({x} {y})"),
        ("name,location", "p{n},\"{y}, {x}\""),
        ("name,lat_lon", "p{n},\"{y},{x}\""),
        ("name,\"lon, lat\"", "p{n},\"({x}, {y})\""),
        ("name\tpos", "p{n}\t{y} {x}"),
    ] {
        has_town_radius(solve(&table(header, row, &TOWN), "")).reports_only_the_input();
    }
    let german = table("Name;Ort", "p{n};\"{y}; {x}\"", &TOWN).replace('.', ",");
    has_town_radius(solve(&german, ""));
    let planar = "id,wkt\na,POINT (0 0)\nb,POINT (3 4)\nc,POINT (30 40)\n";
    assert_fields(&solve(planar, "").exits(0).json(), json!({"objective": 5}));
}

#[test]
fn flags_choose_the_cell_and_its_order() {
    let two = table("id,home,work", "p{n},POINT ({x} {y}),POINT ({n} 1)", &TOWN);
    solve(&two, "").refuses("choose one with --point-column");
    has_town_radius(solve(&two, "--point-column home"));
    solve(&two, "--point-column shop").refuses("no column is named 'shop'");
    let lists = table("id,at", "p{n},\"[{x}, {y}]\"", &TOWN);
    let flags = "--x-column at:1 --y-column at:2";
    solve(&lists, "").exits(0).reports(flags);
    has_town_radius(solve(&lists, flags)).reports_only_the_input();
}

#[test]
fn pairs_may_be_the_ids_of_a_matrix() {
    let rows = "\"59.9, 10.7\",1,5\n\"59.8, 10.6\",7,2\n";
    let radius = json!({"objective": 2, "metric": "matrix"});
    assert_fields(&solve(&format!("origin,A,B\n{rows}"), "").exits(0).json(), radius.clone());
    let folder = Folder::with("in", format!("where,A,B\n{rows}"));
    let refusal = folder.run(SOLVE).exits(2);
    assert_eq!(folder.run_printed(refusal.readings()[0].1).json()["metric"], "great_circle");
    assert_fields(&folder.run_printed(refusal.readings()[1].1).json(), radius);
}

#[test]
fn ids_that_repeat_or_are_missing_are_made_distinct() {
    let content = "name,x,y\nQuay,0,0\nQuay,50,0\n,90,0\nQuay#2,1,0\n";
    let run = Folder::with("in", content).run("evaluate in --alpha 1 --open Quay#3,point#3 --json");
    let run = run.exits(0).reports("repeated ID under 'name', now named 'Quay#3'");
    assert_fields(&run.reports("'point#3'").json(), json!({"objective": 50}));

    let late: String = (0..70).map(|at| format!("{} Quay,{at},0\n", at % 69)).collect();
    solve(&format!("address,x,y\n{late}"), "").exits(0).reports("'0 Quay#2'");
    solve("id,name,x,y\n,a,0,0\n,b,1,0\n", "").exits(0).reports("ID 'name'");
    solve("id,x,y\n,0,0\n,1,0\n", "").exits(0).reports("numbered from 1");
}

#[test]
fn rows_that_mostly_repeat_may_be_pairs() {
    let folder = Folder::with("in", "id,x,y\na,0,0\na,0,0\nb,3,4\nb,3,4\n");
    let refusal = folder.run(SOLVE).exits(2).reports("--customer-column");
    assert_eq!(folder.run_printed(refusal.readings()[0].1).exits(0).json()["objective"], 0);
}

#[test]
fn required_and_candidate_are_keep_marks() {
    let content = "id,x,y,status\na,0,0,Required\nb,5,0,candidate\nc,9,0,Optional\nd,7,0,ja\n";
    let run = solve(content, "--keep-column status").exits(0);
    assert_fields(&run.json(), json!({"keep": ["a", "d"], "objective": 2}));
    solve(content, "").exits(0).reports("give --keep-column status");
    solve(&content.replace("ja", "closed"), "--keep-column status").refuses("line 5: 'status'");
}

#[test]
fn a_row_of_sums_is_no_place() {
    let content = table("id,lon,lat", "p{n},{x},{y}", &TOWN) + "Total,53.78,299.61\n";
    has_town_radius(solve(&content, "")).reports("'Total', is the sum of the others");
    let planar = "id,x,y\na,3,0\nb,0,4\nTotal,3,4\n";
    solve(planar, "").exits(0).reports("2 customers");
    solve(planar, "--as-given").exits(0).reports("3 customers");
}

#[test]
fn stray_points_are_named() {
    let with = |stray| table("id,lon,lat", "p{n},{x},{y}", &[&TOWN[..], &[stray]].concat());
    solve(&with((0.0, 0.0)), "").exits(0).reports("'p6' lies at 0,0");
    solve(&with((-10.7, 59.9)), "").exits(0).reports("'p6' lies far from all other points");
    solve(&with((11.3, 60.1)), "").exits(0).reports_only_the_input();
    let projected = xy(&[(597e3, 6643e3), (601e3, 6645e3), (0.0, 0.0)]);
    solve(&projected, "").exits(0).reports("'p3' lies at 0,0");

    let folder = Folder::with("in", xy(&[(0.0, 0.0), (3.0, 4.0), (9.0, 1.0)]));
    folder.write("sites", xy(&[(9.0, 9.0), (1e9, 1e9)]));
    folder.run(&format!("{SOLVE} --sites sites")).exits(0).reports("--sites sites: 'p2' lies far");
}

#[test]
fn web_mercator_gets_a_warning() {
    let oslo = [(1_191e3, 8_378e3), (1_204e3, 8_380e3), (1_192e3, 8_393e3)];
    solve(&layer(3857, &oslo), "").exits(0).reports("are Web Mercator").reports("1.99 times");
    solve(&xy(&oslo), "").exits(0).reports("may be Web Mercator");
    solve(&xy(&[(597e3, 6643e3), (601e3, 6645e3)]), "").exits(0).reports_only_the_input();
}

#[test]
fn two_coordinate_systems_are_refused() {
    let points = [(597e3, 6643e3), (601e3, 6645e3)];
    let with_sites = |sites: String, flags: &str| {
        let folder = Folder::with("in", layer(32632, &points));
        folder.write("sites", sites);
        folder.run(&format!("{SOLVE} --sites sites {flags}"))
    };
    let both = "this file is in EPSG:32632, but --sites sites is in EPSG:32633";
    with_sites(layer(32633, &points), "").refuses(both);
    with_sites(layer(32633, &points), "--metric euclidean").refuses(both);
    with_sites(layer(32633, &points), "--as-given").exits(0).reports(both);
    with_sites(table("id,g", "{n},SRID=32633;POINT({x} {y})", &points), "").refuses(both);
    with_sites(xy(&TOWN), "").refuses("--sites sites is in degrees");
    with_sites(layer(25832, &points), "").exits(0).reports_only_the_input();
}

#[test]
fn the_advice_on_swapped_axes_works() {
    let content = "id,lat,lon\na,-122.41,37.77\nb,-122.4,37.7\n";
    let flags = "--x-column lat --y-column lon";
    solve(content, "").refuses(flags);
    assert_eq!(solve(content, flags).exits(0).json()["metric"], "great_circle");
}

#[test]
fn tsplib_nodes_may_start_at_zero() {
    let file = |last| {
        let head = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION";
        Folder::with("in", format!("{head}\n1 9 12\n0 3 4\n{last} 0 0\n"))
    };
    let outcome = file(2).json("solve in -p 1 --alpha 1");
    assert_fields(&outcome, json!({"open": ["0"], "objective": 10}));
    file(3).run(SOLVE).refuses("line 6: node 3 is not between 0 and 2");
}
