//! Dead pairs, triples and so on, found by solving every small set of stones alone on the board.
//!
//! Each size is tried in both directions. A set that can be reached in one direction but not finished in
//! the other is a pattern, unless a smaller set already explains it.

use crate::search::effort::Effort;
use crate::search::{Budget, DeadlockCheck, Halt, Opt, OptKind, Plugin, effort};
use crate::sokoban::analysis::{SubsetTable, for_each_subset, symmetries};
use crate::sokoban::bitboard::{Bits, Origin, Patterns, Terrain, with_width};
use crate::sokoban::model::{Move, Position, Sokoban};
use crate::sokoban::prices;

/// The widest board, in words.
const WIDEST: usize = 16;
/// The parts of the memory that the tables and the patterns may take from the search.
const TABLE_MEMORY: f64 = 0.4;
const PATTERN_MEMORY: f64 = 0.1;

pub(crate) struct DeadSubsets<const N: usize> {
    terrains: [Terrain<N>; 2],
    /// Where the player starts, in the level or in a mirror image of it.
    players: Bits<N>,
    /// The tables of the last size built.
    tables: Option<[SubsetTable; 2]>,
    largest: usize,
    budget: Budget,
}

impl<const N: usize> DeadSubsets<N> {
    pub(crate) fn new(puzzle: &Sokoban, budget: &Budget) -> Self {
        let (terrains, player) =
            (Terrain::both_directions(puzzle), usize::from(puzzle.start_position().player));
        // All the stones together are the search itself.
        let largest = if N > WIDEST { 0 } else { puzzle.traits.len().saturating_sub(1) };
        let players = symmetries(puzzle).into_iter().map(|images| images[player]).collect();
        Self { terrains, players, tables: None, largest, budget: budget.portion(TABLE_MEMORY) }
    }

    fn next_size(&self) -> usize {
        self.tables.as_ref().map_or(1, |[table, _]| table.size() + 1)
    }

    /// Builds the next size if that costs less than `allowance`, and adds its patterns for each direction wanted.
    pub(crate) fn grow(&mut self, allowance: Effort, mut patterns: [Option<&mut Patterns<N>>; 2]) {
        let size = self.next_size();
        if size <= self.largest
            && 2.0 * SubsetTable::price(&self.terrains[0], size) <= allowance as f64
            && self.build(size, &mut patterns).is_err()
        {
            (self.largest, self.tables) = (0, None);
        }
    }

    fn build(&mut self, size: usize, patterns: &mut [Option<&mut Patterns<N>>; 2]) -> Result<(), Halt> {
        let ([forward, backward], budget) = (&self.terrains, &self.budget);
        let table =
            |terrain, players| SubsetTable::build(terrain, size, players, None, budget, |_, _, _| Ok(()));
        let tables = [table(forward, forward.floor)?, table(backward, self.players)?];
        effort::spend(tables[0].alive.len() * prices::SUBSET_SCAN);
        for_each_subset(forward.live, size, |rank, stones| {
            for (search_direction, patterns) in patterns.iter_mut().enumerate() {
                let dead = tables[1 - search_direction].alive[rank] & !tables[search_direction].alive[rank];
                let (1.., Some(patterns)) = (dead, patterns) else { continue };
                effort::spend(prices::SUBSET_DEAD);
                let explained = self
                    .tables
                    .as_ref()
                    .map_or(0, |smaller| smaller[search_direction].dead_without_one(stones));
                let regions = forward
                    .regions_at(stones, dead & !explained)
                    .filter(|(_, flanks)| flanks & explained == 0);
                if let Some(players) = regions.map(|(region, _)| region).reduce(|all, region| all | region) {
                    patterns.insert_everywhere(stones.iter().copied().collect(), players, Origin::Subset)?;
                }
            }
            budget.check()
        })?;
        self.tables = Some(tables);
        Ok(())
    }
}

const PATIENCE: Opt = Opt::new(
    "patience",
    OptKind::Integer { default: 400, min: 0, max: 1_000_000 },
    "how long the search runs before a size is built, in percent of the time that it takes to build",
);
/// What a search is taken to have spent on each position that it asks about.
const POSITION: Effort = 150;
/// After so many positions it looks again whether the next size is due.
const POSITIONS_A_LOOK: Effort = 256;

struct SubsetCheck<const N: usize> {
    subsets: DeadSubsets<N>,
    patterns: Patterns<N>,
    patience: Effort,
    positions: Effort,
}

impl<const N: usize> SubsetCheck<N> {
    #[inline]
    fn count_position(&mut self) {
        if self.positions.is_multiple_of(POSITIONS_A_LOOK) || self.patience == 0 {
            let allowance = (self.positions * POSITION * 100).checked_div(self.patience);
            self.subsets.grow(allowance.unwrap_or(Effort::MAX), [Some(&mut self.patterns), None]);
        }
        self.positions += 1;
    }
}

impl<const N: usize> DeadlockCheck<Sokoban> for SubsetCheck<N> {
    fn is_dead(&mut self, position: &Position) -> bool {
        self.count_position();
        self.patterns.any_at_all(position.stones(), position.player)
    }

    #[inline]
    fn is_dead_after(&mut self, position: &Position, step: Move) -> bool {
        self.count_position();
        step.is_push() && self.patterns.any(step.to, position.stones(), position.player)
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary =
        "a few stones that could not all reach goals even alone; worked out as the search proves hard";
    Plugin::<Sokoban>::deadlock("dead-subsets", summary, |context| {
        let (puzzle, budget) = (context.puzzle(), context.budget());
        Ok(with_width!(puzzle.board, N => Box::new(SubsetCheck::<N> {
            subsets: DeadSubsets::new(&puzzle, budget),
            patterns: Patterns::new(&budget.portion(PATTERN_MEMORY)),
            patience: context.options().integer(&PATIENCE),
            positions: 0,
        }) as Box<dyn DeadlockCheck<Sokoban>>))
    })
    .with_option(&PATIENCE)
    .only_on("boards of up to 1,024 squares", |puzzle| puzzle.board.words() <= WIDEST)
    .by_default()
    .inlined()
}
