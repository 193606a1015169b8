//! `hotspots`: the stones that stand between another stone and a goal that it could otherwise reach.

use super::View;
use crate::search::Budget;
use crate::sokoban::analysis::{Distances, FAR};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::model::{MacroMove, Sokoban};

/// Each cell takes a table of distances. Where those are larger than this, no stone counts as a hotspot.
const MOST_ENTRIES: usize = 16_000;

pub(in crate::sokoban::strategies::fess) struct Hotspots<const N: usize> {
    /// By cell: how many goals a lone stone can reach from there.
    choices: Vec<usize>,
    /// By cell, once asked for: the cells that have fewer when a stone stands there.
    hindered: Vec<Option<Box<Bits<N>>>>,
    budget: Budget,
}

fn choices(distances: &Distances, cell: Cell) -> usize {
    distances.rows_on(cell).map(|row| row.iter().filter(|&&pushes| pushes != FAR).count()).max().unwrap_or(0)
}

impl<const N: usize> Hotspots<N> {
    pub(in crate::sokoban::strategies::fess) fn new(
        puzzle: &Sokoban,
        distances: &Distances,
        budget: &Budget,
    ) -> Self {
        let mut table = vec![0; puzzle.board.size()];
        puzzle.board.cells.iter().for_each(|&cell| table[usize::from(cell)] = choices(distances, cell));
        Self { hindered: vec![None; table.len()], choices: table, budget: budget.clone() }
    }

    /// Whether a move leaves its stone all the goals that it could reach.
    pub(in crate::sokoban::strategies::fess) fn is_harmless(&self, step: &MacroMove<N>) -> bool {
        self.choices[usize::from(step.to)] >= self.choices[usize::from(step.from)]
    }

    #[inline]
    fn hindered_by(&mut self, puzzle: &Sokoban, terrain: &Terrain<N>, blocker: Cell) -> &Bits<N> {
        self.hindered[usize::from(blocker)].get_or_insert_with(|| {
            let open = terrain.floor.without(blocker);
            let table = (puzzle.goals.len() * puzzle.board.cells.len() <= MOST_ENTRIES)
                .then(|| Distances::of_pushes(puzzle, open.words(), &self.budget).ok());
            let Some(table) = table.flatten() else { return Box::new(Bits::EMPTY) };
            let cells = (terrain.live - terrain.goals).without(blocker).into_iter();
            Box::new(cells.filter(|&cell| choices(&table, cell) < self.choices[usize::from(cell)]).collect())
        })
    }
}

#[inline]
pub(super) fn measure<const N: usize>(view: &mut View<'_, N>, step: &MacroMove<N>) -> usize {
    let (puzzle, terrain) = (&view.front.puzzle, &view.front.terrain);
    let loose = (step.stones - terrain.goals).into_iter();
    loose.filter(|&cell| view.survey.hotspots.hindered_by(puzzle, terrain, cell).meets(step.stones)).count()
}
