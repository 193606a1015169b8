//! The bound on the pushes: the excess of untangling the stones, plus that of packing the goals.

use super::forward_search::ForwardSearch;
use super::packing_bound::PackingBound;
use super::split_bound::SplitBound;
use super::tables::ClearingTables;
use crate::search::effort::{Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::{Cost, Halt, Progress, Run};
use crate::sokoban::analysis::ReducedCosts;

/// The forward searches go first for so long, which settles easy levels.
const HEAD_START: Effort = 5 * MILLISECOND;
/// The search of all the stones gets so many times the effort of those of two sets. Only it can end.
const WHOLE_SHARE: Effort = 2;

pub(super) struct PushBound<const N: usize> {
    /// The most that has been proved; `None` once it is known that there is no plan.
    pub(super) excess: Option<Cost>,
    forward: Option<ForwardSearch<N>>,
    split: Option<SplitBound<N>>,
    /// Until it has settled its share of the costs.
    packing: Option<PackingBound>,
    /// What that share proves, once the forward searches go by the rest.
    packing_excess: Cost,
    pub(super) spent: Effort,
    run: Run,
}

impl<const N: usize> PushBound<N> {
    pub(super) fn new(run: &Run, tables: &ClearingTables<N>) -> Result<Self, Halt> {
        let mut bound = Self {
            excess: Some(0),
            forward: None,
            split: None,
            packing: PackingBound::new(run, tables).filter(|_| tables.shortcuts.packing),
            packing_excess: 0,
            spent: 0,
            run: run.clone(),
        };
        bound.start_forward(tables)?;
        Ok(bound)
    }

    pub(super) fn is_final(&self) -> bool {
        self.excess.is_none() || self.forward.is_none() && self.packing.is_none()
    }

    /// The pushes of a plan with so much excess or more.
    pub(super) fn pushes(tables: &ClearingTables<N>, excess: Cost) -> Cost {
        let start = tables.puzzle.start_position();
        let pushes =
            if tables.shortcuts.parity { ReducedCosts::pushes } else { ReducedCosts::pushes_of_any_parity };
        pushes(&tables.reduced_costs, start.cells(), start.player, excess)
    }

    pub(super) fn work(&mut self, tables: &mut ClearingTables<N>, slice: Slice) -> Result<(), Halt> {
        let stopwatch = Stopwatch::start();
        let is_split_due = |split: &&mut SplitBound<N>| split.spent * (1 + WHOLE_SHARE) <= self.spent;
        if self.packing.is_some() && (self.forward.is_none() || self.spent > HEAD_START) {
            self.work_backward(tables)?;
        } else if let Some(split) = self.split.as_mut().filter(is_split_due) {
            split.work(tables, slice)?;
            self.excess = higher(self.excess, Some(self.packing_excess + split.excess));
        } else if let Some(forward) = &mut self.forward {
            let progress = forward.advance(tables, slice)?;
            self.excess = higher(self.excess, forward.excess.map(|excess| self.packing_excess + excess));
            if progress == Progress::Done {
                (self.forward, self.split) = (None, None);
            }
        }
        self.spent += stopwatch.elapsed();
        Ok(())
    }

    fn start_forward(&mut self, tables: &ClearingTables<N>) -> Result<(), Halt> {
        let stones = tables.puzzle.start_position().stones();
        self.forward = Some(ForwardSearch::new(tables, stones, &self.run.budget)?);
        self.split = tables.shortcuts.split.then(|| SplitBound::new(&self.run, tables));
        Ok(())
    }

    fn work_backward(&mut self, tables: &mut ClearingTables<N>) -> Result<(), Halt> {
        let Some(packing) = &mut self.packing else { return Ok(()) };
        self.excess = higher(self.excess, packing.work(tables)?);
        let Some(packing) = self.packing.take_if(|packing| packing.is_done()) else { return Ok(()) };
        if packing.excess > 0 {
            self.packing_excess = packing.excess;
            tables.leave_out(&packing.share);
            self.start_forward(tables)?;
        }
        Ok(())
    }
}

/// Of two bounds, where `None` is above all numbers.
fn higher(a: Option<Cost>, b: Option<Cost>) -> Option<Cost> {
    Some(a?.max(b?))
}
