//! The tutorial's commands, against the output that it shows.

use std::fs;

use alphacenter_tests::Folder;

const DOCS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs");

/// `text` without the run's seconds, which vary.
fn timeless(text: &str) -> Vec<&str> {
    text.lines().map(|line| line.split(", in ").next().unwrap_or(line).trim_end()).collect()
}

#[test]
fn each_command_prints_what_the_page_shows() {
    let read = |name: &str| fs::read_to_string(format!("{DOCS}/{name}")).unwrap();
    let folder = Folder::with("times.csv", read("tutorial/times.csv"));
    for name in ["homes.csv", "sites.csv"] {
        folder.write(name, read(&format!("tutorial/{name}")));
    }
    let page = read("tutorial.md");
    let mut codes = Vec::new();
    for block in page.split("```console\n$ ").skip(1) {
        let (command, shown) = block.split("```").next().unwrap().split_once('\n').unwrap();
        let run = folder.run_printed(command);
        assert_eq!(timeless(&run.stdout), timeless(shown), "{command}");
        codes.extend(run.code);
    }
    assert_eq!(codes, [0, 0, 0, 0, 0, 0, 0, 3, 0, 0]);
    assert!(folder.read("plan.html").contains("<svg"));
}
