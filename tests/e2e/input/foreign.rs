//! Formats that are not read are named, with a way to convert them.

use alphacenter_tests::Folder;
use serde_json::json;

/// A zip archive with one empty member.
fn archive(member: &str) -> Vec<u8> {
    let (name, length) = (member.as_bytes(), (member.len() as u16).to_le_bytes());
    let local = [&b"PK\x03\x04"[..], &[0; 22], &length, &[0; 2], name].concat();
    let central = [&b"PK\x01\x02"[..], &[0; 24], &length, &[0; 16], name].concat();
    let [size, start] = [&central, &local].map(|part| (part.len() as u32).to_le_bytes());
    [&local[..], &central, b"PK\x05\x06\0\0\0\0\x01\0\x01\0", &size, &start, &[0; 2]].concat()
}

#[test]
fn each_format_is_named_with_its_converter() {
    let package = [&b"SQLite format 3"[..], &[0; 53], b"GPKG"].concat();
    let files: [(&[u8], _, _); 16] = [
        (b"\0\0\x27\x0a\0\0", "a shapefile", "converted.geojson in.rds"),
        (b"\x03\x7e\x0c\x15\x05\0", "a dBASE table", "ogr2ogr -f CSV"),
        (&package, "a GeoPackage", "ogr2ogr"),
        (b"SQLite format 3\0", "an SQLite database", "sqlite3"),
        (b"PAR1\x15\0", "a Parquet file", "read_parquet"),
        (b"ARROW1\0\0", "a Feather or Arrow file", "read_feather"),
        (b"\x93NUMPY\x01\0", "a NumPy array", "savetxt"),
        (b"\x80\x04\x95\x10\0", "a Python pickle", "read_pickle"),
        (b"\x89HDF\r\n\x1a\n\0", "an HDF5 file", "h5py"),
        (b"\x1f\x8b\x08\0", "an RDS file", "readRDS"),
        (b"<?xml version=\"1.0\"?>\n<kml>", "a KML file", "ogr2ogr"),
        (&archive("doc.kml"), "a KMZ file", "ogr2ogr"),
        (&archive("data/homes.SHP"), "a zipped shapefile", "ogr2ogr"),
        (&archive("arr_0.npy"), "a NumPy archive", "savetxt"),
        (&archive("content.xml"), "an OpenDocument file", "soffice"),
        (&archive("table.csv"), "a compressed file", "unpack it"),
    ];
    for (bytes, name, advice) in files {
        let run = Folder::with("in.rds", bytes).run("solve in.rds -p 2");
        run.reports(advice).refuses(&format!("in.rds: this is {name}"));
    }
}

#[test]
fn text_may_start_like_a_binary_format() {
    let outcome = Folder::with("in", "PAR1,PAR2\n1,5\n3,2\n").json("solve in -p 1 --alpha 1");
    assert_eq!(outcome["open"], json!(["PAR1"]));
}

#[test]
fn polygons_and_lines_are_named() {
    let feature = |kind: &str, properties| json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": []}});
    let layer = |features: &[_]| json!({"features": features}).to_string();
    let point = json!({"geometry": {"type": "Point", "coordinates": [10.7, 59.9]}});
    for (content, name) in [
        (layer(&[feature("MultiPolygon", json!({"id": "a", "area": 3}))]), "polygons"),
        (layer(&[feature("LineString", json!({}))]), "lines"),
        (layer(&[point, feature("Polygon", json!({"id": "a"}))]), "polygons"),
        (feature("Polygon", json!({})).to_string(), "polygons"),
        ("id,wkt\na,\"POLYGON ((0 0, 1 0, 1 1, 0 0))\"\n".into(), "polygons"),
        ("id,wkt\na,\"LINESTRING (0 0, 1 0)\"\n".into(), "lines"),
    ] {
        let run = Folder::with("in", content).run("solve in -p 1 --alpha 1");
        run.reports("representative_point").refuses(&format!("the file has {name}"));
    }
    let centres = layer(&[feature("Polygon", json!({"id": "a", "lon": 10.7, "lat": 59.9}))]);
    assert_eq!(Folder::with("in", centres).json("solve in -p 1 --alpha 1")["open"], json!(["a"]));
}
