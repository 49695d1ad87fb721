//! A run that is stopped still gives its best plan and a bound.

use alphacenter_tests::{Folder, assert_fields};
use serde_json::{Value, json};

use crate::examples::scattered;

const HARD: &str = "solve hard.tsp -p 60";

fn hard() -> Folder {
    Folder::with("hard.tsp", scattered(1000))
}

#[track_caller]
fn assert_stopped(outcome: &Value, stop: &str) {
    assert_fields(outcome, json!({"status": "feasible", "stop": stop, "p": 60}));
    assert!(outcome["lower_bound"].as_f64().unwrap() < outcome["objective"].as_f64().unwrap());
}

#[test]
fn the_time_limit_stops_a_run() {
    let folder = hard();
    let run = folder.run(&format!("{HARD} --time-limit 1 --out p.json")).exits(0);
    // Progress is only for a terminal.
    run.reports_only_the_input();
    run.prints("not proven").prints("a gap of").prints("the time limit was reached");
    let saved: Value = serde_json::from_str(&folder.read("p.json")).unwrap();
    assert_stopped(&saved, "time_limit");
    assert_eq!(folder.json("evaluate hard.tsp --plan p.json")["objective"], saved["objective"]);
}

#[test]
fn the_work_limit_gives_the_same_plan_every_time() {
    let folder = hard();
    for method in ["cover", "heuristic"] {
        let run = || folder.json(&format!("{HARD} --work-limit 20000000 --method {method}"));
        let first = run();
        assert_stopped(&first, "work_limit");
        assert_fields(&run(), json!({"open": first["open"], "lower_bound": first["lower_bound"]}));
    }
}

#[test]
fn the_memory_limit_is_kept() {
    let outcome = hard().json(&format!("{HARD} --memory-limit 0.5 --work-limit 50000000"));
    assert!(outcome["statistics"]["peak_memory_bytes"].as_u64().unwrap() <= 1 << 19);
}

#[cfg(unix)]
mod on_a_terminal {
    use std::fs::File;
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    use alphacenter_tests::Run;
    use rustix::fs::{Mode, OFlags};
    use rustix::process::{Pid, Signal, kill_process};
    use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
    use rustix::termios::{Winsize, tcsetwinsize};

    use super::*;

    const COLUMNS: u16 = 40;

    /// Starts a hard run, and once a line that fits shows its gap calls `meanwhile` and presses Ctrl-C.
    fn interrupt(folder: &Folder, flags: &str, meanwhile: impl FnOnce()) -> Run {
        let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
        let size = Winsize { ws_row: 24, ws_col: COLUMNS, ws_xpixel: 0, ws_ypixel: 0 };
        tcsetwinsize(&screen, size).unwrap();
        let name = ptsname(&screen, Vec::new()).unwrap();
        let terminal =
            rustix::fs::open(name, OFlags::RDWR | OFlags::NOCTTY, Mode::empty()).unwrap();
        let arguments = format!("{HARD} {flags}");
        let child = folder.command(&arguments).stdout(Stdio::piped()).stderr(terminal).spawn();
        let child = child.unwrap();

        let mut drawn = BufReader::new(File::from(screen)).split(b'\r');
        let shows_bounds = drawn.by_ref().map_while(Result::ok).any(|line| {
            let line = String::from_utf8_lossy(&line);
            line.contains("radius") && line.contains("gap") && line.len() < COLUMNS.into()
        });
        meanwhile();
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        let run = child.wait_with_output().unwrap().into();
        assert!(shows_bounds, "{run:?}");
        run
    }

    #[test]
    fn progress_shows_and_ctrl_c_prints_the_best_plan() {
        assert_stopped(&interrupt(&hard(), "--json", || ()).exits(0).json(), "interrupted");
    }

    #[test]
    fn a_plan_that_can_no_longer_be_saved_is_printed() {
        let folder = hard();
        std::fs::create_dir(folder.path("out")).unwrap();
        let remove = || std::fs::remove_dir(folder.path("out")).unwrap();
        let run = interrupt(&folder, "--out out/p.json", remove);
        assert_stopped(&run.exits(2).json(), "interrupted");
    }
}
