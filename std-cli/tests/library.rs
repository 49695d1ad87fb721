//! The crate as a library, through its documented API alone.

use std::cell::Cell;
use std::path::Path;
use std::time::Duration;

use alphacenter::analysis::{Monitor, Search, Sweep, Verification, what_if};
use alphacenter::input::{Format, Input, Length, MetricName, Options};
use alphacenter::render::{self, PlanView};
use alphacenter::result::{Objective, Outcome, Question, StopReason, StoredPlan};
use alphacenter::solver::{
    Plan, Problem, Repair, Settings, Status, certify, related, repair, solve,
};
use serde_json::{Value, json};

/// Six places on a straight road. With α = 1, the only best pair is B and E, with radius 2.5.
const ROAD: &str = "id,x,y\nA,0,0\nB,2,0\nC,4.5,0\nD,20,0\nE,21,0\nF,23,0\n";

fn road() -> Input {
    Input::parse(ROAD).unwrap()
}

fn unlimited() -> Monitor<'static> {
    Monitor::new(Duration::MAX)
}

fn number(length: Option<Length>) -> Option<f64> {
    length.map(Length::to_f64)
}

fn plan(input: &Input, ids: &[&str]) -> Plan {
    Plan::new(input.sites.resolve(ids).unwrap()).unwrap()
}

fn solved(input: &Input, problem: &Problem, mut monitor: Monitor<'_>) -> Outcome {
    let question = Question::new(input, problem);
    let solution = solve(&*input.instance, problem, &Settings::default(), &mut monitor).unwrap();
    monitor.conclude(question.solved(&solution).unwrap())
}

fn best_pair(input: &Input) -> Outcome {
    solved(input, &Problem::new(2, 1), unlimited())
}

/// Points that are too many to solve before the solver first calls its observer.
fn scattered() -> Input {
    let row = |at: u32| format!("{at},{},{}\n", at * 7919 % 1009, at * at % 997);
    Input::parse(&(String::from("id,x,y\n") + &(1..=300).map(row).collect::<String>())).unwrap()
}

#[test]
fn a_file_is_read_with_options_and_solved_in_its_own_ids_and_units() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("road.csv");
    std::fs::write(&path, ROAD.replace("id,x,y", "stop,along,across")).unwrap();
    let options = Options {
        format: Some(Format::Points),
        metric: Some(MetricName::Euclidean),
        x_column: vec!["along".into()],
        y_column: vec!["across".into()],
        ..Options::default()
    };
    let outcome = best_pair(&Input::read_with(&path, &options).unwrap());
    assert_eq!((outcome.status, outcome.stop), (Status::Optimal, None));
    assert_eq!(outcome.open, ["B", "E"]);
    assert_eq!([outcome.objective, outcome.lower_bound].map(number), [Some(2.5); 2]);
}

#[test]
fn a_saved_plan_is_repaired() {
    let input = road();
    let file = render::json(&best_pair(&input)).unwrap();
    let stored = StoredPlan::parse(&file, &input.sites).unwrap();
    let problem = stored.problem();
    let request = Repair::new(stored.plan, input.sites.resolve(&["E"]).unwrap());
    let repaired = repair(&*input.instance, &problem, &request, &Settings::default(), &mut ());
    let outcome = Question::new(&input, &problem).repaired(&request, &repaired.unwrap()).unwrap();

    assert_eq!((outcome.status, number(outcome.objective)), (Status::Optimal, Some(3.0)));
    let file = serde_json::to_value(&outcome).unwrap();
    assert_eq!([&file["previous"], &file["failed"]], [&json!(["B", "E"]), &json!(["E"])]);
    let page = PlanView::new(&input, &outcome).unwrap().html(Path::new("road.csv")).unwrap();
    assert!(page.contains("Without a repair</span><strong>21<"));
}

#[test]
fn a_sweep_gives_the_radius_for_each_p_and_trims_its_range() {
    let (input, problem, settings) = (road(), Problem::new(1, 1), Settings::default());
    let sweep = Sweep::run(&input, &problem, 1..=4, &settings, &mut unlimited()).unwrap();
    let radii: Vec<_> = sweep.results.iter().map(|row| (row.p, number(row.objective))).collect();
    assert_eq!(radii, [(1, Some(18.5)), (2, Some(2.5)), (3, Some(2.0)), (4, Some(2.0))]);
    assert!(sweep.results.iter().all(|row| row.status == Status::Optimal));
    assert!(
        render::sweep_text(&sweep).contains("2     2.5     1.25          2.5  optimal  B, E\n")
    );
    assert!(render::sweep_html(Path::new("road.csv"), &input, &sweep).contains("p = 1: 18.5"));

    let run = |range| Sweep::run(&input, &problem, range, &settings, &mut unlimited());
    assert_eq!(run(1..=usize::MAX).unwrap().results.len(), input.instance.sites());
    assert!(run(input.instance.sites() + 1..=usize::MAX).is_err());
}

#[test]
fn what_if_ranks_the_failures_and_never_opens_an_excluded_site() {
    let input = road();
    let mut problem = Problem::new(2, 1);
    problem.exclude = input.sites.resolve(&["C", "D"]).unwrap();
    problem.keep = input.sites.resolve(&["A"]).unwrap();
    let question = Question::new(&input, &problem);
    let mut outcome = question.evaluated(&plan(&input, &["B", "E"])).unwrap();
    what_if(&input, &mut outcome, &mut unlimited()).unwrap();

    let rows = outcome.what_if.iter().flatten().map(|row| {
        let (site, radius) = (row.replacement.site.as_deref(), number(row.replacement.objective));
        (&*row.site, number(row.objective), row.hardest_hit.as_deref(), site, radius)
    });
    let expected = [
        ("B", Some(21.0), Some("A"), Some("A"), Some(4.5)),
        ("E", Some(21.0), Some("F"), Some("F"), Some(3.0)),
    ];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
}

#[test]
fn the_stop_reason_tells_the_time_limit_from_the_caller() {
    let (input, problem) = (scattered(), Problem::new(12, 2));
    let stop = |monitor| solved(&input, &problem, monitor).stop;
    assert_eq!(stop(Monitor::new(Duration::ZERO)), Some(StopReason::TimeLimit));
    assert_eq!(stop(unlimited().stop_when(|| true)), Some(StopReason::Interrupted));
}

#[test]
fn a_search_reports_its_progress_at_the_resolution_that_it_ends_with() {
    let mut input =
        Input::parse("home,A,B,C\nwest,0.55,1.45,54321987.01\neast,1.49,0.51,1.4\n").unwrap();
    let heard = Cell::new(None);
    let monitor = unlimited().with_progress(&input, |radius, _| heard.set(number(radius)));
    let outcome = Search::default().solve(&mut input, &Problem::new(1, 1), monitor).unwrap();
    assert_eq!((number(outcome.objective), heard.get()), (Some(1.45), Some(1.45)));
}

#[test]
fn one_request_to_stop_ends_a_whole_sweep() {
    let (input, is_asked) = (road(), Cell::new(true));
    let mut monitor = unlimited().stop_when(|| is_asked.take());
    let sweep = Sweep::run(&input, &Problem::new(1, 1), 1..=3, &Settings::default(), &mut monitor);
    let rows: Vec<_> = sweep.unwrap().results.iter().map(|row| (row.status, row.stop)).collect();
    assert_eq!(rows, [(Status::Unknown, Some(StopReason::Interrupted)); 3]);
}

#[test]
fn verification_confirms_a_true_plan_and_fails_a_false_one() {
    let (input, problem, mut certificate) = (road(), Problem::new(2, 1), Vec::new());
    let settings = Settings::default();
    let solution = certify::solve(&*input.instance, &problem, &settings, &mut (), &mut certificate);
    let outcome = Question::new(&input, &problem).solved(&solution.unwrap()).unwrap();
    let verify = |file: &str, certificate: &[u8]| {
        let stored = StoredPlan::parse(file, &input.sites).unwrap();
        let mut input = road();
        let mut verification =
            Verification::new(&mut input, &stored, stored.claimed_problem()).unwrap();
        verification.read_certificate(certificate).unwrap();
        verification.cross_check(&mut ()).unwrap();
        verification.findings()
    };

    let file = render::json(&outcome).unwrap();
    let findings = verify(&file, &certificate);
    assert_eq!((findings.valid, number(findings.objective)), (true, Some(2.5)));
    let text = render::findings_text(&findings);
    assert!(text.contains("no plan is below 2.5, so this one is optimal"), "{text}");
    assert!(text.contains("Cross-check: confirmed"), "{text}");

    assert!(!verify(&file, &certificate[..10]).valid);
    let worse = verify(r#"{"open": ["A", "E"], "alpha": 1, "status": "optimal"}"#, &certificate);
    assert_eq!((worse.valid, number(worse.objective)), (false, Some(4.5)));
}

#[test]
fn another_objective_is_scored_but_has_no_what_if_and_no_checked_bound() {
    let (mut input, mut problem) = (road(), Problem::new(4, 1));
    Objective::Next.fit(&mut problem, &input).unwrap();
    let (next, settings) = (related::Objective::Next, Settings::default());
    let solution = related::solve(&*input.instance, &problem, next, &settings, &mut ()).unwrap();
    let question = Question::new(&input, &problem).with_objective(Objective::Next);
    let mut outcome = question.solved(&solution).unwrap();
    what_if(&input, &mut outcome, &mut unlimited()).unwrap();
    assert_eq!(number(outcome.objective), Some(4.5));
    assert!(outcome.what_if.is_none());

    let stored = StoredPlan::parse(&render::json(&outcome).unwrap(), &input.sites).unwrap();
    let mut verification =
        Verification::new(&mut input, &stored, stored.claimed_problem()).unwrap();
    assert!(verification.cross_check(&mut ()).is_err());
    assert!(verification.read_certificate(&b""[..]).is_err());
    assert!(verification.findings().valid);
}

#[test]
fn a_plan_is_rendered_as_text_csv_and_geojson() {
    let input = road();
    let outcome = best_pair(&input);
    assert!(render::outcome_text(&outcome).starts_with("Open sites: B, E\nRadius:     2.5 ("));

    let view = PlanView::new(&input, &outcome).unwrap();
    let table = String::from_utf8(view.csv().unwrap()).unwrap();
    assert_eq!(table.lines().nth(3), Some(r#""C",2.5,"B",2.5"#));
    let layer: Value = serde_json::from_str(&view.geojson().unwrap()).unwrap();
    let features = layer["features"].as_array().unwrap();
    let open = features.iter().filter(|feature| feature["properties"]["open"] == true);
    let places: Vec<_> = open.map(|feature| &feature["geometry"]["coordinates"]).collect();
    assert_eq!(places, [&json!([2.0, 0.0]), &json!([21.0, 0.0])]);

    let matrix = Input::parse("home,Mill,Quay\nAsh,2,7\nElm,6,1\n").unwrap();
    assert_eq!(PlanView::new(&matrix, &best_pair(&matrix)).unwrap().geojson(), None);
}

#[test]
fn a_report_shows_only_the_analyses_that_were_run() {
    let (input, problem) = (road(), Problem::new(2, 1));
    let sections = |outcome: &Outcome| {
        let page = PlanView::new(&input, outcome).unwrap().html(Path::new("road.csv")).unwrap();
        ["map", "bounds", "what-if"].map(|id| page.contains(&format!("<section id=\"{id}\"")))
    };
    let solution = solve(&*input.instance, &problem, &Settings::default(), &mut ()).unwrap();
    let unmonitored = Question::new(&input, &problem).solved(&solution).unwrap();
    assert_eq!(sections(&unmonitored), [true, false, false]);

    let mut outcome = best_pair(&input);
    what_if(&input, &mut outcome, &mut unlimited()).unwrap();
    assert_eq!(sections(&outcome), [true, false, true]);
}
