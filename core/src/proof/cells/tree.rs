//! Reading a tree of cells. Whatever it reads is a binary tree whose leaves are the free sites.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::model::Site;
use crate::proof::Refusal;
use crate::proof::format::{CURRENT, Numbers, Statement};

/// A cell, by its place in preorder.
pub(super) type Cell = usize;

pub(super) struct Tree {
    /// The free sites, in the order of the leaves.
    pub sites: Vec<Site>,
    /// For each cell, where its sites start and end among those.
    spans: Vec<[u32; 2]>,
    /// How many of the first so many sites are current.
    current: Vec<u32>,
    /// The sites that every plan opens.
    pub fixed: Vec<Site>,
    /// How many free sites a plan opens, and how many current ones among them at least.
    pub to_place: usize,
    pub must_stay: usize,
}

#[derive(Default)]
pub(super) struct Count {
    pub sites: usize,
    pub current: usize,
}

impl Tree {
    pub fn read(
        input: &mut Numbers<impl Iterator<Item = u8>>,
        statement: &Statement,
    ) -> Result<Self, Refusal> {
        let flags = &statement.flags;
        let is_current = |site: &&Site| flags[site.index()] & CURRENT != 0;
        let (fixed, free) = statement.fixed_and_free();
        let mut is_free = vec![false; flags.len()];
        free.iter().for_each(|site| is_free[site.index()] = true);
        let sites = read_order(input, is_free)?;
        let mut current = vec![0];
        for site in &sites {
            current.push(current[current.len() - 1] + u32::from(is_current(&site)));
        }
        let to_place = statement.p.checked_sub(fixed.len()).filter(|&count| count > 0);
        Ok(Self {
            spans: read_spans(input, sites.len() as u32)?,
            sites,
            current,
            to_place: to_place.ok_or(Refusal::Malformed)?,
            must_stay: (statement.must_stay as usize)
                .saturating_sub(fixed.iter().filter(is_current).count()),
            fixed,
        })
    }

    pub fn cells(&self) -> Range<Cell> {
        0..self.spans.len()
    }

    pub fn span(&self, cell: Cell) -> Range<usize> {
        let [start, end] = self.spans[cell];
        start as usize..end as usize
    }

    /// A cell of k sites has 2k − 2 descendants, which follow it.
    pub fn holds(&self, outer: Cell, inner: Cell) -> bool {
        (outer..outer + 2 * self.span(outer).len() - 1).contains(&inner)
    }

    pub fn children(&self, cell: Cell) -> Option<[Cell; 2]> {
        (self.span(cell).len() > 1).then(|| [cell + 1, cell + 2 * self.span(cell + 1).len()])
    }

    pub fn count(&self, cells: &[Cell]) -> Count {
        cells.iter().map(|&cell| self.span(cell)).fold(Count::default(), |count, span| Count {
            sites: count.sites + span.len(),
            current: count.current + (self.current[span.end] - self.current[span.start]) as usize,
        })
    }
}

/// Reads each free site once.
fn read_order(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    mut is_wanted: Vec<bool>,
) -> Result<Vec<Site>, Refusal> {
    let count = is_wanted.iter().filter(|&&is_wanted| is_wanted).count();
    let read = |_| {
        let site = input.index(is_wanted.len())?;
        core::mem::take(&mut is_wanted[site]).then_some(Site(site as u32)).ok_or(Refusal::Malformed)
    };
    (0..count).map(read).collect()
}

/// Reads the size of the left child of each cell that has more than one site.
fn read_spans(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    sites: u32,
) -> Result<Vec<[u32; 2]>, Refusal> {
    let (mut spans, mut unread) = (Vec::new(), vec![[0, sites]]);
    while let Some([start, end]) = unread.pop() {
        spans.push([start, end]);
        match end - start {
            0 => return Err(Refusal::Malformed),
            1 => {}
            size => {
                let middle = start + input.index(size as usize)? as u32;
                unread.extend([[middle, end], [start, middle]]);
            }
        }
    }
    Ok(spans)
}
