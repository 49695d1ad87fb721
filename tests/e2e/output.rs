//! Output that goes to terminals and pipes.

use alphacenter_tests::{Folder, Run};

use crate::examples::road;

#[test]
fn ids_cannot_drive_a_terminal() {
    let id = "A\u{1b}[2J\u{9b}\u{202e}\nRadius: 0";
    let folder = Folder::with("in", format!("customer,\"{id}\",B\n\"{id}\",1,2\n"));
    let json = folder.run("solve in -p 2 --json").exits(0);
    assert_eq!(json.json()["open"][0], id);
    let refusal = folder.run("solve in -p 2 --keep Z").exits(2);
    for shown in [json.stdout, folder.run("solve in -p 2").exits(0).stdout, refusal.stderr] {
        assert!(!shown.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{shown:?}");
        assert!(!shown.contains("\nRadius: 0"), "{shown:?}");
    }
}

#[test]
fn a_closed_pipe_is_no_error_and_the_plan_is_still_saved() {
    let folder = road();
    for arguments in ["demo", "solve road.csv -p 2 --out p.json"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::from(folder.command(arguments).stdout(writer).output().unwrap());
        assert!(run.exits(0).stderr.lines().all(|line| line.starts_with("read: ")));
    }
    assert!(folder.read("p.json").contains("\"objective\": 10.5,"));
}

#[test]
fn the_help_says_which_threads_repeat_a_plan() {
    road().run("solve --help").exits(0).prints("only 1 repeats its plan");
}
