//! Novelty (Lipovetzky and Geffner, 2017): a state is novel if it has a fact that no earlier state of the same estimate
//! had. Taking those first spreads a search over a plateau, where the heuristic cannot tell states apart.

use std::collections::HashMap;

use super::Seeded;
use crate::search::api::{Space, TieBreak};
use crate::search::runtime::{Budget, Cost, Reservation};

/// What an estimate takes in the table, beside its bits.
const BYTES_AN_ESTIMATE: usize = 96;

/// Tells which states have a [fact](crate::search::Puzzle::facts) that no earlier state of the same estimate had.
pub struct Novelty {
    /// By estimate: a bit for each fact that has been seen.
    seen: HashMap<Cost, Vec<u64>, Seeded>,
    facts: Vec<u32>,
    bytes: usize,
    memory: Reservation,
}

impl Novelty {
    /// `None` unless the tie-break asks for it.
    pub fn for_tie_break(tie_break: TieBreak, budget: &Budget) -> Option<Self> {
        (tie_break == TieBreak::Novel).then(|| Self {
            seen: HashMap::default(),
            facts: Vec::new(),
            bytes: 0,
            memory: budget.empty_reservation(),
        })
    }

    /// Whether a successor of the last expansion is novel. From now on its facts are not.
    pub fn record(&mut self, space: &mut dyn Space, successor: usize, estimate: Cost) -> bool {
        // Without room, all is forgotten: that changes only the order of the search.
        if self.memory.cover(self.bytes + self.seen.len() * BYTES_AN_ESTIMATE).is_err() {
            (self.seen, self.bytes) = (HashMap::default(), 0);
        }
        space.facts_of_successor(successor, &mut self.facts);
        let (seen, mut is_novel) = (self.seen.entry(estimate).or_default(), false);
        for &fact in &self.facts {
            let (word, bit) = (fact as usize / 64, 1 << (fact % 64));
            if word >= seen.len() {
                self.bytes += 2 * (word + 1 - seen.len()) * size_of::<u64>();
                seen.resize(word + 1, 0);
            }
            is_novel |= seen[word] & bit == 0;
            seen[word] |= bit;
        }
        is_novel
    }
}
