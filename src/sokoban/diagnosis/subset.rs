//! The smallest set of stones that has no plan, as far as short searches can tell.
//!
//! Taking a stone off the board never spoils a plan for the others. So a set that has no plan alone is a cause. First
//! each stone is left out in turn, and stays out if the rest still have none. Then every smaller set is tried.

use super::{Cause, named};
use crate::grid::Point;
use crate::search::effort::{self, Effort, Slice};
use crate::search::schedule::Subsearch;
use crate::search::{Diagnosis, Halt, Objective, Progress, Run, Search, Setup};
use crate::sokoban::model::{Level, Sokoban, Stone};
use crate::sokoban::prices;

/// The checks of those searches. `corral` sees at once a fault that lies in one corner of a large level.
const DEADLOCKS: [&str; 3] = ["dead-squares", "freeze", "corral"];

pub(super) struct Searcher<'a> {
    run: &'a Run,
    puzzle: &'a Sokoban,
    /// The stones that can move, and those that never can, in reading order.
    loose: Vec<Point>,
    stuck: Vec<Point>,
    setup: Setup,
    /// The most effort for each question, and for one set.
    effort: Effort,
    allowance: Effort,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(run: &'a Run, puzzle: &'a Sokoban, effort: Effort) -> Self {
        let mut setup = Setup::new("greedy").with_heuristic("push-hungarian");
        setup.deadlocks = Some(DEADLOCKS.map(Into::into).to_vec());
        setup.pruning = Some(vec!["pi-corral".into()]);
        let squares = puzzle.level().stones().iter().map(|stone| stone.at);
        let (loose, stuck): (Vec<_>, _) = squares.partition(|&at| puzzle.board.cell(at).is_some());
        // Half of the effort is kept for the smaller sets.
        let allowance = effort / (2 * loose.len().max(1) as Effort);
        Self { run, puzzle, loose, stuck, setup, effort, allowance }
    }

    /// Whether a search proves that the stones on the squares of these two lists, each in reading order, have no plan.
    fn has_no_plan(&self, loose: &[Point], stuck: &[Point]) -> Result<bool, Halt> {
        self.run.budget.check()?;
        let whole = self.puzzle.level();
        let stays =
            |stone: &&Stone| [loose, stuck].iter().any(|squares| squares.binary_search(&stone.at).is_ok());
        let level = Level { stones: whole.stones().iter().filter(stays).cloned().collect(), ..whole.clone() };
        effort::spend(level.walls.len() * prices::WINDOW_SQUARE);
        let mut search = Subsearch::start(self.run, Sokoban::new(level, Objective::Pushes), &self.setup)?;
        let is_done = search.advance(Slice::new(self.allowance))? == Progress::Done;
        Ok(is_done && search.incumbent.standing().unsolvable.is_some())
    }

    /// The first set without a plan that adds so many `more` of the `candidates` to `chosen`.
    fn first_set(
        &self,
        chosen: &[Point],
        more: usize,
        candidates: &[Point],
        slice: Slice,
    ) -> Result<Option<Vec<Point>>, Halt> {
        if more == 0 {
            return Ok(self.has_no_plan(chosen, &self.stuck)?.then(|| chosen.to_vec()));
        }
        for place in (0..(candidates.len() + 1).saturating_sub(more)).take_while(|_| slice.remains()) {
            let longer = [chosen, &[candidates[place]]].concat();
            if let Some(set) = self.first_set(&longer, more - 1, &candidates[place + 1..], slice)? {
                return Ok(Some(set));
            }
        }
        Ok(None)
    }

    /// Leaves out each of `stones` in turn, and keeps it out if the rest are `still_at_fault`.
    fn thin_out(
        stones: &[Point],
        slice: Slice,
        still_at_fault: impl Fn(&[Point]) -> Result<bool, Halt>,
    ) -> Result<Vec<Point>, Halt> {
        let mut kept = stones.to_vec();
        for stone in stones.iter().take_while(|_| slice.remains()) {
            let rest: Vec<Point> = kept.iter().copied().filter(|other| other != stone).collect();
            if still_at_fault(&rest)? {
                kept = rest;
            }
        }
        Ok(kept)
    }

    /// The stones that can never move, and without which the `loose` ones might have a plan.
    pub(super) fn obstacles(&self, loose: &[Point]) -> Result<Vec<Point>, Halt> {
        if self.stuck.is_empty() || self.has_no_plan(loose, &[])? {
            return Ok(Vec::new());
        }
        Self::thin_out(&self.stuck, Slice::new(self.effort), |stuck| self.has_no_plan(loose, stuck))
    }

    pub(super) fn diagnose(&self) -> Result<Option<Cause>, Halt> {
        let slice = Slice::new(self.effort);
        let mut smallest = Self::thin_out(&self.loose, slice, |rest| {
            Ok(!rest.is_empty() && self.has_no_plan(rest, &self.stuck)?)
        })?;
        // A lone stone with no plan stands on a dead square.
        for size in 2..smallest.len() {
            if let Some(set) = self.first_set(&[], size, &self.loose, slice)? {
                smallest = set;
                break;
            }
        }
        let stones = named("stone", &smallest);
        let reason = if smallest.len() < self.loose.len() {
            format!("{stones} cannot all get to goals, even with the other movable stones taken away")
        } else {
            format!("{stones} cannot all get to goals; a short search found no smaller set that has no plan")
        };
        let diagnosis = Diagnosis { reason, at_fault: smallest.clone() };
        Ok((smallest.len() > 1).then_some(Cause { diagnosis, stones: smallest }))
    }
}
