//! Hotspots: stones that stand between another stone and a goal that it could otherwise reach.

use std::sync::Arc;

use super::{Distances, FAR};
use crate::search::{Budget, Halt};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::model::Sokoban;

/// Each cell takes a table of distances, with an entry for each cell and goal. Past this size the tables cost
/// more time than they save, and no stone counts as a hotspot.
const MOST_ENTRIES: usize = 16_000;

pub(crate) struct Hotspots<const N: usize> {
    puzzle: Arc<Sokoban>,
    terrain: Terrain<N>,
    /// By cell: how many goals a lone stone can reach from there.
    reachable_goals: Vec<usize>,
    /// By cell, once asked for: the cells that reach fewer goals when a stone stands there.
    hindered: Vec<Option<Box<Bits<N>>>>,
    budget: Budget,
}

fn reachable_goals(distances: &Distances, cell: Cell) -> usize {
    distances.rows_on(cell).map(|row| row.iter().filter(|&&pushes| pushes != FAR).count()).max().unwrap_or(0)
}

fn reachable_goals_by_cell(puzzle: &Sokoban, budget: &Budget) -> Result<Vec<usize>, Halt> {
    let (distances, mut counts) = (puzzle.push_distances(budget)?, vec![0; puzzle.board.size()]);
    for &cell in &puzzle.board.cells {
        counts[usize::from(cell)] = reachable_goals(&distances, cell);
    }
    Ok(counts)
}

impl<const N: usize> Hotspots<N> {
    pub(crate) fn new(puzzle: &Arc<Sokoban>, budget: &Budget) -> Result<Self, Halt> {
        let counts = reachable_goals_by_cell(puzzle, budget)?;
        Ok(Self {
            puzzle: puzzle.clone(),
            terrain: Terrain::new(puzzle),
            hindered: vec![None; counts.len()],
            reachable_goals: counts,
            budget: budget.clone(),
        })
    }

    /// Whether a stone that goes from one cell to another can reach as many goals as before.
    pub(crate) fn keeps_goals(&self, from: Cell, to: Cell) -> bool {
        self.reachable_goals[usize::from(to)] >= self.reachable_goals[usize::from(from)]
    }

    /// How many of `stones` are off the goals and hinder another.
    #[inline]
    pub(crate) fn count(&mut self, stones: Bits<N>) -> usize {
        (stones - self.terrain.goals).into_iter().filter(|&cell| self.hindered_by(cell).meets(stones)).count()
    }

    #[inline]
    fn hindered_by(&mut self, blocker: Cell) -> &Bits<N> {
        let Self { puzzle, terrain, reachable_goals: usual, hindered, budget } = self;
        hindered[usize::from(blocker)].get_or_insert_with(|| {
            let is_small = puzzle.goals.len() * puzzle.board.cells.len() <= MOST_ENTRIES;
            let table = is_small
                .then(|| Distances::of_pushes(puzzle, terrain.floor.without(blocker).words(), budget));
            let Some(Ok(table)) = table else { return Box::new(Bits::EMPTY) };
            let cells = (terrain.live - terrain.goals).without(blocker).into_iter();
            Box::new(cells.filter(|&cell| reachable_goals(&table, cell) < usual[usize::from(cell)]).collect())
        })
    }
}
