//! Runs the `alphacenter` binary as a user would, in a folder of its own.

pub mod generate;
pub mod image;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
use std::{env, fs};

use serde_json::Value;
use tempfile::TempDir;

/// `ALPHACENTER_BIN`, or else a build of the sources as they are now. Cargo does not build another
/// package's binary for a test, and one that lies in `target` may be stale.
static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
    if let Some(path) = env::var_os("ALPHACENTER_BIN") {
        return fs::canonicalize(path).expect("ALPHACENTER_BIN names a file");
    }
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/../std-cli/Cargo.toml");
    let build = escargot::CargoBuild::new().manifest_path(manifest).bin("alphacenter");
    build.current_release().run().expect("alphacenter builds").path().into()
});

/// A public instance under `ALPHACENTER_DATA`, or else under `../shared/data` beside the
/// repository.
///
/// It panics if the file is missing, so a test that calls it carries
/// `#[cfg_attr(not(has_data), ignore = "needs ALPHACENTER_DATA")]`.
#[track_caller]
pub fn public_instance(name: &str) -> PathBuf {
    let path = Path::new(env!("ALPHACENTER_DATA_FOLDER")).join(name);
    assert!(path.exists(), "{path:?} is missing; check ALPHACENTER_DATA (see docs/testing.md)");
    path
}

/// A temporary working folder.
pub struct Folder(TempDir);

impl Folder {
    /// A folder with one file.
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self(TempDir::new().expect("a temporary folder"));
        folder.write(name, content);
        folder
    }

    /// Where a file of this folder is.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Adds or replaces a file.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).expect("the folder is writable");
    }

    /// A file's text.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect("the file is there")
    }

    /// The names of all files, sorted.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).expect("the folder is there").flatten();
        let mut names: Vec<_> =
            entries.map(|file| file.file_name().display().to_string()).collect();
        names.sort();
        names
    }

    /// The binary with space-separated `arguments`, ready to start here.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&*BINARY);
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command
    }

    /// Runs the binary to its end.
    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().expect("the binary starts").into()
    }

    /// Runs a command line that a message printed, quotes and all.
    pub fn run_printed(&self, line: &str) -> Run {
        let words = shlex::split(line).expect("a shell can split the line");
        assert_eq!(words[0], "alphacenter");
        self.command("").args(&words[1..]).output().expect("the binary starts").into()
    }

    /// The JSON of a run that must give a plan.
    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        self.run(&format!("{arguments} --json")).exits(0).json()
    }
}

/// What a run left.
#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub code: Option<i32>,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).expect("output is UTF-8");
        Self {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Run {
    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    /// Asserts that standard output holds `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "expected {text:?} in\n{}", self.stdout);
        self
    }

    /// Asserts that standard error holds `text`.
    #[track_caller]
    pub fn reports(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "expected {text:?} in\n{}", self.stderr);
        self
    }

    /// Asserts that standard error holds nothing but the line on what was read.
    #[track_caller]
    pub fn reports_only_the_input(&self) {
        assert!(self.stderr.starts_with("read: ") && self.stderr.lines().count() == 1, "{self:#?}");
    }

    /// Asserts exit status 2, with `cause` and without a result.
    #[track_caller]
    pub fn refuses(self, cause: &str) {
        assert_eq!(self.exits(2).reports(cause).stdout, "");
    }

    /// The readings that a refusal offers: each meaning, and its command line.
    pub fn readings(&self) -> Vec<(&str, &str)> {
        let offers = self.stderr.lines().filter_map(|line| line.strip_prefix("  "));
        offers
            .filter_map(|line| line.split_at_checked(line.find(": alphacenter ")?))
            .map(|(meaning, rest)| (meaning, &rest[2..]))
            .collect()
    }

    /// Standard output, which must be one JSON value.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).expect("standard output is JSON")
    }
}

/// Asserts that `actual` has each field of `expected`.
#[track_caller]
pub fn assert_fields(actual: &Value, expected: Value) {
    for (name, value) in expected.as_object().expect("an object") {
        assert_eq!(actual.get(name), Some(value), "field {name} of {actual:#}");
    }
}
