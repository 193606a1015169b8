//! The states on one path from the start. It tells at once whether a state is among them.

use super::{List, hash};
use crate::search::api::Space;
use crate::search::runtime::{Budget, Halt};

const BUCKETS: usize = 1 << 14;

/// The states on one path from the start, for a depth-first search.
pub struct PathStack {
    width: usize,
    words: List<u64>,
    /// For each state its bucket, and what headed that bucket before it.
    links: List<(u32, u32)>,
    /// The depth plus one of the deepest state in each bucket; 0 for none.
    heads: Vec<u32>,
    budget: Budget,
}

impl PathStack {
    /// An empty one, for states of so many words.
    pub fn new(width: usize, budget: &Budget) -> Self {
        let (words, links) = (List::new(budget), List::new(budget));
        Self { width, words, links, heads: vec![0; BUCKETS], budget: budget.clone() }
    }

    /// Makes the path one state longer.
    ///
    /// # Errors
    /// There is no memory for it.
    #[inline]
    pub fn push(&mut self, state: &[u64]) -> Result<(), Halt> {
        let bucket = hash(state) as usize % BUCKETS;
        self.words.extend(state)?;
        self.links.push((bucket as u32, self.heads[bucket]))?;
        self.heads[bucket] = u32::try_from(self.links.len()).map_err(|_| Halt::Memory)?;
        Ok(())
    }

    /// Keeps the first `len` states.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        for &(bucket, before) in self.links.iter().skip(len).rev() {
            self.heads[bucket as usize] = before;
        }
        self.links.truncate(len);
        self.words.truncate(len * self.width);
    }

    /// Whether the state is on the path.
    #[inline]
    pub fn contains(&self, state: &[u64]) -> bool {
        let mut next = self.heads[hash(state) as usize % BUCKETS] as usize;
        while let Some(depth) = next.checked_sub(1) {
            if self.words[depth * self.width..][..self.width].iter().eq(state) {
                return true;
            }
            next = self.links[depth].1 as usize;
        }
        false
    }

    /// The plan along the path and on to `last`.
    ///
    /// # Errors
    /// There is no memory for it, or the search is over.
    pub fn plan(&self, last: &[u64], space: &dyn Space) -> Result<String, Halt> {
        // A depth-first plan can have millions of moves, each with a vector of its own here.
        let _memory = self.budget.reserve(self.links.len() * 80 + size_of_val(&*self.words))?;
        let path: Vec<_> = self.words.chunks(self.width).chain([last]).map(<[u64]>::to_vec).collect();
        Ok(space.plan(&path))
    }
}
