//! Where the stones should go, and the cheapest matching that takes them there.

use std::sync::Arc;

use super::endings::Layout;
use super::scene::Scene;
use crate::search::{Budget, Halt};
use crate::sokoban::analysis::{Distances, FAR};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection};
use crate::sokoban::matching::{BARRED, Matching};
use crate::sokoban::model::{MacroMove, Sokoban};

pub(super) struct Targets<const N: usize> {
    puzzle: Arc<Sokoban>,
    cells: Bits<N>,
    /// By colour: the cells where such a stone is finished.
    homes: Vec<Bits<N>>,
    /// By colour and target: 0, or `BARRED`.
    bars: Vec<i64>,
    pub(super) distances: Arc<Distances>,
    /// For the scene last matched: each stone's row and colour, and the total.
    matching: Matching,
    rows: Vec<(usize, u16)>,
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
            rows: vec![(usize::MAX, 0); puzzle.traits.len()],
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

    /// The stones of a position that the other search_direction of time has reached.
    pub(super) fn layout(
        puzzle: &Arc<Sokoban>,
        layout: &Layout,
        search_direction: SearchDirection,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let cells: Vec<Cell> = layout.iter().map(|&(cell, _)| cell).collect();
        let distances = Distances::towards(
            puzzle,
            &Distances::columns(puzzle, &cells),
            search_direction,
            puzzle.board.floor.as_raw_slice(),
            budget,
            |_, _| 1,
        )?;
        Ok(Self::new(puzzle, &cells, Arc::new(distances), |colour, target| {
            usize::from(layout[target].1) == colour
        }))
    }

    /// The stones among `cells` that are finished after a move.
    #[inline]
    pub(super) fn finished(&self, scene: &Scene<N>, step: &MacroMove<N>, cells: Bits<N>) -> Bits<N> {
        if let [homes] = self.homes[..] {
            return cells & homes;
        }
        let is_home = |&cell: &Cell| self.homes[usize::from(scene.colour_after(step, cell))].contains(cell);
        (cells & self.cells).into_iter().filter(is_home).collect()
    }

    pub(super) fn set_distances(&mut self, distances: &Arc<Distances>) {
        if !Arc::ptr_eq(distances, &self.distances) {
            self.distances = distances.clone();
            self.rows.fill((usize::MAX, 0));
        }
    }

    /// Matches the stones of a scene, if that can be done.
    pub(super) fn match_scene(&mut self, scene: &Scene<N>) -> bool {
        for (stone, cell) in scene.here.stones.into_iter().enumerate() {
            let row = (self.distances.row_of(&self.puzzle, cell, scene.here.player), scene.colour(cell));
            if std::mem::replace(&mut self.rows[stone], row) != row {
                fill(&self.distances, &self.bars, row, self.matching.change_row(stone));
            }
        }
        self.total = self.matching.solve();
        self.total.is_some()
    }

    /// The least steps that the stones need after a move of the scene last matched.
    #[inline]
    pub(super) fn distance_after(&mut self, scene: &Scene<N>, step: &MacroMove<N>) -> Option<u64> {
        if step.length == 0 || self.total.is_none() {
            return self.total;
        }
        let row = (self.distances.row_of(&self.puzzle, step.to, step.player), scene.colour(step.from));
        fill(&self.distances, &self.bars, row, &mut self.costs);
        self.matching.total_with(scene.here.stones.count_below(step.from), &self.costs)
    }
}

#[inline]
fn fill(distances: &Distances, bars: &[i64], (row, colour): (usize, u16), costs: &mut [i64]) {
    let bars = &bars[usize::from(colour) * costs.len()..];
    for ((cost, &distance), &bar) in costs.iter_mut().zip(distances.row(row)).zip(bars) {
        *cost = if distance == FAR { BARRED } else { bar.max(i64::from(distance)) };
    }
}
