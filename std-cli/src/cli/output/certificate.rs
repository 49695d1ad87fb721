//! The file that a certificate streams to. It is renamed into place only once it is complete.

use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use alphacenter_core::certify::Sink;
use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use super::Destination;

pub struct CertificateFile {
    path: PathBuf,
    destination: Destination,
    draft: NamedTempFile,
    /// The first failure. The search goes on, since its plan is still worth having.
    state: io::Result<()>,
}

impl CertificateFile {
    /// Fails before any work is done if `destination`, which `path` names, is no regular file.
    pub fn create(path: &Path, destination: Destination) -> Result<Self> {
        ensure!(
            !destination.is_stdout(),
            "--certificate needs a file, as it is not written in order"
        );
        let draft =
            destination.draft().with_context(|| format!("cannot write {}", path.display()))?;
        Ok(Self { path: path.into(), destination, draft, state: Ok(()) })
    }

    pub fn finish(self) -> Result<()> {
        let written =
            self.state.map_err(Into::into).and_then(|()| self.destination.adopt(self.draft));
        written.with_context(|| format!("cannot write {}", self.path.display()))
    }
}

impl Sink for CertificateFile {
    fn write_at(&mut self, offset: u64, bytes: &[u8]) {
        if self.state.is_ok() {
            self.state =
                self.draft.seek(SeekFrom::Start(offset)).and_then(|_| self.draft.write_all(bytes));
        }
    }

    fn truncate(&mut self, length: u64) {
        if self.state.is_ok() {
            self.state = self.draft.as_file().set_len(length);
        }
    }
}
