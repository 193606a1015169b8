//! What the searches of `clearing` share: the reduced costs, the pattern database and the deadlocks.

use std::sync::Arc;

use super::routes::Routes;
use crate::search::effort::{Effort, MILLISECOND};
use crate::search::{Meter, PartCounter, Run};
use crate::sokoban::analysis::{PatternDatabase, ReducedCosts};
use crate::sokoban::bitboard::{Bits, Cell, Patterns, Terrain};
use crate::sokoban::deadlocks::InlineCounts;
use crate::sokoban::deadlocks::corral::Corrals;
use crate::sokoban::model::Sokoban;

/// The most stones in a pattern of the database. Five would take minutes to build on a large level.
const PATTERN_STONES: usize = 4;
/// The part of the memory that learned deadlocks may take from the searches.
const DEAD_PATTERN_MEMORY: f64 = 0.1;

/// Which of the ways to spare work are in use.
#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent switches")]
pub(super) struct Shortcuts {
    pattern_database: bool,
    corral: bool,
    pub(super) pi_corral: bool,
    pub(super) freeze: bool,
    pub(super) parity: bool,
}

impl Shortcuts {
    pub(super) const NAMES: [&str; 5] = ["pattern-database", "corral", "pi-corral", "freeze", "parity"];

    pub(super) fn named(names: &[impl AsRef<str>]) -> Self {
        let [pattern_database, corral, pi_corral, freeze, parity] =
            Self::NAMES.map(|name| names.iter().any(|it| it.as_ref() == name));
        Self { pattern_database, corral, pi_corral, freeze, parity }
    }
}

pub(super) struct ClearingTables<const N: usize> {
    pub(super) shortcuts: Shortcuts,
    pub(super) puzzle: Arc<Sokoban>,
    pub(super) reduced_costs: Arc<ReducedCosts>,
    /// Of the pushes without excess.
    pub(super) routes: Routes<N>,
    pub(super) database: PatternDatabase<N>,
    corrals: Corrals<N>,
    /// Learned from the corrals.
    pub(super) dead_patterns: Patterns<N>,
    pub(super) meter: Meter,
    pub(super) counts: InlineCounts,
    pub(super) database_count: PartCounter,
}

impl<const N: usize> ClearingTables<N> {
    pub(super) fn new(run: &Run, reduced_costs: ReducedCosts, shortcuts: Shortcuts) -> Self {
        let (puzzle, budget) = (run.puzzle::<Sokoban>(), &run.budget);
        let reduced_costs = Arc::new(reduced_costs);
        Self {
            shortcuts,
            routes: Routes::new(Terrain::new(&puzzle), &reduced_costs, 0),
            database: PatternDatabase::new(&puzzle, reduced_costs.clone(), PATTERN_STONES, budget),
            corrals: Corrals::new(&puzzle, budget).with_stones_missing(),
            dead_patterns: Patterns::new(&budget.portion(DEAD_PATTERN_MEMORY)),
            meter: run.meter(),
            counts: InlineCounts::new(run),
            database_count: run.counters.heuristic("pattern-database"),
            puzzle,
            reduced_costs,
        }
    }

    /// Builds the next size of the database, if that costs no more than the searches have `spent`.
    pub(super) fn grow(&mut self, spent: Effort) {
        if self.shortcuts.pattern_database {
            self.database.grow(MILLISECOND + spent);
        }
    }

    pub(super) fn is_dead(&mut self, stones: Bits<N>, reach: Bits<N>, player: Cell) -> bool {
        if !self.shortcuts.corral {
            return false;
        }
        self.counts.patterns.verdict(self.dead_patterns.any_at_all(stones, player))
            || self.counts.corral.verdict(self.corrals.is_dead_learning(
                stones,
                reach,
                stones,
                &mut self.dead_patterns,
            ))
    }
}
