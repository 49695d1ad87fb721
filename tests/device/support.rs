//! What the tests of a device share.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use alphacenter::device::{Client, Held, Job, Patience, Qemu, contradictions, differences};
use alphacenter::input::Input;
use alphacenter_core::link::{Budget, Outcome};
use alphacenter_tests::{Folder, generate, image};

/// A device that takes this long has hung.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// Thirty customers and the sites `s1` to `s12`, in `in.txt`.
pub fn small() -> Folder {
    Folder::with("in.txt", generate::matrix(30, 12, 1000, 1))
}

/// Adds the firmware as `fw.elf`.
pub fn with_firmware(folder: Folder) -> Folder {
    folder.write("fw.elf", &*image::PLAIN);
    folder
}

/// The largest promised instance as `in.txt`, and a firmware with it and a plan baked in as `fw.elf`.
pub fn region() -> Folder {
    static FILES: LazyLock<(String, Vec<u8>)> = LazyLock::new(|| {
        let [.., size] = generate::field_sizes();
        let (folder, p) = (Folder::with("in.txt", &size.text), size.p);
        folder.run(&format!("bake in.txt -p {p} --work-limit 50000000 --out in.bin")).exits(0);
        (size.text, image::baked(&settled(&folder.path("in.bin"))))
    });
    let folder = Folder::with("in.txt", &FILES.0);
    folder.write("fw.elf", &FILES.1);
    folder
}

/// A copy that keeps its path and date while its bytes do, so that the image is not linked again.
fn settled(file: &Path) -> PathBuf {
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join("field.bin");
    if fs::read(&copy).ok() != fs::read(file).ok() {
        fs::copy(file, &copy).unwrap();
    }
    copy
}

/// A run in [`hard`] that only a cancellation ends in reasonable time.
pub const ENDLESS: &str = "compare in.txt -p 40 --qemu fw.elf --work-limit 1000000000000";

pub fn hard() -> Folder {
    with_firmware(Folder::with("in.txt", generate::points(200, 1)))
}

/// The firmware, booted. The folder holds its image.
pub fn boot() -> (Folder, Qemu) {
    let folder = Folder::with("fw.elf", &*image::PLAIN);
    let qemu = Qemu::start(&folder.path("fw.elf"), false).unwrap();
    (folder, qemu)
}

pub fn connect() -> Client {
    let (_folder, qemu) = boot();
    Client::open(Box::new(qemu), Patience::new(PATIENCE)).unwrap()
}

/// Runs `job` on the device, and asserts that the desktop does exactly the same.
#[track_caller]
pub fn run_alike(client: &mut Client, held: &Held, job: &Job, budget: Budget) -> Outcome {
    let outcome = job.on_device(client, budget, &mut |_, _| ()).unwrap();
    assert_alike(held, job, &outcome);
    outcome
}

#[track_caller]
pub fn assert_alike(held: &Held, job: &Job, outcome: &Outcome) {
    let mirror = job.mirror(held, outcome.budget, &mut ()).unwrap();
    assert_eq!(differences(outcome, &mirror), [""; 0], "{job:?}\n{outcome:?}\n{mirror:?}");
}

/// Asserts that the device's plan and bound hold against the desktop's full proof.
#[track_caller]
pub fn assert_true(input: &Input, job: &Job, outcome: &Outcome) {
    let own = job.on_desktop(&*input.instance, 0, &mut ()).unwrap();
    assert_eq!(own.solution.stop, None);
    assert_eq!(contradictions(&*input.instance, outcome, &own), [""; 0], "{job:?}\n{outcome:?}");
}
