//! The plan as GeoJSON: a point for each site and customer, and a line for each assignment.

use alphacenter_core::{Customer, Point, Points, Radius, Site};
use serde_json::{Value, json};

use super::PlanView;
use super::escape::printable;
use super::service::loads;
use crate::analysis::coverage::Route;

impl PlanView<'_> {
    /// The sites, customers and assignments for a GIS, if the input has coordinates.
    pub fn geojson(&self) -> Option<String> {
        self.input.points.as_ref().map(|points| collection(self, points))
    }
}

fn collection(view: &PlanView<'_>, points: &Points) -> String {
    let mut features = sites(view, points);
    let worst = view.coverage.worst().map(|(customer, _)| customer);
    for ((customer, route), &at) in view.coverage.customers().zip(points.customer_points()) {
        let properties = json!({
            "kind": "customer",
            "customer": view.input.customers.name(customer.index()),
            "alpha_distance": view.total(customer, route),
            "worst": worst == Some(customer),
            "nearest_distance": view.nearest(customer, route),
            "status": view.service(route).name(),
            "demand": view.weights.is_demand.then(|| view.weights.of(customer)),
        });
        features.push(feature(point(at), properties));
        features.extend(assignments(view, points, customer, route));
    }
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.join(",\n"))
}

fn sites(view: &PlanView<'_>, points: &Points) -> Vec<String> {
    let loads = loads(view.input, &view.coverage, &view.weights);
    let site = |(site, &at): (Site, _)| {
        let properties = json!({
            "kind": "site",
            "site": view.input.sites.name(site.index()),
            "open": view.coverage.plan.contains(site),
            "state": view.state(site).name(),
            "load": loads.get(&site).map(|load| load.weight),
        });
        feature(point(at), properties)
    };
    Site::all(view.input.instance.sites()).zip(points.site_points()).map(site).collect()
}

fn assignments(
    view: &PlanView<'_>,
    points: &Points,
    customer: Customer,
    route: &Route,
) -> impl Iterator<Item = String> {
    let legs = view.legs(route, points.customer_points()[customer.index()], points);
    legs.enumerate().map(move |(rank, ((site, distance), from))| {
        let properties = json!({
            "kind": "assignment",
            "customer": view.input.customers.name(customer.index()),
            "site": view.input.sites.name(site.index()),
            "rank": rank + 1,
            "distance": view.length(customer, &[site], Radius(distance.0.into())),
        });
        feature(line(from, points.site_points()[site.index()]), properties)
    })
}

fn feature(geometry: Value, properties: Value) -> String {
    let feature = json!({"type": "Feature", "geometry": geometry, "properties": properties});
    printable(&feature.to_string())
}

fn point(at: Point) -> Value {
    json!({"type": "Point", "coordinates": position(at)})
}

/// A line of no length is invalid, so it has no geometry.
fn line(from: Point, to: Point) -> Value {
    if (from.x, from.y) == (to.x, to.y) {
        return Value::Null;
    }
    json!({"type": "LineString", "coordinates": [position(from), position(to)]})
}

fn position(point: Point) -> Value {
    json!([point.x, point.y])
}
