//! Seven villages on a straight road, of which the first five are sites, as each tool saves them.

use rust_xlsxwriter::Workbook;
use serde_json::{Value, json};

pub const NAMES: [&str; 7] = ["Mühle", "007", "7", "Quay", "Côte", "Ridge", "Fen"];
pub const PLACES: [f64; 7] = [3.0, 20.5, 44.0, 71.0, 98.5, 31.0, 110.0];
pub const SITES: usize = 5;

/// A file, and how to read it.
pub struct Sample {
    pub name: &'static str,
    pub text: String,
    /// For `--sites`.
    pub sites: Option<String>,
    pub flags: &'static str,
    /// Whether the IDs are numbers from 1, and not [`NAMES`].
    pub numbered: bool,
}

fn sample(name: &'static str, text: String) -> Sample {
    Sample { name, text, sites: None, flags: "", numbered: false }
}

fn numbered(name: &'static str, text: String, flags: &'static str) -> Sample {
    Sample { flags, numbered: true, ..sample(name, text) }
}

pub fn length(customer: usize, site: usize) -> f64 {
    (PLACES[customer] - PLACES[site]).abs()
}

fn lines(header: &str, count: usize, line: impl Fn(usize) -> String) -> String {
    let header = if header.is_empty() { String::new() } else { format!("{header}\n") };
    (0..count).fold(header, |text, index| text + &line(index) + "\n")
}

/// In `row`, `{c}`, `{s}` and `{d}` are the customer, the site and the distance.
fn long(header: &str, row: &str) -> String {
    lines(header, NAMES.len() * SITES, |pair| {
        let (customer, site) = (pair / SITES, pair % SITES);
        let row = row.replace("{c}", NAMES[customer]).replace("{s}", NAMES[site]);
        row.replace("{n}", &(pair + 1).to_string())
            .replace("{d}", &length(customer, site).to_string())
    })
}

fn wide(corner: Option<&str>, has_rows: bool) -> String {
    let header = corner.map(|corner| format!("{corner}{}", NAMES[..SITES].join(",")));
    lines(&header.unwrap_or_default(), NAMES.len(), |customer| {
        let cells = (0..SITES).map(|site| length(customer, site).to_string());
        let label = has_rows.then(|| NAMES[customer].to_owned());
        label.into_iter().chain(cells).collect::<Vec<_>>().join(",")
    })
}

/// Comma-separated, without quotes.
pub fn tables() -> Vec<Sample> {
    let qneat = "origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost";
    let arcgis = "ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_Minutes";
    let ors = long("FROM_ID,TO_ID,DURATION_H,DIST_KM", "{c},{s},1,{d}");
    let planar = |count| lines("id,x,y", count, |at| format!("{},{},5", NAMES[at], PLACES[at]));
    let degrees = |count| {
        let line = |at| format!("0,{},{}", PLACES[at] / 100.0, NAMES[at]);
        lines("Latitude,Longitude,Name", count, line)
    };
    vec![
        sample("long", long("customer,site,distance", "{c},{s},{d}")),
        sample("r5r", long("from_id,to_id,travel_time_p50", "{c},{s},{d}")),
        sample("QNEAT3", long(qneat, "{c},{s},1,2,3,{d}")),
        sample("QGIS", long("InputID,TargetID,Distance", "{c},{s},{d}")),
        Sample { flags: "--distance-column dist_km", ..sample("ORS Tools", ors) },
        sample("ArcGIS", long(arcgis, "{n},{c} - {s},{c},{s},1,{d}")),
        sample("R's long table", long(",from,to,minutes", "{n},{c},{s},{d}")),
        sample("matrix", wide(Some("customer,"), true)),
        sample("pandas", wide(Some(","), true)),
        numbered("bare matrix", wide(None, false), ""),
        Sample { sites: Some(planar(SITES)), ..sample("planar points", planar(NAMES.len())) },
        Sample { sites: Some(degrees(SITES)), ..sample("degrees", degrees(NAMES.len())) },
    ]
}

/// Formats with a grammar of their own.
pub fn documents() -> Vec<Sample> {
    let (count, rest) = (NAMES.len(), "--exclude 6,7");
    let rows: Vec<Vec<f64>> =
        (0..count).map(|at| (0..SITES).map(|site| length(at, site)).collect()).collect();
    let waypoint = |at: usize| json!({"name": "High Street", "location": [PLACES[at] / 100.0, 0]});
    let waypoints = |count| (0..count).map(waypoint).collect::<Vec<_>>();
    let osrm = json!({"code": "Ok", "durations": rows, "sources": waypoints(count),
        "destinations": waypoints(SITES)});
    let ors = json!({"distances": rows, "metadata": {"query": {"units": "km"}}});
    let head = |kind: &str| format!("NAME : road\nDIMENSION : 7\nEDGE_WEIGHT_TYPE : {kind}");
    let nodes = head("EUC_2D\nNODE_COORD_SECTION");
    let nodes = lines(&nodes, count, |at| format!("{} {} 5", at + 1, PLACES[at]));
    let weights = head("EXPLICIT\nEDGE_WEIGHT_FORMAT : LOWER_DIAG_ROW\nEDGE_WEIGHT_SECTION");
    let weights =
        lines(&weights, count, |at| (0..=at).map(|to| format!(" {}", length(at, to))).collect());
    let road = [0, 1, 5, 2, 3, 4, 6];
    let edge = |at: usize| {
        format!("{} {} {}", road[at] + 1, road[at + 1] + 1, length(road[at], road[at + 1]))
    };
    vec![
        sample("R's write.table", wide(Some(""), true)),
        numbered("OSRM", osrm.to_string(), ""),
        numbered("openrouteservice", ors.to_string(), ""),
        Sample { sites: Some(features(SITES)), ..sample("GeoJSON", features(count)) },
        numbered("TSPLIB nodes", nodes + "EOF\n", rest),
        numbered("TSPLIB weights", weights + "EOF\n", rest),
        numbered("pmed", lines("7 6 3", 6, edge), rest),
    ]
}

fn features(count: usize) -> String {
    let feature = |at: usize| {
        json!({"type": "Feature", "properties": {"name": NAMES[at]},
            "geometry": {"type": "Point", "coordinates": [PLACES[at] / 100.0, 0]}})
    };
    let features: Vec<Value> = (0..count).map(feature).collect();
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

/// One of the [`tables`] as a workbook, below a title and beside an empty column.
pub fn workbook(table: &str) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write(0, 1, "Clinics of the valley").unwrap();
    for (line, row) in table.lines().zip(2..) {
        for (cell, column) in line.split(',').zip(1..).filter(|(cell, _)| !cell.is_empty()) {
            match cell.parse::<f64>().ok().filter(|_| cell != "007") {
                Some(number) => sheet.write(row, column, number).unwrap(),
                None => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    workbook.save_to_buffer().unwrap()
}
