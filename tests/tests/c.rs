//! The library for C: its header, its tests under valgrind, and its example on both targets.

#![cfg(target_os = "linux")]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use alphacenter_core::link::{Setup, bake};
use alphacenter_core::{Distance, OwnedMatrix};
use alphacenter_tests::{Folder, Run, generate};
use serde_json::Value;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// In the firmware's profile, which builds much sooner than the desktop's.
static DESKTOP: LazyLock<PathBuf> = LazyLock::new(|| {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .current_dir(project())
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("c"));
    build(&mut cargo)
});

fn project() -> PathBuf {
    Path::new(ROOT).join("bindings/c")
}

#[track_caller]
fn run(command: &mut Command) -> Run {
    Run::from(command.output().expect("the program is installed")).exits(0)
}

fn build(cargo: &mut Command) -> PathBuf {
    let flags = "build --locked --profile firmware --message-format json-render-diagnostics";
    let messages = run(cargo.args(flags.split(' '))).stdout;
    let messages = messages.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let mut files = messages.filter_map(|sent| Some(sent["filenames"][0].as_str()?.to_owned()));
    files.find(|file| file.ends_with(".a")).expect("cargo names the library").into()
}

/// Compiles a file, whose path may start at the project, into `folder`.
fn compile(source: impl AsRef<Path>, folder: &Folder) -> PathBuf {
    let mut cc = Command::new("cc");
    cc.args(
        "-std=c11 -g -O1 -Wall -Wextra -Wpedantic -Werror -Iinclude -Wl,--gc-sections".split(' '),
    );
    cc.arg(source.as_ref()).arg(&*DESKTOP).arg("-o").arg(folder.path("program"));
    run(cc.current_dir(project()));
    folder.path("program")
}

fn valgrind(program: &Path) -> Command {
    let mut command = Command::new("valgrind");
    command.args(["--quiet", "--error-exitcode=9", "--leak-check=full"]).arg(program);
    command
}

/// After a change, `UPDATE_HEADER=1 cargo test --test c header` writes it again.
#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file(project().join("cbindgen.toml")).unwrap();
    let builder =
        cbindgen::Builder::new().with_config(config).with_src(project().join("src/lib.rs"));
    let (path, mut header) = (project().join("include/alphacenter.h"), Vec::new());
    builder.generate().unwrap().write(&mut header);
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&path, &header).unwrap();
    }
    assert!(fs::read(path).unwrap() == header, "set UPDATE_HEADER=1, and run this test again");
}

#[test]
fn results_are_those_of_trying_every_plan() {
    run(&mut valgrind(&compile("tests/results.c", &Folder::with("empty", ""))));
}

#[test]
fn bad_arguments_are_codes() {
    let matrix = OwnedMatrix::<u16>::from_fn(2, 400, |_, site| Distance(site.0)).unwrap();
    let [open, exclude, failed] = [0, 128, 256].map(|first| (first..first + 128).collect());
    let setup = Setup { p: 128, alpha: 2, keep: Clone::clone(&open), open, exclude, failed };
    let folder = Folder::with("full.baked", bake(&matrix, true, Some(&setup)).unwrap());
    run(valgrind(&compile("tests/errors.c", &folder)).arg(folder.path("full.baked")));
}

#[test]
fn no_amount_of_memory_is_a_crash() {
    let folder = Folder::with("empty", "");
    let program = compile("tests/memory.c", &folder);
    run(valgrind(&program).arg("6"));
    run(Command::new(program).arg("100"));
}

#[test]
fn the_program_in_the_manual_runs() {
    let (_, block) = include_str!("../../docs/c.md").split_once("```c\n").unwrap();
    let folder = Folder::with("plan.c", block.split("```").next().unwrap());
    run(&mut valgrind(&compile(folder.path("plan.c"), &folder))).prints("radius 19");
}

#[test]
fn the_example_gives_the_same_plans_under_qemu_as_on_the_desktop() {
    let folder = Folder::with("times.csv", generate::matrix(60, 40, 5000, 1));
    let mut plan = folder.json("solve times.csv -p 6 --out plan.json");
    folder.run("bake times.csv --plan plan.json --out region.baked").exits(0);
    let mut expected = String::new();
    for _ in 0..3 {
        let site = plan["open"][0].as_str().unwrap().to_owned();
        let repair = "repair times.csv --plan plan.json --max-moves 1 --out plan.json";
        plan = folder.json(&format!("{repair} --failed {site}"));
        let index = |id: &str| format!(" {}", id[1..].parse::<u32>().unwrap() - 1);
        let open = plan["open"].as_array().unwrap().iter().map(|id| index(id.as_str().unwrap()));
        let (site, radius, open) = (index(&site), &plan["objective"], String::from_iter(open));
        expected += &format!("site{site} failed: proven, radius {radius}, open{open}\n");
    }

    let mut cargo = Command::new(Path::new(ROOT).join("firmware-demo/cargo.sh"));
    let cortex_m = build(cargo.env("FIRMWARE_PROJECT", "bindings/c"));
    for goal in ["run-desktop", "run-qemu"] {
        let mut make = Command::new("make");
        make.args(["--silent", goal]).current_dir(project().join("example"));
        make.env("BAKED", folder.path("region.baked")).env("OUT", folder.path(""));
        make.env("DESKTOP_LIBRARY", &*DESKTOP).env("CORTEX_M_LIBRARY", &cortex_m);
        assert_eq!(run(&mut make).stdout, expected, "{goal}");
    }
}
