//! Push distances with frozen stones as walls. A table is made for each set of open cells that is met.

use std::collections::HashMap;
use std::sync::Arc;

use super::Distances;
use crate::search::Budget;
use crate::search::storage::Seeded;
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::model::Sokoban;

/// The part of the memory for the tables. When it is full they are forgotten, and made again.
const MEMORY: f64 = 0.1;

pub(crate) struct WalledDistances<const N: usize> {
    puzzle: Arc<Sokoban>,
    terrain: Terrain<N>,
    plain: Arc<Distances>,
    tables: HashMap<Bits<N>, Arc<Distances>, Seeded>,
    budget: Budget,
}

impl<const N: usize> WalledDistances<N> {
    pub(crate) fn new(puzzle: Arc<Sokoban>, plain: Arc<Distances>, budget: &Budget) -> Self {
        Self {
            terrain: Terrain::new(&puzzle),
            puzzle,
            plain,
            tables: HashMap::default(),
            budget: budget.portion(MEMORY),
        }
    }

    /// The table for a position; the one without walls if nothing is frozen or there is no room for another.
    pub(crate) fn table(&mut self, stones: Bits<N>, player: Cell) -> &Arc<Distances> {
        let frozen = self.terrain.frozen(stones);
        if frozen.is_empty() {
            return &self.plain;
        }
        let open = self.terrain.reach(frozen, player);
        if !self.tables.contains_key(&open) {
            let Ok(table) = Distances::of_pushes(&self.puzzle, open.words(), &self.budget) else {
                self.tables.clear();
                return &self.plain;
            };
            self.tables.insert(open, Arc::new(table));
        }
        &self.tables[&open]
    }
}
