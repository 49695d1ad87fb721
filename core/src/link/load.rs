//! Receiving an instance in chunks, beside the one in force.
//!
//! An instance may take half the heap. A load is staged in the upper half and, once the old
//! instance is gone, copied to the bottom. With a first-fit allocator that leaves the solver all
//! the rest in one piece, whatever was loaded before.

use alloc::vec::Vec;
use core::cell::RefCell;

use super::loaded::{Loaded, Places};
use super::{Fault, MAX_SITES};
use crate::context::{Observer, Pacer};
use crate::model::{Cell, Distance, Error, Metric, OwnedMatrix, Point};

/// The work of comparing a point's coordinates, with `f64` in software.
const POINT_CHECK_WORK: u32 = 16;

/// The most pairs in a set of points, since one pass over them takes seconds without an `f64` unit.
pub(super) const POINT_PAIRS: u32 = 1 << 20;

/// Widens the lower half, since an allocator may refuse a gap that leaves a sliver over.
const ROUNDING_BYTES: usize = 64;

/// The heap that a load must leave alone, and may use.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// What the instance in force takes.
    pub taken: usize,
    /// The most that an instance may take.
    pub most: usize,
}

/// A load under way.
pub(super) struct Load {
    customers: usize,
    sites: usize,
    /// How many cells or points make it whole.
    expected: usize,
    received: Received,
}

enum Received {
    Narrow(Vec<u16>),
    Wide(Vec<u32>),
    Points { points: Vec<Point>, metric: Metric, scale: f64 },
}

impl Load {
    pub fn matrix(customers: usize, sites: usize, wide: bool, room: Room) -> Result<Self, Fault> {
        let expected = pairs(customers, sites)?;
        let received = if wide {
            Received::Wide(stage(expected, room)?)
        } else {
            Received::Narrow(stage(expected, room)?)
        };
        Ok(Self { customers, sites, expected, received })
    }

    pub fn points(
        customers: usize,
        own_sites: Option<usize>,
        (metric, scale): (Metric, f64),
        room: Room,
    ) -> Result<Self, Fault> {
        let (sites, expected) =
            (own_sites.unwrap_or(customers), customers + own_sites.unwrap_or(0));
        if pairs(customers, sites)? > POINT_PAIRS as usize {
            return Err(Fault::TooLarge);
        }
        let received = Received::Points { points: stage(expected, room)?, metric, scale };
        Ok(Self { customers, sites, expected, received })
    }

    pub fn add_cells(&mut self, offset: u32, chunk: &[u32]) -> Result<(), Fault> {
        self.check_chunk(offset, chunk.len())?;
        match &mut self.received {
            Received::Wide(cells) => cells.extend(chunk),
            Received::Narrow(cells) => {
                let narrowed = chunk.iter().map(|&cell| u16::from_distance(Distance(cell)));
                if narrowed.clone().any(|cell| cell.is_none()) {
                    return Err(Fault::BadInstance);
                }
                narrowed.flatten().for_each(|cell| cells.push(cell));
            }
            Received::Points { .. } => return Err(Fault::NoLoad),
        }
        Ok(())
    }

    pub fn add_points(&mut self, offset: u32, chunk: &[Point]) -> Result<(), Fault> {
        self.check_chunk(offset, chunk.len())?;
        let Received::Points { points, .. } = &mut self.received else { return Err(Fault::NoLoad) };
        points.extend(chunk);
        Ok(())
    }

    /// Checks that [`Self::finish`] has a valid instance to work on.
    pub fn check(&self, observer: &mut dyn Observer) -> Result<(), Fault> {
        match &self.received {
            _ if self.length() < self.expected => Err(Fault::Incomplete),
            Received::Points { points, metric, scale } => {
                let pacer = RefCell::new(Pacer::new(observer, POINT_CHECK_WORK));
                let points = points.iter().copied().inspect(|_| pacer.borrow_mut().read(1));
                metric.check(points, *scale).or(Err(Fault::BadInstance))
            }
            _ => Ok(()),
        }
    }

    /// Builds the instance in at most `most` bytes, as a table and with sorted lists if they fit.
    /// The old instance must be gone.
    pub fn finish(self, most: usize, observer: &mut dyn Observer) -> Result<Loaded, Error> {
        let Self { customers, sites, .. } = self;
        match self.received {
            Received::Narrow(cells) => {
                Loaded::table(OwnedMatrix::new(customers, sites, relocate(cells))?, most, observer)
            }
            Received::Wide(cells) => {
                Loaded::table(OwnedMatrix::new(customers, sites, relocate(cells))?, most, observer)
            }
            Received::Points { points, metric, scale } => {
                let places = |points| Places::new(points, (customers, sites), metric, scale);
                if size_of::<u32>() * customers * sites <= most {
                    let matrix = places(points)?.tabulate(observer)?;
                    Loaded::table(matrix, most, observer)
                } else {
                    Ok(Loaded::places(places(relocate(points))?, observer))
                }
            }
        }
    }

    fn length(&self) -> usize {
        match &self.received {
            Received::Narrow(cells) => cells.len(),
            Received::Wide(cells) => cells.len(),
            Received::Points { points, .. } => points.len(),
        }
    }

    fn check_chunk(&self, offset: u32, length: usize) -> Result<(), Fault> {
        let follows = offset as usize == self.length() && self.length() + length <= self.expected;
        if follows { Ok(()) } else { Err(Fault::BadChunk) }
    }
}

fn pairs(customers: usize, sites: usize) -> Result<usize, Fault> {
    match customers * sites {
        0 => Err(Fault::BadInstance),
        _ if sites > MAX_SITES => Err(Fault::TooLarge),
        pairs => Ok(pairs),
    }
}

/// Reserves room for `count` items above the lower half of the heap.
fn stage<T>(count: usize, room: Room) -> Result<Vec<T>, Fault> {
    if count > room.most / size_of::<T>() {
        return Err(Fault::TooLarge);
    }
    let (mut lower_half, mut staged) = (Vec::<u8>::new(), Vec::new());
    lower_half
        .try_reserve_exact(room.most - room.taken + ROUNDING_BYTES)
        .or(Err(Fault::TooLarge))?;
    staged.try_reserve_exact(count).or(Err(Fault::TooLarge))?;
    // An allocation that is never used could be optimised away.
    core::hint::black_box(lower_half);
    Ok(staged)
}

fn relocate<T: Copy>(staged: Vec<T>) -> Vec<T> {
    let mut moved = Vec::new();
    if moved.try_reserve_exact(staged.len()).is_err() {
        return staged;
    }
    moved.extend_from_slice(&staged);
    moved
}
