//! What all the searches of a portfolio share.

use std::sync::Arc;

use super::direction_tables::DirectionTables;
use super::features::FeatureTables;
use super::plugins::FessPlugins;
use super::transpositions::TranspositionTable;
use crate::search::{Budget, Halt, Meter, Run};
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::feature_space::ExpandedState;
use crate::sokoban::model::Sokoban;
use crate::sokoban::packing::{PackingTables, endings};

pub(super) struct SharedTables<const N: usize> {
    pub(super) puzzle: Arc<Sokoban>,
    pub(super) budget: Budget,
    pub(super) meter: Meter,
    /// Forward, then backward.
    pub(super) directions: [DirectionTables<N>; 2],
    pub(super) feature_tables: FeatureTables<N>,
    pub(super) plugins: Option<FessPlugins>,
    pub(super) transpositions: TranspositionTable,
}

impl<const N: usize> SharedTables<N> {
    pub(super) fn new(run: &Run, plugins: Option<FessPlugins>) -> Result<Self, Halt> {
        let (puzzle, budget) = (run.puzzle::<Sokoban>(), &run.budget);
        let forward = DirectionTables::new(&puzzle, SearchDirection::Forward, run)?;
        let backward = DirectionTables::new(&puzzle, SearchDirection::Backward, run)?;
        Ok(Self {
            budget: budget.clone(),
            meter: run.meter(),
            feature_tables: FeatureTables::new(&forward, run)?,
            plugins,
            directions: [forward, backward],
            transpositions: TranspositionTable::new(budget)?,
            puzzle,
        })
    }

    pub(super) fn facing(&self, search_direction: SearchDirection) -> &DirectionTables<N> {
        &self.directions[search_direction as usize]
    }

    /// What the search for a packing order needs, and the meter for its expansions.
    pub(super) fn for_packing(&mut self) -> (PackingTables<'_, N>, &mut Meter) {
        let backward = &self.directions[SearchDirection::Backward as usize];
        let tables = PackingTables {
            puzzle: &self.puzzle,
            terrain: &backward.terrain,
            dead_patterns: &backward.patterns,
            distances: &backward.lone_distances,
            rooms: &self.feature_tables.rooms,
            budget: &self.budget,
        };
        (tables, &mut self.meter)
    }

    pub(super) fn start_state(&self) -> ExpandedState<N> {
        let terrain = &self.facing(SearchDirection::Forward).terrain;
        ExpandedState::new(terrain, &endings::start(&self.puzzle), self.puzzle.start_position().player)
    }

    /// Forgets every position but the start, which a backward search must be able to meet.
    pub(super) fn forget_positions(&mut self) -> Result<(), Halt> {
        self.transpositions = TranspositionTable::new(&self.budget)?;
        self.transpositions.record_start(&self.start_state())
    }
}
