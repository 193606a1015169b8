//! The bound on the pushes: the excess of untangling the stones, plus that of packing the goals.

use super::forward_search::ForwardSearch;
use super::outline::{BackwardPart, Outline};
use super::packing_bound::PackingBound;
use super::split_bound::SplitBound;
use super::tables::ClearingTables;
use crate::search::effort::{Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::{Cost, Halt, Progress, Run};
use crate::sokoban::analysis::ReducedCosts;
use crate::sokoban::bitboard::Bits;

/// The forward searches go first for so long, which settles easy levels.
const HEAD_START: Effort = 5 * MILLISECOND;
/// The search of all the stones gets so many times the effort of those of two sets. Only it can end.
const WHOLE_SHARE: Effort = 2;

pub(super) struct PushBound<const N: usize> {
    /// The most that has been proved.
    pub(super) outline: Outline<N>,
    has_no_plan: bool,
    forward: Option<ForwardSearch<N>>,
    split: Option<SplitBound<N>>,
    /// Until it has settled its share of the costs.
    packing: Option<PackingBound>,
    /// What that share proves, once the forward searches go by the rest.
    settled: Option<BackwardPart>,
    pub(super) spent: Effort,
    run: Run,
}

impl<const N: usize> PushBound<N> {
    pub(super) fn new(run: &Run, tables: &ClearingTables<N>) -> Result<Self, Halt> {
        let mut bound = Self {
            outline: Outline::default(),
            has_no_plan: false,
            forward: None,
            split: None,
            packing: PackingBound::new(run, tables).filter(|_| tables.shortcuts.packing),
            settled: None,
            spent: 0,
            run: run.clone(),
        };
        bound.start_forward(tables)?;
        Ok(bound)
    }

    /// It is `None` once it is known that there is no plan.
    pub(super) fn excess(&self) -> Option<Cost> {
        (!self.has_no_plan).then(|| self.outline.excess())
    }

    pub(super) fn is_final(&self) -> bool {
        self.has_no_plan || self.forward.is_none() && self.packing.is_none()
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
            let sets = split.best;
            self.note_forward(&sets);
        } else if let Some(forward) = &mut self.forward {
            let progress = forward.advance(tables, slice)?;
            match forward.excess {
                Some(excess) => self.note_forward(&[(tables.puzzle.start_position().stones(), excess)]),
                None => self.has_no_plan = true,
            }
            if progress == Progress::Done {
                (self.forward, self.split) = (None, None);
            }
        }
        self.spent += stopwatch.elapsed();
        Ok(())
    }

    /// Takes note of what has been proved of some sets of stones that share none.
    fn note_forward(&mut self, sets: &[(Bits<N>, Cost)]) {
        let forward: Cost = sets.iter().map(|&(_, excess)| excess).sum();
        if forward + self.settled.as_ref().map_or(0, |part| part.excess) > self.outline.excess() {
            self.outline = Outline { backward: self.settled.clone(), forward: sets.to_vec() };
        }
    }

    fn start_forward(&mut self, tables: &ClearingTables<N>) -> Result<(), Halt> {
        let stones = tables.puzzle.start_position().stones();
        self.forward = Some(ForwardSearch::new(tables, stones, &self.run.budget)?);
        self.split = tables.shortcuts.split.then(|| SplitBound::new(&self.run, tables));
        Ok(())
    }

    fn work_backward(&mut self, tables: &mut ClearingTables<N>) -> Result<(), Halt> {
        let Some(packing) = &mut self.packing else { return Ok(()) };
        self.has_no_plan |= packing.work(tables)?.is_none();
        let (part, is_done) = (packing.proved(), packing.is_done());
        if part.excess > self.outline.excess() {
            self.outline = Outline { backward: Some(part.clone()), forward: Vec::new() };
        }
        if is_done {
            self.packing = None;
            if part.excess > 0 {
                tables.leave_out(&part.share);
                self.settled = Some(part);
                self.start_forward(tables)?;
            }
        }
        Ok(())
    }
}
