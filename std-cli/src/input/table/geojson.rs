//! Rows from GeoJSON features: the point's two coordinates, the feature's ID and its properties.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use indexmap::IndexSet;
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::{Origin, Row, Table};

/// The names of the columns that hold a feature's point.
pub const GEOMETRY: [&str; 2] = ["geometry x", "geometry y"];

const FEATURE_ID: &str = "feature id";
const MAX_PROPERTIES: usize = 1000;

#[derive(Deserialize)]
struct Collection<'a> {
    #[serde(borrow)]
    features: Vec<&'a RawValue>,
    crs: Option<Value>,
}

#[derive(Deserialize)]
struct Feature {
    #[serde(default)]
    id: Value,
    #[serde(default)]
    geometry: Value,
    properties: Option<BTreeMap<String, Value>>,
}

impl Feature {
    fn point(&self) -> Option<[&Value; 2]> {
        let coordinates = &self.geometry["coordinates"];
        let position = match self.geometry["type"].as_str()? {
            "Point" => coordinates,
            "MultiPoint" if coordinates.as_array()?.len() == 1 => &coordinates[0],
            _ => return None,
        };
        Some([&position[0], &position[1]])
    }

    fn cell(&self, column: &str) -> String {
        let value = match GEOMETRY.iter().position(|&name| name == column) {
            Some(axis) => self.point().map(|point| point[axis]),
            None if column == FEATURE_ID => Some(&self.id),
            None => self.properties.as_ref().and_then(|properties| properties.get(column)),
        };
        match value {
            None | Some(Value::Null) => String::new(),
            Some(Value::String(text)) => text.clone(),
            Some(other) => other.to_string(),
        }
    }
}

/// Whether JSON text is meant as GeoJSON.
pub fn is_geojson(json: &str) -> bool {
    json.contains("\"FeatureCollection\"") || json.contains("\"features\"")
}

pub fn table(json: &str) -> Result<Table<'_>> {
    let Collection { features, crs } =
        serde_json::from_str(json).context("this is not a GeoJSON feature collection")?;
    ensure!(!features.is_empty(), "the collection has no features");
    let origin = Origin::Features { has_crs: crs.is_some() };
    let parse = move |(raw, number): (&RawValue, usize)| {
        let feature = serde_json::from_str::<Feature>(raw.get());
        feature.map(|feature| (feature, number)).map_err(|cause| origin.error(number, cause))
    };

    let mut columns = IndexSet::new();
    for feature in features.iter().copied().zip(1..).map(parse) {
        let (feature, _) = feature?;
        columns.extend(feature.point().map(|_| GEOMETRY.map(String::from)).into_iter().flatten());
        columns.extend((!feature.id.is_null()).then(|| FEATURE_ID.into()));
        columns.extend(feature.properties.unwrap_or_default().into_keys());
        ensure!(columns.len() <= MAX_PROPERTIES, "the limit is {MAX_PROPERTIES} properties");
    }

    let mut header = Some(columns.iter().collect());
    let mut features = features.into_iter().zip(1..).map(parse);
    let rows = move |row: &mut Row| {
        if let Some(header) = header.take() {
            (row.cells, row.number) = (header, 1);
            return Ok(true);
        }
        let Some((feature, number)) = features.next().transpose()? else { return Ok(false) };
        (row.cells, row.number) = (columns.iter().map(|name| feature.cell(name)).collect(), number);
        // Without this error, a feature with no cells would be skipped as a blank row.
        ensure!(!row.cells.as_slice().is_empty(), origin.error(number, "it is not a point"));
        Ok(true)
    };
    Table::new(origin, Box::new(rows))
}
