//! The JSON tables of routing services.

use alphacenter::input::{Input, Options};
use alphacenter_core::{Customer, Distance, Point, Radius, Site};
use alphacenter_tests::{Folder, Run};
use serde_json::{Value, json};

const NONE: f64 = f64::INFINITY;
const SECONDS: [[f64; 2]; 3] = [[0.0, 90.0], [40.0, NONE], [75.0, 30.0]];
const METRES: [[f64; 2]; 3] = [[0.0, 700.0], [500.0, NONE], [250.0, 900.0]];

/// The lengths, with a row for each customer.
pub fn lengths(input: &Input) -> Vec<Vec<f64>> {
    let length = |customer, site| match input.instance.distance(customer, site) {
        Distance::NO_ROUTE => NONE,
        Distance(units) => input.resolution.length(Radius(units.into())).to_f64(),
    };
    let row = |customer| Site::all(input.instance.sites()).map(move |site| length(customer, site));
    Customer::all(input.instance.customers()).map(|customer| row(customer).collect()).collect()
}

fn read(response: &Value, options: Options) -> Input {
    let folder = Folder::with("in", format!("{response:#}"));
    Input::read_with(&folder.path("in"), &options).unwrap()
}

fn by(quantity: &str) -> Options {
    Options { distance_column: Some(quantity.into()), ..Options::default() }
}

fn solve(response: &Value, flags: &str) -> Run {
    Folder::with("in", response.to_string()).run(&format!("solve in -p 1 --alpha 1 {flags}"))
}

/// A row for each source, from each pair's indices and, if it has a route, its seconds and metres.
fn rows(element: impl Fn([usize; 2], Option<[f64; 2]>) -> Value) -> Vec<Vec<Value>> {
    let route = |from: usize, to: usize| [SECONDS[from][to], METRES[from][to]];
    let cell = |from, to| element([from, to], Some(route(from, to)).filter(|it| it[0] < NONE));
    (0..3).map(|from| (0..2).map(|to| cell(from, to)).collect()).collect()
}

fn valhalla() -> Value {
    let table = rows(|[from, to], route| {
        json!({"from_index": from, "to_index": to, "time": route.map(|route| route[0]),
            "distance": route.map(|route| route[1])})
    });
    let place = |lon| json!({"lat": 50.5, "lon": lon});
    json!({"sources_to_targets": table, "units": "miles",
        "sources": ([1.0, 1.1, 1.2].map(place)), "targets": ([1.3, 1.4].map(place))})
}

fn distance_matrix() -> Value {
    let table = rows(|_, route| match route {
        Some([seconds, metres]) => json!({"status": "OK",
            "duration": {"text": "1 min", "value": seconds},
            "distance": {"text": "0.3 mi", "value": metres}}),
        None => json!({"status": "ZERO_RESULTS"}),
    });
    let rows: Vec<_> = table.into_iter().map(|row| json!({"elements": row})).collect();
    json!({"status": "OK", "rows": rows})
}

/// From the last pair to the first, without any field that is zero.
fn route_matrix() -> Value {
    let table = rows(|[from, to], route| {
        let mut element = json!({"originIndex": from, "destinationIndex": to, "status": {},
            "condition": if route.is_some() { "ROUTE_EXISTS" } else { "ROUTE_NOT_FOUND" },
            "duration": route.map(|route| format!("{}s", route[0])),
            "distanceMeters": route.map(|route| route[1])});
        element.as_object_mut().unwrap().retain(|_, value| !value.is_null() && *value != 0.0);
        element
    });
    table.into_iter().flatten().rev().collect()
}

/// Each response, with its units of distance.
fn responses() -> [(Value, &'static str); 6] {
    let graphhopper = json!({"times": SECONDS, "distances": METRES, "info": {"took": 1}});
    let concise = json!({"durations": SECONDS, "distances": METRES});
    [
        (json!({"status": "finished", "solution": graphhopper}), "metres"),
        (graphhopper, "metres"),
        (valhalla(), "miles"),
        (json!({"sources_to_targets": concise, "units": "kilometers"}), "kilometres"),
        (distance_matrix(), "metres"),
        (route_matrix(), "metres"),
    ]
}

#[test]
fn every_service_gives_its_times_and_its_distances() {
    for (response, units) in responses() {
        for (quantity, table, units) in [("time", SECONDS, "seconds"), ("distance", METRES, units)]
        {
            let input = read(&response, by(quantity));
            assert_eq!(lengths(&input), table, "{response}");
            assert_eq!(input.units.as_deref(), Some(units), "{response}");
            assert_eq!(input.warnings, [""; 0], "{response}");
        }
    }
}

#[test]
fn two_quantities_give_a_command_for_each() {
    for (response, _) in responses() {
        let folder = Folder::with("in", response.to_string());
        let run = folder.run("solve in -p 1 --alpha 1 --json").exits(2);
        let radius = |(_, line)| folder.run_printed(line).exits(0).json()["objective"].clone();
        let radii: Vec<_> = run.readings().into_iter().map(radius).collect();
        assert_eq!(radii, [75, 500], "{response}");
    }
}

#[test]
fn as_given_takes_graphhoppers_distances_with_a_warning() {
    let response = json!({"times": SECONDS, "distances": METRES});
    let input = read(&response, Options { as_given: true, ..Options::default() });
    assert_eq!(lengths(&input), METRES);
    assert!(input.warnings[0].contains("--distance-column"));
}

#[test]
fn an_error_of_the_service_is_quoted() {
    for (response, said) in [
        (json!({"code": "TooBig", "message": "Too many"}), "TooBig: Too many"),
        (json!({"error": {"code": 6004, "message": "Too many"}}), "Too many"),
        (json!({"error_code": 171, "error": "No edges", "status": "Bad Request"}), "No edges"),
        (json!({"message": "Cannot find point 2", "hints": []}), "Cannot find point 2"),
        (json!({"rows": [], "status": "REQUEST_DENIED"}), "REQUEST_DENIED"),
        (json!([{"error": {"code": 400, "message": "No field mask"}}]), "No field mask"),
        (json!([{"from": "a", "to": "b", "km": 3}]), "save other lists as CSV"),
    ] {
        solve(&response, "").refuses(said);
    }
}

#[test]
fn a_pair_that_failed_is_not_taken_for_no_route_unasked() {
    let mut response = route_matrix();
    response[0] = json!({"originIndex": 2, "destinationIndex": 1, "status": {"code": 14}});
    solve(&response, "--distance-column duration").refuses("source 3, destination 2");
    let input = read(&response, Options { no_route: vec!["error".into()], ..by("duration") });
    assert_eq!(lengths(&input)[2], [75.0, NONE]);
}

#[test]
fn a_route_matrix_without_indices_is_refused() {
    solve(&json!([{"duration": "5s"}, {"duration": "7s"}]), "").refuses("the pair is repeated");
}

#[test]
fn places_and_pairs_that_the_service_could_not_use_are_named() {
    let mut lost = distance_matrix();
    lost["rows"][2]["elements"][1] = json!({"status": "NOT_FOUND"});
    let mut short = route_matrix();
    short.as_array_mut().unwrap().remove(0);
    for (response, warning) in [
        (lost, "could not use a place, so no route is read for 1 pair: customer 3 to site 2"),
        (short, "no element, so no route is read for 1 pair: customer 3 to site 2"),
        (json!({"times": SECONDS, "hints": [{"invalid_to_points": [1]}]}), "1 site: site 2"),
        (json!({"durations": SECONDS, "destinations": [{}, null]}), "1 site: site 2"),
        (json!({"durations": SECONDS, "fallback_speed_cells": [[0, 1]]}), "customer 1 to site 2"),
    ] {
        solve(&response, "--distance-column time").exits(0).reports(warning);
    }
}

#[test]
fn points_that_were_snapped_far_are_named() {
    for field in ["distance", "snapped_distance"] {
        let sources = [12, 4300, 900].map(|metres| json!({"location": [1, 2], field: metres}));
        let response = json!({"durations": SECONDS, "sources": sources});
        solve(&response, "").exits(0).reports("1 customer: customer 2 (4.3 km)\n");
        solve(&response, "--transpose").exits(0).reports("1 site: site 2 (4.3 km)\n");
    }
}

#[test]
fn a_stand_in_can_be_declared() {
    let response = json!({"durations": [[1, 2], [3, 2147483647]]});
    solve(&response, "").exits(0).reports("--no-route 2147483647");
    solve(&response, "--no-route 2147483647").exits(0).reports("1 pair without a route");
    let response = json!({"durations": [[1, 2], [3, -1]]});
    solve(&response, "").refuses("give --no-route -1");
    solve(&response, "--no-route -1").exits(0).reports("1 pair without a route");
}

#[test]
fn the_map_has_the_sources_as_sites_when_transposed() {
    let first = |transpose| {
        let points = read(&valhalla(), Options { transpose, ..by("time") }).points.unwrap();
        [points.customer_points()[0], points.site_points()[0]]
    };
    let [source, target] = [1.0, 1.3].map(|x| Point { x, y: 50.5 });
    assert_eq!(first(false), [source, target]);
    assert_eq!(first(true), [target, source]);
}
