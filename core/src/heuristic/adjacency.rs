//! Who is within a distance of whom: each customer's usable sites, or each site's customers.
//!
//! Unlike [`Lists`], these hold no distances. They take half the memory, and
//! once they are sorted, a lower limit only drops their last members.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::context::{Budget, Lease, Lists, Task, bytes};
use crate::model::{Customer, Distance, Domain, Ratio, Site, Stop};

/// Below this much free memory there are none, so that a desktop with a device's budget makes the
/// device's choices.
const LEAST_MEMORY: u64 = 1 << 20;

/// The lists of one direction may take this share of the free memory, and have this many members.
const MEMORY_SHARE: Ratio = Ratio(1, 5);
const MOST_MEMBERS: u64 = 1 << 27;

/// The work of sorting, for each member.
const SORT_WORK: usize = 16;

pub(super) struct Adjacency<'a> {
    spans: Vec<Range<u32>>,
    members: Vec<u32>,
    _lease: Lease<'a>,
}

impl<'a> Adjacency<'a> {
    /// Each customer's usable sites within `limit`. Fails with [`Stop::MemoryLimit`] if they are
    /// too many.
    pub fn of_customers(
        limit: Distance,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (most, mut total) = (most_members(task)?, 0);
        visit_sites_within(limit, task, budget, |sites| {
            total += sites.len();
            if total as u64 > most { Err(Stop::MemoryLimit) } else { Ok(()) }
        })?;
        let mut lists = Self::with_room(task.customers(), total, task)?;
        visit_sites_within(limit, task, budget, |sites| {
            let start = lists.members.len() as u32;
            lists.members.extend_from_slice(sites);
            lists.spans.push(start..lists.members.len() as u32);
            Ok(())
        })?;
        Ok(lists)
    }

    /// Each site's customers, from each customer's sites.
    pub fn transposed(&self, task: &Task<'a>, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let sites_of = |customer| self.get(customer).iter().copied();
        Self::transpose(task.customers(), task.sites(), sites_of, task, budget)
    }

    /// As [`Self::of_customers`], from the sites' `lists` in place of the instance.
    pub fn from_lists(
        lists: &Lists<'_>,
        limit: Distance,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let customers_of = |site: usize| {
            let entries = if task.domains[site] == Domain::Closed { &[] } else { lists.get(site) };
            entries.iter().filter(|entry| entry.distance <= limit).map(|entry| entry.index)
        };
        let total: usize = (0..task.sites()).map(|site| customers_of(site).count()).sum();
        if total as u64 > most_members(task)? {
            return Err(Stop::MemoryLimit);
        }
        Self::transpose(task.sites(), task.customers(), customers_of, task, budget)
    }

    /// For each of `members`, the `owners` whose `list` has it.
    fn transpose<I: Iterator<Item = u32>>(
        owners: usize,
        members: usize,
        list: impl Fn(usize) -> I,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let total = (0..owners).map(|owner| list(owner).count()).sum();
        let mut lists = Self::with_room(members, total, task)?;
        lists.spans.resize(members, 0..0);
        lists.members.resize(total, 0);
        (0..owners).flat_map(&list).for_each(|member| lists.spans[member as usize].end += 1);
        let mut start = 0;
        for span in &mut lists.spans {
            (*span, start) = (start..start, start + span.end);
        }
        for owner in 0..owners {
            for member in list(owner) {
                let span = &mut lists.spans[member as usize];
                lists.members[span.end as usize] = owner as u32;
                span.end += 1;
                budget.spend(3);
            }
            budget.poll_observer()?;
        }
        Ok(lists)
    }

    fn with_room(lists: usize, members: usize, task: &Task<'a>) -> Result<Self, Stop> {
        Ok(Self {
            _lease: task.memory.lease(bytes::<Range<u32>>(lists) + bytes::<u32>(members))?,
            spans: Vec::with_capacity(lists),
            members: Vec::with_capacity(members),
        })
    }

    /// How many members the lists had when they were built.
    pub fn pairs(&self) -> usize {
        self.members.len()
    }

    #[inline]
    pub fn get(&self, owner: usize) -> &[u32] {
        let Range { start, end } = self.spans[owner];
        &self.members[start as usize..end as usize]
    }

    /// Puts the nearest members first, by the `distance` of a list's owner and a member. `keys` has
    /// room for the longest list.
    pub fn sort(
        &mut self,
        distance: impl Fn(u32, u32) -> Distance,
        keys: &mut Vec<u64>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        for (owner, span) in (0..).zip(&self.spans) {
            let list = &mut self.members[span.start as usize..span.end as usize];
            let key =
                |&member: &u32| u64::from(distance(owner, member).0) << 32 | u64::from(member);
            keys.clear();
            keys.extend(list.iter().map(key));
            keys.sort_unstable();
            list.iter_mut().zip(&*keys).for_each(|(member, &key)| *member = key as u32);
            budget.spend(SORT_WORK * list.len());
            budget.poll_observer()?;
        }
        Ok(())
    }

    /// Removes the last member of a list if it `is_beyond` the limit.
    #[inline]
    pub fn pop_if(&mut self, owner: usize, is_beyond: impl Fn(u32) -> bool) -> Option<u32> {
        let last = self.get(owner).last().copied().filter(|&last| is_beyond(last))?;
        self.spans[owner].end -= 1;
        Some(last)
    }
}

fn most_members(task: &Task<'_>) -> Result<u64, Stop> {
    match task.memory.available() {
        ..LEAST_MEMORY => Err(Stop::MemoryLimit),
        free => Ok((MEMORY_SHARE.of(free) / bytes::<u32>(1)).min(MOST_MEMBERS)),
    }
}

/// Shows `visit` the usable sites within `limit` of each customer in turn.
fn visit_sites_within(
    limit: Distance,
    task: &Task<'_>,
    budget: &mut Budget<'_>,
    mut visit: impl FnMut(&[u32]) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let _lease = task.memory.lease(bytes::<(Distance, u32)>(task.sites()))?;
    let (mut row, mut near) = (vec![Distance(0); task.sites()], vec![0; task.sites()]);
    for customer in Customer::all(task.customers()) {
        task.instance.row(customer, &mut row);
        let mut count = 0;
        for ((site, &distance), &domain) in Site::all(row.len()).zip(&row).zip(&task.domains) {
            near[count] = site.0;
            count += usize::from((distance <= limit) & (domain != Domain::Closed));
        }
        visit(&near[..count])?;
        budget.spend_lookups(row.len(), task);
        budget.poll()?;
    }
    Ok(())
}
