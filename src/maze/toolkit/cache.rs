//! A cache by the set of dots that are left.

use crate::maze::model::{Maze, Position};
use crate::search::Budget;
use crate::search::storage::Store;

/// The part of the memory that it may take from the search.
const MEMORY: f64 = 0.1;

/// Remembers `COUNT` numbers for each set of dots. Many positions differ only in where the player is, and can share them.
///
/// It takes a small part of the memory. Once that is full, it is dropped, and everything is computed afresh.
pub struct DotSetCache<const COUNT: usize>(Option<Store>);

impl<const COUNT: usize> DotSetCache<COUNT> {
    /// An empty cache.
    pub fn new(maze: &Maze, budget: &Budget) -> Self {
        Self(Store::new(maze.level().dots().len().next_multiple_of(64), COUNT, &budget.portion(MEMORY)).ok())
    }

    /// The numbers for the dots that are left in a position. `compute` is called if they are not known.
    #[inline]
    pub fn get_or_compute(
        &mut self,
        position: &Position,
        compute: impl FnOnce() -> [u32; COUNT],
    ) -> [u32; COUNT] {
        let Some(store) = &mut self.0 else { return compute() };
        let Ok((id, is_new)) = store.intern(position.dots.words()) else {
            self.0 = None;
            return compute();
        };
        if is_new {
            store.notes_mut(id).copy_from_slice(&compute());
        }
        std::array::from_fn(|index| store.notes(id)[index])
    }
}
