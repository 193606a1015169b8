//! What the portfolio needs from a search, of whatever kind.

use super::transpositions::{MetPaths, TranspositionTable};
use super::workspace::Workspace;
use crate::search::Halt;
use crate::search::storage::Id;
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::feature_space::{Arrangement, ExpandedState};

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
    pub(super) id: Id,
}

impl Hub {
    pub(super) fn of<const N: usize>(state: &ExpandedState<N>, id: Id) -> Self {
        Self { stones: state.arrangement(), player: state.here.player, id }
    }

    pub(super) fn cells<const N: usize>(&self) -> Bits<N> {
        self.stones.iter().map(|stone| stone.cell).collect()
    }

    pub(super) fn state<const N: usize>(&self, terrain: &Terrain<N>) -> ExpandedState<N> {
        ExpandedState::new(terrain, &self.stones, self.player)
    }
}

/// The search of one try.
pub(super) trait MemberSearch<const N: usize>: Send {
    fn step(&mut self, workspace: &mut Workspace<N>) -> Result<Visit, Halt>;

    /// The best position so far, by its own measure.
    fn best(&self) -> Option<&Hub>;

    /// Whether it has made real progress since the last call.
    fn take_progress(&mut self) -> bool;

    /// Takes its marks off the positions that it has seen, so that the member's next try may see them too.
    fn unmark(&self, transpositions: &mut TranspositionTable);
}
