//! The input file and the flags on how to read it.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::input::{Options, is_standard_input};

#[derive(Debug, Args)]
pub struct InputArgs {
    /// Distances or points as CSV, xlsx, JSON, GeoJSON, pmed or TSPLIB; - is standard input
    #[arg(value_name = "INPUT")]
    pub path: PathBuf,
    #[command(flatten)]
    pub options: Options,
}

impl InputArgs {
    /// Every file that is read, which no output may replace.
    pub fn files(&self) -> Vec<&Path> {
        let paths =
            [Some(&self.path), self.options.sites.as_ref(), self.options.customers.as_ref()];
        // This name leads to the file, if any, that the shell connected to standard input.
        let redirected = Path::new("/dev/stdin");
        let paths = paths.into_iter().flatten().map(PathBuf::as_path);
        paths.map(|path| if is_standard_input(path) { redirected } else { path }).collect()
    }

    /// [`Self::files`] and those of the `others` that were given.
    pub fn files_and<'a>(&'a self, others: &[&'a Option<PathBuf>]) -> Vec<&'a Path> {
        self.files().into_iter().chain(others.iter().filter_map(|path| path.as_deref())).collect()
    }
}
