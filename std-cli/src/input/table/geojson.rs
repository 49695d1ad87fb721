//! Rows from GeoJSON features: the point's two coordinates, the feature's ID and its properties.

use std::collections::BTreeMap;

use anyhow::{Error, Result, ensure};
use indexmap::IndexSet;
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::shapes::Shape;
use super::{Origin, Row, Table};

/// The names of the columns that hold a feature's point.
pub const GEOMETRY: [&str; 2] = ["geometry x", "geometry y"];

const FEATURE_ID: &str = "feature id";
const MAX_PROPERTIES: usize = 1000;

/// What a file says of all its features.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Layer {
    /// Whether it names a coordinate system.
    pub has_crs: bool,
    /// That system's EPSG code, if it is known.
    pub epsg: Option<u32>,
    /// The first geometry that is no point.
    pub shape: Option<Shape>,
}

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

    fn shape(&self) -> Option<Shape> {
        Shape::named(self.geometry["type"].as_str()?).filter(|_| self.point().is_none())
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
    json.contains("\"FeatureCollection\"")
        || json.contains("\"features\"")
        || lone_shape(json).is_some()
}

/// The polygon or line of a file that has just one, outside any collection.
fn lone_shape(json: &str) -> Option<Shape> {
    #[derive(Deserialize)]
    struct Object {
        r#type: String,
        geometry: Option<Box<Object>>,
    }
    let json = Some(json).filter(|json| json.contains("\"coordinates\""))?;
    let object: Object = serde_json::from_str(json).ok()?;
    Shape::named(&object.geometry.as_deref().unwrap_or(&object).r#type)
}

/// The code in a name such as `urn:ogc:def:crs:EPSG::32632`.
fn epsg(crs: &Value) -> Option<u32> {
    let Some(name) = crs["properties"]["name"].as_str() else {
        return crs["properties"]["code"].as_u64()?.try_into().ok();
    };
    match name.rsplit([':', '/']).next()? {
        "CRS84" => Some(4326),
        code => code.parse().ok(),
    }
}

pub fn table(json: &str) -> Result<Table<'_>> {
    let Collection { features, crs } = serde_json::from_str(json).map_err(|cause| {
        let other = || Error::from(cause).context("this is not a GeoJSON feature collection");
        lone_shape(json).map_or_else(other, |shape| shape.error(None))
    })?;
    ensure!(!features.is_empty(), "the collection has no features");
    let mut layer =
        Layer { has_crs: crs.is_some(), epsg: crs.as_ref().and_then(epsg), shape: None };
    let origin = Origin::Features { layer };
    let parse = move |(raw, number): (&RawValue, usize)| {
        let feature = serde_json::from_str::<Feature>(raw.get());
        feature.map(|feature| (feature, number)).map_err(|cause| origin.error(number, cause))
    };

    let mut columns = IndexSet::new();
    for feature in features.iter().copied().zip(1..).map(parse) {
        let (feature, _) = feature?;
        layer.shape = layer.shape.or(feature.shape());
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
        if row.cells.as_slice().is_empty() {
            let cause = feature.shape().map(|shape| shape.error(None).to_string());
            return Err(origin.error(number, cause.as_deref().unwrap_or("it is not a point")));
        }
        Ok(true)
    };
    Table::new(Origin::Features { layer }, Box::new(rows))
}
