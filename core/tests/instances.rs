//! The instance types, scoring, and what is refused.

mod support;

use alphacenter_core::{
    Customer, Distance, Error, FixedMatrix, Instance, MatrixView, Metric, OwnedMatrix, Plan, Point,
    Points, Problem, Radius, Settings, Site, Sorted, assign, score, solve, stranded_customers,
};

const NONE: u16 = u16::MAX;
const CELLS: [u16; 9] = [4, 1, 1, NONE, 7, 2, 0, NONE, NONE];

fn view() -> MatrixView<'static, u16> {
    MatrixView::new(3, 3, &CELLS).unwrap()
}

#[test]
fn every_storage_gives_the_same_solution() {
    let points = support::scatter(20, 1);
    let distance = |customer, site| points.distance(customer, site);
    let owned = OwnedMatrix::<u32>::from_fn(20, 20, distance).unwrap();
    let fixed = FixedMatrix::<512>::from_fn(20, 20, distance).unwrap();
    let view = MatrixView::new(20, 20, owned.cells()).unwrap();
    let sorted = Sorted::new(view.clone()).unwrap();
    let baked = Sorted::with_lists(view.clone(), sorted.lists()).unwrap();
    let problem = Problem::new(5, 2);
    for instance in [&points as &dyn Instance, &owned, &fixed, &view, &sorted, &baked] {
        let solution = solve(instance, &problem, &Settings::default(), &mut ()).unwrap();
        assert_eq!(solution.radius, support::optimum(&owned, &problem));
    }
}

#[test]
fn scoring_names_the_serving_sites_and_the_worst_customer() {
    let plan = Plan::new(Site::all(3)).unwrap();
    let single = score(&view(), 1, &plan).unwrap();
    assert_eq!((single.radius, single.worst), (Some(Radius(2)), Customer(1)));
    let double = score(&view(), 2, &plan).unwrap();
    assert_eq!((double.radius, double.worst), (None, Customer(2)));

    let served = assign(&view(), 2, &plan, Customer(0)).unwrap();
    assert_eq!(served.sites, [(Site(1), Distance(1)), (Site(2), Distance(1))]);
    assert_eq!(served.total, Some(Radius(2)));
    let unserved = assign(&view(), 2, &plan, Customer(2)).unwrap();
    assert_eq!((unserved.sites, unserved.total), (vec![(Site(0), Distance(0))], None));

    let mut problem = Problem::new(2, 2);
    problem.exclude = vec![Site(1)];
    assert_eq!(stranded_customers(&view(), &problem), [Customer(1), Customer(2)]);
}

#[test]
fn a_quarter_meridian_has_its_length() {
    let places = vec![Point { x: 12.0, y: 0.0 }, Point { x: -70.0, y: 90.0 }];
    let globe = Points::new(places, None, Metric::GreatCircle, 1.0).unwrap();
    assert_eq!(globe.distance(Customer(0), Site(1)), Distance(10_007_557));
}

#[test]
fn bad_instances_are_refused() {
    assert_eq!(MatrixView::new(0, 3, &CELLS[..0]), Err(Error::EmptyInstance));
    assert_eq!(MatrixView::new(2, 3, &CELLS[..]), Err(Error::WrongTableSize));
    assert_eq!(MatrixView::new(usize::MAX, 3, &CELLS[..]), Err(Error::InstanceTooLarge));
    assert_eq!(FixedMatrix::<8>::from_fn(3, 3, |_, _| Distance(1)), Err(Error::InstanceTooLarge));
    assert_eq!(
        FixedMatrix::<9>::from_fn(3, 3, |_, _| Distance(65_535)),
        Err(Error::DistanceTooLarge)
    );
    for lists in
        [[0, 1, 2, 2, 1, 0, 0, 1, 2], [1, 2, 9, 2, 1, 0, 0, 1, 2], [1, 1, 0, 2, 1, 0, 0, 1, 2]]
    {
        assert_eq!(Sorted::with_lists(view(), lists), Err(Error::NotSorted));
    }
    let pair = |x| {
        Points::new(
            vec![Point { x: 0.0, y: 0.0 }, Point { x, y: 0.0 }],
            None,
            Metric::Euclidean,
            1.0,
        )
    };
    assert_eq!(pair(f64::NAN), Err(Error::BadCoordinate));
    assert_eq!(pair(1e300), Err(Error::DistanceTooLarge));
}

#[test]
fn bad_problems_are_refused() {
    let refusal = |p, alpha, keep: &[u32], exclude: &[u32]| {
        let mut problem = Problem::new(p, alpha);
        problem.keep = keep.iter().copied().map(Site).collect();
        problem.exclude = exclude.iter().copied().map(Site).collect();
        solve(&view(), &problem, &Settings::default(), &mut ()).unwrap_err()
    };
    assert_eq!(refusal(2, 0, &[], &[]), Error::AlphaOutOfRange);
    assert_eq!(refusal(1, 2, &[], &[]), Error::AlphaExceedsP { alpha: 2, p: 1 });
    assert_eq!(refusal(3, 1, &[], &[0, 0]), Error::TooFewSites { p: 3, usable: 2 });
    assert_eq!(refusal(1, 1, &[0, 1], &[]), Error::TooManyKept { p: 1, kept: 2 });
    assert_eq!(refusal(1, 1, &[3], &[]), Error::UnknownSite(Site(3)));
    assert_eq!(refusal(1, 1, &[1], &[1]), Error::KeptAndExcluded(Site(1)));
    assert_eq!(Plan::new([Site(1), Site(0), Site(1)]), Err(Error::RepeatedSite(Site(1))));
}
