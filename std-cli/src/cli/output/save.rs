//! Writing a file whole or not at all.

use std::fs;
use std::io::{IsTerminal, Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use crate::cli::terminal;

/// The name of standard output.
const STDOUT: &str = "-";

/// A file that could be written a moment ago.
#[derive(Clone, PartialEq, Eq)]
pub struct Destination {
    path: PathBuf,
    /// A pipe or a device, which must be written to and not replaced.
    is_stream: bool,
}

impl Destination {
    /// Checks that `path` can be written and is none of the `inputs`, leaving nothing behind.
    pub fn check(path: &Path, inputs: &[&Path]) -> Result<Self> {
        Self::try_check(path, inputs).with_context(|| format!("cannot write {}", path.display()))
    }

    /// As [`Self::check`], but `-` is standard output.
    pub(super) fn file_or_stdout(path: &Path, inputs: &[&Path]) -> Result<Self> {
        if path.as_os_str() == STDOUT {
            return Ok(Self { path: path.into(), is_stream: true });
        }
        Self::check(path, inputs)
    }

    pub(super) fn is_stdout(&self) -> bool {
        self.path.as_os_str() == STDOUT
    }

    fn try_check(path: &Path, inputs: &[&Path]) -> Result<Self> {
        ensure!(path.as_os_str() != STDOUT, "this output needs a file, not standard output");
        let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        ensure!(!names_folder && !path.is_dir(), "it is a folder");
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => None,
            found => Some(found?),
        };
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self { path: path.into(), is_stream: true });
        }
        ensure!(existing.is_none_or(|file| !file.permissions().readonly()), "it is read-only");
        // Follow links, so that the file is replaced and not the link to it.
        let path = fs::canonicalize(path).or_else(|_| in_real_folder(path))?;
        let is_input = |input| fs::canonicalize(input).is_ok_and(|input| input == path);
        ensure!(!inputs.iter().any(is_input), "it is the input file");
        let destination = Self { path, is_stream: false };
        destination.draft()?;
        Ok(destination)
    }

    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        if self.is_stdout() {
            return print(bytes);
        }
        self.try_write(bytes).with_context(|| format!("cannot write {}", self.path.display()))
    }

    fn try_write(&self, bytes: &[u8]) -> Result<()> {
        if self.is_stream {
            return Ok(fs::write(&self.path, bytes)?);
        }
        let mut draft = self.draft()?;
        draft.write_all(bytes)?;
        self.adopt(draft)
    }

    /// Gives a finished [`Self::draft`] the file's name.
    pub(super) fn adopt(&self, draft: NamedTempFile) -> Result<()> {
        if let Ok(existing) = fs::metadata(&self.path) {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        draft.as_file().sync_all()?;
        draft.persist(&self.path).map_err(|failure| failure.error)?;
        Ok(())
    }

    /// A temporary file in the same folder, from where a rename is atomic.
    pub(super) fn draft(&self) -> Result<NamedTempFile> {
        ensure!(!self.is_stream, "it is not a regular file");
        let folder = self.path.parent().filter(|folder| folder.is_dir());
        let folder = folder.context("its folder does not exist")?;
        // Created like any other file, where a temporary one would be private to its owner.
        let create = |path: &Path| fs::File::create_new(path);
        Ok(tempfile::Builder::new().prefix(".alphacenter-").make_in(folder, create)?)
    }
}

/// A pipe gets the bytes that a file would. A terminal must not get an ID's control characters.
fn print(bytes: &[u8]) -> Result<()> {
    if stdout().is_terminal() {
        terminal::print(&String::from_utf8_lossy(bytes))
    } else {
        terminal::print_unescaped(bytes)
    }
}

/// The one spelling of a file that does not exist yet.
fn in_real_folder(path: &Path) -> std::io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
    Ok(folder.zip(path.file_name()).map(|(folder, name)| folder.join(name)).unwrap_or(path))
}
