//! What the portfolio needs from a search, of whatever kind.

use super::shared::SharedTables;
use super::transpositions::{MetPaths, TranspositionTable};
use crate::search::Halt;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::feature_space::Arrangement;

/// What came of one step.
pub(super) enum Visit {
    Ordinary,
    /// There was nothing left to try.
    Exhausted,
    Met(MetPaths),
}

/// A position that is in the table of transpositions, so that another search can start there or aim at it.
#[derive(Clone)]
pub(super) struct Hub {
    pub(super) stones: Arrangement,
    pub(super) player: Cell,
}

/// The search of one try.
pub(super) trait MemberSearch<const N: usize>: Send {
    fn step(&mut self, shared: &mut SharedTables<N>) -> Result<Visit, Halt>;

    /// The best position so far, by its own measure.
    fn best(&self) -> Option<&Hub>;

    /// Whether it has made real progress since the last call.
    fn take_progress(&mut self) -> bool;

    /// Takes its marks off the positions that it has seen, so that the member's next try may see them too.
    fn unmark(&self, transpositions: &mut TranspositionTable);
}
