//! HiGHS, as a second opinion on model files.

use std::path::Path;
use std::process::Command;

use alphacenter_tests::{Folder, Run};
use serde_json::Value;

/// What HiGHS finds in `files`. It lives where `tests/setup.sh` puts it.
pub fn highs(folder: &Folder, files: &[String]) -> Value {
    let python = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("python").join("bin/python");
    assert!(python.exists(), "HiGHS is not installed; tests/setup.sh installs it");
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/e2e/highs.py");
    let output = Command::new(python).arg(script).args(files).current_dir(folder.path("")).output();
    Run::from(output.unwrap()).exits(0).json()
}
