//! Formats that are not read: how to recognise each, and how to convert it.

use std::path::Path;

use anyhow::{Error, anyhow};

use crate::input::ambiguity::command_line;

/// What stands for the user's file in a command.
const FILE: &str = "FILE";

const GDAL: &str =
    "convert it with GDAL: ogr2ogr -f GeoJSON -t_srs EPSG:4326 converted.geojson FILE";

/// A format that is not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Shapefile,
    ZippedShapefile,
    Dbf,
    GeoPackage,
    Sqlite,
    Kml,
    Kmz,
    Parquet,
    Feather,
    Npy,
    Npz,
    Pickle,
    Hdf5,
    Rds,
    Ods,
    Xlsb,
    Xls,
    Compressed,
}

impl Foreign {
    /// The format of a file that starts with `head`.
    pub fn of_bytes(head: &[u8], path: Option<&Path>) -> Option<Self> {
        // R compresses its files, so only the name tells them from other compressed files.
        let is_rds = path.is_some_and(|path| has_extension(path, "rds"));
        let is_xml =
            head.trim_ascii_start().starts_with(b"<") || head.starts_with(b"\xef\xbb\xbf<");
        Some(match head {
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Self::Xls,
            [0x1f, 0x8b, ..] | [0xfd, b'7', b'z', b'X', b'Z', ..] if is_rds => Self::Rds,
            [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => Self::Compressed,
            _ if is_xml && head.windows(4).take(1000).any(|tag| tag == b"<kml") => Self::Kml,
            // Text may start with the same letters as the formats below, but has no zero byte.
            _ if !head.contains(&0) => return None,
            [0, 0, 0x27, 0x0a, ..] => Self::Shapefile,
            // A version, and then the date of the last change.
            [0x03 | 0x30 | 0x83, _, 1..=12, 1..=31, ..] => Self::Dbf,
            [0x80, 2..=5, ..] => Self::Pickle,
            _ if head.starts_with(b"SQLite format 3") => match head.get(68..70) {
                Some(b"GP") => Self::GeoPackage,
                _ => Self::Sqlite,
            },
            _ if head.starts_with(b"PAR1") => Self::Parquet,
            _ if head.starts_with(b"ARROW1") || head.starts_with(b"FEA1") => Self::Feather,
            _ if head.starts_with(b"\x93NUMPY") => Self::Npy,
            _ if head.starts_with(b"\x89HDF") => Self::Hdf5,
            _ if head.starts_with(b"X\n\0\0") || is_rds => Self::Rds,
            _ => return None,
        })
    }

    /// The format of a zip archive that is no xlsx workbook, from the names of its members.
    pub fn of_archive(members: &[String]) -> Option<Self> {
        let has = |name: &str| members.iter().any(|member| member == name);
        let holds = |kind| members.iter().any(|member| has_extension(Path::new(member), kind));
        let formats = [
            (has("content.xml"), Self::Ods),
            (has("xl/workbook.bin"), Self::Xlsb),
            (holds("shp"), Self::ZippedShapefile),
            (holds("kml"), Self::Kmz),
            (holds("npy"), Self::Npz),
            (!has("[Content_Types].xml"), Self::Compressed),
        ];
        formats.into_iter().find_map(|(fits, format)| fits.then_some(format))
    }

    /// The refusal of the file at `path`.
    pub fn error(self, path: Option<&Path>) -> Error {
        let file = path.map_or(FILE.into(), |path| command_line([path.to_string_lossy()]));
        anyhow!("this is {}; {}", self.name(), self.advice().replace(FILE, &file))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Shapefile => "a shapefile",
            Self::ZippedShapefile => "a zipped shapefile",
            Self::Dbf => "a dBASE table, such as a shapefile's .dbf",
            Self::GeoPackage => "a GeoPackage",
            Self::Sqlite => "an SQLite database",
            Self::Kml => "a KML file",
            Self::Kmz => "a KMZ file, which is zipped KML",
            Self::Parquet => "a Parquet file",
            Self::Feather => "a Feather or Arrow file",
            Self::Npy => "a NumPy array (.npy)",
            Self::Npz => "a NumPy archive (.npz)",
            Self::Pickle => "a Python pickle",
            Self::Hdf5 => "an HDF5 file",
            Self::Rds => "an RDS file from R",
            Self::Ods => "an OpenDocument file (.ods)",
            Self::Xlsb => "a binary workbook (.xlsb)",
            Self::Xls => "an xls or a protected workbook",
            Self::Compressed => "a compressed file",
        }
    }

    fn advice(self) -> String {
        let python = |modules: &str, code: &str| {
            format!("convert it: python -c \"import sys, {modules}; {code}\" {FILE}")
        };
        let pandas = |format: &str| {
            python("pandas", &format!("pandas.read_{format}(sys.argv[1]).to_csv('converted.csv')"))
        };
        let array = |modules: &str, array: &str| {
            python(modules, &format!("numpy.savetxt('converted.csv', {array}, delimiter=',')"))
        };
        match self {
            Self::Shapefile | Self::Kml => GDAL.into(),
            Self::GeoPackage => format!("{GDAL} LAYER"),
            Self::ZippedShapefile | Self::Kmz => {
                format!("unpack it, and {}", GDAL.replace(FILE, "UNPACKED"))
            }
            Self::Dbf => "convert it with GDAL: ogr2ogr -f CSV converted.csv FILE; \
                a shapefile has its coordinates in the .shp"
                .into(),
            Self::Sqlite => {
                "convert it: sqlite3 -header -csv FILE \"SELECT * FROM NAME\" > converted.csv"
                    .into()
            }
            Self::Parquet => pandas("parquet"),
            Self::Feather => pandas("feather"),
            Self::Pickle => {
                format!("loading one can run code, so only if you trust it, {}", pandas("pickle"))
            }
            Self::Npy => array("numpy", "numpy.load(sys.argv[1])"),
            Self::Npz => array("numpy", "numpy.load(sys.argv[1])['NAME']"),
            Self::Hdf5 => {
                let dataset = array("numpy, h5py", "h5py.File(sys.argv[1], 'r')['NAME'][:]");
                format!("{dataset}; if pandas wrote it, {}", pandas("hdf"))
            }
            Self::Rds => "convert it: Rscript -e \
                \"write.csv(readRDS(commandArgs(TRUE)[1]), 'converted.csv')\" FILE"
                .into(),
            Self::Ods | Self::Xlsb => "save it as xlsx: soffice --convert-to xlsx FILE".into(),
            Self::Xls => "save it as plain xlsx or as CSV".into(),
            Self::Compressed => "unpack it first".into(),
        }
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}
