//! A ball tree, after Omohundro: each node is a ball around half of its parent's points.
//!
//! A query skips a ball only by the triangle inequality, with a margin for rounding, so the tree
//! serves the globe too. The points are stored in the tree's order, in which the points of a disc
//! are a few runs of *positions*.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::context::{Budget, bytes};
use crate::model::{Distance, Metric, Neighbour, Point, Site, Stop};

/// The most points in a ball that is not split.
const LEAF: usize = 8;

/// Lengths are trusted to this share, and to this many units, which is far beyond their rounding.
const RELATIVE_MARGIN: f64 = 1e-6;
const UNITS_MARGIN: f64 = 2.0;

/// Scaled lengths between points.
#[derive(Clone, Copy)]
pub(super) struct ScaledMetric {
    pub metric: Metric,
    pub scale: f64,
}

impl ScaledMetric {
    /// It saturates as distances do. A metric that is cut off so is still a metric.
    #[inline]
    pub fn length(self, a: Point, b: Point) -> f64 {
        (self.metric.length(a, b) * self.scale).min(Distance::MAX.0.into())
    }

    #[inline]
    pub fn distance(self, customer: Point, site: Point) -> Distance {
        self.metric.distance(customer, site, self.scale)
    }

    /// The work of one length on a desktop.
    pub fn work(self) -> usize {
        if self.metric == Metric::Euclidean { 6 } else { 120 }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ball {
    pub centre: Point,
    pub radius: f64,
}

impl Ball {
    /// Bounds on the distance to any point of the ball, from a place `apart` from its centre.
    #[inline]
    pub fn reach(self, apart: f64) -> [f64; 2] {
        let spread = self.radius + (apart + self.radius) * RELATIVE_MARGIN + UNITS_MARGIN;
        [apart - spread, apart + spread]
    }
}

/// A ball's place in the tree, and the positions of its points.
#[derive(Clone)]
pub(super) struct Node {
    number: usize,
    pub positions: Range<usize>,
}

impl Node {
    /// Its own number below [`Index::nodes`].
    #[inline]
    pub fn number(&self) -> usize {
        self.number
    }

    #[inline]
    pub fn children(&self) -> Option<[Self; 2]> {
        let Range { start, end } = self.positions;
        let (middle, number) = (start.midpoint(end), 2 * self.number);
        let child = |number, positions| Self { number, positions };
        (end - start > LEAF).then(|| [child(number, start..middle), child(number + 1, middle..end)])
    }
}

#[derive(Clone)]
pub(super) struct Index {
    pub metric: ScaledMetric,
    /// By position: each point, and its number in the instance.
    pub places: Vec<(Point, u32)>,
    balls: Vec<Ball>,
}

impl Index {
    pub fn bytes(points: usize) -> u64 {
        bytes::<(Point, u32)>(points) + bytes::<Ball>(Self::balls_for(points))
    }

    fn balls_for(points: usize) -> usize {
        2 * points.div_ceil(LEAF).next_power_of_two()
    }

    /// There must be at least one place.
    pub fn new(
        places: Vec<(Point, u32)>,
        metric: ScaledMetric,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let balls = vec![Ball { centre: places[0].0, radius: 0.0 }; Self::balls_for(places.len())];
        let mut index = Self { metric, places, balls };
        index.build(index.root(), budget)?;
        Ok(index)
    }

    fn build(&mut self, node: Node, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let places = &mut self.places[node.positions.clone()];
        let (mut low, mut high) = (places[0].0, places[0].0);
        for (Point { x, y }, _) in &*places {
            low = Point { x: low.x.min(*x), y: low.y.min(*y) };
            high = Point { x: high.x.max(*x), y: high.y.max(*y) };
        }
        let centre = Point { x: low.x.midpoint(high.x), y: low.y.midpoint(high.y) };
        let lengths = places.iter().map(|&(point, _)| self.metric.length(centre, point));
        self.balls[node.number] = Ball { centre, radius: lengths.fold(0.0, f64::max) };
        budget.spend(places.len() * (self.metric.work() + 16));
        budget.poll()?;

        let is_wide = high.x - low.x >= high.y - low.y;
        let order = |a: &(Point, u32), b: &(Point, u32)| {
            if is_wide { a.0.x.total_cmp(&b.0.x) } else { a.0.y.total_cmp(&b.0.y) }
                .then(a.1.cmp(&b.1))
        };
        let Some(children) = node.children() else {
            places.sort_unstable_by(order);
            return Ok(());
        };
        places.select_nth_unstable_by(children[0].positions.len(), order);
        children.into_iter().try_for_each(|child| self.build(child, budget))
    }

    pub fn nodes(&self) -> usize {
        self.balls.len()
    }

    pub fn root(&self) -> Node {
        Node { number: 1, positions: 0..self.places.len() }
    }

    #[inline]
    pub fn ball(&self, node: &Node) -> Ball {
        self.balls[node.number]
    }

    /// Shows `visit` the positions of the sites within `limit` of a customer, in order.
    pub fn within(
        &self,
        customer: Point,
        limit: Distance,
        budget: &mut Budget<'_>,
        mut visit: impl FnMut(Range<usize>),
    ) {
        let mut stack = vec![self.root()];
        while let Some(node) = stack.pop() {
            let ball = self.ball(&node);
            let [least, most] = ball.reach(self.metric.length(customer, ball.centre));
            budget.spend(self.metric.work() + 16);
            if most <= limit.0.into() {
                visit(node.positions);
            } else if least > limit.0.into() {
            } else if let Some([first, second]) = node.children() {
                stack.extend([second, first]);
            } else {
                budget.spend(LEAF * self.metric.work());
                let is_near =
                    |&at: &usize| self.metric.distance(customer, self.places[at].0) <= limit;
                node.positions.filter(is_near).for_each(|at| visit(at..at + 1));
            }
        }
    }

    /// Fills `nearest` with the sites nearest to a customer.
    pub fn nearest(&self, customer: Point, nearest: &mut [Neighbour], budget: &mut Budget<'_>) {
        nearest.fill(Neighbour::NONE);
        self.approach(&self.root(), customer, nearest, budget);
    }

    fn approach(
        &self,
        node: &Node,
        customer: Point,
        nearest: &mut [Neighbour],
        budget: &mut Budget<'_>,
    ) {
        let last = nearest.len() - 1;
        let Some(children) = node.children() else {
            for &(point, site) in &self.places[node.positions.clone()] {
                let distance = self.metric.distance(customer, point);
                Neighbour { distance, site: Site(site) }.offer_to(nearest);
            }
            return budget.spend(LEAF * self.metric.work());
        };
        let mut children = children.map(|child| {
            let ball = self.ball(&child);
            (ball.reach(self.metric.length(customer, ball.centre))[0], child)
        });
        budget.spend(2 * self.metric.work() + 16);
        if children[1].0 < children[0].0 {
            children.reverse();
        }
        for (least, child) in &children {
            if least.max(0.0) < nearest[last].distance.0.into() {
                self.approach(child, customer, nearest, budget);
            }
        }
    }

    /// About `count` positions that are spread evenly in space, however the points cluster.
    pub fn spread(&self, count: usize) -> Vec<usize> {
        if self.places.len() <= count {
            return (0..self.places.len()).collect();
        }
        let width = |node: &Node| self.ball(node).radius.to_bits();
        let entry =
            |node: Node| (width(&node), node.number, node.positions.start, node.positions.end);
        let (mut widest, mut chosen) =
            (alloc::collections::BinaryHeap::from([entry(self.root())]), Vec::new());
        while widest.len() + chosen.len() < count
            && let Some((_, number, start, end)) = widest.pop()
        {
            match (Node { number, positions: start..end }).children() {
                Some(children) => widest.extend(children.map(entry)),
                None => chosen.extend(start..end),
            }
        }
        chosen.extend(widest.into_iter().map(|(.., start, end)| start.midpoint(end)));
        chosen.sort_unstable();
        chosen
    }
}
