//! The hot loops, on seeded instances. Searches run under a work limit, so that a change in time
//! is a change in the cost of a unit of work.

use std::hint::black_box;

use alphacenter::input::paths::{Edge, shortest_paths};
use alphacenter_core::{
    Distance, Instance, Method, Metric, OwnedMatrix, Plan, Point, Points, Problem, Repair,
    Settings, Site, repair, score, solve,
};
use criterion::{Criterion, Throughput};
use fastrand::Rng;

const WORK: u64 = 20_000_000;

/// Points scattered in a square.
fn points(nodes: usize) -> Points {
    let mut random = Rng::with_seed(1);
    let points = (0..nodes).map(|_| Point { x: random.f64(), y: random.f64() }).collect();
    Points::new(points, None, Metric::Euclidean, 1e7).unwrap()
}

fn plane(nodes: usize) -> OwnedMatrix {
    let points = points(nodes);
    OwnedMatrix::from_fn(nodes, nodes, |customer, site| points.distance(customer, site)).unwrap()
}

/// A connected graph with the density and the lengths of the pmed graphs.
fn edges(nodes: usize) -> Vec<Edge> {
    let mut random = Rng::with_seed(2);
    let edge = |index: usize| {
        let chords = [random.usize(..nodes), random.usize(..nodes)];
        let ends = if index < nodes { [index, (index + 1) % nodes] } else { chords };
        Edge { ends, length: Distance(random.u32(1..=100)) }
    };
    (0..nodes * nodes / 50).map(edge).collect()
}

fn graph(nodes: usize) -> OwnedMatrix {
    OwnedMatrix::new(nodes, nodes, shortest_paths(nodes, &edges(nodes)).unwrap()).unwrap()
}

fn reading(criterion: &mut Criterion) {
    let edges = edges(900);
    criterion.bench_function("shortest paths/900", |run| {
        run.iter(|| shortest_paths(900, black_box(&edges)));
    });
}

fn scoring(criterion: &mut Criterion) {
    let plan = Plan::new(Site::all(1000).step_by(20)).unwrap();
    let instances: [(_, &dyn Instance); 2] = [("matrix", &plane(1000)), ("points", &points(1000))];
    for (name, instance) in instances {
        criterion.bench_function(&format!("score/{name}"), |run| {
            run.iter(|| score(instance, 2, black_box(&plan)).unwrap());
        });
    }
}

fn searching(criterion: &mut Criterion) {
    let methods = [
        ("heuristic", Method::Heuristic),
        ("heuristic and tree", Method::Cover),
        ("tree", Method::TreeOnly),
    ];
    let instances = [("plane", plane(300)), ("graph", graph(300))];
    for (name, method) in methods {
        let mut settings = Settings::default();
        (settings.method, settings.work_limit) = (method, Some(WORK));
        let mut group = criterion.benchmark_group(name);
        for (shape, instance) in &instances {
            for alpha in 1..=3 {
                let search =
                    || solve(instance, &Problem::new(20, alpha), &settings, &mut ()).unwrap();
                group.throughput(Throughput::Elements(search().statistics.work));
                group.bench_function(format!("{shape}/alpha {alpha}"), |run| run.iter(search));
            }
        }
    }
}

fn repairing(criterion: &mut Criterion) {
    let (instance, problem, settings) = (graph(100), Problem::new(10, 2), Settings::default());
    let plan = solve(&instance, &problem, &settings, &mut ()).unwrap().plan.unwrap();
    let failed = vec![plan.sites()[0]];
    let mut request = Repair::new(plan, failed);
    for moves in [0, 2] {
        request.max_moves = Some(moves);
        criterion.bench_function(&format!("repair/{moves} moves"), |run| {
            run.iter(|| repair(&instance, &problem, &request, &settings, &mut ()).unwrap());
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    for benchmark in [reading, scoring, searching, repairing] {
        benchmark(&mut criterion);
    }
    criterion.final_summary();
}
