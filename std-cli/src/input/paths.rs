//! All shortest paths in an undirected graph.
//!
//! Dijkstra's algorithm runs from each node in turn and reuses the rows it has finished. On
//! reaching a finished node it takes every path through that node from its row, in one pass that
//! vectorises, and searches no further there. Soon most searches end within a few steps.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use alphacenter_core::Distance;

const NO_ROUTE: u32 = Distance::NO_ROUTE.0;

/// A link that can be used both ways.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// Two nodes, counted from 0.
    pub ends: [usize; 2],
    /// A real distance.
    pub length: Distance,
}

/// A node's edges as (length, other end).
type Neighbours = Vec<(u32, u32)>;

/// The distances between all nodes, row by row, or `None` if one exceeds [`Distance::MAX`].
pub fn shortest_paths(nodes: usize, edges: &[Edge]) -> Option<Vec<u32>> {
    let mut graph = vec![Neighbours::new(); nodes];
    for &Edge { ends: [a, b], length } in edges {
        graph[a].push((length.0, b as u32));
        graph[b].push((length.0, a as u32));
    }
    // Short edges come first, so that a long edge is often beaten before it is queued.
    graph.iter_mut().for_each(|neighbours| neighbours.sort_unstable());

    let mut cells = vec![NO_ROUTE; nodes * nodes];
    for source in 0..nodes {
        let (finished, rest) = cells.split_at_mut(source * nodes);
        let row = &mut rest[..nodes];
        // By symmetry the distances to finished nodes are known. Starting one above them lets
        // the search enter such a node only once, and only on a shortest path.
        let known = finished.iter().skip(source).step_by(nodes);
        row.iter_mut().zip(known.clone()).for_each(|(cell, known)| *cell = known.saturating_add(1));
        search(&graph, source, finished, row);
        row.iter_mut().zip(known).for_each(|(cell, known)| *cell = *known);
    }
    (!overflowed(nodes, edges, &cells)).then_some(cells)
}

/// Fills in `row` from `source` on, given the `finished` rows of the nodes before it.
fn search(graph: &[Neighbours], source: usize, finished: &[u32], row: &mut [u32]) {
    let nodes = graph.len();
    row[source] = 0;
    let mut queue = BinaryHeap::from([Reverse((0, source as u32))]);
    while let Some(Reverse((distance, node))) = queue.pop() {
        if distance > row[node as usize] {
            continue;
        }
        for &(length, next) in &graph[node as usize] {
            let (total, index) = (distance.saturating_add(length), next as usize);
            if total >= row[index] {
                continue;
            }
            row[index] = total;
            if index < source {
                go_through(&mut row[source..], total, &finished[index * nodes..][source..nodes]);
            } else {
                queue.push(Reverse((total, next)));
            }
        }
    }
}

/// Shortens `row` by the paths that go `distance` to a node and `onward` from there.
fn go_through(row: &mut [u32], distance: u32, onward: &[u32]) {
    for (cell, &onward) in row.iter_mut().zip(onward) {
        *cell = (*cell).min(onward.saturating_add(distance));
    }
}

/// A sum that saturates reads as no route, so some node then reaches only one end of an edge.
fn overflowed(nodes: usize, edges: &[Edge], cells: &[u32]) -> bool {
    let total: u64 = edges.iter().map(|edge| u64::from(edge.length.0)).sum();
    let splits = |row: &[u32]| {
        edges.iter().any(|&Edge { ends: [a, b], .. }| (row[a] == NO_ROUTE) != (row[b] == NO_ROUTE))
    };
    total >= NO_ROUTE.into() && cells.chunks(nodes).any(splits)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn floyd_warshall(nodes: usize, edges: &[Edge]) -> Option<Vec<u32>> {
        const FAR: u64 = u64::MAX / 2;
        let mut table = vec![vec![FAR; nodes]; nodes];
        (0..nodes).for_each(|node| table[node][node] = 0);
        for &Edge { ends: [a, b], length } in edges {
            table[a][b] = table[a][b].min(length.0.into());
            table[b][a] = table[a][b];
        }
        for via in 0..nodes {
            for (a, b) in (0..nodes * nodes).map(|pair| (pair / nodes, pair % nodes)) {
                table[a][b] = table[a][b].min(table[a][via] + table[via][b]);
            }
        }
        let narrow = |cell| match cell {
            FAR => Some(NO_ROUTE),
            _ => (cell < NO_ROUTE.into()).then_some(cell as u32),
        };
        table.into_iter().flatten().map(narrow).collect()
    }

    #[test]
    fn random_graphs_agree_with_floyd_warshall() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1500 {
            let nodes = random.usize(1..14);
            let longest = [2, 100, Distance::MAX.0 / 2][random.usize(..3)];
            let edges: Vec<_> = (0..random.usize(..3 * nodes))
                .map(|_| Edge {
                    ends: [random.usize(..nodes), random.usize(..nodes)],
                    length: Distance(random.u32(..=longest)),
                })
                .collect();
            assert_eq!(shortest_paths(nodes, &edges), floyd_warshall(nodes, &edges), "{edges:?}");
        }
    }
}
