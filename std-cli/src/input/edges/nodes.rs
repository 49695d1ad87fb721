//! The IDs of a network's nodes. A node that is spelled in two ways would cut its roads in two.

use std::borrow::Cow;
use std::collections::HashMap;

use alphacenter_core::MAX_NODES;
use anyhow::{Result, ensure};
use indexmap::IndexSet;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::graph::Node;
use crate::input::text::listed;

/// In the order of their first rows.
#[derive(Default)]
pub struct Nodes {
    composed: IndexSet<String>,
    /// The file's spelling, where it writes an accent as a character of its own.
    decomposed: HashMap<Node, String>,
}

impl Nodes {
    pub fn len(&self) -> usize {
        self.composed.len()
    }

    pub fn id(&self, node: Node) -> &str {
        self.decomposed.get(&node).unwrap_or(&self.composed[node as usize])
    }

    pub fn find(&self, id: &str) -> Option<Node> {
        self.composed.get_index_of(&*canonical(id)).map(|index| index as Node)
    }

    pub fn add(&mut self, id: &str) -> Result<Node> {
        ensure!(!id.is_empty(), "the edge lacks one of its nodes");
        if let Some(node) = self.find(id) {
            return Ok(node);
        }
        ensure!(self.len() < MAX_NODES, "the limit is {MAX_NODES} nodes");
        let node = self.composed.insert_full(canonical(id).into_owned()).0 as Node;
        if !id.is_ascii() && self.id(node) != id {
            self.decomposed.insert(node, id.into());
        }
        Ok(node)
    }

    /// A warning if IDs differ only in case, accents or a final full stop.
    pub fn look_alikes(&self) -> Option<String> {
        let (mut first, mut alike) = (HashMap::new(), IndexSet::new());
        for id in self.composed.iter().filter(|id| id.contains(char::is_alphabetic)) {
            let letters = id.trim_end_matches('.').nfkd().filter(|&it| !is_combining_mark(it));
            let plain: String = letters.flat_map(char::to_lowercase).collect();
            let earlier = *first.entry(plain).or_insert(id);
            if earlier != id {
                alike.extend([earlier, id]);
            }
        }
        (!alike.is_empty())
            .then(|| format!("these IDs look alike, but are different nodes: {}", listed(alike)))
    }
}

/// pandas writes `7.0` for 7 in a column that once had a gap, and macOS may write an accented
/// letter as two characters.
fn canonical(id: &str) -> Cow<'_, str> {
    if !id.is_ascii() {
        return id.nfc().collect();
    }
    let is_whole = |digits: &&str| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit());
    id.strip_suffix(".0").filter(is_whole).unwrap_or(id).into()
}
