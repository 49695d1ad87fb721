//! A node of the search, and how it is split.
//!
//! A node stands for the plans that open the fixed sites and, from each group, its count of sites.
//! The groups are disjoint and in the tree's order. The sites of one group are interchangeable, so
//! no plan is met twice.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use super::table::Vector;
use super::tree::{Cell, CellTree};
use crate::context::bytes;
use crate::model::Plan;

#[derive(Clone, Copy, Default)]
pub(super) struct Group {
    /// How many of its sites are open.
    pub count: u32,
    /// Where its cells stand in the node's list.
    pub start: u32,
    pub end: u32,
    /// How many sites it has, and how many of those are current.
    pub sites: u32,
    pub current: u32,
    /// How many watched customers limit where its sites can be.
    pub needed_by: u32,
    /// Of all its cells, or 0 for a single site.
    pub area: u64,
}

impl Group {
    #[inline(always)]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The group of the `cells` in `range`.
    #[inline(always)]
    pub fn of(count: u32, cells: &[Cell], range: Range<usize>, tree: &CellTree) -> Self {
        let (start, end) = (range.start as u32, range.end as u32);
        let mut group = Self { count, start, end, ..Self::default() };
        for extent in cells[range].iter().map(|&cell| tree.extent(cell)) {
            group.sites += extent.size;
            group.current += tree.current.saturating_sub(extent.first).min(extent.size);
            group.area += u64::from(extent.area);
        }
        group.area *= u64::from(group.sites > 1);
        group
    }
}

#[derive(Default)]
pub(super) struct Node {
    pub groups: Vec<Group>,
    pub cells: Vec<Cell>,
    /// For each group, the least of its cells' rows. It is empty until a thread takes the node up.
    pub near: Vec<Vector>,
}

/// A group that is cut in two.
pub(super) struct Split {
    pub place: usize,
    /// Each has the whole group's count.
    pub parts: [Group; 2],
}

impl Split {
    /// How many of the open sites the first part can have.
    pub fn first_counts(&self) -> RangeInclusive<u32> {
        let [first, second] = self.parts;
        first.count.saturating_sub(second.sites)..=first.count.min(first.sites)
    }
}

impl Node {
    pub fn root(tree: &CellTree) -> Self {
        let cells = vec![Cell::ROOT];
        Self {
            groups: vec![Group::of(tree.to_place, &cells, 0..1, tree)],
            cells,
            ..Self::default()
        }
    }

    pub fn bytes(&self) -> u64 {
        bytes::<Group>(self.groups.len())
            + bytes::<Cell>(self.cells.len())
            + bytes::<Vector>(self.near.len())
    }

    /// A copy that any thread can take up.
    pub fn without_distances(&self) -> Self {
        Self { groups: self.groups.clone(), cells: self.cells.clone(), ..Self::default() }
    }

    /// Whether each group has enough sites, and enough current ones can stay open.
    #[inline(always)]
    pub fn has_plans(&self, tree: &CellTree) -> bool {
        let staying = self.groups.iter().map(|group| group.count.min(group.current));
        self.groups.iter().all(|group| group.count <= group.sites)
            && staying.sum::<u32>() >= tree.must_stay
    }

    /// Cuts the group whose size and whose customers promise most, between the two halves of the
    /// smallest cell that holds it. `None` if every group is a single site.
    pub fn split(&mut self, tree: &CellTree) -> Option<Split> {
        let promise = |group: &Group| group.area * (u64::from(group.needed_by) + 2);
        let divisible = self.groups.iter().enumerate().filter(|(_, group)| group.sites > 1);
        let (place, group) = divisible.max_by_key(|(_, group)| promise(group))?;
        let mut range = group.range();
        if let [only] = self.cells[range.clone()] {
            range = self.cells.len()..self.cells.len() + 2;
            self.cells.extend(tree.children(only)?);
        }
        let cells = &self.cells[range.clone()];
        let parting = tree.parting(cells[0], cells[cells.len() - 1]);
        let middle = range.start + cells.partition_point(|&cell| cell < parting);
        let part = |range| Group::of(group.count, &self.cells, range, tree);
        Some(Split { place, parts: [part(range.start..middle), part(middle..range.end)] })
    }

    /// Becomes the child of `parent` with `first_count` sites in the first part. `near` has the
    /// rows of the two parts.
    pub fn become_child(
        &mut self,
        parent: &Self,
        split: &Split,
        first_count: u32,
        near: &[Vector],
    ) {
        let (width, [first, second]) = (near.len() / 2, split.parts);
        self.groups.clear();
        self.cells.clear();
        self.near.clear();
        let (before, after) = (split.place, split.place + 1);
        self.extend(&parent.groups[..before], parent, &parent.near[..before * width]);
        let counts = [first_count, second.count - first_count];
        for ((part, count), near) in [first, second].into_iter().zip(counts).zip(near.chunks(width))
        {
            if count > 0 {
                self.extend(&[Group { count, ..part }], parent, near);
            }
        }
        self.extend(&parent.groups[after..], parent, &parent.near[after * width..]);
    }

    fn extend(&mut self, groups: &[Group], parent: &Self, near: &[Vector]) {
        for &group in groups {
            let start = self.cells.len() as u32;
            self.cells.extend_from_slice(&parent.cells[group.range()]);
            self.groups.push(Group { start, end: self.cells.len() as u32, ..group });
        }
        self.near.extend_from_slice(near);
    }

    /// The plan of a node whose groups are single sites.
    pub fn plan(&self, tree: &CellTree) -> Plan {
        let placed =
            self.groups.iter().map(|group| tree.sites_of(self.cells[group.start as usize])[0]);
        Plan::from_distinct(placed.chain(tree.fixed.iter().copied()).collect())
    }
}
