//! The names of customers and sites, as the input spells them.

use std::collections::HashSet;

use alphacenter_core::{Customer, Site};
use anyhow::{Context, Result, ensure};
use indexmap::IndexSet;
use unicode_normalization::UnicodeNormalization;

use super::text::{self, excerpt};

/// The IDs of all customers, or of all sites.
#[derive(Clone, Debug)]
pub enum Ids {
    /// This many numbers from 1, where `0001` is `1`.
    Numbered(usize),
    /// Text, where `007` and `7` differ.
    Named(IndexSet<String>),
}

/// The IDs in comma-separated `lists`.
pub fn split_lists(lists: &[String]) -> Result<Vec<String>> {
    let lines = lists.join("\n");
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(lines.as_bytes());
    let records = reader.records().collect::<Result<Vec<_>, _>>()?;
    Ok(records.iter().flatten().filter(|id| !id.trim().is_empty()).map(String::from).collect())
}

impl Ids {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Numbered(count) => *count,
            Self::Named(names) => names.len(),
        }
    }

    /// The ID at a position in the instance.
    pub fn name(&self, index: usize) -> String {
        match self {
            Self::Numbered(_) => (index + 1).to_string(),
            Self::Named(names) => names[index].clone(),
        }
    }

    /// The IDs of `sites`, in the input's order.
    pub fn names(&self, sites: &[Site]) -> Vec<String> {
        let mut sites = sites.to_vec();
        sites.sort_unstable();
        sites.iter().map(|site| self.name(site.index())).collect()
    }

    /// The sites with these IDs. An unknown or repeated one is an error.
    pub fn resolve(&self, ids: &[impl AsRef<str>]) -> Result<Vec<Site>> {
        self.positions(ids, "site", Site)
    }

    /// The sites in comma-separated `lists`, where an ID that holds a comma is quoted as in CSV.
    pub fn resolve_lists(&self, lists: &[String]) -> Result<Vec<Site>> {
        self.resolve(&split_lists(lists)?)
    }

    /// As [`Self::resolve`], for the IDs of customers.
    pub fn resolve_customers(&self, ids: &[impl AsRef<str>]) -> Result<Vec<Customer>> {
        self.positions(ids, "customer", Customer)
    }

    fn positions<T>(
        &self,
        ids: &[impl AsRef<str>],
        noun: &str,
        at: fn(u32) -> T,
    ) -> Result<Vec<T>> {
        let mut seen = HashSet::new();
        let resolve = |id: &str| {
            let unknown = || format!("unknown {noun} {}; {}", excerpt(id), self.hint(id, noun));
            let index = self.position(id).with_context(unknown)?;
            ensure!(seen.insert(index), "{noun} {} is listed twice", excerpt(id));
            Ok(at(index as u32))
        };
        ids.iter().map(|id| id.as_ref().trim()).map(resolve).collect()
    }

    /// The position of an ID that is spelled as [`Self::name`] spells it.
    pub(super) fn index_of(&self, id: &str) -> Option<usize> {
        match self {
            Self::Numbered(count) => text::node(id, *count).ok(),
            Self::Named(names) => names.get_index_of(id),
        }
    }

    fn position(&self, id: &str) -> Option<usize> {
        match self {
            Self::Numbered(nodes) => text::node(id, *nodes).ok(),
            // macOS may spell an accented letter as two characters.
            Self::Named(names) => names
                .get_index_of(id)
                .or_else(|| names.iter().position(|name| name.nfc().eq(id.nfc()))),
        }
    }

    fn hint(&self, unknown: &str, noun: &str) -> String {
        let names = match self {
            Self::Numbered(nodes) => return format!("the {noun}s are 1 to {nodes}"),
            Self::Named(names) => names,
        };
        let unknown = unknown.to_lowercase();
        let resembles = |name: &&String| {
            name.to_lowercase().split(',').next().is_some_and(|start| start.trim() == unknown)
        };
        match names.iter().find(resembles) {
            Some(name) if name.contains(',') => format!("write '\"{name}\"', with both quotes"),
            Some(name) => format!("did you mean {}?", excerpt(name)),
            None => {
                let first: Vec<_> = names.iter().take(3).map(|name| excerpt(name)).collect();
                format!("the input's {noun}s start with {}", first.join(", "))
            }
        }
    }
}
