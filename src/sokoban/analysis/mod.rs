//! What can be known about a level before searching it.

mod distances;
mod penalties;
mod prices;
mod sides;
mod slope;
mod subsets;
mod symmetry;
mod tolls;
mod walled;

use std::sync::{Arc, Mutex, PoisonError};

pub(crate) use distances::{Distances, FAR};
pub(crate) use penalties::Penalties;
pub(crate) use prices::Prices;
pub(crate) use sides::Sides;
pub(crate) use slope::Slope;
pub(crate) use subsets::{Subsets, choose, for_each_subset};
pub(crate) use symmetry::{Symmetry, symmetries};
pub(crate) use tolls::{HOPELESS, Tolls};
pub(crate) use walled::WalledDistances;

use super::{Board, Cell, CellSet, Sokoban, WALL, contains};
use crate::grid::Direction;
use crate::search::{Budget, Halt};

/// The cells from which a lone stone can be pushed to one of `goals`.
pub(crate) fn live_cells(board: &Board, goals: impl IntoIterator<Item = Cell>) -> CellSet {
    let mut stack: Vec<Cell> = goals.into_iter().collect();
    let mut live = board.set_of(stack.iter().copied());
    while let Some(cell) = stack.pop() {
        for direction in Direction::ALL {
            let before = board.step(cell, direction);
            if board.step(before, direction) != WALL && !contains(&live, before) {
                live.set(usize::from(before), true);
                stack.push(before);
            }
        }
    }
    live
}

/// A table that is built when it is first needed, and then shared by all searches of the level.
#[derive(Debug)]
pub(crate) struct Shared<T>(Mutex<Option<Arc<T>>>);

impl<T> Default for Shared<T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<T> Shared<T> {
    pub(crate) fn get_or_build(&self, build: impl FnOnce() -> Result<T, Halt>) -> Result<Arc<T>, Halt> {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match &*slot {
            Some(table) => Ok(table.clone()),
            None => Ok(slot.insert(Arc::new(build()?)).clone()),
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Tables {
    push_distances: Shared<Distances>,
}

impl Sokoban {
    /// The pushes that a lone stone needs to each goal.
    pub(crate) fn push_distances(&self, budget: &Budget) -> Result<Arc<Distances>, Halt> {
        self.tables
            .push_distances
            .get_or_build(|| Distances::of_pushes(self, self.board.floor.as_raw_slice(), budget))
    }
}
