//! What `fess` knows about a level before it searches. It never changes, so all threads use one copy.

use std::sync::{Arc, OnceLock};

use crate::search::{Budget, Halt};
use crate::sokoban::analysis::{Distances, Rooms};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection, Terrain};
use crate::sokoban::model::Sokoban;

/// The part of the memory that the distances between all cells may take. Without them, each hub is measured afresh.
const ALL_PAIRS_MEMORY: f64 = 0.05;
/// With more cells, those distances take longer to measure than a turn should last.
const MOST_CELLS_FOR_ALL_PAIRS: usize = 1200;

pub(super) struct LevelTables<const N: usize> {
    pub(super) rooms: Rooms<N>,
    /// By cell: the walk to the nearest goal.
    pub(super) clearance: Vec<u16>,
    pub(super) empty_at_start: Bits<N>,
    /// By direction: the steps of a lone stone to each cell of the board; `None` if there is no room for them.
    all_pairs: [OnceLock<Option<Distances>>; 2],
}

impl<const N: usize> LevelTables<N> {
    pub(super) fn of(puzzle: &Sokoban) -> Result<Arc<Self>, Halt> {
        puzzle.cache.get_while_used(|| {
            let terrain = Terrain::new(puzzle);
            Ok(Self {
                rooms: Rooms::new(&terrain),
                clearance: puzzle.board.distances_from(&puzzle.goals),
                empty_at_start: terrain.goals - puzzle.start_position().stones(),
                all_pairs: Default::default(),
            })
        })
    }

    /// The steps of a lone stone to each of `targets`, taken from the distances between all cells; `None` if it has none.
    pub(super) fn look_up_distances(
        &self,
        puzzle: &Sokoban,
        targets: &[Cell],
        search_direction: SearchDirection,
        budget: &Budget,
    ) -> Option<Distances> {
        let (cells, floor) = (&puzzle.board.cells, puzzle.board.floor.words());
        let measure = || {
            let (columns, budget) = (cells.chunks(1).collect::<Vec<_>>(), budget.portion(ALL_PAIRS_MEMORY));
            Distances::towards(puzzle, &columns, search_direction, floor, &budget, Distances::one_each).ok()
        };
        let table = self.all_pairs[search_direction as usize]
            .get_or_init(|| (cells.len() <= MOST_CELLS_FOR_ALL_PAIRS).then(measure).flatten());
        let columns: Option<Vec<usize>> = targets.iter().map(|cell| cells.binary_search(cell).ok()).collect();
        table.as_ref()?.with_columns(&columns?, budget).ok()
    }
}
