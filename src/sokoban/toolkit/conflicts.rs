//! The pattern database, for a board of any width.

use std::sync::Arc;

use crate::search::effort::Effort;
use crate::search::{Context, Cost, Halt};
use crate::sokoban::analysis::{PatternDatabase, ReducedCosts};
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::{Position, Sokoban};

/// A pattern database of conflicts: small sets of stones that need more pushes together than a matching foresees.
///
/// It starts empty, and [grows](Self::grow) by pairs, then triples, and so on. It ignores weights and restrictions.
pub struct ConflictDatabase(Box<dyn AnyWidth>);

impl ConflictDatabase {
    /// One for sets of up to `most_stones`; `None` if the level is too large, or its stones cannot all reach goals.
    pub fn new(context: &Context<'_, Sokoban>, most_stones: usize) -> Result<Option<Self>, Halt> {
        let (puzzle, budget) = (context.puzzle(), context.budget());
        let Some(costs) = ReducedCosts::new(&puzzle, budget)?.map(Arc::new) else { return Ok(None) };
        Ok(Some(Self(with_width!(puzzle.board, N => {
            Box::new(PatternDatabase::<N>::new(&puzzle, costs, most_stones, budget))
        }))))
    }

    /// Adds the sets of the next size, unless that would take more effort than the `allowance`.
    pub fn grow(&mut self, allowance: Effort) {
        self.0.grow(allowance);
    }

    /// A lower bound on the pushes from a position to the goals; `None` if it is dead.
    pub fn least_pushes(&mut self, position: &Position) -> Option<Cost> {
        self.0.least_pushes(position)
    }
}

trait AnyWidth: Send {
    fn grow(&mut self, allowance: Effort);
    fn least_pushes(&mut self, position: &Position) -> Option<Cost>;
}

impl<const N: usize> AnyWidth for PatternDatabase<N> {
    fn grow(&mut self, allowance: Effort) {
        Self::grow(self, allowance);
    }

    fn least_pushes(&mut self, position: &Position) -> Option<Cost> {
        let excess = self.least_excess(position.stones(), position.player)?;
        Some(self.reduced_costs.pushes(position.cells(), position.player, excess))
    }
}
