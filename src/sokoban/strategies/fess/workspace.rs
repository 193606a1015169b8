//! What the searches of one thread work with, in three kinds.
//!
//! The `level` tables are constant, and all threads use one copy. The `transpositions`, and the dead patterns of each
//! direction, are learned: each thread has its own, and `sharing` passes on what is new in them. The rest is scratch space.

use std::sync::Arc;

use super::direction_tables::DirectionTables;
use super::features::FeatureTables;
use super::level_tables::LevelTables;
use super::plugins::FessPlugins;
use super::targets::Targets;
use super::transpositions::{MetPaths, TranspositionTable};
use crate::search::{Budget, Halt, Meter, Run};
use crate::sokoban::analysis::Distances;
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::feature_space::{Arrangement, ExpandedState};
use crate::sokoban::model::Sokoban;
use crate::sokoban::packing::{PackingTables, endings};

pub(super) struct Workspace<const N: usize> {
    pub(super) puzzle: Arc<Sokoban>,
    /// With this thread's part of the memory, so that no thread can leave another without any.
    pub(super) budget: Budget,
    pub(super) meter: Meter,
    pub(super) level: Arc<LevelTables<N>>,
    /// Forward, then backward.
    pub(super) directions: [DirectionTables<N>; 2],
    pub(super) feature_tables: FeatureTables<N>,
    pub(super) plugins: Option<FessPlugins>,
    pub(super) transpositions: TranspositionTable,
    /// Set when the two directions meet while a path is being entered, outside any search.
    pub(super) meeting: Option<MetPaths>,
    /// The targets that distances have been asked for so far.
    targets_measured: usize,
}

impl<const N: usize> Workspace<N> {
    pub(super) fn new(run: &Run, plugins: Option<FessPlugins>) -> Result<Self, Halt> {
        let (puzzle, budget) = (run.puzzle::<Sokoban>(), run.budget.portion(1.0 / run.worker.count as f64));
        let facing = |search_direction| DirectionTables::new(search_direction, run, &budget);
        Ok(Self {
            meter: run.meter(),
            level: LevelTables::of(&puzzle)?,
            directions: [facing(SearchDirection::Forward)?, facing(SearchDirection::Backward)?],
            feature_tables: FeatureTables::new(run)?,
            plugins,
            transpositions: TranspositionTable::new(&budget)?,
            meeting: None,
            targets_measured: 0,
            budget,
            puzzle,
        })
    }

    /// The stones of a position of the other direction, as something to head for.
    pub(super) fn aim(
        &mut self,
        stones: &Arrangement,
        search_direction: SearchDirection,
    ) -> Result<Targets<N>, Halt> {
        let (puzzle, budget) = (&self.puzzle, &self.budget);
        let cells = stones.iter().map(|stone| stone.cell).collect::<Vec<_>>();
        // The distances between all cells pay once about as many have been measured one by one.
        self.targets_measured += cells.len();
        let known = (self.targets_measured > 2 * puzzle.board.cells.len())
            .then(|| self.level.look_up_distances(puzzle, &cells, search_direction, budget));
        let measure =
            || Distances::of_steps_to(puzzle, &cells, search_direction, puzzle.board.floor.words(), budget);
        let distances = known.flatten().map_or_else(measure, Ok)?;
        Ok(Targets::arrangement(puzzle, stones, Arc::new(distances)).lenient())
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
            rooms: &self.level.rooms,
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
        // The old table must go first, since there may be no room beside it. Its stand-in is empty, and on no account.
        self.transpositions = TranspositionTable::new(&Budget::new(usize::MAX, None))?;
        self.transpositions = TranspositionTable::new(&self.budget)?;
        self.transpositions.record_start(&self.start_state())
    }
}
