//! `--report`, as headless Chromium reads it.

use std::fs::File;
use std::process::{Command, Stdio};
use std::time::Duration;

use alphacenter::analysis::{Monitor, Search};
use alphacenter::{input::Input, render::PlanView, solver::Problem};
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

/// The document that Chromium (`CHROMIUM`, or else the one on the path) builds from `file`.
fn opened(folder: &Folder, file: &str) -> String {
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
    browser.arg(folder.path(file));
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

/// What a reader sees of `page`, with `|` between its pieces.
fn words(page: &str) -> String {
    let body = &page[page.find("<body>").unwrap()..];
    let pieces = body.split('<').filter_map(|tag| Some(tag.split_once('>')?.1.trim()));
    pieces.filter(|piece| !piece.is_empty()).collect::<Vec<_>>().join("|").replace('\u{a0}', " ")
}

/// The words of the report of a run that ends with `code`.
#[track_caller]
fn report(folder: &Folder, arguments: &str, code: i32) -> String {
    words(&folder.run(&format!("{arguments} --report -")).exits(code).stdout)
}

#[test]
fn a_browser_shows_the_decision_first_and_users_text_stays_text() {
    let table = ROAD.replace("west", "<img src=x>").replace(",B,", ",<script>,");
    let folder = Folder::with("road.csv", table);
    folder.run("solve road.csv -p 2 --keep <script> --unit <link> --report page.html").exits(0);
    let page = opened(&folder, "page.html");
    assert!(words(&page).starts_with("Open D|Keep|&lt;script&gt;|"), "{page}");
    assert_holds(
        &words(&page),
        &["Radius|10.5&nbsp;&lt;link&gt;|", "worst off: &lt;img src=x&gt;"],
    );
    for absent in ["<script", "<img", "href=", "url(", "id=\"map\"", "id=\"bounds\""] {
        assert!(!page.contains(absent), "{absent} is in\n{page}");
    }
    assert!(!folder.read("page.html").contains("<link"));
}

#[test]
fn it_gives_the_nearest_site_the_loads_and_the_shares() {
    let parts = [
        "With 2 sites, the radius is 10.5 km|Open|B|D|",
        "Mean|8.833 km|",
        "Nearest site alone|2.5 km|at most; the mean is 2 km|",
        "Within (km)|Nearest site|2 nearest sites, summed|1|0%|0%|2|66.7%|0%|3|100%|0%|",
        "|7|100%|33.3%|8|100%|33.3%|9|100%|33.3%|10|100%|66.7%|10.5|100%|100%|",
        "Site|Customers|Share|As a backup|Farthest (km)|B|2|66.7%|1|2.5|D|1|33.3%|2|1.5|",
        "Served by|west|10.5|2|B, D|east|9.5|1.5|D, B|middle|6.5|2.5|B, D|",
    ];
    assert_holds(&report(&road(), "evaluate road.csv --open B,D --unit km", 0), &parts);
}

#[test]
fn loads_and_shares_are_weighted_by_demand() {
    let mut input = Input::parse("home,B,D\nwest,2,8.5\nmiddle,2.5,4\neast,8,1.5\n").unwrap();
    input.demand = vec![0.5, 499.5, 1500.0];
    let monitor = Monitor::new(Duration::from_secs(60));
    let outcome = Search::default().solve(&mut input, &Problem::new(2, 2), monitor).unwrap();
    let view = PlanView::new(&input, &outcome).unwrap();
    let parts = [
        "Site|Demand|Share|As a backup|Farthest|D|1,500|75.0%|500|1.5|B|500|25.0%|1,500|2.5|",
        "|2|75.0%|0%|",
        "|10|100%|&gt;99.9%|",
        "at most; the mean is 1.75|",
    ];
    assert_holds(&words(&view.html("in.csv".as_ref()).unwrap()), &parts);
    let table = String::from_utf8(view.csv().unwrap()).unwrap();
    assert_holds(&table, &["\"distance_2\",\"demand\"\n\"west\",10.5,\"B\",2,\"D\",8.5,0.5\n"]);
}

#[test]
fn no_figure_has_more_than_four_digits() {
    let folder = Folder::with("in.csv", "home,A,B\nx,31.539744,1204.4567\ny,900.123456,7.654321\n");
    let page = report(&folder, "solve in.csv -p 2 --alpha 1 --unit s", 0);
    assert_holds(&page, &["travel time to its nearest site is at most 31.54 s.", "|A|1,204|x|"]);
    let sweep = report(&folder, "sweep in.csv -p 1..2 --alpha 1", 0);
    assert!(![page, sweep].iter().any(|page| page.contains("31.539") || page.contains("7.6543")));
}

#[test]
fn many_seconds_have_the_minutes_beside_them() {
    let folder = Folder::with("in.csv", "home,A,B\nx,300,1500\ny,1380,1440\n");
    let page = report(&folder, "solve in.csv -p 1 --alpha 1 --unit s", 0);
    let parts = ["at most 1,380 s (23 min).", "Radius|1,380 s|23 min|", "|360 (6 min)|50.0%|"];
    assert_holds(&page, &parts);
}

#[test]
fn a_browser_shows_a_repair_before_without_and_after() {
    let folder = Folder::with("line.tsp", LINE);
    folder.run("repair line.tsp --open 2,3 --failed 3 --alpha 1 --report page.html").exits(0);
    let page = opened(&folder, "page.html");
    assert!(words(&page).starts_with("Open site 4|Site 3 has failed."), "{page}");
    let stages =
        "before the failure|5|mean 2|Without a repair|9|mean 4|After the repair|4|mean 1.75|";
    assert_holds(&words(&page), &[stages]);
    let (before, after) = page.split_once("<figcaption>After").unwrap();
    assert_holds(before, &["3: failed", "<title>4: 5</title>", "class=\"worst\""]);
    assert_holds(after, &["<title>4: opened</title>", "<title>3: 4</title>", "class=\"worst\""]);
}

#[test]
fn a_repair_says_by_how_much_a_move_or_a_restored_site_would_help() {
    let moved = report(&road(), "repair road.csv --open A,B --alpha 1", 0);
    assert_holds(&moved, &["Change nothing|", "lowers the radius by 5.5 (68.8%), to 2.5."]);
    let restored = report(&road(), "repair road.csv --open B,D --failed B --alpha 1", 0);
    let gain =
        "With site B working again, the earlier plan lowers the radius by 1.5 (37.5%), to 2.5.";
    assert_holds(&restored, &["Open A|", gain]);
}

#[test]
fn without_a_plan_it_says_why_and_whom_the_working_sites_serve() {
    let folder = Folder::with("in.csv", ISLANDS);
    let none = report(&folder, "solve in.csv -p 3", 3);
    assert_holds(&none, &["No plan with 3 sites serves everyone|No allowed choice of 3 sites"]);
    let parts = [
        "No repair serves everyone|Site D has failed.",
        "The 3 working sites still serve 1 of 2 customers in full, and 1 more without",
        "within reach of 1 customer: south.",
        "|south|unserved|3|C|north|3|1|A, B|",
    ];
    assert_holds(&report(&folder, "repair in.csv --open A,B,C,D --failed D", 3), &parts);
}

#[test]
fn customers_that_are_left_out_are_named_and_marked() {
    let folder = Folder::with("line.tsp", LINE);
    let page = folder.run("solve line.tsp -p 1 --alpha 1 --ignore 4 --report -").exits(0).stdout;
    assert_holds(
        &words(&page),
        &["at most 4, with 1 customer left out", "not cover 1 customer: 4."],
    );
    assert_holds(&page, &["<path class=\"customer left_out\"", "<title>4: left out</title>"]);
    let folder = Folder::with("in.csv", ISLANDS);
    let short = report(&folder, "repair in.csv --open A,B,C,D --failed D --best-effort", 0);
    assert_holds(
        &short,
        &["Short of a backup.|Only the sites within reach count for 1 customer: south."],
    );
}

#[test]
fn a_remote_customer_is_named_with_what_the_others_get() {
    let folder = Folder::with("in.csv", "home,A,B,C\nx,1,5,9\ny,2,6,7\nfarm,70,60,50\n");
    let page = report(&folder, "solve in.csv -p 2 --alpha 1", 0);
    assert_holds(&page, &["No site can do more for customer farm. Every other is within 2."]);
}

#[test]
fn with_a_standard_the_decision_is_the_fewest_sites() {
    let page = report(&road(), "solve road.csv --radius 3 --alpha 1 --unit km", 0);
    assert!(page.starts_with("2 sites are the fewest for a radius within 3 km|Open|B|"), "{page}");
}

#[test]
fn the_bounds_of_an_unproven_plan_come_last() {
    let folder = Folder::with("in.tsp", scattered(200));
    let run = folder.run("solve in.tsp -p 20 --method heuristic --work-limit 3000000 --report -");
    let page = run.exits(0).stdout;
    assert!(page.rsplit_once("<section").unwrap().1.starts_with(" id=\"bounds\""));
    assert_holds(&words(&page), &["Status|Not proven|no plan with 20 sites is below"]);
}

#[test]
fn a_sweep_says_from_where_more_sites_do_not_help() {
    let parts = [
        "More than 3 sites will not lower the radius of 1 km|",
        "customer east is 1 km from its nearest usable site.",
        "|p = 1: 5|p = 2: 2.5|",
        "|3 sites|1|0.5|optimal|A, C, E|",
    ];
    assert_holds(&report(&road(), "sweep road.csv -p 1..4 --alpha 1 --unit km", 0), &parts);
}

/// Gives each frame's width, and how many of its elements pass its edge or scroll sideways.
const MEASURE: &str = "<script>onload = () => document.body.textContent = Array.from(frames, frame => {
    const scrolls = part => frame.getComputedStyle(part).overflowX == 'auto' && part.scrollWidth > part.clientWidth;
    const sticksOut = part => !part.ownerSVGElement && part.getBoundingClientRect().right > 390;
    const wide = [...frame.document.querySelectorAll('body *')].filter(part => scrolls(part) || sticksOut(part));
    return `[${frame.document.title != ''} ${frame.document.documentElement.scrollWidth} ${wide.length}]`;
}).join('')</script>";

#[test]
fn nothing_scrolls_sideways_on_a_phone() {
    let long = "W".repeat(70);
    let place = |n: usize| format!("{long}{n},{},{}\n", n * 1_234_567, n * n * 45_678);
    let folder =
        Folder::with("in.csv", "id,x,y\n".to_owned() + &(0..40).map(place).collect::<String>());
    let runs = [
        format!("solve in.csv -p 3 --ignore {long}0 --unit {long}"),
        format!("repair in.csv --open {long}1,{long}2,{long}30 --failed {long}30 --unit km"),
        "solve in.csv -p 35 --time-limit 2".into(),
        format!("sweep in.csv -p 2..4 --unit {long}"),
    ];
    // A window cannot be as narrow as a phone, but a frame can.
    let frame = |arguments: &String| {
        let page = folder.run(&format!("{arguments} --report -")).exits(0).stdout;
        let page = page.replace('&', "&amp;").replace('"', "&quot;");
        format!("<iframe width=390 height=30000 srcdoc=\"{page}\"></iframe>")
    };
    let frames: String = runs.iter().map(frame).collect();
    folder.write("phones.html", format!("<meta charset=utf-8>{MEASURE}{frames}"));
    assert_eq!(words(&opened(&folder, "phones.html")), "[true 390 0]".repeat(runs.len()));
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
