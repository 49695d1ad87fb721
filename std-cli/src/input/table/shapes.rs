//! Geometries other than points, in GeoJSON or WKT. They are named, and not read.

use anyhow::{Error, anyhow};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Polygon,
    Line,
    Collection,
}

impl Shape {
    /// From the name of a GeoJSON or WKT type.
    pub fn named(kind: &str) -> Option<Self> {
        match kind.to_ascii_uppercase().as_str() {
            "POLYGON" | "MULTIPOLYGON" | "CURVEPOLYGON" | "MULTISURFACE" => Some(Self::Polygon),
            "LINESTRING" | "MULTILINESTRING" | "COMPOUNDCURVE" | "MULTICURVE" => Some(Self::Line),
            "MULTIPOINT" | "GEOMETRYCOLLECTION" => Some(Self::Collection),
            _ => None,
        }
    }

    /// The refusal of a GeoJSON file or, with its `column`, of a table with WKT.
    pub fn error(self, column: Option<&str>) -> Error {
        let (name, roads) = match self {
            Self::Polygon => ("polygons", ""),
            Self::Line => {
                ("lines", "for roads, give a table of edges and --format edges, or else ")
            }
            Self::Collection => ("multipoints or collections", ""),
        };
        let options = column.map_or(String::new(), |column| {
            format!(", GEOM_POSSIBLE_NAMES='{column}', KEEP_GEOM_COLUMNS='NO'")
        });
        anyhow!(
            "the file has {name}, and only points are read; {roads}convert each to a point: \
             python -c \"import sys, geopandas; f = geopandas.read_file(sys.argv[1]{options}); \
             f.set_geometry(f.representative_point()).to_file('converted.geojson')\" FILE"
        )
    }
}
