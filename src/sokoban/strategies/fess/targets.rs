//! Where the stones should go, and the cheapest matching that takes them there.
//!
//! It is not an `analysis::Assignment`, which matches numbered stones by their weights. Any plan will do here, so this one
//! counts plain pushes, eight to a vector register, and its targets can be the stones of any position.

use std::sync::Arc;

use crate::search::{Budget, Halt};
use crate::sokoban::analysis::{Distances, FAR};
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::feature_space::{Arrangement, ExpandedState};
use crate::sokoban::matching::{KeyedPushMatching, PushMatching};
use crate::sokoban::model::{Hop, MacroMove, Sokoban};

/// With [lenient](Targets::lenient) targets, a stone that cannot reach its target counts as this many pushes away. A higher
/// number steers harder towards positions from which every stone can, but drowns out the other distances.
const OUT_OF_REACH: i32 = 100;

/// All that decides a stone's costs in the matching.
#[derive(Clone, Copy, PartialEq, Eq)]
struct StoneRow {
    /// In the table of distances.
    row: usize,
    colour: u16,
}

#[derive(Clone)]
pub(super) struct Targets<const N: usize> {
    puzzle: Arc<Sokoban>,
    pub(super) cells: Bits<N>,
    /// By colour: the cells where such a stone is finished.
    homes: Vec<Bits<N>>,
    /// By colour and target: 0, or `BARRED`.
    bars: Vec<i32>,
    /// What it costs to match a stone to a target that it cannot reach.
    out_of_reach: i32,
    pub(super) distances: Arc<Distances>,
    matching: KeyedPushMatching<StoneRow>,
    /// The stones last matched, and by cell the place of each among the rows. A stone that has not moved keeps its place.
    matched: Bits<N>,
    places: Vec<u16>,
    total: Option<u64>,
    /// A move that adds this much or more to the distance may be given a lower bound in its place.
    slack: i32,
}

impl<const N: usize> Targets<N> {
    fn new(puzzle: &Arc<Sokoban>, cells: &[Cell], distances: Arc<Distances>, bars: Vec<i32>) -> Self {
        let homes_of = |colour: usize| {
            let targets = cells.iter().zip(&bars[colour * cells.len()..]);
            targets.filter(|&(_, &bar)| bar == 0).map(|(&cell, _)| cell).collect()
        };
        let homes = (0..puzzle.colours.len()).map(homes_of).collect();
        Self {
            puzzle: puzzle.clone(),
            cells: cells.iter().copied().collect(),
            homes,
            bars,
            out_of_reach: PushMatching::BARRED,
            distances,
            matching: KeyedPushMatching::new(cells.len()),
            matched: Bits::EMPTY,
            places: vec![0; puzzle.board.size()],
            total: None,
            slack: PushMatching::BARRED,
        }
    }

    /// The level's own goals.
    pub(super) fn goals(puzzle: &Arc<Sokoban>, budget: &Budget) -> Result<Self, Halt> {
        let bars = bars(puzzle, puzzle.goals.len(), &|colour, goal| puzzle.colours[colour].allows[goal]);
        Ok(Self::new(puzzle, &puzzle.goals, puzzle.push_distances(budget)?, bars))
    }

    /// The stones of some position, given the `distances` to each.
    pub(super) fn arrangement(
        puzzle: &Arc<Sokoban>,
        arrangement: &Arrangement,
        distances: Arc<Distances>,
    ) -> Self {
        let cells: Vec<Cell> = arrangement.iter().map(|stone| stone.cell).collect();
        let bars =
            bars(puzzle, cells.len(), &|colour, target| usize::from(arrangement[target].colour) == colour);
        Self::new(puzzle, &cells, distances, bars)
    }

    /// The same targets, which only bound the distance after a move that makes it longer. Among many stones the exact
    /// distances of such moves take most of the time, and hardly matter.
    pub(super) fn rough(self) -> Self {
        Self { slack: 1, ..self }
    }

    /// The same targets as something to head for, even while some stones cannot get there.
    pub(super) fn lenient(self) -> Self {
        Self { out_of_reach: OUT_OF_REACH, ..self }
    }

    /// The same targets by other distances.
    pub(super) fn with_distances(&self, distances: &Arc<Distances>) -> Self {
        let mut copy = self.clone();
        copy.set_distances(distances);
        copy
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
            self.matching.forget_keys();
        }
    }

    /// Matches the stones of a state, and returns the least steps that they need; `None` if that cannot be done.
    pub(super) fn match_state(&mut self, state: &ExpandedState<N>) -> Option<u64> {
        self.match_stones(state.here.stones, state.here.player, |cell| state.colour(cell))
    }

    /// The same for any stones, given the colour of the one on a cell.
    pub(super) fn match_stones(
        &mut self,
        stones: Bits<N>,
        player: Cell,
        colour_on: impl Fn(Cell) -> u16,
    ) -> Option<u64> {
        let mut left = (self.matched - stones).into_iter();
        for (count, cell) in (stones - self.matched).into_iter().enumerate() {
            self.places[usize::from(cell)] =
                left.next().map_or(count as u16, |old| self.places[usize::from(old)]);
        }
        self.matched = stones;
        for cell in stones {
            let place = usize::from(self.places[usize::from(cell)]);
            let row =
                StoneRow { row: self.distances.row_of(&self.puzzle, cell, player), colour: colour_on(cell) };
            self.matching.set_row(place, row, |costs| {
                fill(&self.distances, &self.bars, self.out_of_reach, row, costs);
            });
        }
        self.total = self.matching.solve();
        self.total
    }

    /// The least steps that the stones need after a move of the state last matched.
    #[inline]
    pub(super) fn distance_after(&mut self, state: &ExpandedState<N>, step: &MacroMove<N>) -> Option<u64> {
        if step.length == 0 || self.total.is_none() {
            return self.total;
        }
        self.distance_after_hop(step.hop(), state.colour(step.from))
    }

    /// The same for a hop of the stones last matched, which must have had a matching.
    #[inline]
    pub(super) fn distance_after_hop(&mut self, hop: Hop, colour: u16) -> Option<u64> {
        let row = StoneRow { row: self.distances.row_of(&self.puzzle, hop.to, hop.player), colour };
        self.matching.bound_with(
            usize::from(self.places[usize::from(hop.from)]),
            self.slack,
            #[inline(always)]
            |costs| fill(&self.distances, &self.bars, self.out_of_reach, row, costs),
        )
    }
}

/// By colour and target: 0 where the colour is allowed on the target, and else `BARRED`.
fn bars(puzzle: &Sokoban, targets: usize, allows: &dyn Fn(usize, usize) -> bool) -> Vec<i32> {
    let pairs = (0..puzzle.colours.len()).flat_map(|colour| (0..targets).map(move |target| (colour, target)));
    pairs.map(|(colour, target)| if allows(colour, target) { 0 } else { PushMatching::BARRED }).collect()
}

#[inline(always)]
#[expect(clippy::inline_always, reason = "only inlined code gets the vector instructions")]
fn fill(
    distances: &Distances,
    bars: &[i32],
    out_of_reach: i32,
    StoneRow { row, colour }: StoneRow,
    costs: &mut [i32],
) {
    let bars = &bars[usize::from(colour) * costs.len()..];
    for ((cost, &distance), &bar) in costs.iter_mut().zip(distances.row(row)).zip(bars) {
        *cost = bar.max(if distance == FAR { out_of_reach } else { i32::from(distance) });
    }
}
