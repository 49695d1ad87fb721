//! `--report`, as headless Chromium reads it.

use std::fs::File;
use std::process::{Command, Stdio};
use std::time::Duration;

use alphacenter_tests::Folder;
use wait_timeout::ChildExt;

use crate::examples::{ISLANDS, ROAD, road, scattered};

/// Places at 0, 3, 7 and 12 on a line.
pub const LINE: &str = "\
NAME : line
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 0
3 7 0
4 12 0
EOF
";

/// The document that Chromium (`CHROMIUM`, or else the one on the path) builds from `page.html`.
fn opened(folder: &Folder) -> String {
    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--dump-dom"]);
    browser.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]);
    // Chromium does not start as root with its sandbox on.
    #[cfg(unix)]
    browser.args(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
    browser.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    browser.arg(folder.path("page.html"));
    browser.stdout(File::create(folder.path("dom.html")).unwrap()).stderr(Stdio::null());
    let mut child = browser.spawn().expect("chromium starts; tests/setup.sh installs it");
    if child.wait_timeout(Duration::from_secs(120)).unwrap().is_none() {
        child.kill().unwrap();
    }
    assert!(child.wait().unwrap().success(), "chromium did not finish");
    folder.read("dom.html")
}

#[track_caller]
fn assert_holds(page: &str, parts: &[&str]) {
    for part in parts {
        assert!(page.contains(part), "expected {part:?} in\n{page}");
    }
}

#[test]
fn a_browser_shows_the_figures_and_ids_stay_text() {
    let table = ROAD.replace("west", "<img src=x>").replace(",B,", ",<script>,");
    let folder = Folder::with("road.csv", table);
    folder.run("solve road.csv -p 2 --report page.html").exits(0);
    let page = opened(&folder);
    let parts = [
        "<h1>A plan with 2 sites</h1>",
        "<span>Radius</span><strong>10.5</strong>",
        "<strong>Proven optimal</strong>",
        "<strong>&lt;img src=x&gt;</strong>",
        "<tr><td class=\"\">&lt;script&gt;</td>",
        "Half of the customers are within 9.5",
        "The best plan met the lower bound",
        "the input has no coordinates",
    ];
    assert_holds(&page, &parts);
    for absent in ["<script", "<img", "<link", "href=", "url(", "id=\"map\""] {
        assert!(!page.contains(absent), "{absent} is in\n{page}");
    }
}

#[test]
fn a_browser_shows_a_repair_before_and_after() {
    let folder = Folder::with("line.tsp", LINE);
    folder.run("repair line.tsp --open 2,3 --failed 3 --alpha 1 --report page.html").exits(0);
    let page = opened(&folder);
    let (before, after) = page.split_once("<figcaption>After").unwrap();
    assert_holds(before, &["Radius before</span><strong>5<", "would now be 9<", "3: failed"]);
    assert_holds(before, &["<title>4: 5</title>", "class=\"worst\""]);
    assert_holds(after, &["<title>4: opened</title>", "<title>3: 4</title>", "class=\"worst\""]);
}

#[test]
fn a_run_without_a_plan_reports_why() {
    let folder = Folder::with("islands.csv", ISLANDS);
    folder.run("solve islands.csv -p 3 --report page.html").exits(3);
    assert_holds(&folder.read("page.html"), &["No plan with 3 sites", "try a larger -p"]);
}

#[test]
fn a_sweep_is_plotted() {
    let folder = road();
    folder.run("sweep road.csv -p 1..2 --alpha 1 --report page.html").exits(0);
    assert_holds(&folder.read("page.html"), &["<title>p = 1: 5</title>", "<title>p = 2: "]);
}

#[test]
fn ten_thousand_customers_make_a_light_page() {
    let folder = Folder::with("many.tsp", scattered(10_000));
    folder.run("evaluate many.tsp --open 1,2,3,4 --time-limit 0 --report page.html").exits(0);
    let page = folder.read("page.html");
    assert!(page.matches("h0").count() >= 10_000, "every customer is drawn");
    assert!(page.len() < 1_000_000 && page.matches('<').count() < 1000);
    assert_holds(&page, &["10,000 customers", "replacements are left out for 4 of 4 sites"]);
}
