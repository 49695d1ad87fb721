//! Each hint is followed as a user would: its flags are added to the command, which must then succeed.

use alphacenter_tests::{Folder, Run};

use crate::examples::{ISLANDS, REMOTE, ROAD};

fn folder() -> Folder {
    let folder = Folder::with("road.csv", ROAD);
    folder.write("islands.csv", ISLANDS);
    folder.write("remote.csv", REMOTE);
    folder.write("odd.csv", ISLANDS.replace("south", "\"-south, \"\"far\"\" side\""));
    folder
}

/// The flags of each hint, with the hint's line.
fn hints(run: &Run) -> Vec<(&str, &str)> {
    let lines = run.stdout.lines().filter(|line| line.starts_with("Hint:"));
    lines.map(|line| (line.split('`').nth(1).expect("a hint has flags"), line)).collect()
}

/// `command` with `flags` in place of its own value for them.
fn following(command: &str, flags: &str) -> String {
    let name = flags.split([' ', '=']).next().unwrap();
    let mut words: Vec<_> = command.split(' ').collect();
    if let Some(at) = words.iter().position(|&word| word == name) {
        words.drain(at..at + 2);
    }
    format!("alphacenter {} {flags}", words.join(" "))
}

#[test]
fn every_hint_leads_to_a_plan() {
    let folder = folder();
    folder.json("solve road.csv -p 2 --out best.json");
    folder.json("repair road.csv --open A,E --failed A,B --out down.json");
    folder.json("repair road.csv --open A,D --keep A --failed A --out kept.json");
    let cases: [(&str, &[&str]); 14] = [
        ("solve islands.csv -p 2", &["--best-effort"]),
        ("solve islands.csv -p 3 --exclude D", &["--best-effort", "--ignore south"]),
        ("solve islands.csv -p 3 --alpha 3", &["--best-effort"]),
        ("solve islands.csv --radius 9 --exclude D", &["--best-effort", "--ignore south"]),
        ("solve road.csv --radius 1", &["--radius 3"]),
        ("solve remote.csv -p 3", &["--ignore island"]),
        ("solve remote.csv -p 3 --ignore west", &["--ignore 'west,island'"]),
        (
            "repair islands.csv --open A,C --alpha 1 --failed C,D",
            &["--best-effort", "--ignore south"],
        ),
        ("repair islands.csv --open A,B --alpha 1", &["--max-moves 1", "--best-effort"]),
        ("repair road.csv --open C,D --failed D", &["--max-moves 1"]),
        ("repair road.csv --plan down.json --restored A,B", &["--max-moves 1"]),
        ("repair road.csv --plan kept.json --restored A --max-moves 0", &["--max-moves 1"]),
        ("repair road.csv --open A,B,C -p 2 --max-moves 0", &["--max-moves 1"]),
        ("evaluate islands.csv --open A,B,C,D --failed D", &["--best-effort", "--ignore south"]),
    ];
    for (command, expected) in cases {
        let run = folder.run(command);
        let hints = hints(&run);
        assert_eq!(Vec::from_iter(hints.iter().map(|hint| hint.0)), expected, "{command}");
        for (flags, line) in hints {
            let followed = folder.run_printed(&following(command, flags)).exits(0);
            if let Some((_, promise)) = line.split_once("gives a radius of ") {
                followed.prints(&format!("Radius:     {} ", promise.split(':').next().unwrap()));
            }
        }
    }
}

#[test]
fn a_hint_quotes_what_a_shell_would_change() {
    let (folder, command) = (folder(), "solve odd.csv -p 3 --exclude D");
    let run = folder.run(command).exits(3);
    let followed = folder.run_printed(&following(command, hints(&run)[1].0));
    followed.exits(0).prints("Left out:   1 customer");
}
