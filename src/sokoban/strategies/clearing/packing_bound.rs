//! The backward bound, and the share of the reduced costs that it needs.
//!
//! Two bounds add up if no push is counted by both (*cost partitioning*). The waste of packing lies in a few pushes near
//! the goals. So blocks of pushes are given up to the forward bound, the farthest first, wherever the backward search
//! proves as much without them.

use std::ops::Range;

use super::backward_search::{self, Freedom, Packing, Request};
use super::outline::BackwardPart;
use super::tables::ClearingTables;
use crate::grid::Direction;
use crate::search::effort::{Effort, MILLISECOND, Stopwatch};
use crate::search::{Budget, Cost, Halt, PartCounter, Run};
use crate::sokoban::analysis::{HOPELESS, MoveCosts};
use crate::sokoban::bitboard::Cell;

/// For one search. Nearly all that end at all do so within it, and no other member runs meanwhile.
const ALLOWANCE: Effort = 20 * MILLISECOND;
/// For all of them. After that the share stays larger than it need be.
const PATIENCE: Effort = 300 * MILLISECOND;

pub(super) struct PackingBound {
    /// It holds by the costs in `share` alone.
    excess: Cost,
    share: MoveCosts,
    freedom: Freedom,
    /// The last comes next.
    untried: Vec<Freedom>,
    /// The pushes that cost something, the nearest to a goal first, and the blocks of them to try; the last comes next.
    pushes: Vec<(Cell, Direction)>,
    blocks: Vec<Range<usize>>,
    pub(super) spent: Effort,
    count: PartCounter,
    budget: Budget,
}

impl PackingBound {
    /// `None` with spare goals, where it is not known which must be filled.
    pub(super) fn new<const N: usize>(run: &Run, tables: &ClearingTables<N>) -> Option<Self> {
        let (puzzle, share) = (&tables.puzzle, tables.reduced_costs.least.clone());
        if puzzle.has_spare_goals() {
            return None;
        }
        let (board, walks) = (&puzzle.board, puzzle.board.distances_from(&puzzle.goals));
        let all = board.cells.iter().flat_map(|&from| Direction::ALL.map(|direction| (from, direction)));
        let mut pushes: Vec<_> =
            all.filter(|&(from, way)| (1..HOPELESS).contains(&share.of(from, way))).collect();
        pushes
            .sort_by_key(|&(from, way)| walks[usize::from(from)] + walks[usize::from(board.step(from, way))]);
        Some(Self {
            excess: 0,
            share,
            freedom: Freedom::AnyStart,
            untried: vec![Freedom::EveryStart, Freedom::AnyStart],
            blocks: std::iter::once(0..pushes.len()).collect(),
            pushes,
            spent: 0,
            count: run.counters.heuristic("packing"),
            budget: run.budget.clone(),
        })
    }

    pub(super) fn is_done(&self) -> bool {
        self.untried.is_empty() && (self.excess == 0 || self.blocks.is_empty() || self.spent > PATIENCE)
    }

    pub(super) fn proved(&self) -> BackwardPart {
        BackwardPart { excess: self.excess, share: self.share.clone(), freedom: self.freedom }
    }

    /// Runs one search, and gives the bound; `None` if there is no plan.
    pub(super) fn work<const N: usize>(
        &mut self,
        tables: &mut ClearingTables<N>,
    ) -> Result<Option<Cost>, Halt> {
        let stopwatch = Stopwatch::start();
        if let Some(freedom) = self.untried.pop() {
            let Some(excess) = self.search(tables, &self.share.clone(), freedom, Cost::MAX)? else {
                return Ok(None);
            };
            if excess > self.excess {
                (self.excess, self.freedom) = (excess, freedom);
            }
        } else if let Some(block) = self.blocks.pop() {
            let mut smaller = self.share.clone();
            self.pushes[block.clone()].iter().for_each(|&(from, direction)| smaller.waive(from, direction));
            if self.search(tables, &smaller, self.freedom, self.excess)?.is_none_or(|it| it >= self.excess) {
                self.share = smaller;
            } else if block.len() > 1 {
                let middle = block.start.midpoint(block.end);
                self.blocks.extend([block.start..middle, middle..block.end]);
            }
        }
        self.spent += stopwatch.elapsed();
        Ok(Some(self.excess))
    }

    fn search<const N: usize>(
        &mut self,
        tables: &mut ClearingTables<N>,
        costs: &MoveCosts,
        freedom: Freedom,
        enough: Cost,
    ) -> Result<Option<Cost>, Halt> {
        self.count.add(1, 0);
        let request = Request { costs, freedom, enough, allowance: ALLOWANCE, seed: 0 };
        let ClearingTables { puzzle, reduced_costs, meter, .. } = tables;
        let packing = backward_search::search(puzzle, reduced_costs, request, meter, &self.budget)?;
        Ok(packing.map(|packing: Packing<N>| packing.excess))
    }
}
