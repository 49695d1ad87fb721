//! The plan as GeoJSON: a point for each site and customer, and a line for each assignment.

use alphacenter_core::{Point, Points, Radius, Site};
use serde_json::{Value, json};

use super::PlanView;
use super::escape::printable;

impl PlanView<'_> {
    /// The sites, customers and assignments for a GIS, if the input has coordinates.
    pub fn geojson(&self) -> Option<String> {
        self.input.points.as_ref().map(|points| collection(self, points))
    }
}

fn collection(view: &PlanView<'_>, points: &Points) -> String {
    let PlanView { input, coverage, .. } = view;
    let mut features = Vec::new();
    for (site, &at) in Site::all(input.instance.sites()).zip(points.site_points()) {
        let properties = json!({
            "kind": "site",
            "site": input.sites.name(site.index()),
            "open": coverage.plan.contains(site),
            "state": view.state(site).name(),
        });
        features.push(feature("Point", position(at), properties));
    }
    let worst = coverage.worst().map(|(customer, _)| customer);
    for ((customer, route), &at) in coverage.customers().zip(points.customer_points()) {
        let name = input.customers.name(customer.index());
        let properties = json!({
            "kind": "customer",
            "customer": name,
            "alpha_distance": route.total.map(|total| input.resolution.length(total)),
            "worst": worst == Some(customer),
        });
        features.push(feature("Point", position(at), properties));
        for (rank, ((site, distance), from)) in view.legs(route, at, points).enumerate() {
            let properties = json!({
                "kind": "assignment",
                "customer": name,
                "site": input.sites.name(site.index()),
                "rank": rank + 1,
                "distance": input.resolution.length(Radius(distance.0.into())),
            });
            let ends = json!([position(from), position(points.site_points()[site.index()])]);
            features.push(feature("LineString", ends, properties));
        }
    }
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.join(",\n"))
}

fn feature(shape: &str, coordinates: Value, properties: Value) -> String {
    let geometry = json!({"type": shape, "coordinates": coordinates});
    let feature = json!({"type": "Feature", "geometry": geometry, "properties": properties});
    printable(&feature.to_string())
}

fn position(point: Point) -> Value {
    json!([point.x, point.y])
}
