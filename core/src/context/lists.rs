//! Neighbour lists: for each customer the sites within a radius, or for each site the customers.
//!
//! They only save time. Without the memory for them, their users scan the instance.

use alloc::vec;
use alloc::vec::Vec;

use super::{Budget, Lease, Task, bytes};
use crate::model::{Customer, Distance, Radius, Ratio, Site, Stop, sort_by_key};

/// Below this much free memory, lists would crowd out the LP, so they are not even sized.
const LEAST_MEMORY: u64 = 1 << 20;

/// One set of lists may take this share of the free memory.
const MEMORY_SHARE: Ratio = Ratio(1, 3);

/// A site in a customer's list, or a customer in a site's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub index: u32,
    pub distance: Distance,
}

pub(crate) struct Lists<'a> {
    starts: Vec<u32>,
    entries: Vec<Entry>,
    _lease: Lease<'a>,
}

impl<'a> Lists<'a> {
    /// Each customer's sites within `radius`, nearest first.
    pub fn of_customers(
        radius: Radius,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Self>, Stop> {
        let instance = task.instance;
        let read = |index, out: &mut [Distance]| instance.row(Customer(index), out);
        let Some(mut lists) =
            Self::build(instance.customers(), instance.sites(), radius, &read, task, budget)?
        else {
            return Ok(None);
        };
        lists.sort(budget)?;
        Ok(Some(lists))
    }

    /// Puts the nearest first in each list.
    pub fn sort(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        for bounds in self.starts.windows(2) {
            let list = &mut self.entries[bounds[0] as usize..bounds[1] as usize];
            sort_by_key(list, |entry| u64::from(entry.distance.0) << 32 | u64::from(entry.index));
            budget.spend(8 * list.len());
            budget.poll()?;
        }
        Ok(())
    }

    /// For each of `width` members, the lists that have it.
    #[cfg(feature = "std")]
    pub fn transposed(
        &self,
        width: usize,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let _lease =
            task.memory.lease(bytes::<u32>(width + 2) + bytes::<Entry>(self.entries.len()))?;
        let (mut starts, mut entries) = (vec![0; width + 2], self.entries.clone());
        self.entries.iter().for_each(|entry| starts[entry.index as usize + 2] += 1);
        (2..starts.len()).for_each(|member| starts[member] += starts[member - 1]);
        for index in 0..self.starts.len() as u32 - 1 {
            for entry in self.get(index as usize) {
                let next = &mut starts[entry.index as usize + 1];
                (entries[*next as usize], *next) = (Entry { index, ..*entry }, *next + 1);
            }
            budget.spend(8 * self.get(index as usize).len());
            budget.poll()?;
        }
        starts.pop();
        Ok(Self { starts, entries, _lease })
    }

    /// Each site's customers within `radius`, by index.
    pub fn of_sites(
        radius: Radius,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Self>, Stop> {
        let instance = task.instance;
        let read = |index, out: &mut [Distance]| instance.column(Site(index), out);
        Self::build(instance.sites(), instance.customers(), radius, &read, task, budget)
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[Entry] {
        &self.entries[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    /// Drops the entries beyond `radius`.
    pub fn cut(&mut self, radius: Radius, budget: &mut Budget<'_>) {
        let (limit, mut kept, mut start) = (Distance::at_most(radius.0), 0, 0);
        for end in &mut self.starts[1..] {
            for index in start..*end as usize {
                self.entries[kept] = self.entries[index];
                kept += usize::from(self.entries[index].distance <= limit);
            }
            budget.spend(*end as usize - start);
            budget.tick();
            (start, *end) = (*end as usize, kept as u32);
        }
        self.entries.truncate(kept);
    }

    /// So many `lists` from lines of this `width`, unless they would take too much memory.
    pub fn build(
        lists: usize,
        width: usize,
        radius: Radius,
        read: &dyn Fn(u32, &mut [Distance]),
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Self>, Stop> {
        let memory = task.memory;
        let fixed = bytes::<u32>(lists + 1) + bytes::<Distance>(width);
        let share = MEMORY_SHARE.of(memory.available());
        if memory.available() < LEAST_MEMORY || fixed > share {
            return Ok(None);
        }
        let most = ((share - fixed) / bytes::<Entry>(1)).min(1 << 27);
        let (limit, mut line, mut total) =
            (Distance::at_most(radius.0), vec![Distance(0); width], 0);
        for index in 0..lists as u32 {
            read(index, &mut line);
            total += line.iter().filter(|&&distance| distance <= limit).count();
            budget.spend_lookups(width, task);
            budget.poll()?;
            if total as u64 > most {
                return Ok(None);
            }
        }
        let lease = memory.lease(fixed + bytes::<Entry>(total))?;
        let (mut starts, mut entries) = (Vec::with_capacity(lists + 1), Vec::with_capacity(total));
        starts.push(0);
        for index in 0..lists as u32 {
            read(index, &mut line);
            entries.extend(within(&line, limit));
            starts.push(entries.len() as u32);
            budget.spend_lookups(width, task);
            budget.poll()?;
        }
        Ok(Some(Self { starts, entries, _lease: lease }))
    }
}

/// The entries of a row or column of the instance that are at most `limit`.
pub(crate) fn within(line: &[Distance], limit: Distance) -> impl Iterator<Item = Entry> {
    (0..)
        .zip(line)
        .filter(move |&(_, &distance)| distance <= limit)
        .map(|(index, &distance)| Entry { index, distance })
}
