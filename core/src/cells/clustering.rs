//! Building the tree of cells by repeated two-means (Lloyd's method) on the sites' coordinates.

use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;

use super::landmarks::{Coordinates, DIMENSIONS, Landmarks};
use super::tree::{CellTree, Extent};
use crate::context::{Budget, Task};
use crate::model::{Customer, Domain, Ratio, Site, Stop, sort_by_key};

/// The means are found on a sample of at most this many sites, in so many rounds.
const SAMPLE: usize = 128;
const ROUNDS: usize = 4;

/// Each child gets at least this share of the sites, which bounds the depth.
const LEAST_CHILD: Ratio = Ratio(1, 8);

/// A single site stands for the ground around it too, which is this share of its parent's area.
const LEAF_AREA: Ratio = Ratio(3, 10);

/// The work of sorting, for each site.
const SORT_WORK: usize = 128;

/// Splits the cells of an [`unsplit`] tree.
pub(super) fn cluster(
    tree: &mut CellTree,
    landmarks: Landmarks<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let mut keyed = Vec::with_capacity(tree.sites.len());
    for cell in tree.cells() {
        let mut extent = tree.extent(cell);
        let sites = &mut tree.sites[extent.positions()];
        if sites.len() == 1 {
            continue;
        }
        extent.area = width(sites, &landmarks.coordinates).pow(2).max(1);
        // The move limit is a count over one cell if the current sites have one to themselves.
        extent.left_size =
            match (extent.first + 1..extent.first + extent.size).contains(&tree.current) {
                true => tree.current,
                false => split(sites, &landmarks.coordinates, &mut keyed, budget) as u32,
            };
        budget.poll()?;
        tree.extents[cell.index()] = extent;
        let (Extent { first, size, left_size, .. }, area) = (extent, leaf_area(extent));
        let parts = [(first, left_size), (first + left_size, size - left_size)];
        for (child, (first, size)) in tree.children(cell).into_iter().flatten().zip(parts) {
            tree.extents[child.index()] = Extent { first, size, left_size: 0, area };
        }
    }
    Ok(())
}

/// The customers in the order of their sites in the tree, so that neighbours share a vector.
pub(super) fn in_order(
    mut customers: Vec<(Customer, Site)>,
    tree: &CellTree,
    task: &Task<'_>,
) -> Vec<Customer> {
    let mut positions = vec![0; task.sites()];
    (0..).zip(&tree.sites).for_each(|(position, site)| positions[site.index()] = position);
    customers.sort_unstable_by_key(|&(customer, site)| -> (u32, _) {
        (positions[site.index()], customer)
    });
    customers.into_iter().map(|(customer, _)| customer).collect()
}

fn leaf_area(parent: Extent) -> u32 {
    LEAF_AREA.of(parent.area.into()).max(1) as u32
}

/// The tree with only its root filled in.
pub(super) fn unsplit(task: &Task<'_>) -> CellTree {
    let mut fixed = Vec::with_capacity(task.p);
    let with = |domain| Site::all(task.sites()).filter(move |&site| task.domain(site) == domain);
    with(Domain::Open).for_each(|site| fixed.push(site));
    let must_stay = task.must_stay.saturating_sub(task.staying(&fixed));
    let is_limited = |site: Site| must_stay > 0 && task.is_current(site);
    let (mut sites, mut current) = (Vec::with_capacity(task.sites()), 0);
    for site in with(Domain::Free) {
        sites.insert(if is_limited(site) { current as usize } else { sites.len() }, site);
        current += u32::from(is_limited(site));
    }
    let mut extents = vec![Extent::default(); 2 * sites.len() - 1];
    extents[0] = Extent { first: 0, size: sites.len() as u32, left_size: 0, area: 1 };
    let to_place = (task.p - fixed.len()) as u32;
    CellTree { sites, extents, fixed, to_place, current, must_stay: must_stay as u32 }
}

/// The most that any coordinate varies among `sites`.
fn width(sites: &[Site], coordinates: &[Coordinates]) -> u32 {
    let (mut low, mut high) = ([i16::MAX; DIMENSIONS], [0; DIMENSIONS]);
    for place in sites.iter().map(|site| &coordinates[site.index()]) {
        (low, high) = (from_fn(|at| low[at].min(place[at])), from_fn(|at| high[at].max(place[at])));
    }
    low.iter().zip(high).map(|(low, high)| (high - low) as u32).max().unwrap_or(0)
}

/// Sorts two or more sites along the line between their two means, and returns how many are
/// nearer to the first.
fn split(
    sites: &mut [Site],
    coordinates: &[Coordinates],
    keyed: &mut Vec<(i32, Site)>,
    budget: &mut Budget<'_>,
) -> usize {
    let sample = sites.iter().step_by(sites.len().div_ceil(SAMPLE));
    let divider = Divider::of(sample.map(|site| &coordinates[site.index()]));
    budget.spend(SORT_WORK * ROUNDS * sites.len().min(SAMPLE) / 2);
    keyed.clear();
    for &site in &*sites {
        keyed.push((divider.side(&coordinates[site.index()]), site));
        budget.spend(SORT_WORK);
    }
    sort_by_key(keyed, |&pair| pair);
    sites.iter_mut().zip(&*keyed).for_each(|(site, &(_, sorted))| *site = sorted);
    let least = LEAST_CHILD.of_count(sites.len()).max(1);
    match keyed.partition_point(|&(side, _)| side < 0) {
        0 => sites.len() / 2,
        left => left.clamp(least, sites.len() - least),
    }
}

/// The plane halfway between two places.
struct Divider {
    normal: Coordinates,
    middle: Coordinates,
}

impl Divider {
    /// Starts from two of the `places` that are far apart.
    fn of<'p>(places: impl Iterator<Item = &'p Coordinates> + Clone) -> Self {
        let farthest = |from: &Coordinates| {
            let square = |to: &&Coordinates| dot(&difference(to, from), &difference(to, from));
            places.clone().max_by_key(square).copied().unwrap_or(*from)
        };
        let first = farthest(&mean(places.clone()).unwrap_or_default());
        let mut divider = Self::between(&first, &farthest(&first));
        for _ in 0..ROUNDS {
            let means = [true, false].map(|is_first| {
                mean(places.clone().filter(|place| (divider.side(place) < 0) == is_first))
            });
            let [Some(first), Some(second)] = means else { break };
            divider = Self::between(&first, &second);
        }
        divider
    }

    fn between(first: &Coordinates, second: &Coordinates) -> Self {
        Self {
            normal: difference(second, first),
            middle: from_fn(|at| (first[at] + second[at]) / 2),
        }
    }

    /// Negative on the side of the first.
    fn side(&self, place: &Coordinates) -> i32 {
        dot(&difference(place, &self.middle), &self.normal)
    }
}

fn difference(left: &Coordinates, right: &Coordinates) -> Coordinates {
    from_fn(|at| left[at] - right[at])
}

fn dot(left: &Coordinates, right: &Coordinates) -> i32 {
    left.iter().zip(right).map(|(&left, &right)| i32::from(left) * i32::from(right)).sum()
}

fn mean<'p>(places: impl Iterator<Item = &'p Coordinates>) -> Option<Coordinates> {
    let (mut sums, mut count) = ([0; DIMENSIONS], 0);
    for place in places {
        (sums, count) = (from_fn(|at| sums[at] + i32::from(place[at])), count + 1);
    }
    (count > 0).then(|| sums.map(|sum: i32| (sum / count) as i16))
}
