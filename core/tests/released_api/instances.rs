//! The `Instance` trait and its implementations.

use std::marker::PhantomData;
use std::sync::MutexGuard;

use alphacenter_core::{
    Cell, Customer, Distance, Error, FixedMatrix, Instance, MAX_NODES, Matrix, MatrixView, Metric,
    OwnedMatrix, Point, Points, Site, Sorted, digest,
};

use crate::macros::Data;

/// It is `Sync` and no more: not `Send`, `Clone`, `Debug` or `'static`.
struct Outside<'a>(PhantomData<MutexGuard<'a, ()>>);

impl Instance for Outside<'_> {
    fn customers(&self) -> usize {
        1
    }

    fn sites(&self) -> usize {
        2
    }

    fn distance(&self, _: Customer, site: Site) -> Distance {
        Distance(5 + site.0)
    }
}

#[test]
fn the_required_methods_make_an_instance() {
    let mut row = [Distance::NO_ROUTE; 2];
    Outside(PhantomData).row(Customer(0), &mut row);
    assert_eq!(row, [Distance(5), Distance(6)]);
}

type AnyInstance = dyn Instance;

signatures! {
    Instance::customers: fn(&AnyInstance) -> usize;
    Instance::sites: fn(&AnyInstance) -> usize;
    Instance::distance: fn(&AnyInstance, Customer, Site) -> Distance;
    Instance::row: fn(&AnyInstance, Customer, &mut [Distance]);
    Instance::column: fn(&AnyInstance, Site, &mut [Distance]);
    Instance::sorted_sites: fn(&AnyInstance, Customer) -> Option<&[u16]>;
    Instance::points: fn(&AnyInstance) -> Option<&Points>;
    Instance::lookup_work: fn(&AnyInstance) -> u32;
    digest: fn(&dyn Instance) -> u32;
    Metric::length: fn(Metric, Point, Point) -> f64;
    Points::new: fn(Vec<Point>, Option<Vec<Point>>, Metric, f64) -> Result<Points, Error>;
    Points::customer_points: fn(&Points) -> &[Point];
    Points::site_points: fn(&Points) -> &[Point];
    Points::metric: fn(&Points) -> Metric;
    Points::scale: fn(&Points) -> f64;
}

compiles! {
    fn supertraits(instance: impl Instance, cell: impl Cell) -> (impl Sync, impl Sync + Copy) {
        (instance, cell)
    }
    fn cell<C: Cell>() {
        let _: fn(C) -> Distance = Cell::distance;
        let _: fn(Distance) -> Option<C> = Cell::from_distance;
    }
    fn matrix<C: Cell, S: AsRef<[C]>>() {
        let _: fn(usize, usize, S) -> Result<Matrix<C, S>, Error> = Matrix::new;
        let _: fn(&Matrix<C, S>) -> &[C] = Matrix::cells;
    }
    fn from_fn<const PAIRS: usize, C: Cell, F: FnMut(Customer, Site) -> Distance>() {
        let _: fn(usize, usize, F) -> Result<Matrix<C, Vec<C>>, Error> = OwnedMatrix::<C>::from_fn;
        let _: fn(usize, usize, F) -> Result<Matrix<C, heapless::Vec<C, PAIRS>>, Error> =
            FixedMatrix::<PAIRS, C>::from_fn;
    }
    fn view<C>(view: MatrixView<'_, C>) -> Matrix<C, &[C]> {
        view
    }
    fn sorted<I: Instance, L: AsRef<[u16]>>() {
        let _: fn(I) -> Result<Sorted<I, Vec<u16>>, Error> = Sorted::new;
        let _: fn(I, L) -> Result<Sorted<I, L>, Error> = Sorted::with_lists;
        let _: fn(&Sorted<I, L>) -> &[u16] = Sorted::lists;
    }
    fn matrix_as_instance<C: Cell>(matrix: Matrix<C, impl AsRef<[C]> + Sync>) -> impl Instance {
        matrix
    }
    fn sorted_as_instance<L: AsRef<[u16]> + Sync>(sorted: Sorted<impl Instance, L>) -> impl Instance {
        sorted
    }
    fn as_data<A: Data + Eq, B: Data + Eq>(both: (Matrix<A, B>, Sorted<A, B>)) -> impl Data + Eq {
        both
    }
    fn span(metric: Metric, points: impl IntoIterator<Item = Point>) -> f64 {
        metric.span(points)
    }
}

// The defaults of the type parameters.
const _: fn(OwnedMatrix) -> Matrix<u32, Vec<u32>> = |same| same;
const _: fn(MatrixView<'_>) -> Matrix<u32, &[u32]> = |same| same;
const _: fn(FixedMatrix<6>) -> Matrix<u16, heapless::Vec<u16, 6>> = |same| same;
const _: fn(Sorted<Points>) -> Sorted<Points, Vec<u16>> = |same| same;

constants! { MAX_NODES: usize = 16_777_216; }
fields! { Point { x: f64, y: f64 } }
variants! { Metric: Euclidean, GreatCircle }

implements!([u16, u32]: Cell);
implements!([Points]: Data + Instance);
implements!([Point]: Data + Copy);
implements!([Metric]: Data + Copy + Eq);
#[cfg(feature = "defmt")]
implements!([Point, Metric]: defmt::Format);
