//! The resolution follows the radius, whatever the longest distance is.

use alphacenter_tests::{Folder, assert_fields};
use fastrand::Rng;
use serde_json::{Value, json};

const HUGE_CELL: &str = "customer,A,B,C,D\nwest,0.55,1.45,0.62,54321987\neast,1.49,0.51,0.58,1.4\nnorth,1.44,1.48,0.66,1.3\n";
const SAVE: &str = "--out plan.json --certificate plan.proof";
const VERIFY: &str = "verify in --plan plan.json --certificate plan.proof";

/// A file, and its lengths by customer and site.
struct Case {
    text: String,
    lengths: Vec<Vec<f64>>,
}

impl Case {
    /// A matrix, points or a graph, with one value up to 1e300 times the rest.
    fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let unit = [1.0, 1e-3, 1e4, 1e-150][rng.usize(..4)];
        let huge = unit * 10f64.powi([2, 7, 9, 15, 40, 300][rng.usize(..6)]) * (1.0 + rng.f64());
        let at = (rng.usize(..7), rng.usize(..7));
        let mut value = |is_huge: bool| if is_huge { huge } else { unit * rng.f64() };
        match seed % 3 {
            0 => Self::matrix(
                (0..7).map(|i| (0..7).map(|j| value((i, j) == at)).collect()).collect(),
            ),
            1 => {
                Self::points(&(0..7).map(|i| (value(i == at.0), value(false))).collect::<Vec<_>>())
            }
            _ => Self::path(&(0..6).map(|i| value(i == at.0 % 6)).collect::<Vec<_>>()),
        }
    }

    fn matrix(lengths: Vec<Vec<f64>>) -> Self {
        let cells =
            |row: &Vec<f64>| row.iter().map(|length| format!(",{length:e}")).collect::<String>();
        let rows = lengths.iter().enumerate().map(|(at, row)| format!("c{at}{}\n", cells(row)));
        Self { text: format!("customer,1,2,3,4,5,6,7\n{}", rows.collect::<String>()), lengths }
    }

    fn points(points: &[(f64, f64)]) -> Self {
        let from = |a: &(f64, f64)| points.iter().map(|b| (a.0 - b.0).hypot(a.1 - b.1)).collect();
        let nodes = (1..).zip(points).map(|(node, (x, y))| format!("{node} {x:e} {y:e}\n"));
        let head = "DIMENSION: 7\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";
        Self {
            text: head.to_owned() + &nodes.collect::<String>(),
            lengths: points.iter().map(from).collect(),
        }
    }

    fn path(edges: &[f64]) -> Self {
        let from = |a: usize| (0..7).map(|b| edges[a.min(b)..a.max(b)].iter().sum()).collect();
        let lines =
            (1..).zip(edges).map(|(node, length)| format!("{node} {} {length:e}\n", node + 1));
        Self {
            text: format!("7 6 2\n{}", lines.collect::<String>()),
            lengths: (0..7).map(from).collect(),
        }
    }

    /// `open` has a bit for each site.
    fn radius(&self, open: u32, alpha: usize) -> f64 {
        let total = |row: &Vec<f64>| {
            let mut near: Vec<f64> =
                (0..7).filter(|site| open >> site & 1 == 1).map(|site| row[site]).collect();
            near.sort_by(f64::total_cmp);
            near[..alpha].iter().sum()
        };
        self.lengths.iter().map(total).fold(0.0, f64::max)
    }

    fn optimum(&self, p: u32, alpha: usize, allows: impl Fn(u32) -> bool) -> f64 {
        let plans = (0..1u32 << 7).filter(|&open| open.count_ones() == p && allows(open));
        plans.map(|open| self.radius(open, alpha)).fold(f64::INFINITY, f64::min)
    }
}

fn bits(ids: &Value) -> u32 {
    ids.as_array().unwrap().iter().map(bit).sum()
}

fn bit(id: &Value) -> u32 {
    1 << (id.as_str().unwrap().parse::<u32>().unwrap() - 1)
}

#[track_caller]
fn assert_near(found: f64, exact: f64, seed: u64) {
    assert!((found - exact).abs() <= 1e-6 * exact, "seed {seed}: {found:e} for {exact:e}");
}

fn radius(result: &Value) -> f64 {
    result["objective"].as_f64().unwrap()
}

#[test]
fn the_radius_is_within_a_millionth_of_the_optimum_and_verifies() {
    for seed in 0..240 {
        let (case, alpha) = (Case::new(seed), 1 + seed as usize / 3 % 3);
        let (folder, p) = (Folder::with("in", &case.text), alpha as u32 + seed as u32 / 9 % 4);
        let solved = folder.json(&format!("solve in -p {p} --alpha {alpha} {SAVE}"));
        let optimum = case.optimum(p, alpha, |_| true);
        assert_near(radius(&solved), optimum, seed);
        assert_near(case.radius(bits(&solved["open"]), alpha), optimum, seed);
        assert_fields(&solved, json!({"status": "optimal", "rounding_error": null}));
        assert_fields(&folder.json(VERIFY), json!({"proven_optimal": true}));
    }
}

#[test]
fn so_are_repairs_failures_and_sweeps() {
    for seed in 0..60 {
        let (case, alpha) = (Case::new(seed), 1 + seed as usize / 3 % 2);
        let folder = Folder::with("in", &case.text);
        let open =
            bits(&folder.json(&format!("solve in -p 3 --alpha {alpha} --out plan.json"))["open"]);
        let evaluated = folder.json("evaluate in --plan plan.json --out evaluated.json");
        folder.run("verify in --plan evaluated.json").exits(0).prints("What-if:     confirmed");
        for row in evaluated["what_if"].as_array().unwrap() {
            let (lost, rest) = (bit(&row["site"]), open - bit(&row["site"]));
            let best = case.optimum(3, alpha, |plan| plan & (rest | lost) == rest);
            assert_near(radius(row), case.radius(rest, alpha), seed);
            assert_near(radius(&row["replacement"]), best, seed);
            let repair =
                format!("repair in --plan plan.json --failed {}", row["site"].as_str().unwrap());
            assert_near(radius(&folder.json(&repair)), best, seed);
        }
        let sweep = folder.json(&format!("sweep in -p 2..7 --alpha {alpha}"));
        for (p, entry) in (2..).zip(sweep["results"].as_array().unwrap()) {
            assert_near(radius(entry), case.optimum(p, alpha, |_| true), seed);
        }
    }
}

#[test]
fn a_file_that_needs_no_finer_step_keeps_its_first() {
    let folder = Folder::with("in", "customer,A,B\nwest,0.3333333333333,9\neast,8,0.25\n");
    let solved = folder.json("solve in -p 1 --alpha 1");
    assert_eq!((radius(&solved), solved["resolution"].as_f64()), (8.0, Some(1e-7)));
}

#[test]
fn rounding_that_still_matters_stands_beside_the_status() {
    // No resolution is finer than 1e-307.
    let folder = Folder::with("in", "customer,A,B\nwest,3e-305,1\neast,4e-305,2e-305\n");
    let run = folder.run(&format!("solve in -p 1 --alpha 1 {SAVE}")).exits(0);
    assert!(!run.stdout.contains("proven optimal"), "{}", run.stdout);
    run.prints("optimal for the rounded distances only").prints("can move the radius by up to 0.0");
    folder.run(VERIFY).exits(0).prints("only for the rounded distances").prints("Rounding: ");
    assert_fields(&folder.json(VERIFY), json!({"valid": true, "proven_optimal": false}));
}

#[test]
fn a_resolution_that_cuts_the_radius_short_fails() {
    let folder = Folder::with("in", HUGE_CELL);
    let plan = json!({"open": ["D"], "alpha": 1, "objective": 4.294967294, "resolution": 1e-9, "reading": {}});
    folder.write("plan.json", plan.to_string());
    folder.run("verify in --plan plan.json").exits(1).prints("cuts its own radius short");
    folder.write("plan.json", json!({"open": ["C"], "alpha": 1, "objective": 0.66}).to_string());
    folder.run("verify in --plan plan.json").exits(0).prints("it is 0.66");
}

#[test]
fn a_bound_a_model_and_a_baked_plan_are_as_fine() {
    let folder = Folder::with("in", HUGE_CELL);
    assert_fields(&folder.json("bounds in -p 1 --alpha 1"), json!({"cover": 0.66}));
    let run = folder.run("export in -p 1 --alpha 1 --formulation f1 --out model.lp").exits(0);
    run.reports("distances above 429.4967294 are taken as");
    assert!(folder.read("model.lp").contains("0.55 x_1_1"));
    folder.run("bake in -p 1 --alpha 1 --out baked").exits(0).prints("Radius:     0.66 ");
}
