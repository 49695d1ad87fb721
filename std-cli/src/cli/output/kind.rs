//! The kinds of output, and the warning for a name that promises another.

use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Plan,
    Certificate,
    Report,
    Assignments,
    GeoJson,
}

impl Kind {
    pub(super) fn flag(self) -> &'static str {
        match self {
            Self::Plan => "--out",
            Self::Certificate => "--certificate",
            Self::Report => "--report",
            Self::Assignments => "--assignments",
            Self::GeoJson => "--geojson",
        }
    }

    fn format(self) -> &'static str {
        match self {
            Self::Plan => "JSON",
            Self::Certificate => "a certificate",
            Self::Report => "HTML",
            Self::Assignments => "CSV",
            Self::GeoJson => "GeoJSON",
        }
    }

    /// A warning if `path` ends like a format that nothing here writes.
    pub(super) fn misnomer(self, path: &Path) -> Option<String> {
        let (promised, remedy) = match path.extension()?.to_ascii_lowercase().to_str()? {
            "xlsx" | "xls" => ("an Excel workbook", "Excel opens --assignments FILE.csv"),
            "pdf" => ("a PDF", "a browser prints --report FILE.html to one"),
            _ => return None,
        };
        let (flag, path, format) = (self.flag(), path.display(), self.format());
        Some(format!("{flag}: {path} will be {format}, not {promised}; {remedy}"))
    }
}
