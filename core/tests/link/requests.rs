//! What each request does.

use alphacenter_core::link::{
    BakeError, Baked, Budget, Fault, MAX_LIST, Reply, Request, Setup, bake, digest, sites_of,
};
use alphacenter_core::{Metric, MoveLimit, Point, Problem, Site, Status, Stop};

use crate::bench::{Bench, change};
use crate::support::{self, aligned};

#[test]
fn failures_add_up_until_restored_and_each_repair_is_optimal() {
    let matrix = support::scattered_matrix(13, 2);
    let mut bench = Bench::loaded(&matrix, 5);
    let mut open = bench.run(&Request::Solve(Budget::default())).open;
    let (first, second) = (open[0], open[1]);
    let steps = [
        (Request::SiteFailed(change(&[first], 1)), vec![first]),
        (Request::SiteFailed(change(&[second], 1)), vec![first, second]),
        (Request::SiteRestored(change(&[first], 1)), vec![second]),
    ];
    for (request, failed) in steps {
        let mut problem = Problem::new(5, 2);
        problem.exclude = sites_of(&failed).collect();
        let survivors = sites_of(&open).filter(|site| !problem.exclude.contains(site)).collect();
        problem.move_limit = Some(MoveLimit { sites: survivors, max_moves: 1 });

        let outcome = bench.run(&request);
        open = outcome.open;
        assert_eq!(
            (outcome.status, outcome.radius),
            (Status::Optimal, support::optimum(&matrix, &problem).map(|radius| radius.0))
        );
        assert!(support::obeys(&problem, &sites_of(&open).collect::<Vec<_>>()));
        let setup = bench.state().setup.unwrap();
        assert_eq!((&setup.open, &setup.failed[..]), (&open, &failed[..]));
    }
}

#[test]
fn a_repair_without_a_plan_records_the_failures_and_keeps_the_old_plan() {
    let mut bench = Bench::loaded(&support::scattered_matrix(4, 0), 2);
    let open = bench.run(&Request::Solve(Budget::default())).open;
    assert_eq!(bench.run(&Request::SiteFailed(change(&[0, 1, 2], 0))).status, Status::Infeasible);
    let setup = bench.state().setup.unwrap();
    assert_eq!((setup.open, &setup.failed[..]), (open, &[0, 1, 2][..]));
}

#[test]
fn better_plans_come_before_the_proof() {
    let matrix = support::scattered_matrix(60, 1);
    let mut bench = Bench::loaded(&matrix, 8);
    let request = bench.next(&Request::Solve(Budget::default()));
    let mut replies = bench.exchange(&request);
    let Some((_, Reply::Outcome(outcome))) = replies.pop() else { panic!("no outcome") };
    let radii = replies.iter().map(|(_, reply)| {
        let Reply::Better { open, radius, .. } = reply else { panic!("{reply:?}") };
        assert_eq!(
            support::radius(&matrix, 2, &sites_of(open).collect::<Vec<_>>()).unwrap().0,
            *radius
        );
        *radius
    });
    let radii: Vec<u64> = radii.collect();
    assert!(
        radii.len() > 1
            && radii.is_sorted_by(|a, b| a > b)
            && radii.last().copied() == outcome.radius
    );
}

#[test]
fn budgets_end_a_run_with_their_reason() {
    let mut bench = Bench::loaded(&support::scattered_matrix(90, 3), 12);
    let short = bench.run(&Request::Solve(Budget { work: Some(100_000), ..Budget::default() }));
    assert_eq!((short.status, short.stop), (Status::Feasible, Some(Stop::WorkLimit)));
    let cramped =
        bench.run(&Request::Solve(Budget { memory_bytes: Some(24_000), ..Budget::default() }));
    assert_eq!((cramped.status, cramped.stop), (Status::Feasible, Some(Stop::MemoryLimit)));
    let greedy = Budget { work: Some(1), memory_bytes: Some(u32::MAX), seed: 0 };
    assert_eq!(bench.run(&Request::Solve(greedy)).budget.memory_bytes, short.budget.memory_bytes);
}

#[test]
fn points_load_as_a_table_only_while_that_fits() {
    for (count, tabulated) in [(40, true), (200, false)] {
        let (points, mut bench) = (support::scatter(count, 5), Bench::connected(None));
        let (metric, scale) = (points.metric(), points.scale());
        bench.ask(&Request::BeginPoints { customers: count as u16, sites: None, metric, scale });
        for (chunk, offset) in points.customer_points().chunks(32).zip((0..).step_by(32)) {
            assert_eq!(
                bench.ask(&Request::Points { offset, points: chunk.iter().copied().collect() }),
                Reply::Accepted
            );
        }
        bench.ask(&Request::FinishLoad);
        let info = bench.state().instance.unwrap();
        assert_eq!((info.digest, info.tabulated), (digest(&points), tabulated));
    }
}

#[test]
fn a_refused_request_changes_nothing() {
    let mut bench = Bench::loaded(&support::scattered_matrix(10, 0), 3);
    bench.run(&Request::Solve(Budget::default()));
    let before = bench.state();
    let plan = |p, open: &[u16]| {
        Request::SetPlan(Setup {
            p,
            alpha: 2,
            open: open.iter().copied().collect(),
            ..Setup::default()
        })
    };
    let cells =
        |offset, cells: &[u32]| Request::Cells { offset, cells: cells.iter().copied().collect() };
    let points = |customers| Request::BeginPoints {
        customers,
        sites: None,
        metric: Metric::Euclidean,
        scale: 1.0,
    };
    let script = [
        (plan(1, &[]), Some(Fault::BadProblem)),
        (plan(2, &[1, 1]), Some(Fault::BadSite)),
        (plan(MAX_LIST as u16 + 1, &[]), Some(Fault::TooLarge)),
        (Request::SiteFailed(change(&[10], 0)), Some(Fault::BadSite)),
        (Request::UseBaked, Some(Fault::NoInstance)),
        (Request::Cancel, Some(Fault::NothingToCancel)),
        (cells(0, &[1]), Some(Fault::NoLoad)),
        (
            Request::BeginMatrix { customers: u16::MAX, sites: u16::MAX, wide: true },
            Some(Fault::TooLarge),
        ),
        (Request::BeginMatrix { customers: 200, sites: 200, wide: false }, Some(Fault::TooLarge)),
        (Request::BeginMatrix { customers: 0, sites: 2, wide: false }, Some(Fault::BadInstance)),
        (Request::BeginMatrix { customers: 2, sites: 2, wide: false }, None),
        (cells(1, &[1]), Some(Fault::BadChunk)),
        (cells(0, &[1; 5]), Some(Fault::BadChunk)),
        (cells(0, &[1, 70_000]), Some(Fault::BadInstance)),
        (cells(0, &[1, u32::MAX]), None),
        (Request::FinishLoad, Some(Fault::Incomplete)),
        (points(2000), Some(Fault::TooLarge)),
        (points(1), None),
        (Request::Points { offset: 0, points: [Point { x: f64::NAN, y: 0.0 }].into() }, None),
        (Request::FinishLoad, Some(Fault::BadInstance)),
    ];
    for (request, fault) in script {
        assert_eq!(
            bench.ask(&request),
            fault.map_or(Reply::Accepted, Reply::Refused),
            "{request:?}"
        );
        assert_eq!(bench.state(), before);
    }
}

#[test]
fn a_baked_device_repairs_at_power_on_and_can_go_back_to_its_plan() {
    let matrix = support::scattered_matrix(30, 4);
    let setup = Setup { p: 4, alpha: 2, open: [1, 5, 9, 20].into(), ..Setup::default() };
    let mut bench =
        Bench::connected(Baked::read(aligned(&bake(&matrix, true, Some(&setup)).unwrap())).ok());
    let outcome = bench.run(&Request::SiteFailed(change(&[5], 0)));
    let best = Site::all(30).filter(|site| ![1, 5, 9, 20].contains(&site.0));
    let best = best
        .filter_map(|site| support::radius(&matrix, 2, &[Site(1), Site(9), Site(20), site]))
        .min();
    assert_eq!((outcome.status, outcome.radius), (Status::Optimal, best.map(|radius| radius.0)));
    bench.ask(&Request::UseBaked);
    assert_eq!(bench.state().setup, Some(setup));
}

#[test]
fn baking_keeps_every_distance_and_damage_is_noticed() {
    for seed in 0..40 {
        let matrix = support::case(seed).matrix;
        let bytes = bake(&matrix, seed % 2 == 0, None).unwrap();
        let baked = Baked::read(aligned(&bytes)).unwrap();
        assert_eq!(
            (digest(baked.instance()), baked.info().sorted),
            (digest(&matrix), seed % 2 == 0)
        );
        let (mut flipped, place) = (bytes.clone(), seed as usize * 7 % bytes.len());
        flipped[place] ^= 4;
        for damaged in [&flipped[..], &bytes[..place]] {
            assert_eq!(Baked::read(aligned(damaged)).err(), Some(BakeError::Damaged));
        }
    }
}
