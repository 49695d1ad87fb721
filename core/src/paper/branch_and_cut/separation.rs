//! Steps 1 to 3 of the paper's separation, for one customer.

use alloc::vec::Vec;

use super::Setting;
use super::cut::{Cut, Kind, MIN_VIOLATION, Point};
use super::reach::Reach;
use crate::model::{Customer, Neighbour};

/// The most subsets of a customer's support that are tried, which only a large α reaches.
const MAX_HEADS: usize = 256;

/// The first violated row, in the paper's order, among those that `setting` separates.
pub(super) fn separate(
    reach: &Reach<'_>,
    setting: Setting,
    customer: Customer,
    point: &Point,
) -> Option<Cut> {
    let list = reach.list(customer);
    let fixed = list.len()..point.x[customer.index()].len();
    let cut = Some(Cut::counting(Kind::Fixing, customer, &[], fixed));
    let cut = cut.filter(|cut| cut.cuts_off(point)).or_else(|| linking(list, customer, point));
    if cut.is_some() || setting < Setting::Lifting {
        return cut;
    }
    simple(reach, customer, point).or_else(|| general(reach, customer, point))
}

fn linking(list: &[Neighbour], customer: Customer, point: &Point) -> Option<Cut> {
    let mut pairs = list.iter().zip(&point.x[customer.index()]);
    let rank = pairs.position(|(near, x)| x - point.y[near.site.index()] > MIN_VIOLATION)?;
    Some(Cut::counting(Kind::Linking(list[rank].site), customer, &[rank], 0..0))
}

/// Fewer than β of the sites beyond a β-th of the target can serve.
fn simple(reach: &Reach<'_>, customer: Customer, point: &Point) -> Option<Cut> {
    let list = reach.list(customer);
    let cut = |beta: usize| {
        let far = list.partition_point(|near| near.distance.wide() * beta as u64 <= reach.target.0);
        Cut::counting(Kind::Simple(beta - 1), customer, &[], far..list.len())
    };
    (2..=reach.alpha).map(cut).find(|cut| cut.cuts_off(point))
}

/// The most violated general inequality. A set C qualifies if its β nearest sites cannot be
/// completed within the target, so a largest C is a *head* of β − 1 sites and all from some rank on.
fn general(reach: &Reach<'_>, customer: Customer, point: &Point) -> Option<Cut> {
    let (list, support) = (reach.list(customer), point.support(customer));
    let mut heads: Vec<Vec<usize>> = Vec::from([Vec::new()]);
    for &rank in &support {
        let short = heads.iter().filter(|head| head.len() + 1 < reach.alpha);
        let longer = short.map(|head| [head.as_slice(), &[rank]].concat());
        let longer: Vec<_> = longer.take(MAX_HEADS - heads.len()).collect();
        heads.extend(longer);
    }
    let cuts = heads.iter().filter_map(|head| {
        let mut later = head.last()? + 1..list.len();
        let far = later.find(|&rank| cheapest(list, reach.alpha, head, rank) > reach.target.0)?;
        Some(Cut::counting(Kind::General(head.len()), customer, head, far..list.len()))
    });
    cuts.filter(|cut| cut.cuts_off(point))
        .max_by(|a, b| a.violation(point).total_cmp(&b.violation(point)))
}

/// The least total of α sites that include `head`, which ascends, and `last`.
fn cheapest(list: &[Neighbour], alpha: usize, head: &[usize], last: usize) -> u64 {
    let others = (0..list.len()).filter(|rank| *rank != last && head.binary_search(rank).is_err());
    let ranks = head.iter().copied().chain([last]).chain(others).take(alpha);
    ranks.map(|rank| list[rank].distance.wide()).sum()
}
