//! The binary tree over the free sites, and what the side conditions ask of its cells.

use alloc::vec::Vec;
use core::ops::Range;

use crate::context::bytes;
use crate::model::Site;

/// A node of the tree, by its place in preorder. So a cell's descendants follow it directly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cell(pub u32);

impl Cell {
    pub const ROOT: Self = Self(0);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    /// Where its sites stand in the tree's order.
    pub first: u32,
    pub size: u32,
    /// How many of them the left child has.
    pub left_size: u32,
    /// The square of its width, in units of the clustering's choosing. It is at least 1.
    pub area: u32,
}

pub(super) struct CellTree {
    pub sites: Vec<Site>,
    /// By cell.
    pub extents: Vec<Extent>,
    /// The sites that every plan opens, and how many more it does.
    pub fixed: Vec<Site>,
    pub to_place: u32,
    /// The first `current` sites are under the move limit, and `must_stay` of them are open.
    pub current: u32,
    pub must_stay: u32,
}

impl CellTree {
    pub fn bytes(sites: usize) -> u64 {
        bytes::<(Site, [Extent; 2])>(sites)
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = Cell> + use<> {
        (0..self.extents.len() as u32).map(Cell)
    }

    #[inline(always)]
    pub fn extent(&self, cell: Cell) -> Extent {
        self.extents[cell.index()]
    }

    /// `None` for a single site.
    #[inline(always)]
    pub fn children(&self, cell: Cell) -> Option<[Cell; 2]> {
        let left_size = self.extent(cell).left_size;
        (left_size > 0).then_some([Cell(cell.0 + 1), Cell(cell.0 + 2 * left_size)])
    }

    pub fn sites_of(&self, cell: Cell) -> &[Site] {
        &self.sites[self.extent(cell).positions()]
    }

    /// The cell of the sites that are not current, or the end of the tree if there are none.
    pub fn others(&self) -> Cell {
        Cell((2 * self.current).min(self.extents.len() as u32))
    }

    /// The most steps from the root down to a site.
    pub fn height(&self) -> usize {
        let depth = |leaf: Cell| {
            let towards =
                |&cell: &Cell| self.children(cell).map(|pair| pair[usize::from(leaf >= pair[1])]);
            core::iter::successors(towards(&Cell::ROOT), towards).count()
        };
        self.cells().filter(|&cell| self.children(cell).is_none()).map(depth).max().unwrap_or(0)
    }

    /// The right child of the smallest cell that holds both `first` and the later `last`.
    pub fn parting(&self, first: Cell, last: Cell) -> Cell {
        let mut cell = Cell::ROOT;
        while let Some([left, right]) = self.children(cell) {
            match (first >= right, last >= right) {
                (false, true) => return right,
                (_, is_right) => cell = if is_right { right } else { left },
            }
        }
        last
    }

    /// In preorder, for each cell that has children.
    pub fn left_sizes(&self) -> impl Iterator<Item = u32> {
        self.extents.iter().map(|extent| extent.left_size).filter(|&size| size > 0)
    }
}

impl Extent {
    pub fn positions(self) -> Range<usize> {
        self.first as usize..(self.first + self.size) as usize
    }
}
