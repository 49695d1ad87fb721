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
fn a_dash_is_standard_output_and_nothing_else_goes_there() {
    let folder = road();
    for flag in ["--assignments", "--report"] {
        folder.run(&format!("evaluate road.csv --open B,D {flag} file")).exits(0);
        let run = folder.run(&format!("evaluate road.csv --open B,D {flag} -")).exits(0);
        assert_eq!(run.stdout, folder.read("file"));
    }
    for flags in ["--out -", "--out - --json"] {
        let plan = folder.run(&format!("solve road.csv -p 2 {flags}")).exits(0).json();
        assert_eq!(plan["objective"], 10.5);
    }
    let page = folder.run("sweep road.csv -p 2..3 --report -").exits(0).stdout;
    assert!(page.starts_with("<!DOCTYPE html>") && page.ends_with("</html>"));
    folder.run("solve road.csv --radius 1 --assignments -").exits(3).reports("no plan: ");
    assert_eq!(folder.files(), ["file", "road.csv"]);
}

#[test]
fn standard_output_takes_one_output() {
    for (arguments, cause) in [
        ("solve road.csv -p 2 --out - --report -", "--report and --out cannot both go to standard"),
        ("solve road.csv -p 2 --assignments - --json", "--assignments and --json cannot both"),
        ("sweep road.csv -p 2..3 --report - --json", "--report and --json cannot both"),
        ("solve road.csv -p 2 --certificate -", "--certificate needs a file"),
        ("bake road.csv -p 2 --out -", "this output needs a file"),
    ] {
        road().run(arguments).refuses(cause);
    }
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning() {
    let folder = road();
    let run = folder.run("solve road.csv -p 2 --assignments who.XLSX --report plan.pdf").exits(0);
    run.reports("who.XLSX will be CSV, not an Excel workbook").reports("will be HTML, not a PDF");
    assert!(folder.read("who.XLSX").starts_with("\"customer\","));
    folder.run("sweep road.csv -p 2..3 --report p.pdf").exits(0).reports("not a PDF");
    folder.run("solve road.csv -p 2 --report pdf.html").exits(0).reports_only_the_input();
}

#[test]
fn the_help_says_which_threads_repeat_a_plan() {
    road().run("solve --help").exits(0).prints("only 1 repeats its plan");
}
