//! Where a router put the sources and the destinations.

use alphacenter_core::{Metric, Point, Points};
use serde_json::Value;

use super::Object;
use super::cells::Cells;

/// A point that lies more than this many metres from its road is hardly meant to be on it.
const FAR: f64 = 1000.0;

pub const NOT_FOUND: &str = "the router found no road";

/// The points for the map, if all are known. Warns of those that are far from any road.
/// `lists` names the fields with the sources and the destinations.
pub fn locate(response: &Object<'_>, lists: [&str; 2], cells: &mut Cells<'_>) -> Option<Points> {
    let mut sides = [0, 1].map(|side| {
        let waypoints = list(response.get(lists[side])?, cells.size[side])?;
        warn(&waypoints, side, cells);
        waypoints.iter().map(point).collect::<Option<Vec<_>>>()
    });
    if cells.options.transpose {
        sides.reverse();
    }
    let [customers, sites] = sides;
    Points::new(customers?, Some(sites?), Metric::GreatCircle, 1.0).ok()
}

/// The waypoints, if there are `count`. Older versions of Valhalla put the list into another.
fn list(waypoints: Vec<Value>, count: usize) -> Option<Vec<Value>> {
    let waypoints = match &waypoints[..] {
        [Value::Array(inner)] => inner.clone(),
        _ => waypoints,
    };
    (waypoints.len() == count).then_some(waypoints)
}

fn point(waypoint: &Value) -> Option<Point> {
    let (x, y) = match waypoint.get("location") {
        Some(location) => (&location[0], &location[1]),
        None => (&waypoint["lon"], &waypoint["lat"]),
    };
    Some(Point { x: x.as_f64()?, y: y.as_f64()? })
}

fn warn(waypoints: &[Value], side: usize, cells: &mut Cells<'_>) {
    let (mut lost, mut moved) = (Vec::new(), Vec::new());
    for (index, waypoint) in waypoints.iter().enumerate() {
        let snap = waypoint["distance"].as_f64().or(waypoint["snapped_distance"].as_f64());
        if waypoint.is_null() {
            lost.push((index, String::new()));
        } else if let Some(metres) = snap.filter(|&metres| metres > FAR) {
            moved.push((index, format!(" ({:.1} km)", metres / 1000.0)));
        }
    }
    cells.warn_of_places(NOT_FOUND, side, lost);
    cells.warn_of_places(
        "the router snapped to a distant road, and left that way out,",
        side,
        moved,
    );
}
