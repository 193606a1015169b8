//! What the searches of `clearing` share: the reduced costs, the pattern database and the deadlocks.

use std::sync::Arc;

use super::relaxed_state::{RelaxedState, holds_colours};
use super::routes::FreeRoutes;
use crate::search::effort::{Effort, MILLISECOND};
use crate::search::{Budget, Cost, Halt, Meter, PartCounter, Run};
use crate::sokoban::analysis::{MoveCosts, PatternDatabase, ReducedCosts};
use crate::sokoban::bitboard::{Bits, Cell, Patterns, Terrain};
use crate::sokoban::deadlocks::InlineCounts;
use crate::sokoban::deadlocks::corral::Corrals;
use crate::sokoban::model::Sokoban;

/// The most stones in a pattern of the database. Five would take minutes to build on a large level.
pub(crate) const PATTERN_STONES: usize = 4;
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
    pub(super) packing: bool,
    pub(super) split: bool,
}

impl Shortcuts {
    pub(super) const NAMES: [&str; 7] =
        ["pattern-database", "corral", "pi-corral", "freeze", "parity", "packing", "split"];

    pub(super) fn named(names: &[impl AsRef<str>]) -> Self {
        let [pattern_database, corral, pi_corral, freeze, parity, packing, split] =
            Self::NAMES.map(|name| names.iter().any(|it| it.as_ref() == name));
        Self { pattern_database, corral, pi_corral, freeze, parity, packing, split }
    }
}

pub(super) struct ClearingTables<const N: usize> {
    pub(super) shortcuts: Shortcuts,
    pub(super) puzzle: Arc<Sokoban>,
    pub(super) reduced_costs: Arc<ReducedCosts>,
    pub(super) terrain: Terrain<N>,
    routes: FreeRoutes<N>,
    /// It has what is left of the reduced costs for the forward bound.
    pub(super) database: PatternDatabase<N>,
    corrals: Corrals<N>,
    /// Learned from the corrals.
    pub(super) dead_patterns: Patterns<N>,
    pub(super) meter: Meter,
    pub(super) counts: InlineCounts,
    database_count: PartCounter,
    budget: Budget,
}

impl<const N: usize> ClearingTables<N> {
    /// `None` if the level is too large, or has no matching.
    pub(super) fn new(run: &Run, shortcuts: Shortcuts) -> Result<Option<Self>, Halt> {
        let (puzzle, budget) = (run.puzzle::<Sokoban>(), &run.budget);
        let build = if holds_colours(&puzzle) { ReducedCosts::with_colours } else { ReducedCosts::new };
        let Some(reduced_costs) = build(&puzzle, budget)?.map(Arc::new) else { return Ok(None) };
        let terrain = Terrain::new(&puzzle);
        Ok(Some(Self {
            shortcuts,
            terrain,
            routes: FreeRoutes::new(terrain, &reduced_costs),
            database: PatternDatabase::new(&puzzle, reduced_costs.clone(), PATTERN_STONES, budget),
            corrals: Corrals::new(&puzzle, budget).with_stones_missing(),
            dead_patterns: Patterns::new(&budget.portion(DEAD_PATTERN_MEMORY)),
            meter: run.meter(),
            counts: InlineCounts::new(run),
            database_count: run.counters.heuristic("pattern-database"),
            budget: budget.clone(),
            puzzle,
            reduced_costs,
        }))
    }

    /// From now on the forward bound gets what the backward one's `share` leaves of the reduced costs.
    pub(super) fn leave_out(&mut self, share: &MoveCosts) {
        let rest = Arc::new(self.reduced_costs.without(share));
        self.database = PatternDatabase::new(&self.puzzle, rest, PATTERN_STONES, &self.budget);
    }

    pub(super) fn pushes_without_excess(&self) -> Cost {
        let start = self.puzzle.start_position();
        self.reduced_costs.pushes_of_any_parity(start.cells(), start.player, 0)
    }

    pub(super) fn start(&self, cells: Bits<N>) -> RelaxedState<N> {
        RelaxedState::start(&self.puzzle, &self.reduced_costs, cells)
    }

    /// By the pattern database; `None` for a dead position.
    pub(super) fn least_excess(&mut self, state: &RelaxedState<N>) -> Option<Cost> {
        self.database_count.answer(self.database.least_excess(state.stones(), state.player))
    }

    pub(super) fn is_cleared(&self, state: &RelaxedState<N>) -> bool {
        let is_home = |cell| self.routes.0[state.colour_on(cell)].terrain.goals.contains(cell);
        state.stones().is_within(self.terrain.goals) && state.loose.into_iter().all(is_home)
    }

    /// What is left when all the stones that can reach a goal without excess have vanished, one after another.
    pub(super) fn without_the_free(
        &mut self,
        mut state: RelaxedState<N>,
        mut reach: Bits<N>,
    ) -> RelaxedState<N> {
        let terrain = self.terrain;
        loop {
            let before = state.loose;
            for from in self.routes.ready(before, reach) | before & terrain.goals & terrain.beside(reach) {
                let routes = &mut self.routes.0[state.colour_on(from)];
                let (free, goals) = (terrain.floor - state.loose.without(from), routes.terrain.goals);
                if goals.contains(from) || routes.explore([(from, reach)], free, goals & free, |_, _| true) {
                    state = state.without(from);
                    reach = terrain.flood(reach, free);
                }
            }
            if state.loose == before {
                return state;
            }
        }
    }

    /// Builds the next size of the database, if that costs no more than the searches have `spent`.
    pub(super) fn grow(&mut self, spent: Effort) {
        if self.shortcuts.pattern_database {
            self.database.grow(MILLISECOND + spent);
        }
    }

    /// The cheap checks, after a push. The `filled` goals count as walls, so a stone can freeze without touching another.
    #[inline]
    pub(super) fn is_dead_after(&mut self, loose: Bits<N>, filled: Bits<N>, from: Cell, to: Cell) -> bool {
        let terrain = self.terrain.with_walls(filled);
        self.counts.freeze.verdict(self.shortcuts.freeze && terrain.has_freeze_deadlock(loose))
            || self.counts.patterns.verdict(self.dead_patterns.any(to, loose | filled, from))
    }

    /// The costly ones.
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
