//! Shortest paths between two sets of nodes of a directed graph, by Dijkstra's algorithm.
//!
//! It runs once from each node of the smaller set, on all cores.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

/// A distance in 32 bits cannot keep more decimal places of a cost of 1.
const MAX_PLACES: u32 = 9;

/// From here on an `f64` has no exact decimal places.
const HUGE: f64 = 1e15;

/// The fewest steps between two checks of whether a search may stop.
const MIN_STEPS: usize = 1024;

/// Counted from 0.
pub type Node = u32;

/// A link that can be used in one direction.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: Node,
    pub to: Node,
    /// Finite, and not negative.
    pub cost: f64,
}

impl Edge {
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }
}

/// The length from each of `starts` to each of `ends`, with a row for each start. It is infinite
/// where there is no path.
pub fn lengths(nodes: usize, mut edges: Vec<Edge>, starts: &[Node], ends: &[Node]) -> Vec<f64> {
    let scale = decimal_scale(&edges);
    if let Some(scale) = scale {
        edges.iter_mut().for_each(|edge| edge.cost = (edge.cost * scale).round());
    }
    let (sources, targets, strides) = if starts.len() <= ends.len() {
        (starts, ends, (ends.len(), 1))
    } else {
        edges.iter_mut().for_each(|edge| *edge = edge.reversed());
        (ends, starts, (1, ends.len()))
    };
    let graph = Graph::new(nodes, edges);
    let table = Mutex::new(vec![0.0; starts.len() * ends.len()]);
    let next = AtomicUsize::new(0);
    in_parallel(sources.len(), || {
        let mut search = Search::new(&graph);
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(&source) = sources.get(index) else { return };
            search.run(source, targets);
            let mut table = table.lock().unwrap_or_else(PoisonError::into_inner);
            let cells = table[index * strides.0..].iter_mut().step_by(strides.1);
            for (cell, &target) in cells.zip(targets) {
                *cell = search.lengths[target as usize] / scale.unwrap_or(1.0);
            }
        }
    });
    table.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// The least power of ten that makes every cost whole. Sums of whole numbers are exact, whereas
/// 0.1 + 0.2 would make a table of tenths look as if it needed rounding.
fn decimal_scale(edges: &[Edge]) -> Option<f64> {
    let costs = || edges.iter().map(|edge| edge.cost);
    let total: f64 = costs().sum();
    let fits = |&scale: &f64| {
        let is_whole = |cost: f64| cost >= HUGE || (cost * scale).round() / scale == cost;
        (total * scale).is_finite() && costs().all(is_whole)
    };
    (0..=MAX_PLACES).map(|places| f64::from(10_u32.pow(places))).find(fits)
}

/// Calls `work` on each core, but on no more than `most`.
fn in_parallel(most: usize, work: impl Fn() + Sync) {
    let threads = thread::available_parallelism().map_or(1, NonZero::get).min(most);
    thread::scope(|scope| {
        for _ in 1..threads {
            // If a thread cannot start, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, &work);
        }
        work();
    });
}

/// An adjacency array.
struct Graph {
    /// Where each node's edges start, and then their count.
    offsets: Vec<usize>,
    edges: Vec<Edge>,
}

impl Graph {
    fn new(nodes: usize, mut edges: Vec<Edge>) -> Self {
        edges.sort_unstable_by_key(|edge| edge.from);
        let start = |node| edges.partition_point(|edge| (edge.from as usize) < node);
        Self { offsets: (0..=nodes).map(start).collect(), edges }
    }

    fn leaving(&self, node: Node) -> &[Edge] {
        &self.edges[self.offsets[node as usize]..self.offsets[node as usize + 1]]
    }
}

struct Search<'a> {
    graph: &'a Graph,
    lengths: Vec<f64>,
    /// A length's bits, which order as the length does, and its node.
    queue: BinaryHeap<Reverse<(u64, Node)>>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self { graph, lengths: vec![0.0; graph.offsets.len() - 1], queue: BinaryHeap::new() }
    }

    /// Finds the lengths from `source` to at least the `targets`.
    fn run(&mut self, source: Node, targets: &[Node]) {
        self.lengths.fill(f64::INFINITY);
        self.queue.clear();
        self.reach(source, 0.0);
        let (period, mut steps) = (targets.len().max(MIN_STEPS), 0);
        while let Some(Reverse((bits, node))) = self.queue.pop() {
            let length = f64::from_bits(bits);
            if length > self.lengths[node as usize] {
                continue;
            }
            steps += 1;
            if steps == period {
                if targets.iter().all(|&target| self.lengths[target as usize] <= length) {
                    return;
                }
                steps = 0;
            }
            for edge in self.graph.leaving(node) {
                self.reach(edge.to, length + edge.cost);
            }
        }
    }

    /// Notes a path of this length. Many nodes of a road have one way on, and it is followed at
    /// once, which spares the queue.
    fn reach(&mut self, mut node: Node, mut length: f64) {
        loop {
            // A sum that overflows is still a path.
            length = length.min(f64::MAX);
            if length >= self.lengths[node as usize] {
                return;
            }
            self.lengths[node as usize] = length;
            match self.graph.leaving(node) {
                [only] => (node, length) = (only.to, length + only.cost),
                _ => return self.queue.push(Reverse((length.to_bits(), node))),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_that_stops_early_has_the_shortest_paths_to_its_targets() {
        const NODES: Node = 6000;
        let mut random = fastrand::Rng::with_seed(1);
        let mut edge = |from: Node| {
            let to = (from + random.u32(1..40)) % NODES;
            Edge { from, to, cost: random.f64() * 100.0 }
        };
        let edges: Vec<_> = (0..3 * NODES).map(|index| edge(index % NODES)).collect();
        let all: Vec<_> = (0..NODES).collect();
        let whole = lengths(all.len(), edges.clone(), &[0], &all);
        for target in (500..NODES).step_by(100) {
            let found = lengths(all.len(), edges.clone(), &[0], &[target]);
            assert_eq!(found, [whole[target as usize]]);
        }
    }

    #[test]
    fn huge_costs_leave_small_sums_exact_and_remain_paths() {
        let path = |costs: [f64; 4]| {
            let edges =
                costs.into_iter().zip(0..).map(|(cost, from)| Edge { from, to: from + 1, cost });
            lengths(5, edges.collect(), &[0], &[2, 4])
        };
        assert_eq!(path([0.1, 0.2, 1e300, 0.0])[0], 0.3);
        assert_eq!(path([1.0, 2.0, f64::MAX, f64::MAX]), [3.0, f64::MAX]);
    }
}
