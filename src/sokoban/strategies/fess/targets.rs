//! Where the stones should go, and the cheapest matching that takes them there.

use std::sync::Arc;

use super::endings::Arrangement;
use super::state::ExpandedState;
use crate::search::{Budget, Halt};
use crate::sokoban::analysis::{Distances, FAR};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection};
use crate::sokoban::matching::{BARRED, Matching};
use crate::sokoban::model::{MacroMove, Sokoban};

/// All that decides a stone's costs in the matching.
#[derive(Clone, Copy, PartialEq, Eq)]
struct StoneRow {
    /// In the table of distances.
    row: usize,
    colour: u16,
}

impl StoneRow {
    const UNKNOWN: Self = Self { row: usize::MAX, colour: 0 };
}

pub(super) struct Targets<const N: usize> {
    puzzle: Arc<Sokoban>,
    cells: Bits<N>,
    /// By colour: the cells where such a stone is finished.
    homes: Vec<Bits<N>>,
    /// By colour and target: 0, or `BARRED`.
    bars: Vec<i64>,
    pub(super) distances: Arc<Distances>,
    /// For the state last matched: each stone's row, and the total.
    matching: Matching,
    rows: Vec<StoneRow>,
    total: Option<u64>,
    costs: Vec<i64>,
}

impl<const N: usize> Targets<N> {
    fn new(
        puzzle: &Arc<Sokoban>,
        cells: &[Cell],
        distances: Arc<Distances>,
        allows: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let (mut homes, mut bars) = (Vec::new(), Vec::new());
        for colour in 0..puzzle.colours.len() {
            homes.push(
                (0..cells.len())
                    .filter(|&target| allows(colour, target))
                    .map(|target| cells[target])
                    .collect(),
            );
            bars.extend((0..cells.len()).map(|target| if allows(colour, target) { 0 } else { BARRED }));
        }
        Self {
            puzzle: puzzle.clone(),
            cells: cells.iter().copied().collect(),
            homes,
            bars,
            distances,
            matching: Matching::new(cells.len()),
            rows: vec![StoneRow::UNKNOWN; puzzle.traits.len()],
            total: None,
            costs: vec![0; cells.len()],
        }
    }

    /// The level's own goals.
    pub(super) fn goals(puzzle: &Arc<Sokoban>, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self::new(puzzle, &puzzle.goals, puzzle.push_distances(budget)?, |colour, goal| {
            puzzle.colours[colour].allows[goal]
        }))
    }

    /// The stones of a position that the other direction has reached.
    pub(super) fn arrangement(
        puzzle: &Arc<Sokoban>,
        arrangement: &Arrangement,
        search_direction: SearchDirection,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let cells: Vec<Cell> = arrangement.iter().map(|stone| stone.cell).collect();
        let distances = Distances::towards(
            puzzle,
            &Distances::columns(puzzle, &cells),
            search_direction,
            puzzle.board.floor.as_raw_slice(),
            budget,
            |_, _| 1,
        )?;
        Ok(Self::new(puzzle, &cells, Arc::new(distances), |colour, target| {
            usize::from(arrangement[target].colour) == colour
        }))
    }

    /// The stones among `cells` that are finished after a move.
    #[inline]
    pub(super) fn finished(&self, state: &ExpandedState<N>, step: &MacroMove<N>, cells: Bits<N>) -> Bits<N> {
        if let [homes] = self.homes[..] {
            return cells & homes;
        }
        let is_home = |&cell: &Cell| self.homes[usize::from(state.colour_after(step, cell))].contains(cell);
        (cells & self.cells).into_iter().filter(is_home).collect()
    }

    pub(super) fn set_distances(&mut self, distances: &Arc<Distances>) {
        if !Arc::ptr_eq(distances, &self.distances) {
            self.distances = distances.clone();
            self.rows.fill(StoneRow::UNKNOWN);
        }
    }

    /// Matches the stones of a state, if that can be done.
    pub(super) fn match_state(&mut self, state: &ExpandedState<N>) -> bool {
        for (stone, cell) in state.here.stones.into_iter().enumerate() {
            let row = StoneRow {
                row: self.distances.row_of(&self.puzzle, cell, state.here.player),
                colour: state.colour(cell),
            };
            if std::mem::replace(&mut self.rows[stone], row) != row {
                fill(&self.distances, &self.bars, row, self.matching.change_row(stone));
            }
        }
        self.total = self.matching.solve();
        self.total.is_some()
    }

    /// The least steps that the stones need after a move of the state last matched.
    #[inline]
    pub(super) fn distance_after(&mut self, state: &ExpandedState<N>, step: &MacroMove<N>) -> Option<u64> {
        if step.length == 0 || self.total.is_none() {
            return self.total;
        }
        let row = StoneRow {
            row: self.distances.row_of(&self.puzzle, step.to, step.player),
            colour: state.colour(step.from),
        };
        fill(&self.distances, &self.bars, row, &mut self.costs);
        self.matching.total_with(state.here.stones.count_below(step.from), &self.costs)
    }
}

#[inline]
fn fill(distances: &Distances, bars: &[i64], StoneRow { row, colour }: StoneRow, costs: &mut [i64]) {
    let bars = &bars[usize::from(colour) * costs.len()..];
    for ((cost, &distance), &bar) in costs.iter_mut().zip(distances.row(row)).zip(bars) {
        *cost = if distance == FAR { BARRED } else { bar.max(i64::from(distance)) };
    }
}
